import { absencesIn, isEmployed } from '../../records/employee/employment.js';
import { departmentOf, isInEffect } from '../../records/employee/record.js';
import { checkTitle, lookUp } from '../../records/employee/references.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { LeaveBalance } from '../../records/tables/pay-tables.js';
import { isDeductionCode, type Transaction, type TransactionCode } from '../../records/time/transaction.js';
import { oneDay } from '../../values/calendar/dates.js';
import { type Decimal, dec, decOrZero, isNegative, ONE, placesOf, sum, written } from '../../values/decimal.js';
import { fieldOf } from '../../values/fields/columns.js';
import { type Funding, fundingsOf, type TransactionContext } from '../earnings/funding.js';
import { reportedEarnings } from '../earnings/reported-time.js';
import { leaveMovedBy, overdraftMessage } from '../leave/leave.js';

const PAY_COLUMNS = [
  'dos',
  'distribution',
  'hours',
  'percent',
  'rate',
  'rate_code',
  'amount',
  'title',
  'fau',
  'work_study',
  'worked_on',
];
const BY_HAND = [...PAY_COLUMNS, 'unrelated'];
const MEASURES = ['hours', 'percent', 'amount'] as const;

/** The optional columns that each code reads. A value in any other would be dropped, so it is refused. */
const COLUMNS_OF: Readonly<Record<TransactionCode, readonly string[]>> = {
  TX: PAY_COLUMNS,
  TE: PAY_COLUMNS,
  AP: PAY_COLUMNS,
  LX: BY_HAND,
  RX: BY_HAND,
  RA: BY_HAND,
  FT: ['dos', 'distribution', 'amount', 'title', 'fau', 'work_study', 'worked_on'],
  LA: ['dos', 'distribution', 'hours', 'worked_on'],
  DS: ['gtn', 'amount'],
  RF: ['gtn', 'amount'],
};

const NEEDED_BY: Readonly<Partial<Record<TransactionCode, readonly string[]>>> = {
  FT: ['amount'],
  LA: ['dos', 'hours'],
  DS: ['gtn', 'amount'],
  RF: ['gtn', 'amount'],
};

const valueIn = (transaction: Transaction, column: string): string | undefined =>
  (transaction as unknown as Readonly<Record<string, string | undefined>>)[fieldOf(column)];

function checkColumns(transaction: Transaction, { findings, at }: TransactionContext): void {
  const { code } = transaction;
  for (const column of [...BY_HAND, 'gtn']) {
    const value = valueIn(transaction, column);
    if (value === undefined && NEEDED_BY[code]?.includes(column))
      findings.reject(at(column), `${code} needs this column`, `give ${NEEDED_BY[code].join(' and ')}`);
    else if (value !== undefined && !COLUMNS_OF[code].includes(column))
      findings.reject(at(column), `${code} does not read this column`, 'leave it blank, or use another code');
  }
  const signed: readonly string[] = code === 'RA' ? ['rate', 'amount'] : code === 'LA' || code === 'RX' ? MEASURES : [];
  for (const column of [...MEASURES, 'rate'] as const)
    if (transaction[column] && isNegative(dec(transaction[column])) && !signed.includes(column))
      findings.reject(
        at(column),
        `cannot be negative on ${code}`,
        'reduce pay with RX, and return a deduction with RF',
      );
  const [first, second] = MEASURES.filter((column) => transaction[column] !== undefined);
  if (second && NEEDED_BY[code] === undefined)
    findings.reject(at(second), `the row gives both ${first} and ${second}`, 'give one of hours, percent and amount');
  if (transaction.rate !== undefined && transaction.amount !== undefined && NEEDED_BY[code] === undefined)
    findings.reject(
      at('rate'),
      'an amount is paid as it stands',
      'give a rate with hours or percent, or an amount alone',
    );
  if (code !== 'LA' && transaction.hours !== undefined && placesOf(dec(transaction.hours)) > 2)
    findings.reject(at('hours'), 'has more than 2 decimals', 'give time to the hundredth of an hour');
}

function checkMeasure(
  transaction: Transaction,
  { dos, distribution, appointment }: Funding,
  { findings, at }: TransactionContext,
): void {
  const { code, hours, percent, amount, rate } = transaction;
  const isFlat =
    dos.routine === 'amount' || (transaction.rateCode ?? (rate ? undefined : appointment?.rateCode)) === 'B';
  const timed = hours !== undefined || percent !== undefined;
  if ((dos.routine === 'leave' || dos.routine === 'none') && code !== 'RA' && !timed)
    findings.reject(at('hours'), `${dos.dos} is leave, which is counted in hours`, 'give hours');
  else if (code === 'RA' && rate === undefined && amount === undefined)
    findings.reject(at('rate'), 'RA pays a difference', 'give the difference in rate, or an amount');
  else if (amount !== undefined) return;
  else if (dos.routine === 'amount' && rate === undefined && distribution?.dos !== dos.dos)
    findings.reject(at('amount'), `${dos.dos} pays an amount, not time`, 'give the amount');
  else if (isFlat && dos.routine === 'premium')
    findings.reject(at('rate'), 'overtime needs an hourly or salaried rate', 'give a rate');
  else if (!isFlat && !timed)
    findings.reject(at('hours'), 'the row says nothing to pay', 'give hours, percent or amount');
}

function checkTimeCode(
  { code, cycle }: Transaction,
  { dos, appointment, distribution, stretch }: Funding,
  context: TransactionContext,
): void {
  const { findings, at, employee } = context;
  const automatic = appointment?.timeCode === 'R' && cycle === (stretch?.schedule ?? employee.elements.paySchedule);
  const repeatsAutomatic = automatic && dos.dos === distribution?.dos;
  if (dos.routine === 'none' && dos.balance === 'pto' && code !== 'TE')
    findings.raise(MESSAGES.accrualAsTime, at('dos'), `${dos.dos} is not time worked`, 'report it on LA or TE');
  else if (code === 'TX' && (repeatsAutomatic || (automatic && dos.routine === 'leave')))
    findings.raise(
      MESSAGES.timeForAutomaticPay,
      at('code'),
      'the appointment has time code R',
      'use TE for leave, or AP for more pay',
    );
  else if (code === 'TE' && dos.routine === 'leave' && appointment?.timeCode === 'Z')
    findings.raise(
      MESSAGES.leaveWouldGoUnpaid,
      at('code'),
      'the appointment has time code Z',
      'report the leave on TX',
    );
  else if (code === 'TE' && repeatsAutomatic)
    findings.raise(
      MESSAGES.exceptionAddsPay,
      at('code'),
      `${dos.dos} is also paid automatically`,
      'to pay less, use RX',
    );
}

function checkDayWorked(
  { workedOn, code }: Transaction,
  { period, dos }: Funding,
  { employee, findings, at }: TransactionContext,
): void {
  const days = workedOn ? oneDay(workedOn) : period;
  const absences = absencesIn(employee, days);
  const isUnpaid = absences.some(
    ({ begin, end = days.end, percentPaid }) => begin <= days.begin && end >= days.end && dec(percentPaid).lt(ONE),
  );
  if (workedOn && workedOn > period.end)
    findings.reject(at('worked_on'), `the day is after the period ending ${period.end}`, 'give the period that has it');
  else if (code === 'TE' && dos.routine === 'leave' && isUnpaid)
    findings.raise(
      MESSAGES.workedWhileAway,
      at(workedOn ? 'worked_on' : 'period_end'),
      'the leave comes off its balance, and automatic pay does not cover it',
      'take the days of paid leave out of the absence',
    );
  else if (workedOn && code !== 'RX' && (!isEmployed(employee, days) || absences.length > 0))
    findings.raise(
      MESSAGES.workedWhileAway,
      at('worked_on'),
      'the time is paid all the same',
      'check the day, or correct the record',
    );
}

function checkEarnings(transaction: Transaction, context: TransactionContext): void {
  const { employee, findings, at } = context;
  const fundings = fundingsOf(transaction, context);
  const funding = fundings?.at(-1);
  if (!fundings || !funding) return;
  const { period, distribution, appointment } = funding;
  if (transaction.title) checkTitle(context, transaction.title, departmentOf(employee, appointment), at('title'));
  if (transaction.cycle !== 'XX' && period.end !== transaction.periodEnd)
    findings.raise(
      MESSAGES.notAPeriodEnd,
      at('period_end'),
      `it counts in the period ending ${period.end}`,
      'check the date',
    );
  checkDayWorked(transaction, funding, context);
  const { workedOn } = transaction;
  const days = workedOn ? oneDay(workedOn) : period;
  const named = transaction.distribution;
  if (named && reportedEarnings(transaction, context).some((line) => line.distribution !== named))
    findings.warn(
      at('distribution'),
      `the time is paid by its days, under distribution ${[...new Set(fundings.map((each) => each.distribution?.distribution))].join(' and ')}`,
      'none; to say which days were worked, give worked_on',
    );
  if (distribution && !isInEffect(employee, distribution, days))
    findings.raise(
      MESSAGES.distributionNotInEffect,
      at('distribution'),
      `distribution ${distribution.distribution} covers no day from ${days.begin} to ${days.end}`,
      'check that its rate and FAU are the ones meant',
    );
  checkMeasure(transaction, funding, context);
  checkTimeCode(transaction, funding, context);
}

/** Adds to `findings` whatever is wrong with a transaction that is about to be entered. */
export function checkTransaction(transaction: Transaction, context: TransactionContext): void {
  const { findings, at } = context;
  const faultsBefore = findings.faults.length;
  checkColumns(transaction, context);
  if (findings.faults.length > faultsBefore) return;
  if (isDeductionCode(transaction.code)) lookUp(context, 'gtn', transaction.gtn ?? '', at('gtn'));
  else if (transaction.code !== 'LA') checkEarnings(transaction, context);
  else {
    const dos = lookUp(context, 'dos', transaction.dos ?? '', at('dos'));
    if (dos && !dos.balance)
      findings.reject(at('dos'), `${dos.dos} moves no leave balance`, 'use a leave DOS such as VAC or FUA');
  }
}

function leaveChangeOf(transaction: Transaction, context: TransactionContext): ReturnType<typeof leaveMovedBy> {
  if (isDeductionCode(transaction.code)) return undefined;
  if (transaction.code === 'LA')
    return leaveMovedBy(context.tables('dos').get(transaction.dos ?? ''), decOrZero(transaction.hours));
  const lines = reportedEarnings(transaction, context).filter((line) => !line.rateAdjustment);
  return leaveMovedBy(
    lines[0]?.dos,
    sum(lines, ({ hours }) => hours),
  );
}

/** Posts a transaction to the balances that it will meet, and warns if it overdraws one. */
export function checkLeaveBalance(
  transaction: Transaction,
  expected: Record<LeaveBalance, Decimal>,
  context: TransactionContext,
): void {
  const change = leaveChangeOf(transaction, context);
  if (!change) return;
  const before = expected[change.balance];
  expected[change.balance] = before.plus(change.hours);
  if (isNegative(change.hours) && isNegative(expected[change.balance]))
    context.findings.raise(
      overdraftMessage(change.balance, transaction.code),
      context.at('hours'),
      `the ${change.balance} balance is ${written(before, 2)} hours, waiting transactions counted`,
      'check the hours; the balance will go below zero',
    );
}
