import { expect, test } from 'vitest';
import { rowsOfLayout } from '../../commands/exports/read-files.js';
import { FILE_LAYOUTS } from '../../domain/forms/layouts/file-layouts.js';

const INTRODUCTION = `# Record layouts

This page is made from the layouts that write and read the [interface files](interface-files.md); \`file layout NAME\`
prints the same. To change it, change \`domain/forms/layouts\` and run \`npx vitest run layouts-page -u\`.

\`X(n)\` is ASCII text, padded with spaces. \`9(n)\` is digits, padded with zeros, and \`V\` is an implied decimal point.
With \`S\` the sign is overpunched on the last digit: \`{\` and A to I for plus 0 to 9, \`}\` and J to R for minus.
`;

/** Padded as the formatter pads it, or the two would each undo the other. */
function markdownTable(header, rows) {
  const widths = header.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |\n`)
    .join('');
}

function tableOf(layout) {
  const rows = rowsOfLayout(layout).map(({ record, columns, field, picture, about }) => [
    record === layout.title ? columns : `segment ${columns}`,
    field && `\`${field}\``,
    picture,
    about,
  ]);
  return `**${layout.title}**, ${layout.length} bytes\n\n${markdownTable(['Columns', 'Field', 'Picture', 'Holds'], rows)}`;
}

test('the page of layouts is that of the code', async () => {
  const files = Object.entries(FILE_LAYOUTS).flatMap(([name, layouts]) => [`## ${name}\n`, ...layouts.map(tableOf)]);
  await expect([INTRODUCTION, ...files].join('\n')).toMatchFileSnapshot('../../docs/layouts.md');
});
