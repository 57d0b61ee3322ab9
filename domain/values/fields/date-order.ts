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
const YEAR_LEADS = /^\d{4}/;
const REMEDY = 'correct the date, or give the order with --dates month-first or --dates day-first';

/** The cells that point to one order. A file has few different dates, so only a number is kept for each cell. */
class DateCells {
  first: DateCell | undefined;
  length = 0;
  private readonly rows = new Map<string, Map<string, number[]>>();

  get different(): number {
    return this.rows.size;
  }

  add(row: number, column: string, value: string): void {
    this.first ??= { row, column, value };
    this.length++;
    const columns = this.rows.get(value) ?? new Map<string, number[]>();
    const rows = columns.get(column) ?? [];
    rows.push(row);
    this.rows.set(value, columns.set(column, rows));
  }

  *[Symbol.iterator](): Iterator<DateCell> {
    for (const [value, columns] of this.rows)
      for (const [column, rows] of columns) for (const row of rows) yield { row, column, value };
  }
}

type ByOrder = Readonly<Record<'month first' | 'day first', DateCells>>;

const placeOf = (cell: DateCell | undefined): string => `row ${cell?.row}, column ${cell?.column}`;

function isOutweighed(proofs: DateCells, turned: DateCells): boolean {
  const odds = proofs.different < SEVERAL ? 2 : 10;
  return turned.length >= odds * proofs.length || turned.different >= odds * proofs.different;
}

/** `mixed` means that the dates leave the order in doubt, and that the cells which do so are among the faults. */
function orderOf(shown: ByOrder, assumed: ByOrder, { reading }: Sheet, faults: Fault[]): DateOrder | undefined {
  if (reading?.dates) return reading.dates;
  const { 'month first': monthFirst, 'day first': dayFirst } = shown;
  if (monthFirst.length > 0 && dayFirst.length > 0) {
    for (const [these, those] of [
      [dayFirst, monthFirst],
      [monthFirst, dayFirst],
    ] as const) {
      const cause = `some dates here put the day first and others the month: this one differs from ${placeOf(those.first)}`;
      if (these.length <= those.length) for (const cell of these) faults.push({ ...cell, cause, remedy: REMEDY });
    }
    return 'mixed';
  }
  if (monthFirst.length + dayFirst.length === 0) {
    for (const [order, { first }] of Object.entries(assumed))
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
  const others = `${counted(turned.length, 'other date')}, from ${placeOf(turned.first)}`;
  if (isOutweighed(proofs, turned)) {
    const cause = `too few dates are ${order}, like this one, to settle the order of ${others}`;
    for (const cell of proofs) faults.push({ ...cell, cause, remedy: REMEDY });
    return 'mixed';
  }
  if (turned.length > 0 && proofs.different <= 2)
    reading?.warnings.push({
      ...proofs.first,
      cause: `this date is ${order}, so that is the order of ${others}`,
      remedy: REMEDY,
    });
  return order;
}

/** Gathers what a file's dates show of the order of day and month. */
export class DateEvidence {
  private readonly shown: ByOrder = { 'month first': new DateCells(), 'day first': new DateCells() };
  private readonly assumed: ByOrder = { 'month first': new DateCells(), 'day first': new DateCells() };

  see(row: number, column: string, cell: string): void {
    if (YEAR_LEADS.test(cell)) return;
    const value = datePartOf(cell);
    const [proves, assumes] = [orderShownBy(value), orderAssumedFor(value)];
    (proves ? this.shown[proves] : assumes && this.assumed[assumes])?.add(row, column, value);
  }

  /** The one order of the dates, if the caller gives it or they show it. */
  order(sheet: Sheet, faults: Fault[]): DateOrder | undefined {
    return orderOf(this.shown, this.assumed, sheet, faults);
  }
}

export function dateOrderOf(
  rows: readonly TextRow[],
  isDateColumn: (name: string) => boolean,
  sheet: Sheet,
  faults: Fault[],
): DateOrder | undefined {
  const evidence = new DateEvidence();
  for (const { row, cells } of rows)
    for (const [column, cell] of cells) if (isDateColumn(column)) evidence.see(row, column, cell);
  return evidence.order(sheet, faults);
}
