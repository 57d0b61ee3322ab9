// The generated parts of docs/reference. `npx vitest run test/docs -u` writes them.

import { buildProgram } from '../../adapters/cli/program.js';
import { openApi } from '../../adapters/http/openapi.js';
import { problemOf } from '../../adapters/service/problems.js';
import { COMMANDS, QUERIES } from '../../commands/catalog.js';
import { READ_PARAMETERS } from '../../commands/core/ask.js';
import { flagOf } from '../../commands/core/parameters.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { EXPORTS } from '../../commands/exports/catalog.js';
import { rowsOfLayout } from '../../commands/exports/read-files.js';
import { EXTRACT_TABLES } from '../../commands/queries/extract/tables.js';
import { FILE_KINDS } from '../../commands/queries/show-columns.js';
import { REPORTS } from '../../commands/reports/catalog.js';
import { FILE_LAYOUTS } from '../../domain/forms/layouts/file-layouts.js';
import { MESSAGES } from '../../domain/records/tables/findings.js';
import { isTableName, TABLE_NAMES, TABLES } from '../../domain/records/tables/tables.js';
import { flag } from '../../domain/values/fields/columns.js';
import { REFUSAL_CODES, RefusedError, refusal } from '../../domain/values/refusal.js';

export const UNWRITTEN = 'TO BE WRITTEN';

const code = (text) => `\`${text}\``;
const plain = (text) => text.replace(/[*|<]/g, '\\$&');
const paragraphs = (parts) => parts.flat(2).filter(Boolean).join('\n');

/** Padded as the formatter pads it, or the two would each undo the other. */
function table(header, rows) {
  const widths = header.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at].length)));
  return [header, widths.map((width) => '-'.repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |\n`)
    .join('');
}

/** The last column is prose that no declaration holds. It is written on the page, and kept by each row's first cell. */
function annotated(before, header, rows) {
  const lines = before.split('\n').map((line) => line.split(/(?<!\\)\|/).map((cell) => cell.trim()));
  const written = new Map(lines.map((cells) => [cells[1], cells.at(-2)]));
  return table(
    header,
    rows.map(([name, ...rest]) => [code(name), ...rest, written.get(code(name)) || UNWRITTEN]),
  );
}

function layoutTable(layout) {
  const rows = rowsOfLayout(layout).map(({ record, columns, field, picture, about }) => [
    record === layout.title ? columns : `segment ${columns}`,
    field && code(field),
    picture,
    about,
  ]);
  return `**${layout.title}**, ${layout.length} bytes\n\n${table(['Columns', 'Field', 'Picture', 'Holds'], rows)}`;
}

async function columnTables(ledger, kinds, heading) {
  const parts = [];
  for (const kind of kinds) {
    const { rows } = await ledger.showColumns({ kind });
    const columns = rows.filter(({ column }) => column !== 'delete' || !isTableName(kind));
    const described = columns.map(({ column, need, default: fallback, takes, description }) => [
      code(column),
      fallback === null ? need : `default ${code(fallback)}`,
      plain(takes),
      plain(description),
    ]);
    const codes = columns
      .filter(({ takes }) => takes !== flag.expects)
      .flatMap(({ column, codes }) =>
        codes
          .filter(({ meaning }) => meaning)
          .map((each, at) => [at === 0 ? code(column) : '', code(each.code), plain(each.meaning)]),
      );
    parts.push(
      `${heading} ${kind}\n`,
      table(['Column', 'Need', 'Takes', 'Meaning'], described),
      codes.length > 0 && table(['Column', 'Code', 'Meaning'], codes),
    );
  }
  return paragraphs(parts);
}

/** The command line is read, and not the catalog, since it also has the commands that only an adapter offers. */
function commands() {
  const leaves = (group, words) =>
    group.commands.flatMap((each) =>
      each.commands.length > 0 ? leaves(each, [...words, each.name()]) : [[[...words, each.name()].join(' '), each]],
    );
  const declared = new Map(Object.entries({ ...COMMANDS, ...QUERIES }).map((entry) => [entry[1].name, entry]));
  const shared = Object.entries({ ...WRITE_PARAMETERS, ...READ_PARAMETERS });
  const isShared = ({ long, description }) =>
    shared.some(([name, { describe }]) => flagOf(name) === long && describe === description);
  return paragraphs(
    leaves(buildProgram(), []).map(([name, command]) => {
      let help = '';
      command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
      const [method, { role, subsystem } = {}] = declared.get(name) ?? [];
      const inputs = [
        ...command.registeredArguments.map((each) => [each.name(), each.required, each.description]),
        ...command.options
          .filter((each) => !isShared(each))
          .map((each) => [each.flags.replace(/[<>]/g, ''), each.mandatory, each.description]),
      ].map(([input, needed, meaning]) => [code(input.replaceAll('|', '\\|')), needed ? 'yes' : '', plain(meaning)]);
      const common = command.options.filter(isShared).map(({ long }) => code(long));
      const notes = [
        common.length > 0 && `Takes ${common.join(', ')}.`,
        method && `Method ${code(method)}; role ${role}${subsystem ? `; subsystem ${subsystem}` : ''}.`,
      ].filter(Boolean);
      return [
        `### ${name}\n`,
        `${plain(command.description())}.\n`,
        `\`\`\`sh\n${help.split('Example:')[1].trim()}\n\`\`\`\n`,
        inputs.length > 0 && table(['Input', 'Needed', 'Meaning'], inputs),
        notes.length > 0 && `${notes.join(' ')}\n`,
      ];
    }),
  );
}

async function messages({ ledger, before }) {
  const { rows } = await ledger.showTable({ name: 'messages' });
  const severities = new Map([
    ...Object.values(MESSAGES).map((message) => [message, UNWRITTEN]),
    ...rows.map(({ message, severity }) => [message, severity]),
  ]);
  return annotated(before, ['Message', 'Shipped severity', 'Raised when'], [...severities].sort());
}

const statusOf = (each) => String(problemOf(new RefusedError(refusal(each, '', ''))).status);
const keyOf = (name) => Object.keys(TABLES[name]).filter((column) => TABLES[name][column].key);
// On the command line the deck is a file.
const reportOption = (name) => code(name === 'selection' ? '--card' : flagOf(name));

export const SECTIONS = {
  commands,
  messages,
  columns: ({ ledger }) =>
    columnTables(
      ledger,
      FILE_KINDS.filter((kind) => !isTableName(kind)),
      '##',
    ),
  'table-columns': ({ ledger }) => columnTables(ledger, TABLE_NAMES, '###'),
  tables: ({ before }) =>
    annotated(
      before,
      ['Table', 'Key', 'What ships, and how far to trust it'],
      TABLE_NAMES.map((name) => [name, keyOf(name).join(', ')]),
    ),
  extract: () =>
    paragraphs(
      Object.entries(EXTRACT_TABLES).map(([name, { about, columns }]) => [
        `### ${name}\n`,
        `${about}.\n`,
        table(
          ['Column', 'Type', 'Holds'],
          Object.entries(columns).map(([column, [type, meaning]]) => [
            code(column),
            type.toLowerCase(),
            plain(meaning),
          ]),
        ),
      ]),
    ),
  layouts: () =>
    paragraphs(Object.entries(FILE_LAYOUTS).map(([name, layouts]) => [`## ${name}\n`, layouts.map(layoutTable)])),
  refusals: ({ before }) =>
    annotated(
      before,
      ['Code', 'HTTP', 'Cause'],
      REFUSAL_CODES.map((each) => [each, statusOf(each)]),
    ),
  reports: ({ before }) =>
    annotated(
      before,
      ['Name', 'Options', 'Shows'],
      Object.entries(REPORTS).map(([name, { takes }]) => [name, takes.map(reportOption).join(', ')]),
    ),
  files: ({ before }) =>
    annotated(
      before,
      ['Name', 'Period', 'Secrets', 'Holds'],
      Object.entries(EXPORTS).map(([name, { period, secrets }]) => [name, period, secrets ? 'yes' : '']),
    ),
  routes: () =>
    table(
      ['Route', 'Role', 'Does'],
      Object.entries(openApi('').paths).flatMap(([path, methods]) =>
        Object.entries(methods).map(([method, operation]) => [
          code(`${method.toUpperCase()} ${path}`),
          operation['x-role'] ?? '',
          plain(operation.summary),
        ]),
      ),
    ),
};
