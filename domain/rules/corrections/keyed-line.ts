import { rateCode } from '../../records/employee/line-columns.js';
import { lookUp } from '../../records/employee/references.js';
import { periodContaining, SCHEDULES } from '../../values/calendar/pay-periods.js';
import { type Decimal, dec, decOrZero, divide, r2 } from '../../values/decimal.js';
import { dosCode, fau, titleCode } from '../../values/fields/codes.js';
import { date, decimal, fieldOf, flag, oneOf, payRate, timeFraction } from '../../values/fields/columns.js';
import type { PatchOf } from '../../values/fields/rows.js';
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
  values: PatchOf<typeof KEYED_LINE_COLUMNS>,
  gross: Decimal,
  context: TransactionContext,
): Earning | undefined {
  const { employee, findings, at } = context;
  const { title, fau, periodEnd, hours, percent } = values;
  for (const column of ['dos', 'title', 'fau', 'period_end'].filter((name) => !values[fieldOf(name)]))
    findings.reject(at(column), 'an earnings line needs this', 'give dos, title, fau and period_end');
  if (!values.dos || !title || !fau || !periodEnd) return undefined;
  const dos = lookUp(context, 'dos', values.dos, at('dos'));
  if (!dos) return undefined;
  const { schedule, workingHours } = periodContaining(values.schedule ?? employee.elements.paySchedule, periodEnd);
  return {
    code,
    dos,
    title,
    fau,
    periodEnd,
    schedule,
    appointment: undefined,
    distribution: undefined,
    transaction: undefined,
    workStudy: undefined,
    rate: decOrZero(values.rate),
    rateCode: values.rateCode ?? (percent ? 'A' : hours ? 'H' : 'B'),
    hours: hours ? dec(hours) : r2(decOrZero(percent).times(workingHours)),
    percent: percent ? dec(percent) : divide(decOrZero(hours), workingHours, 4),
    gross,
    rateAdjustment: values.rateAdjustment === 'Y',
    coveredByAutomaticPay: false,
    working: { rule: 'keyed' },
  };
}
