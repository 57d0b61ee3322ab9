import { daysOnSchedule, recordOn, schedulesEver } from '../../records/employee/dated.js';
import type { Employee } from '../../records/employee/record.js';
import { isPaid, planYearBalance } from '../../records/pay/balances.js';
import { MOST_EARNINGS_LINES, PAY_EDITION, type Par } from '../../records/pay/par.js';
import { planAmounts } from '../../records/pay/ucrs-plans.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Waiting } from '../../records/time/transaction.js';
import { yearMonthOf } from '../../values/calendar/dates.js';
import type { Schedule } from '../../values/calendar/pay-periods.js';
import { periodContaining } from '../../values/calendar/pay-periods.js';
import { byText } from '../../values/collections.js';
import { isNegative, isZero, money, sum, written, ZERO } from '../../values/decimal.js';
import { invariant } from '../../values/refusal.js';
import { owesPremiumWhileAway } from '../deductions/elections.js';
import { grossToNet, type NetPay } from '../deductions/gross-to-net.js';
import type { PayRun, RunDates } from '../deductions/pay-run.js';
import { serviceCredit } from '../deductions/retirement.js';
import { cashOf, type Earning, toEarningsLine } from '../earnings/earning.js';
import { premiumBases, toPremiumBase } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { withWorkStudy } from '../earnings/work-study.js';
import { leaveOf } from '../leave/leave.js';
import { warnOfInterestDate } from '../retro/interest-and-compression.js';
import type { Earnings } from './gross.js';
import { earningsOf } from './gross.js';

export interface Pay extends NetPay {
  readonly par: Par;
  readonly lines: readonly Earning[];
}

/** The record that holds for a run: that of the employee's last day on its schedule, or else of its last day. */
export const recordFor = (employee: Employee, { period, periodEnd }: PayRun): Employee =>
  employee.timelines
    ? recordOn(employee, (period && daysOnSchedule(employee, period).at(-1)?.end) ?? periodEnd)
    : employee;

/** Retro's transactions, and those of a schedule that the employee has left, go with the employee's own pay too. */
export function dueIn(
  { cycle, periodEnd }: RunDates,
  waiting: readonly Waiting[],
  { employee, periodPay }: Pick<Payee, 'employee' | 'periodPay'>,
): Waiting[] {
  // Time for a last period on the old schedule is left to that period's compute, while it is still to come.
  const isPassed = (item: Waiting, schedule: Schedule): boolean => {
    const period = periodContaining(schedule, item.periodEnd);
    return daysOnSchedule(employee, period).length === 0 || isPaid(periodPay(period.end), schedule);
  };
  const follows = (item: Waiting): boolean =>
    cycle === employee.elements.paySchedule &&
    item.cycle !== 'XX' &&
    (item.retro !== undefined || (schedulesEver(employee).includes(item.cycle) && isPassed(item, item.cycle)));
  return waiting
    .filter((item) => (item.cycle === cycle || follows(item)) && item.periodEnd <= periodEnd)
    .sort(byText((item) => item.periodEnd));
}

function checkPayable(lines: readonly Earning[], { employeeId, findings }: Payee): void {
  if (lines.length > MOST_EARNINGS_LINES)
    findings.faults.push(
      findings.numbered(
        MESSAGES.tooManyLines,
        { employeeId },
        {
          cause: `${lines.length} earnings lines are more than the ${MOST_EARNINGS_LINES} that a PAR holds`,
          remedy: 'withdraw transactions, enter them combined or for another compute, and run this compute again',
        },
      ),
    );
  const gross = cashOf(lines);
  if (isNegative(gross))
    findings.reject(
      { employeeId },
      `total gross is ${money(gross)}`,
      'enter the pay that the salary reduction applies to, and run this compute again',
    );
}

function checkBalanced({ grosses, deductions, net }: NetPay): void {
  const withheld = sum(deductions, ({ line, amount }) => (line.type === 'C' ? ZERO : amount));
  invariant(net.plus(withheld).eq(grosses.total) && !isNegative(net), 'net pay and deductions add up to gross pay');
}

function parOf(
  { lines: earned, partsTaken }: Earnings,
  lines: readonly Earning[],
  pay: NetPay,
  payee: Payee,
  run: PayRun,
  decidedAt: number,
): Par {
  const { elements } = payee.employee;
  const { grosses } = pay;
  const taxable = money(grosses.fwt);
  const paid = new Set(earned.map((line) => line.transaction));
  const isUsedUp = ({ code, gtn, transaction }: Waiting): boolean =>
    code === 'LA' || gtn !== undefined || paid.has(transaction);
  return {
    controlNumber: payee.balances.lastControlNumber + 1,
    payType: 'current',
    cycle: run.cycle,
    periodEnd: run.periodEnd,
    checkDate: run.checkDate,
    taxYear: run.taxYear,
    planYear: run.planYear,
    decidedAt,
    homeDept: elements.homeDept,
    paySchedule: elements.paySchedule,
    automaticFrom: earned[0]?.code === 'AU' ? run.period?.begin : undefined,
    net: money(pay.net),
    grosses: {
      total: money(grosses.total),
      fwt: taxable,
      state: taxable,
      oasdi: money(grosses.oasdi),
      medicare: money(grosses.medicare),
      retirement: money(grosses.retirement),
    },
    grossInputs: {
      fica: elements.fica,
      oasdiBase: run.fica.oasdiBase,
      oasdiBefore: payee.yearToDate.totals.oasdi,
      retirement: elements.retirement,
      compensationLimit: run.compensationLimit,
      planYearBefore: payee.balances.totals[planYearBalance(run.planYear)],
    },
    earnings: lines.map(toEarningsLine),
    deductions: pay.deductions.map(({ line }) => line),
    leave: leaveOf(earned, payee),
    edition: PAY_EDITION,
    electionsAt: payee.electionsAt,
    partsTaken: partsTaken.length > 0 ? [...partsTaken] : undefined,
    retroFrom: payee.unsettled.toSorted()[0],
    premiumBase: [...premiumBases(earned)].map(toPremiumBase),
    transactions: payee.due.filter(isUsedUp).map(({ transaction }) => transaction),
    ucrs: {
      month: yearMonthOf(run.checkDate),
      serviceCredit: written(serviceCredit(earned, payee), 4),
      plans: planAmounts(pay.deductions, run.ucrsMapping),
    },
  };
}

/** One employee's pay. There is none if nothing is to be paid or posted, or if `payee.findings` then holds a fault. */
export function payEmployee(payee: Payee, run: PayRun, decidedAt: number): Pay | undefined {
  const { faults } = payee.findings;
  const earned = earningsOf(payee, run);
  const lines = withWorkStudy(earned.lines, payee);
  checkPayable(lines, payee);
  const posts =
    lines.length > 0 ||
    payee.due.some(({ code }) => code === 'LA' || code === 'RF') ||
    owesPremiumWhileAway(payee, run);
  if (faults.length > 0 || !posts) return undefined;
  // A one-time deduction waits for a pay that has something to take it from.
  const paying = isZero(cashOf(lines)) ? { ...payee, due: payee.due.filter(({ code }) => code !== 'DS') } : payee;
  warnOfInterestDate(payee, run.checkDate);
  const pay = grossToNet(lines, paying, run);
  checkBalanced(pay);
  const par = parOf(earned, lines, pay, paying, run, decidedAt);
  return faults.length > 0 ? undefined : { par, lines, grosses: pay.grosses, deductions: pay.deductions, net: pay.net };
}
