import { memoized } from '../collections.js';
import { type Decimal, divide, half, subtract, whole, ZERO } from '../decimal.js';
import { payableDay } from './banking-days.js';
import type { Days } from './dates.js';
import {
  addDays,
  dateOf,
  dayOf,
  daysBetween,
  type IsoDate,
  modulo,
  monthOf,
  weekdaysFrom,
  yearMonthOf,
  yearOf,
} from './dates.js';

export const SCHEDULES = ['MO', 'MA', 'BW', 'SM'] as const;
export const CYCLES = [...SCHEDULES, 'XX'] as const;
export type Schedule = (typeof SCHEDULES)[number];
export type Cycle = (typeof CYCLES)[number];

export const PERIODS_A_YEAR: Readonly<Record<Schedule, number>> = { MO: 12, MA: 12, SM: 24, BW: 26 };

/** What a salaried rate is divided by to give an hourly one. */
export const STANDARD_HOURS: Readonly<Record<Schedule, number>> = { MO: 174, MA: 174, SM: 87, BW: 80 };

const DAYS_TO_CHECK: Readonly<Record<Cycle, number>> = { MO: 1, MA: 8, SM: 8, BW: 11, XX: 0 };
const A_BIWEEKLY_END = dateOf(2013, 2, 2);

export interface PayPeriod {
  readonly schedule: Schedule;
  readonly begin: IsoDate;
  readonly end: IsoDate;
  readonly weekdays: number;
  readonly workingHours: Decimal;
}

function boundsAround(schedule: Schedule, date: IsoDate): [IsoDate, IsoDate] {
  if (schedule === 'BW') {
    const end = addDays(date, modulo(daysBetween(date, A_BIWEEKLY_END), 14));
    return [addDays(end, -13), end];
  }
  const day = (number: number): IsoDate => dateOf(yearOf(date), monthOf(date), number);
  const monthEnd = dateOf(yearOf(date), monthOf(date) + 1, 0);
  if (schedule !== 'SM') return [day(1), monthEnd];
  return dayOf(date) <= 15 ? [day(1), day(15)] : [day(16), monthEnd];
}

function periodAround(schedule: Schedule, date: IsoDate): PayPeriod {
  const [begin, end] = boundsAround(schedule, date);
  const weekdays = weekdaysFrom(begin, end);
  return { schedule, begin, end, weekdays, workingHours: whole(8 * weekdays) };
}

const periodsOf = memoized((schedule: Schedule) => memoized((date: IsoDate) => periodAround(schedule, date)));

export const periodContaining = (schedule: Schedule, date: IsoDate): PayPeriod => periodsOf(schedule)(date);

export const defaultCheckDate = (cycle: Cycle, periodEnd: IsoDate): IsoDate =>
  payableDay(addDays(periodEnd, DAYS_TO_CHECK[cycle]));

/** The part of a monthly amount that one pay takes. */
export type MonthlyShare = 'whole' | 'first half' | 'second half' | 'none';

export function monthlyShareOf({ schedule, end }: PayPeriod): MonthlyShare {
  if (schedule === 'SM') return dayOf(end) === 15 ? 'first half' : 'second half';
  if (schedule !== 'BW') return 'whole';
  const payday = dayOf(addDays(end, DAYS_TO_CHECK.BW));
  return payday <= 14 ? 'first half' : payday <= 28 ? 'second half' : 'none';
}

export function shareOf(monthly: Decimal, share: MonthlyShare): Decimal {
  if (share === 'whole') return monthly;
  if (share === 'none') return ZERO;
  return share === 'first half' ? half(monthly) : subtract(monthly, half(monthly));
}

/** The retirement plan year runs from July to June and is named for the year it begins in. */
export const planYearOf = (periodEnd: IsoDate): number => yearOf(periodEnd) - (monthOf(periodEnd) < 7 ? 1 : 0);

/** What makes an hourly rate an annual one. */
export const HOURS_A_YEAR = 2088;

/** The periods of a schedule that have any of these days. */
export function* periodsOver(schedule: Schedule, { begin, end }: Days): Iterable<PayPeriod> {
  for (let period = periodContaining(schedule, begin); period.begin <= end; ) {
    yield period;
    period = periodContaining(schedule, addDays(period.end, 1));
  }
}

export const periodKey = ({ schedule, end }: Pick<PayPeriod, 'schedule' | 'end'>): string => `${schedule} ${end}`;

/** The period that an earnings line belongs to, whose date may have been keyed as any day of it. */
export const periodOfLine = (line: { readonly schedule: Schedule; readonly periodEnd: IsoDate }): PayPeriod =>
  periodContaining(line.schedule, line.periodEnd);

/** The month whose monthly amounts a period takes. */
export const monthTakenBy = ({ schedule, end }: PayPeriod): string =>
  yearMonthOf(schedule === 'BW' ? addDays(end, DAYS_TO_CHECK.BW) : end);

/** A share of a period, as months of service. */
export const inMonths = (share: Decimal, schedule: Schedule): Decimal =>
  PERIODS_A_YEAR[schedule] === 12 ? share : divide(share.times('12'), whole(PERIODS_A_YEAR[schedule]), 4);
