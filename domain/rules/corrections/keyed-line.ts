import { scheduleEnding } from '../../records/employee/dated.js';
import { rateCode } from '../../records/employee/line-columns.js';
import { lookUp } from '../../records/employee/references.js';
import { periodContaining } from '../../values/calendar/pay-periods.js';
import { type Decimal, dec, decOrZero, divide, r2 } from '../../values/decimal.js';
import { dosCode, fau, SCHEDULE_MEANINGS, titleCode } from '../../values/fields/codes.js';
import type { FileColumns } from '../../values/fields/columns.js';
import { about, coded, date, decimal, fieldOf, flag, payRate, timeFraction } from '../../values/fields/columns.js';
import type { PatchOf } from '../../values/fields/rows.js';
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
  const { schedule, workingHours } = periodContaining(
    values.schedule ?? scheduleEnding(employee, periodEnd),
    periodEnd,
  );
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
