import type { Order } from '../../records/employee/order-columns.js';
import type { TableRow } from '../../records/tables/tables.js';
import { rowsOf } from '../../records/tables/tables.js';
import { type IsoDate, yearOf } from '../../values/calendar/dates.js';
import { byText } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { atLeastZero, dec, divide, fraction, least, ZERO } from '../../values/decimal.js';
import type { Pricing } from '../earnings/payee.js';

const WEEKS = '52';

/** No source fixes the rounding, and down never takes too much. */
export const down = (amount: Decimal): Decimal => atLeastZero(amount).round(2, 0);

/** A limit on disposable earnings, as the law stands for one pay. */
export interface Limit {
  readonly row: string;
  readonly wageRow: string | undefined;
  readonly percent: Decimal;
  /** What the employee keeps whatever the percentage. */
  readonly kept: Decimal;
  readonly excessPercent: Decimal;
}

export const allowedBy = ({ percent, kept, excessPercent }: Limit, disposable: Decimal): Decimal =>
  down(least(fraction(disposable.times(percent)), fraction(disposable.minus(kept).times(excessPercent))));

const latestBy = <Row extends { effective: IsoDate }>(
  rows: Iterable<readonly [string, Row]>,
  day: IsoDate,
): readonly [string, Row] | undefined =>
  [...rows]
    .filter(([, { effective }]) => effective <= day)
    .sort(byText(([, { effective }]) => effective))
    .at(-1);

/** The law for one employee's orders in one pay. What the tables lack is a fault, and the employee is not paid. */
export class OrderLaw {
  constructor(
    private readonly pricing: Pricing,
    private readonly checkDate: IsoDate,
    private readonly periods: Decimal,
  ) {}

  private lacks(what: string): undefined {
    const { employeeId, findings } = this.pricing;
    return findings.reject(
      { employeeId },
      `an order needs ${what} for a check dated ${this.checkDate}`,
      'run tables update, or import it',
    );
  }

  /** California's limit uses the work site's own minimum wage where that is higher than the state's. */
  private wage(isLocal: boolean): readonly [string, TableRow<'minimum-wages'>] | undefined {
    const { tables, employee } = this.pricing;
    const [general, local] = (isLocal ? ['state', employee.elements.homeDept] : ['federal']).map((place) =>
      latestBy(
        [...tables('minimum-wages')].filter(([, row]) => row.place === place),
        this.checkDate,
      ),
    );
    // The state's rises every January, so an earlier year's is not used in silence.
    if (!general || (isLocal && yearOf(general[1].effective) < yearOf(this.checkDate)))
      return this.lacks(`the ${isLocal ? 'state' : 'federal'} row of minimum-wages`);
    return local && dec(local[1].wage).gt(general[1].wage) ? local : general;
  }

  limit(name: TableRow<'order-limits'>['limit']): Limit | undefined {
    const found = latestBy(
      [...this.pricing.tables('order-limits')].filter(([, row]) => row.limit === name),
      this.checkDate,
    );
    if (!found) return this.lacks(`the ${name} row of order-limits`);
    const [row, { percent, keptHours, excessPercent }] = found;
    const wage = keptHours === '0' ? undefined : this.wage(name === 'creditor');
    const kept = wage ? divide(dec(keptHours).times(WEEKS).times(wage[1].wage), this.periods, 2) : ZERO;
    return { row, wageRow: wage?.[0], percent: dec(percent), kept, excessPercent: dec(excessPercent) };
  }

  /** A levy keeps the table of the year in which its statement was made. */
  exemption(order: Order): { readonly year: string; readonly amount: Decimal } | undefined {
    const { tables, employeeId, findings } = this.pricing;
    const wanted = order.statementYear ?? order.begin.slice(0, 4);
    const rows = rowsOf(tables, 'levy-exemptions').sort(byText(({ year }) => year));
    const row = rows.findLast(({ year }) => year <= wanted) ?? rows[0];
    if (!row) return this.lacks('a row of levy-exemptions');
    if (row.year !== wanted)
      findings.warn(
        { employeeId },
        `levy-exemptions has no ${wanted}, so levy ${order.order} uses ${row.year}`,
        'run tables update, or import it from Publication 1494',
      );
    return { year: row.year, amount: exemptFromLevy(order, row, this.periods) };
  }
}

/** Each part is rounded on its own, as the printed table is. */
export function exemptFromLevy(
  {
    filingStatus = 'separate',
    dependents = '0',
    extraBoxes = '0',
  }: Pick<Order, 'filingStatus' | 'dependents' | 'extraBoxes'>,
  row: TableRow<'levy-exemptions'>,
  periods: Decimal,
): Decimal {
  const each = (yearly: Decimal): Decimal => divide(yearly, periods, 2);
  const extra = filingStatus === 'single' || filingStatus === 'head' ? row.extraUnmarried : row.extraMarried;
  return each(dec(row[filingStatus === 'separate' ? 'single' : filingStatus]))
    .plus(each(dec(row.eachDependent)).times(dependents))
    .plus(each(dec(extra).times(extraBoxes)));
}
