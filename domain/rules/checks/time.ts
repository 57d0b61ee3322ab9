import { employmentBy } from '../../records/employee/employment.js';
import type { Employee } from '../../records/employee/record.js';
import type { EarningsLine } from '../../records/pay/par.js';
import { CHECKS } from '../../records/tables/findings.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import type { Transaction } from '../../records/time/transaction.js';
import { daysBetween, type IsoDate } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { type Decimal, dec, isPositive, money, sum, whole, written, ZERO } from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { countsAsTime, isTimeOfItsOwn } from '../earnings/earning.js';
import type { Raise } from './rates.js';
import { thresholdsOf } from './thresholds.js';

const HOURS_A_DAY = dec('24');

/** Its hours were earned over years. */
const isPayout = (dos: TableRow<'dos'> | undefined): boolean => dos?.routine === 'time' && dos.balance !== undefined;

/** Overtime is reported under its premium's DOS, and paid with a line of straight time beside it. */
export const hoursWorked = (lines: readonly Earning[], overtime: 'as reported' | 'split'): Decimal =>
  sum(lines, (line) => {
    const isOvertime = overtime === 'as reported' && line.dos.routine === 'premium' && isTimeOfItsOwn(line);
    return isOvertime || (countsAsTime(line) && !isPayout(line.dos)) ? line.hours : ZERO;
  });

export const hoursPaid = (lines: readonly EarningsLine[], tables: Tables): Decimal =>
  sum(lines, ({ dos, hours, derivedPercent }) =>
    derivedPercent === '0.0000' || isPayout(tables('dos').get(dos)) ? ZERO : dec(hours),
  );

const daysIn = ({ begin, end }: PayPeriod): Decimal => whole(daysBetween(begin, end) + 1);

/** `before` is what already waits or was paid for the period. */
export function checkHoursOf(period: PayPeriod, hours: Decimal, before: Decimal, tables: Tables, raise: Raise): void {
  const [total, most] = [hours.plus(before), thresholdsOf(tables).mostDailyHours.times(daysIn(period))];
  if (!isPositive(hours) || total.lte(most)) return;
  const earlier = isPositive(before) ? `, of which ${written(before, 2)} already wait or were paid` : '';
  raise(
    CHECKS.tooManyHours,
    `${written(total, 2)} hours in the ${daysIn(period)} days to ${period.end}${earlier}; over ${most} is unlikely`,
    'check the hours, and withdraw what is wrong',
  );
}

/** Hours on call, of a differential or of covered leave lie over other hours, so only the clock bounds them. */
export function checkOverlaidHours(line: Earning, period: PayPeriod, raise: Raise): void {
  const isCounted = isPositive(hoursWorked([line], 'as reported'));
  if (!isCounted && !isPayout(line.dos) && !line.rateAdjustment && line.hours.gt(HOURS_A_DAY.times(daysIn(period))))
    raise(
      CHECKS.tooManyHours,
      `${written(line.hours, 2)} hours of ${line.dos.dos} are more than the ${daysIn(period)} days to ${period.end} have`,
      'check the hours, and withdraw what is wrong',
    );
}

export function checkCorrection(amount: Decimal, pay: Decimal, end: IsoDate, tables: Tables, raise: Raise): void {
  const { retroFactor } = thresholdsOf(tables);
  if (isPositive(pay) && amount.abs().gt(pay.times(retroFactor)))
    raise(
      CHECKS.largeRetro,
      `${money(amount)} for the period ending ${end} is over ${retroFactor} times its pay of ${money(pay)}`,
      'check the amount and the rates behind it, and withdraw what is wrong',
    );
}

export function checkStillEmployed(employee: Employee, periodEnd: IsoDate, tables: Tables, raise: Raise): void {
  const left = employmentBy(employee, periodEnd)?.end;
  if (left && whole(daysBetween(left, periodEnd)).gt(thresholdsOf(tables).daysAfterLeaving))
    raise(
      CHECKS.payAfterSeparation,
      `pay on ${periodEnd} comes ${daysBetween(left, periodEnd)} days after the separation of ${left}`,
      'check the id and the date; if they are back, import the rehire',
    );
}

/** `refundable` is all that was ever taken under the GTN, less the refunds that are paid or wait. */
export function checkRefund({ gtn, amount }: Transaction, refundable: Decimal, raise: Raise): void {
  if (amount && dec(amount).gt(refundable))
    raise(
      CHECKS.refundNotDeducted,
      `${amount} is refunded under GTN ${gtn}, where ${isPositive(refundable) ? `only ${money(refundable)}` : 'nothing'} was deducted and not yet refunded`,
      'check the GTN and the amount; if another system took it, import that as a balance',
    );
}

const PLACE = ['code', 'periodEnd', 'workedOn', 'gtn'] as const;
/** One file may spell these out where the other left them to the record. */
const DEFAULTED = ['distribution', 'title', 'fau'] as const;
const FIGURES = ['hours', 'percent', 'rate', 'amount'] as const;

/** Whether two rows are for the same work or deduction, whatever their figures. */
export const isForSameThing = (a: Transaction, b: Transaction): boolean =>
  PLACE.every((field) => a[field] === b[field]) &&
  (a.dos ?? 'REG') === (b.dos ?? 'REG') &&
  DEFAULTED.every((field) => (a[field] ?? b[field]) === (b[field] ?? a[field]));

export const hasSameFigures = (a: Transaction, b: Transaction): boolean =>
  FIGURES.every((field) => a[field] === b[field]);

export const transactionText = ({
  code,
  dos,
  gtn,
  hours,
  percent,
  rate,
  amount,
  workedOn,
  periodEnd,
}: Transaction): string =>
  [
    code,
    dos,
    gtn && `GTN ${gtn}`,
    hours && `${hours} hours`,
    percent && `${percent} of full time`,
    rate && `at ${rate}`,
    amount,
    workedOn && `on ${workedOn}`,
    `for ${periodEnd}`,
  ]
    .filter(Boolean)
    .join(' ');
