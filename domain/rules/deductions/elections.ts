import { daysOnSchedule, deductionFor, schedulesEver } from '../../records/employee/dated.js';
import { absencesIn, isEmployed } from '../../records/employee/employment.js';
import { owesPremium } from '../../records/employee/enrolment.js';
import type { Employee, FsaElection } from '../../records/employee/record.js';
import { isPaid } from '../../records/pay/balances.js';
import type { FsaPlan } from '../../records/tables/benefit-plans.js';
import { FSA_PLANS } from '../../records/tables/benefit-plans.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { Days } from '../../values/calendar/dates.js';
import { monthAt, oneDay, overlaps, yearOf } from '../../values/calendar/dates.js';
import type { MonthlyShare, PayPeriod } from '../../values/calendar/pay-periods.js';
import { monthlyShareOf, monthTakenBy, periodsOver } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { dec, isZero } from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import type { PayRun } from './pay-run.js';

const HALVES: Readonly<Record<MonthlyShare, readonly MonthlyShare[]>> = {
  whole: ['first half', 'second half'],
  'first half': ['first half'],
  'second half': ['second half'],
  none: [],
};

/** Monthly amounts are taken once a month, whatever the schedules, and only for a period with a day of employment. */
export function monthlyShareFor({ employee, periodPay }: Payee, { period, cycle, monthlyShare }: PayRun): MonthlyShare {
  const isWorking = (each: PayPeriod): boolean =>
    daysOnSchedule(employee, each).some((days) => isEmployed(employee, days));
  if (!period || cycle !== employee.elements.paySchedule || !isWorking(period)) return 'none';
  if (!employee.timelines?.paySchedule) return monthlyShare;
  const month = monthTakenBy(period);
  const around = { begin: monthAt(month, -1).begin, end: monthAt(month).end };
  const taken = schedulesEver(employee)
    .flatMap((schedule) => (schedule === cycle ? [] : [...periodsOver(schedule, around)]))
    .filter(
      (other) => monthTakenBy(other) === month && isPaid(periodPay(other.end), other.schedule) && isWorking(other),
    )
    .flatMap((other) => HALVES[monthlyShareOf(other)]);
  const [first = 'none', second] = HALVES[monthlyShare].filter((each) => !taken.includes(each));
  return second ? 'whole' : first;
}

const daysOf = ({ period, periodEnd }: PayRun): Days => period ?? oneDay(periodEnd);

const isFsa = (benefit: Gtn['benefit']): benefit is FsaPlan => FSA_PLANS.some((plan) => plan === benefit);

/** An election belongs to a tax year, as its check does. */
export const fsaElectionFor = ({ benefit }: Gtn, employee: Employee, run: PayRun): FsaElection | undefined =>
  employee.fsaElections?.find(({ plan, year }) => plan === benefit && year === run.taxYear);

function isFsaRunning(gtn: Gtn, { employee, employeeId, findings }: Payee, run: PayRun): boolean {
  const elections = employee.fsaElections?.filter(({ plan }) => plan === gtn.benefit) ?? [];
  const [election, days] = [fsaElectionFor(gtn, employee, run), daysOf(run)];
  if (!election && elections.some(({ year, end }) => year < run.taxYear && end === undefined))
    findings.raise(
      MESSAGES.noElection,
      { employeeId },
      `GTN ${gtn.gtn} is not taken from a check of ${run.taxYear}`,
      `import the ${gtn.benefit} election for ${run.taxYear}, or clear the deduction`,
    );
  if (!election) return elections.length === 0;
  // December's work is paid in January, and is the new year's first pay.
  const last = String(yearOf(days.end)) < run.taxYear ? run.checkDate : days.end;
  return overlaps({ begin: election.effective, end: election.end }, { begin: days.begin, end: last });
}

/** What the employee has elected under a GTN, if its dates and the coverage behind it reach this pay. */
export function electionFor(gtn: Gtn, payee: Payee, run: PayRun): DecimalText | undefined {
  const { employee } = payee;
  const amount = deductionFor(employee, gtn.gtn, daysOf(run))?.amount;
  if (amount === undefined || isZero(dec(amount))) return undefined;
  const { benefit } = gtn;
  const runs =
    !benefit || (isFsa(benefit) ? isFsaRunning(gtn, payee, run) : owesPremium(employee, benefit, daysOf(run)));
  return runs ? amount : undefined;
}

/** An unpaid period still owes its premiums, which then go to suspense. */
export const owesPremiumWhileAway = (payee: Payee, run: PayRun): boolean =>
  absencesIn(payee.employee, daysOf(run)).length > 0 &&
  monthlyShareFor(payee, run) !== 'none' &&
  run.gtns.some((gtn) => gtn.benefit && !isFsa(gtn.benefit) && electionFor(gtn, payee, run));

/** The fields, named as in a diff, that a reissue keeps from the pay that it replaces. */
export const isElection = (field: string): boolean =>
  /^((federal|state|w4)[A-Z]|(deductions|coverage|fsaElections)\.)/.test(field);

/** The record with the deductions and the tax forms that it had at another time. */
export function withElectionsOf(then: Employee, employee: Employee): Employee {
  const mixed = <T extends object>(now: T | undefined, kept: T | undefined): T =>
    Object.fromEntries([
      ...Object.entries(now ?? {}).filter(([name]) => !isElection(name)),
      ...Object.entries(kept ?? {}).filter(([name]) => isElection(name)),
    ]) as T;
  const { deductions, coverage, formerCoverage, fsaElections } = then;
  return {
    ...employee,
    ...{ deductions, coverage, formerCoverage, fsaElections },
    elements: mixed(employee.elements, then.elements),
    timelines: mixed(employee.timelines, then.timelines),
  };
}
