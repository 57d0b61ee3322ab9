import * as E from 'fp-ts/lib/Either.js';
import { derived, memoized } from '../collections.js';
import type { Complaint, Fault, Place } from '../refusal.js';
import type { KeyOf, RowOf } from './columns.js';
import { type Column, type Columns, type Conventions, fieldOf, listed } from './columns.js';
import { type DecimalMark, markShownBy } from './numbers.js';
import type { Sheet, TextRow } from './sheet.js';
import { type DateOrder, orderAmong, orderShownBy } from './written-dates.js';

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

/** An SSN in the wrong column is still an SSN. */
export const shownValue = (cell: string, column?: Column): string =>
  column?.secret ? '(hidden)' : cell.replace(/\b\d{3}-\d{2}-\d{4}\b/g, '(hidden)').slice(0, 80);

/** What the cells that can be read only one way say about the rest. */
function conventionsOf(
  rows: readonly TextRow[],
  columns: Columns,
  sheet: Sheet,
  thisYear: number,
): (column: string) => Conventions {
  const marks = new Set<DecimalMark>();
  const orders = new Map<string, Set<DateOrder>>();
  for (const { cells } of rows)
    for (const [name, cell] of cells) {
      const holds = columns[name]?.holds;
      const mark = holds === 'number' && markShownBy(cell);
      const order = holds === 'date' && orderShownBy(cell);
      if (mark) marks.add(mark);
      if (order) orders.set(name, (orders.get(name) ?? new Set<DateOrder>()).add(order));
    }
  const [shownMark = sheet.semicolons ? 'unclear' : '.'] = marks;
  const decimalMark = marks.size > 1 ? 'mixed' : shownMark;
  const fileOrder = orderAmong([...orders.values()].map(orderAmong));
  return memoized((column) => ({
    decimalMark,
    thisYear,
    dateOrder: orderAmong(orders.get(column) ?? []) ?? fileOrder,
  }));
}

function readCell(cell: string, column: Column, conventions: Conventions): E.Either<Complaint, string | null> {
  if (cell !== CLEAR) return column.read(cell, conventions);
  if (column.fallback !== undefined) return E.right(column.fallback);
  return column.always ? E.left({ cause: 'cannot be cleared', remedy: 'give a value' }) : E.right(null);
}

/** Reads every cell, adds each fault to `faults`, and returns the rows whose keys could be read. */
export function readRows<C extends Columns>(
  rows: readonly TextRow[],
  columns: C,
  sheet: Sheet,
  thisYear: number,
  faults: Fault[],
): ReadRow<C>[] {
  const conventions = conventionsOf(rows, columns, sheet, thisYear);
  const named = listed(columns);
  return rows.flatMap(({ row, cells }) => {
    const faultsBefore = faults.length;
    const values: Record<string, string | null> = {};
    let keyless = false;
    for (const { name, column, field } of named) {
      const cell = cells.get(name);
      if (cell !== undefined) {
        const read = readCell(cell, column, conventions(name));
        if (E.isRight(read)) values[field] = read.right;
        else faults.push({ row, column: name, value: shownValue(cell, column), ...read.left });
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
    for (const [name, column] of Object.entries(columns)) {
      const [was, now] = [first.values[fieldOf(name)], next.values[fieldOf(name)]];
      if (was !== undefined && now !== undefined && was !== now)
        faults.push({
          row: next.row,
          column: name,
          value: shownValue(now ?? CLEAR, column),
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
  return (row, column) => ({ row, column, value: shownValue(byNumber.get(row)?.get(column) ?? '', columns[column]) });
}
