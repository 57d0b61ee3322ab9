import { schedulesEver } from '../../records/employee/dated.js';
import type { Employee } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { Par } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import type { Days, IsoDate } from '../../values/calendar/dates.js';
import { oneDay, spanText } from '../../values/calendar/dates.js';
import { STANDARD_HOURS } from '../../values/calendar/pay-periods.js';
import {
  add,
  type Decimal,
  dec,
  divide,
  isPositive,
  isZero,
  money,
  r2,
  subtract,
  sum,
  whole,
  written,
  ZERO,
} from '../../values/decimal.js';
import type { Earning } from './earning.js';
import type { Payee, Pricing } from './payee.js';
import type { Worked } from './workweeks.js';
import { inWeek, weekOf, workedOf } from './workweeks.js';

const STRAIGHT_TIME_DOS = 'OTS';

export interface PremiumBase {
  readonly gross: Decimal;
  readonly hours: Decimal;
}

const NO_BASE: PremiumBase = { gross: ZERO, hours: ZERO };

const earnsPremium = (line: Earning): boolean =>
  line.dos.routine === 'premium' && line.rateCode !== 'B' && !line.rateAdjustment && !line.retro;

const isInBase = (line: Worked): boolean =>
  line.dos.premiumBase === 'Y' &&
  line.dos.negative === 'N' &&
  line.retro !== 'compressed' &&
  line.working.rule !== 'time-covered';

const hoursWorked = (line: Worked): Decimal =>
  line.dos.hoursType !== undefined && !line.rateAdjustment ? line.hours : ZERO;

/** What these lines add to the regular rate of each pay period. */
export function premiumBases(lines: readonly Worked[]): Map<IsoDate, PremiumBase> {
  const bases = new Map<IsoDate, PremiumBase>();
  for (const line of lines) {
    if (!isInBase(line)) continue;
    const { gross, hours } = bases.get(line.periodEnd) ?? NO_BASE;
    bases.set(line.periodEnd, { gross: add(gross, line.gross), hours: add(hours, hoursWorked(line)) });
  }
  return bases;
}

function weekBase(lines: readonly Worked[], week: Days, employee: Employee): PremiumBase {
  const counted = lines.filter(isInBase);
  return {
    gross: r2(sum(counted, (line) => inWeek(line, line.gross, week, employee))),
    hours: r2(sum(counted, (line) => inWeek(line, hoursWorked(line), week, employee))),
  };
}

/** The pay that was made apart from the lines at hand, and shares their regular rate. */
export interface OtherPay {
  ofPeriod(periodEnd: IsoDate): PremiumBase | undefined;
  ofDays(days: Days): readonly Worked[];
}

export const paidBefore = ({ periodPay, paidLines, tables }: Payee): OtherPay => ({
  ofPeriod(periodEnd) {
    const paid = periodPay(periodEnd).premiumBase;
    return paid && { gross: dec(paid.gross), hours: dec(paid.hours) };
  },
  ofDays: (days) => workedOf(paidLines(days), tables),
});

export const toPremiumBase = ([periodEnd, { gross, hours }]: [IsoDate, PremiumBase]): Par['premiumBase'][number] => ({
  periodEnd,
  gross: money(gross),
  hours: written(hours, 2),
});

/** What these lines, and then other pay, add to a period's rate. One of another schedule may end on the same day. */
function periodBases(
  overtime: Earning,
  lines: readonly Earning[],
  others: OtherPay,
  employee: Employee,
): [own: PremiumBase, paid: PremiumBase] {
  const { periodEnd, schedule } = overtime;
  const baseOf = (some: readonly Worked[]): PremiumBase => premiumBases(some).get(periodEnd) ?? NO_BASE;
  const paid = others.ofPeriod(periodEnd) ?? NO_BASE;
  if (schedulesEver(employee).length === 1) return [baseOf(lines), paid];
  const foreign = baseOf(others.ofDays(oneDay(periodEnd)).filter((line) => line.schedule !== schedule));
  return [
    baseOf(lines.filter((line) => line.schedule === schedule)),
    { gross: subtract(paid.gross, foreign.gross), hours: subtract(paid.hours, foreign.hours) },
  ];
}

/** Overtime with a date takes the regular rate of its workweek, and any other that of its pay period. */
function premiumLine(
  overtime: Earning,
  lines: readonly Earning[],
  others: OtherPay,
  { employee, tables }: Pricing,
): Earning {
  const week = overtime.workedOn && weekOf(overtime.workedOn, tables);
  const [own, paid] = week
    ? [weekBase(lines, week, employee), weekBase(others.ofDays(week), week, employee)]
    : periodBases(overtime, lines, others, employee);
  const [gross, hours] = [add(own.gross, paid.gross), add(own.hours, paid.hours)];
  // With no hours to average over, the line's own rate is the only one there is.
  const regularRate = isPositive(hours)
    ? divide(gross, hours, 2)
    : divide(overtime.rate, whole(overtime.rateCode === 'H' ? 1 : STANDARD_HOURS[overtime.schedule]), 2);
  const { premiumFactor: factor } = overtime.dos;
  const rate = r2(regularRate.times(factor ?? '0.5'));
  const inputs = { paidBefore: isZero(paid.gross) ? undefined : money(paid.gross), regularRate: money(regularRate) };
  const ofPeriod = { periodGross: money(gross), periodHours: written(hours, 2), ...inputs };
  const working: Working = week
    ? {
        rule: 'overtime-week',
        week: spanText(week),
        weekGross: money(gross),
        weekHours: written(hours, 2),
        ...inputs,
        factor: factor ?? '0.5',
      }
    : factor === undefined
      ? { rule: 'overtime-premium', ...ofPeriod }
      : { rule: 'overtime-factor', ...ofPeriod, factor };
  return { ...overtime, rate, rateCode: 'H', gross: r2(rate.times(overtime.hours)), working };
}

/** The same lines, with overtime at its straight time alone. */
export function atStraightTime(lines: readonly Earning[], pricing: Pricing): readonly Earning[] {
  if (!lines.some(earnsPremium)) return lines;
  const dos = lookUp(pricing, 'dos', STRAIGHT_TIME_DOS, { employeeId: pricing.employeeId });
  return lines.map((line) => (dos && earnsPremium(line) ? { ...line, dos } : line));
}

/** Turns each overtime line into straight time and a premium for the same hours. */
export function withOvertime(lines: readonly Earning[], others: OtherPay, pricing: Pricing): readonly Earning[] {
  const straight = atStraightTime(lines, pricing);
  if (straight === lines) return lines;
  return lines.flatMap((line, at) => {
    const own = straight[at] ?? line;
    return own === line ? line : [own, premiumLine(line, straight, others, pricing)];
  });
}
