import * as t from 'io-ts';
import { derived } from '../collections.js';
import type { Fault } from '../refusal.js';
import { type Columns, listed } from './columns.js';
import { suggest } from './suggest.js';

/** A file as a grid of text, whatever format it came in. Row 1 is `cells[0]`. */
export const Sheet = t.intersection([
  t.type({ name: t.string, cells: t.array(t.array(t.string)) }),
  // Semicolons come from places that write 1.234 for a thousand; a workbook's numbers always have a point.
  t.partial({ semicolons: t.boolean }),
]);
export type Sheet = t.TypeOf<typeof Sheet>;

/** The cells of one row that are not blank, by column name. */
export interface TextRow {
  readonly row: number;
  readonly cells: ReadonlyMap<string, string>;
}

const TITLE_ROWS_AT_MOST = 30;

/** "Employee ID", `employee_id` and `employeeId` are one name. */
export const bareName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

const tidy = (cell: string): string =>
  /^[!-~]*$/.test(cell)
    ? cell
    : cell
        .normalize('NFC')
        .replace(/[\u00A0\u2007\u2009\u202F]/g, ' ')
        .replace(/[\u200B\uFEFF]/g, '')
        .trim();

const NO_ALIASES: ReadonlyMap<string, string> = new Map();

const spellingsWith = derived((columns: Columns) =>
  derived(
    (aliases: ReadonlyMap<string, string>) =>
      new Map([...aliases, ...Object.keys(columns).map((name): [string, string] => [bareName(name), name])]),
  ),
);

/** Every accepted spelling of a column's name. `aliases` maps further names to columns. */
export const spellingsOf = (columns: Columns, aliases = NO_ALIASES): ReadonlyMap<string, string> =>
  spellingsWith(columns)(aliases);

function findHeader(sheet: Sheet, spellings: ReadonlyMap<string, string>): number {
  const scores = sheet.cells
    .slice(0, TITLE_ROWS_AT_MOST)
    .map((cells) => cells.filter((cell) => spellings.has(bareName(cell))).length);
  const best = Math.max(0, ...scores);
  return best === 0 ? -1 : scores.indexOf(best);
}

function readHeader(
  cells: readonly string[],
  row: number,
  columns: Columns,
  spellings: ReadonlyMap<string, string>,
  faults: Fault[],
): (string | undefined)[] {
  const names = cells.map((cell) => spellings.get(bareName(cell)));
  cells.map(tidy).forEach((column, index) => {
    const name = names[index];
    if (name === undefined && column !== '')
      faults.push({ row, column, cause: 'no such column', remedy: suggest(column, Object.keys(columns)) });
    else if (name !== undefined && names.indexOf(name) < index)
      faults.push({ row, column, cause: `repeats the column ${name}`, remedy: 'keep one of the two' });
  });
  for (const {
    name: column,
    column: { key, always, fallback },
  } of listed(columns))
    if (key && always && fallback === undefined && !names.includes(column))
      faults.push({ row, column, cause: 'the column is missing', remedy: 'add it; every row needs it' });
  return names;
}

/** Finds the header under any title, and names the cells below it. A faulty header gives no rows. */
export function textRowsOf(
  sheet: Sheet,
  columns: Columns,
  faults: Fault[],
  aliases?: ReadonlyMap<string, string>,
): TextRow[] {
  const spellings = spellingsOf(columns, aliases);
  const header = findHeader(sheet, spellings);
  if (header < 0) {
    faults.push({
      row: 1,
      cause: 'no header row',
      remedy: `name the columns first: ${Object.keys(columns).join(', ')}`,
    });
    return [];
  }
  const faultsBefore = faults.length;
  const names = readHeader(sheet.cells[header] ?? [], header + 1, columns, spellings, faults);
  if (faults.length > faultsBefore) return [];
  const rows: TextRow[] = [];
  for (let row = header + 2; row <= sheet.cells.length; row++) {
    const cells = new Map<string, string>();
    let stray: number | undefined;
    sheet.cells[row - 1]?.forEach((written, index) => {
      const cell = tidy(written);
      const name = names[index];
      if (cell === '') return;
      if (name === undefined) stray ??= index + 1;
      else cells.set(name, cell);
    });
    // The cells of a shifted row are under the wrong names, so none is read or shown: one may be an SSN.
    if (stray !== undefined)
      faults.push({
        row,
        column: String(stray),
        cause: 'a value stands under no column name',
        remedy: 'put quotes around any cell that holds a comma, or name the column',
      });
    else if (cells.size > 0) rows.push({ row, cells });
  }
  return rows;
}
