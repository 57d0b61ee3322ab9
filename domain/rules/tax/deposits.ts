import type { TableRow } from '../../records/tables/tables.js';
import { addDays, dayOfWeek, type IsoDate, monthAt } from '../../values/calendar/dates.js';
import { quarterAt } from '../../values/calendar/quarters.js';
import { taxDayFrom, taxDaysAfter } from '../../values/calendar/tax-days.js';
import type { Decimal } from '../../values/decimal.js';
import { add, atLeastZero, isZero, least, sum, ZERO } from '../../values/decimal.js';
import type { PayDay } from './form-941.js';
import { totalTaxOf } from './form-941.js';

export interface Liability {
  readonly checkDate: IsoDate;
  readonly liability: Decimal;
}

export interface Deposit extends Liability {
  readonly due: IsoDate;
  readonly rule: 'monthly' | 'semiweekly' | 'next day';
}

/** What is below zero is taken from the days that follow. */
function carried(days: readonly Liability[]): Liability[] {
  let credit = ZERO;
  return days.map(({ checkDate, liability }, at) => {
    const left = add(liability, credit);
    credit = least(left, ZERO);
    return { checkDate, liability: at === days.length - 1 ? left : atLeastZero(left) };
  });
}

/** A credit that no later day of the quarter can take goes back to the earlier ones. */
export const withCreditsCarried = (days: readonly Liability[]): Liability[] =>
  carried(carried(days).reverse())
    .reverse()
    .filter(({ liability }) => !isZero(liability));

/** Schedule B of one quarter. It must total line 12, so the last day takes the rounding of the employer's share. */
export function liabilitiesOf(days: readonly PayDay[], fica: TableRow<'fica'>): Liability[] {
  const taxOf = (day: PayDay): Decimal =>
    sum([day.federalTax, day.oasdiTax, day.oasdiEmployer, day.medicareTax, day.medicareEmployer], (tax) => tax);
  const rounding = totalTaxOf(days, fica).minus(sum(days, taxOf));
  const last = days.findLast((day) => !isZero(taxOf(day))) ?? days.at(-1);
  const exact = days.map((day) => ({
    checkDate: day.checkDate,
    liability: add(taxOf(day), day === last ? rounding : ZERO),
  }));
  return withCreditsCarried(exact);
}

/** From each day of the week, Sunday first, to the Tuesday or Friday that closes its semiweekly period. */
const DAYS_TO_CLOSE = [2, 1, 0, 2, 1, 0, 3];
const BUSINESS_DAYS_TO_DEPOSIT = 3;
const MONTHLY_DUE_DAY = 15;

/** The due date of each of a year's liabilities, which come in order. */
export function depositsOf(
  liabilities: readonly Liability[],
  schedule: 'monthly' | 'semiweekly',
  nextDayAt: Decimal,
): Deposit[] {
  const deposits: Deposit[] = [];
  let [rule, period, first] = [schedule, '', 0];
  for (const each of liabilities) {
    const { checkDate } = each;
    const closes =
      rule === 'monthly' ? monthAt(checkDate).end : addDays(checkDate, DAYS_TO_CLOSE[dayOfWeek(checkDate)] ?? 0);
    const own = `${quarterAt(checkDate).name} ${closes}`;
    if (own !== period) [period, first] = [own, deposits.length];
    const due =
      rule === 'monthly'
        ? taxDayFrom(addDays(closes, MONTHLY_DUE_DAY))
        : taxDaysAfter(closes, BUSINESS_DAYS_TO_DEPOSIT);
    deposits.push({ ...each, due, rule });
    if (sum(deposits.slice(first), ({ liability }) => liability).lt(nextDayAt)) continue;
    const accumulated = deposits.splice(first);
    deposits.push(
      ...accumulated.map((deposit): Deposit => ({ ...deposit, due: taxDaysAfter(checkDate, 1), rule: 'next day' })),
    );
    [rule, first] = ['semiweekly', deposits.length];
  }
  return deposits;
}
