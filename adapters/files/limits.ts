import type { Grid, Sheet } from '../../domain/values/fields/grid.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';

const MIB = 1 << 20;

/** What an input file may hold. It is read whole, so these bound the memory of an import. */
export const LIMITS = {
  bytes: 256 * MIB,
  unpackedBytes: 400 * MIB,
  // As many as a worksheet has.
  rows: 1_048_576,
  cells: 50_000_000,
  cellLength: 10_000,
};

const EXCESSES = {
  bytes: `is over ${LIMITS.bytes / MIB} MiB`,
  unpackedBytes: `unpacks to over ${LIMITS.unpackedBytes / MIB} MiB`,
  rows: `has over ${LIMITS.rows} rows`,
  cells: `spans over ${LIMITS.cells} cells`,
};

/** The refusal for the first measure that is past its limit. */
export function pastLimit(
  name: string,
  size: Partial<Record<keyof typeof EXCESSES, number>>,
): Outcome<never> | undefined {
  const past = (Object.keys(size) as (keyof typeof size)[]).find((measure) => (size[measure] ?? 0) > LIMITS[measure]);
  return past && refuse('bad-file', `${name} ${EXCESSES[past]}`, 'check that it is the right file, and split it');
}

function overlongCell(name: string, cells: Grid): Outcome<never> | undefined {
  const isLong = (cell: string): boolean => cell.length > LIMITS.cellLength;
  const row = cells.findIndex((each) => each.some(isLong));
  if (row < 0) return undefined;
  return refuse(
    'bad-file',
    `row ${row + 1}, column ${(cells[row]?.findIndex(isLong) ?? 0) + 1} of ${name} has over ${LIMITS.cellLength} characters`,
    'look for a quote that is not closed, or shorten the cell',
  );
}

export const excessIn = (sheet: Sheet): Outcome<never> | undefined =>
  (sheet.tabs ?? [sheet])
    .map(({ cells }) => pastLimit(sheet.name, { rows: cells.length }) ?? overlongCell(sheet.name, cells))
    .find(Boolean);

/** Counts no further than one past `most`. */
export function countIn(text: string, mark: string, most: number): number {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0 && count <= most; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

export const linesIn = (text: string): number =>
  Math.max(...['\n', '\r'].map((end) => countIn(text, end, LIMITS.rows)));
