import type { ColumnRow } from '../../commands/queries/show-columns.js';
import { flag } from '../../domain/values/fields/columns.js';

function* columnText({ column, need, default: fallback, takes, description, codes }: ColumnRow): Iterable<string> {
  yield `${column} (${need}${fallback === null ? '' : `, default ${fallback}`}): ${takes}`;
  yield `  ${description}.`;
  if (takes === flag.expects) return;
  const width = Math.max(...codes.map(({ code }) => code.length));
  for (const { code, meaning } of codes) if (meaning) yield `    ${code.padEnd(width)}  ${meaning}`;
}

/** A paragraph for each column, since a description is too long for a table. */
export function columnsText(rows: Iterable<ColumnRow>): Iterable<string> {
  const columns = [...rows];
  const template = columns[0]?.template;
  return template === undefined ? columns.flatMap((column) => [...columnText(column)]) : [template.trimEnd()];
}
