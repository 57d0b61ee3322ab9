import * as E from 'fp-ts/lib/Either.js';
import type { IsoDate } from '../calendar/dates.js';
import { derived, memoized } from '../collections.js';
import type { Complaint, Fault, Place } from '../refusal.js';
import { errorIn } from './cell-errors.js';
import type { KeyOf, RowOf } from './columns.js';
import { type Column, type Columns, type Conventions, fieldOf, listed } from './columns.js';
import { type FileConventions, Survey } from './conventions.js';
import { type Doubt, doubtAbout } from './doubtful-dates.js';
import type { Sheet, TextRow } from './grid.js';
import { mayBeThousands } from './numbers.js';
import { shownIn } from './shown.js';
import type { DateOrder } from './written-dates.js';

export { shownValue } from './shown.js';

/** Values by field name. `null` clears the stored value; a field that is absent is left alone. */
export type Patch = Readonly<Record<string, string | null>>;

/** A patch whose fields have the types of their columns. */
export type PatchOf<C extends Columns> = Patch & KeyOf<C> & { readonly [K in keyof RowOf<C>]?: RowOf<C>[K] | null };

export interface ReadRow<C extends Columns = Columns> {
  readonly row: number;
  readonly values: PatchOf<C>;
  /** A cell could not be read. The row is kept without it, so that its other faults are found in the same run. */
  readonly damaged?: boolean;
}

const CLEAR = '*';
const MOST_REMEMBERED = 1000;

const POINT_ASSUMED: Doubt = {
  cause: 'the point was taken for a decimal point, and may set off thousands',
  remedy: 'leave out the thousands mark, or give a fourth decimal',
  refused: false,
};

function readCell(cell: string, column: Column, conventions: Conventions): E.Either<Complaint, string | null> {
  const error = errorIn(cell);
  if (error) return E.left(error);
  if (cell !== CLEAR) return column.read(cell, conventions);
  if (column.fallback !== undefined) return E.right(column.fallback);
  return column.always ? E.left({ cause: 'cannot be cleared', remedy: 'give a value' }) : E.right(null);
}

interface ReadCell {
  readonly read: E.Either<Complaint, string | null>;
  /** Why the value that was read may not be the one meant. */
  readonly warning?: Complaint;
}

function questioned(cell: string, name: string, column: Column, conventions: FileConventions): ReadCell {
  const read = readCell(cell, column, conventions);
  const date = column.holds === 'date' && E.isRight(read) && (read.right as IsoDate | null);
  const isEitherWay =
    conventions.pointIsAssumed &&
    column.holds === 'number' &&
    E.isRight(read) &&
    mayBeThousands(cell) &&
    E.isRight(column.read(cell, { ...conventions, decimalMark: ',' }));
  const doubt = date ? doubtAbout(cell, date, name, column, conventions) : isEitherWay && POINT_ASSUMED;
  if (!doubt) return { read };
  const { refused, ...complaint } = doubt;
  return refused ? { read: E.left(complaint) } : { read, warning: complaint };
}

/** Reads every cell, adds each fault to `faults`, and returns the rows whose keys could be read. */
export function readRows<C extends Columns>(
  rows: readonly TextRow[],
  columns: C,
  sheet: Sheet,
  thisYear: number,
  faults: Fault[],
  dateOrder?: DateOrder,
): ReadRow<C>[] {
  const survey = new Survey(columns, sheet, thisYear);
  for (const row of rows) survey.see(row);
  const conventions = survey.conventions(dateOrder ?? survey.dateOrder(faults));
  return readCells(rows, columns, conventions, faults, sheet.reading?.warnings ?? []);
}

/** The same for some rows of a file that has been surveyed. */
export function readCells<C extends Columns>(
  rows: readonly TextRow[],
  columns: C,
  conventions: FileConventions,
  faults: Fault[],
  warnings: Fault[],
): ReadRow<C>[] {
  // Most columns are in no row of most files.
  const given = new Set<string>();
  for (const { cells } of rows) for (const name of cells.keys()) given.add(name);
  // A column repeats few values, so each is read once.
  const named = listed(columns)
    .filter(({ name, column }) => column.key || given.has(name))
    .map(({ name, column, field }) => {
      const readOf = memoized((cell: string) => questioned(cell, name, column, conventions), MOST_REMEMBERED);
      return { name, column, field, readOf };
    });
  return rows.flatMap(({ row, cells }) => {
    const faultsBefore = faults.length;
    const values: Record<string, string | null> = {};
    let keyless = false;
    for (const { name, column, field, readOf } of named) {
      const cell = cells.get(name);
      if (cell !== undefined) {
        const { read, warning } = readOf(cell);
        if (warning) warnings.push({ row, column: name, value: shownIn(columns, name, cell), ...warning });
        if (E.isRight(read)) values[field] = read.right;
        else faults.push({ row, column: name, value: shownIn(columns, name, cell, cells), ...read.left });
      } else if (column.key && column.fallback !== undefined) values[field] = column.fallback;
      else if (column.key && column.always)
        faults.push({ row, column: name, value: '', cause: 'is blank', remedy: `give ${column.expects}` });
      if (column.key && (column.always || cell !== undefined) && values[field] === undefined) keyless = true;
    }
    return keyless ? [] : [{ row, values: values as PatchOf<C>, damaged: faults.length > faultsBefore }];
  });
}

export const keyFieldsOf = derived((columns: Columns): readonly string[] =>
  listed(columns).flatMap(({ column, field }) => (column.key ? field : [])),
);

export const keyOf = (
  values: Readonly<Record<string, string | null | undefined>>,
  keyFields: readonly string[],
): string => keyFields.map((field) => values[field] ?? '').join('|');

/** One row for each key. Rows that agree are merged; rows that disagree are a fault. */
export function oneRowPerKey<C extends Columns>(
  rows: readonly ReadRow<C>[],
  columns: C,
  faults: Fault[],
): ReadRow<C>[] {
  const keyFields = keyFieldsOf(columns);
  const merged = new Map<string, ReadRow<C>>();
  for (const next of rows) {
    const key = keyOf(next.values, keyFields);
    const first = merged.get(key);
    merged.set(key, first ? { ...first, values: { ...next.values, ...first.values } } : next);
    if (!first) continue;
    for (const name of Object.keys(columns)) {
      const [was, now] = [first.values[fieldOf(name)], next.values[fieldOf(name)]];
      if (was !== undefined && now !== undefined && was !== now)
        faults.push({
          row: next.row,
          column: name,
          value: shownIn(columns, name, now ?? CLEAR),
          cause: `disagrees with row ${first.row}, which has the same key`,
          remedy: 'keep the row that is right',
        });
    }
  }
  return [...merged.values()];
}

/** Names a cell as the file has it, for a fault found after reading. */
export function placesIn(rows: readonly TextRow[], columns: Columns): (row: number, column: string) => Place {
  const byNumber = new Map(rows.map(({ row, cells }) => [row, cells]));
  return (row, column) => ({ row, column, value: shownIn(columns, column, byNumber.get(row)?.get(column) ?? '') });
}
