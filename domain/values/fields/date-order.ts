import { counted, type Fault } from '../refusal.js';
import type { Sheet, TextRow } from './grid.js';
import { type DateOrder, datePartOf, orderAssumedFor, orderShownBy } from './written-dates.js';

interface DateCell {
  readonly row: number;
  readonly column: string;
  readonly value: string;
}

/** From this many different dates, an order is no slip of the hand. */
const SEVERAL = 6;
const REMEDY = 'correct the date, or give the order with --dates month-first or --dates day-first';

const different = (cells: readonly DateCell[]): number => new Set(cells.map(({ value }) => value)).size;
const placeOf = (cell: DateCell | undefined): string => `row ${cell?.row}, column ${cell?.column}`;

function isOutweighed(proofs: readonly DateCell[], turned: readonly DateCell[]): boolean {
  const odds = different(proofs) < SEVERAL ? 2 : 10;
  return turned.length >= odds * proofs.length || different(turned) >= odds * different(proofs);
}

/**
 * The one order of the dates in these columns, if the caller gives it or they show it.
 * `mixed` means that they leave it in doubt, and that the cells which do so are among the faults.
 */
export function dateOrderOf(
  rows: readonly TextRow[],
  isDateColumn: (name: string) => boolean,
  { reading }: Sheet,
  faults: Fault[],
): DateOrder | undefined {
  if (reading?.dates) return reading.dates;
  const shown: Record<'month first' | 'day first', DateCell[]> = { 'month first': [], 'day first': [] };
  const assumed: typeof shown = { 'month first': [], 'day first': [] };
  for (const { row, cells } of rows)
    for (const [column, cell] of cells) {
      if (!isDateColumn(column)) continue;
      const value = datePartOf(cell);
      const [proves, assumes] = [orderShownBy(value), orderAssumedFor(value)];
      (proves ? shown[proves] : assumes && assumed[assumes])?.push({ row, column, value });
    }
  const { 'month first': monthFirst, 'day first': dayFirst } = shown;
  if (monthFirst.length > 0 && dayFirst.length > 0) {
    for (const [these, those] of [
      [dayFirst, monthFirst],
      [monthFirst, dayFirst],
    ] as const) {
      const cause = `some dates here put the day first and others the month: this one differs from ${placeOf(those[0])}`;
      if (these.length <= those.length) for (const cell of these) faults.push({ ...cell, cause, remedy: REMEDY });
    }
    return 'mixed';
  }
  if (monthFirst.length + dayFirst.length === 0) {
    for (const [order, [first]] of Object.entries(assumed))
      if (first)
        reading?.warnings.push({
          ...first,
          cause: `no date shows whether the day or the month is first, so dates like this were read ${order}`,
          remedy: 'give the order with --dates month-first or --dates day-first',
        });
    return undefined;
  }
  const order = dayFirst.length > 0 ? 'day first' : 'month first';
  const [proofs, turned] = [shown[order], assumed[order === 'day first' ? 'month first' : 'day first']];
  const others = `${counted(turned.length, 'other date')}, from ${placeOf(turned[0])}`;
  if (isOutweighed(proofs, turned)) {
    const cause = `too few dates are ${order}, like this one, to settle the order of ${others}`;
    for (const cell of proofs) faults.push({ ...cell, cause, remedy: REMEDY });
    return 'mixed';
  }
  if (turned.length > 0 && different(proofs) <= 2)
    reading?.warnings.push({
      ...proofs[0],
      cause: `this date is ${order}, so that is the order of ${others}`,
      remedy: REMEDY,
    });
  return order;
}
