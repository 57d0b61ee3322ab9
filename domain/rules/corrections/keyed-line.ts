import { rateCode } from '../../records/employee/line-columns.js';
import { lookUp } from '../../records/employee/references.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { periodContaining, type Schedule } from '../../values/calendar/pay-periods.js';
import { type Decimal, dec, decOrZero, divide, r2 } from '../../values/decimal.js';
import { dosCode, fau, SCHEDULE_MEANINGS, titleCode } from '../../values/fields/codes.js';
import {
  about,
  coded,
  date,
  decimal,
  type FileColumns,
  flag,
  payRate,
  timeFraction,
} from '../../values/fields/columns.js';
import type { Patch } from '../../values/fields/rows.js';
import type { Earning } from '../earnings/earning.js';
import type { TransactionContext } from '../earnings/funding.js';

/** An earnings line as someone keys it from a paper form. */
export const KEYED_LINE_COLUMNS = {
  dos: about('The kind of pay on an earnings line, from the dos table', dosCode),
  title: about("The line's job title", titleCode),
  fau: about('The account that is charged', fau),
  period_end: about('The last day of the period in which it was earned', date),
  schedule: about(
    "The schedule of that period; blank for the employee's own",
    coded(SCHEDULE_MEANINGS, { m: 'MO', b: 'BW', s: 'SM' }),
  ),
  rate: about('Dollars, per what rate_code says; it is recorded, and amount is not checked against it', payRate),
  rate_code: about('What rate is per; blank means A with a percent, H with hours, and otherwise B', rateCode),
  hours: about('The hours that the line paid', decimal('hours', { places: 2, most: '9999' })),
  percent: about("The share of the period's working hours that it paid", timeFraction),
  rate_adjustment: about("Y, or PPS's A, if it paid a difference in rate and no time", {
    ...flag,
    read: (cell, conventions) => flag.read(cell.toUpperCase() === 'A' ? 'Y' : cell, conventions),
  } as typeof flag),
} as const satisfies FileColumns;

/** A title is not looked up: the form may be older than the table. */
export function keyedEarning(
  code: string,
  values: Patch,
  gross: Decimal,
  context: TransactionContext,
): Earning | undefined {
  const { employee, findings, at } = context;
  const given = (field: string): string | undefined => values[field] ?? undefined;
  const missing = ['dos', 'title', 'fau', 'period_end'].filter(
    (column) => !given(column === 'period_end' ? 'periodEnd' : column),
  );
  for (const column of missing)
    findings.reject(at(column), 'an earnings line needs this', 'give dos, title, fau and period_end');
  const dos = missing.length === 0 ? lookUp(context, 'dos', given('dos') ?? '', at('dos')) : undefined;
  if (!dos) return undefined;
  const periodEnd = given('periodEnd') as IsoDate;
  const { schedule, workingHours } = periodContaining(
    (given('schedule') as Schedule | undefined) ?? employee.elements.paySchedule,
    periodEnd,
  );
  const [hours, percent] = [given('hours'), given('percent')];
  return {
    code,
    dos,
    title: given('title') ?? '',
    fau: given('fau') ?? '',
    periodEnd,
    schedule,
    appointment: undefined,
    distribution: undefined,
    transaction: undefined,
    workStudy: undefined,
    rate: decOrZero(given('rate')),
    rateCode: (given('rateCode') as Earning['rateCode'] | undefined) ?? (percent ? 'A' : hours ? 'H' : 'B'),
    hours: hours ? dec(hours) : r2(decOrZero(percent).times(workingHours)),
    percent: percent ? dec(percent) : divide(decOrZero(hours), workingHours, 4),
    gross,
    rateAdjustment: values.rateAdjustment === 'Y',
    coveredByAutomaticPay: false,
    working: { rule: 'keyed' },
  };
}
