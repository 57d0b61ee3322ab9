import { rateCode } from '../../records/employee/line-columns.js';
import { lookUp } from '../../records/employee/references.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { periodContaining, SCHEDULES, type Schedule } from '../../values/calendar/pay-periods.js';
import { type Decimal, dec, decOrZero, divide, r2 } from '../../values/decimal.js';
import { dosCode, fau, titleCode } from '../../values/fields/codes.js';
import { date, decimal, flag, oneOf, payRate, timeFraction } from '../../values/fields/columns.js';
import type { Patch } from '../../values/fields/rows.js';
import type { Earning } from '../earnings/earning.js';
import type { TransactionContext } from '../earnings/funding.js';

/** An earnings line as someone keys it from a paper form. */
export const KEYED_LINE_COLUMNS = {
  dos: dosCode,
  title: titleCode,
  fau,
  period_end: date,
  schedule: oneOf(SCHEDULES, { m: 'MO', b: 'BW', s: 'SM' }),
  rate: payRate,
  rate_code: rateCode,
  hours: decimal('hours', { places: 2, most: '9999' }),
  percent: timeFraction,
  rate_adjustment: {
    ...flag,
    read: (cell, conventions) => flag.read(cell.toUpperCase() === 'A' ? 'Y' : cell, conventions),
  } as typeof flag,
} as const;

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
