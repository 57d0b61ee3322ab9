import { daysOnSchedule } from '../../records/employee/dated.js';
import type { Employee } from '../../records/employee/record.js';
import type { EarningsLine } from '../../records/pay/par.js';
import { MESSAGES } from '../../records/tables/findings.js';
import { PARAMETERS, parameterRow } from '../../records/tables/parameters.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Days } from '../../values/calendar/dates.js';
import {
  addDays,
  dayOfWeek,
  IsoDate,
  modulo,
  oneDay,
  overlaps,
  weekdaysAmong,
  within,
} from '../../values/calendar/dates.js';
import { periodOfLine } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, divide, r2, sum, whole, written, ZERO } from '../../values/decimal.js';
import type { Earning } from './earning.js';
import type { Pricing } from './payee.js';

/** What a line adds to a regular rate, and to the hours of a week. */
export type Worked = Pick<
  Earning,
  'dos' | 'schedule' | 'periodEnd' | 'workedOn' | 'gross' | 'hours' | 'rateAdjustment' | 'retro' | 'working'
>;

export const workedOf = (lines: readonly EarningsLine[], tables: Tables): Worked[] =>
  lines.flatMap((line) => {
    const dos = tables('dos').get(line.dos);
    const { schedule, periodEnd, workedOn, working } = line;
    const figures = { gross: dec(line.gross), hours: dec(line.hours), rateAdjustment: line.rateAdjustment === true };
    return dos ? { dos, schedule, periodEnd, workedOn, working, ...figures } : [];
  });

const FULL_WEEK = whole(40);

export function weekOf(date: IsoDate, tables: Tables): Days {
  const first = Number(parameterRow(tables, PARAMETERS.workweekBegins)?.value ?? 0);
  const begin = addDays(date, -modulo(dayOfWeek(date) - first, 7));
  return { begin, end: addDays(begin, 6) };
}

/** A period's other days belong to the schedule that the employee has come from or gone to. */
function daysOf(line: Worked, employee: Employee): readonly Days[] {
  const { from, through } = line.working;
  if (IsoDate.is(from) && IsoDate.is(through)) return [{ begin: from, end: through }];
  const period = periodOfLine(line);
  const own = daysOnSchedule(employee, period);
  return weekdaysAmong(own) > 0 ? own : [period];
}

/** The part of a figure that falls in a week. A line without a date is spread over its weekdays. */
export function inWeek(line: Worked, figure: Decimal, week: Days, employee: Employee): Decimal {
  if (line.workedOn) return overlaps(oneDay(line.workedOn), week) ? figure : ZERO;
  const spans = daysOf(line, employee);
  const own = weekdaysAmong(spans.map((days) => within(days, week)));
  return own === 0 ? ZERO : divide(figure.times(whole(own)), whole(weekdaysAmong(spans)), 8);
}

const isWork = ({ dos, rateAdjustment, working }: Worked): boolean =>
  dos.routine === 'time' &&
  dos.hoursType !== undefined &&
  dos.negative === 'N' &&
  !rateAdjustment &&
  working.rule !== 'time-covered';

/** Hours that were worked, and those of them that were paid or banked as overtime. */
function hoursIn(lines: readonly Worked[], part: (line: Worked) => Decimal): { worked: Decimal; overtime: Decimal } {
  const of = (counts: (line: Worked) => boolean): Decimal => r2(sum(lines.filter(counts), part));
  const banked = of(({ dos }) => dos.balance === 'comp' && dos.balanceEffect === 'add');
  const premium = of(({ dos, rateAdjustment }) => dos.routine === 'premium' && !rateAdjustment);
  return { worked: of(isWork), overtime: premium.plus(banked) };
}

const hourlyWorkIn = (lines: readonly Earning[]): Earning[] =>
  lines.filter(
    (line) => line.transaction !== undefined && !line.retro && line.appointment?.rateCode === 'H' && isWork(line),
  );

function checkOvertime(
  what: string,
  full: Decimal,
  { worked, overtime }: ReturnType<typeof hoursIn>,
  { employeeId, findings }: Pricing,
): void {
  if (worked.minus(overtime).gt(full))
    findings.raise(
      MESSAGES.overtimeMissing,
      { employeeId },
      `${what} has ${written(worked, 2)} hours worked and ${written(overtime, 2)} of overtime`,
      'report the hours past 40 in a week under DOS OTP; each workweek stands alone',
    );
}

/**
 * Warns of each week of hourly work, among those of `lines`, that has over 40 hours and too little overtime. Overtime
 * has been split from its straight time. `others` gives the rest of the pay for some days.
 */
export function warnOfLongWeeks(
  lines: readonly Earning[],
  others: (days: Days) => readonly Worked[],
  pricing: Pricing,
): void {
  const { employee, tables } = pricing;
  for (const begin of new Set(
    hourlyWorkIn(lines).flatMap(({ workedOn }) => (workedOn ? weekOf(workedOn, tables).begin : [])),
  )) {
    const week = weekOf(begin, tables);
    const hours = hoursIn([...lines, ...others(week)], (line) => inWeek(line, line.hours, week, employee));
    checkOvertime(`the week of ${begin}`, FULL_WEEK, hours, pricing);
  }
}

/** Without dates, only a fortnight of over 80 hours proves a week of over 40. */
export function warnOfLongFortnights(lines: readonly Earning[], pricing: Pricing): void {
  for (const [end, own] of groupBy(hourlyWorkIn(lines), ({ periodEnd }) => periodEnd))
    if (own.every(({ workedOn, schedule }) => !workedOn && schedule === 'BW')) {
      const hours = hoursIn(lines, (line) => (line.periodEnd === end ? line.hours : ZERO));
      checkOvertime(`the period ending ${end}`, FULL_WEEK.times('2'), hours, pricing);
    }
}
