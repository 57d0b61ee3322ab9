import type { Sheet } from '../../domain/values/fields/grid.js';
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

export function overlongCell(name: string, rows: Iterable<readonly string[]>): Outcome<never> | undefined {
  let row = 0;
  for (const cells of rows) {
    row++;
    const column = cells.findIndex((cell) => cell.length > LIMITS.cellLength) + 1;
    if (column > 0)
      return refuse(
        'bad-file',
        `row ${row}, column ${column} of ${name} has over ${LIMITS.cellLength} characters`,
        'look for a quote that is not closed, or shorten the cell',
      );
  }
  return undefined;
}

export const excessIn = (sheet: Sheet): Outcome<never> | undefined =>
  (sheet.tabs ?? [sheet])
    .map(({ cells }) => pastLimit(sheet.name, { rows: cells.length }) ?? overlongCell(sheet.name, cells))
    .find(Boolean);

/** Counts no further than one past `most`. */
export function countIn(utf8: Uint8Array, mark: string, most: number): number {
  const [byte] = Buffer.from(mark);
  let count = 0;
  for (let at = 0; at < utf8.length && count <= most; at++) if (utf8[at] === byte) count++;
  return count;
}

export const linesIn = (utf8: Uint8Array): number =>
  Math.max(...['\n', '\r'].map((end) => countIn(utf8, end, LIMITS.rows)));
