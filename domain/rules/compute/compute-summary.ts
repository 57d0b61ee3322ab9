import { isEmployed } from '../../records/employee/employment.js';
import { PARAMETERS, parameterRow } from '../../records/tables/parameters.js';
import type { Tables } from '../../records/tables/tables.js';
import type { DecimalText, EmployeeId } from '../../values/codecs.js';
import { dec, fraction, money } from '../../values/decimal.js';
import type { Fault } from '../../values/refusal.js';
import { worstFirst } from '../checks/pay.js';
import type { PayRun, RunDates } from '../deductions/pay-run.js';
import type { Payee } from '../earnings/payee.js';
import { type ControlTotals, grandTotals, totalsOfPars } from './control-totals.js';
import type { Pay } from './pay-employee.js';

interface Person {
  readonly employeeId: EmployeeId;
  readonly name: string;
}

export interface Attempt {
  readonly payee: Payee;
  readonly pay: Pay | undefined;
  /** What holds the employee, who then has no pay. */
  readonly holds?: readonly Fault[];
}

export interface NetChange extends Person {
  readonly par?: number;
  readonly previousNet: DecimalText;
  readonly net: DecimalText;
  readonly change: DecimalText;
}

const LARGEST_CHANGES = 20;

export const largestAmong = (changes: readonly NetChange[]): NetChange[] =>
  changes
    .map((each) => ({ each, size: dec(each.change).abs() }))
    .sort((a, b) => b.size.cmp(a.size))
    .slice(0, LARGEST_CHANGES)
    .map(({ each }) => each);

/** What became of some of a compute's employees. */
export interface Tally {
  /** The PARs made. */
  readonly paid: number;
  readonly totals: ControlTotals;
  /** Run the compute again after their release. */
  readonly held: readonly (Person & { readonly holds: readonly Fault[] })[];
  /** Run the compute again once the cause is mended: it pays them and nobody else. */
  readonly cannotBePaid: readonly (Person & { readonly faults: readonly Fault[] })[];
  /** Employed on this schedule in the period, with nothing to pay or post. */
  readonly activeUnpaid: readonly Person[];
  readonly sharpChanges: readonly (Person & { readonly previousNet: DecimalText; readonly net: DecimalText })[];
  /** In net pay since the last regular pay, by size. */
  readonly largestChanges: readonly NetChange[];
  readonly warnings: readonly Fault[];
}

export interface ComputeSummary extends RunDates, Omit<Tally, 'held'> {
  /** Absent when nobody is held. */
  readonly held?: Tally['held'];
  /** Those whom an earlier run paid for this period. */
  readonly alreadyPaid: number;
}

const personOf = ({ employeeId, employee }: Payee): Person => ({ employeeId, name: employee.elements.name });

function netChangeOf({ payee, pay }: Attempt): NetChange[] {
  const previousNet = payee.balances.lastNet;
  if (!pay || !previousNet || previousNet === pay.par.net) return [];
  const { controlNumber: par, net } = pay.par;
  const { employeeId, name } = personOf(payee);
  return [{ employeeId, name, par, previousNet, net, change: money(pay.net.minus(previousNet)) }];
}

export function tallyOf(attempts: readonly Attempt[], { cycle, period }: PayRun, tables: Tables): Tally {
  const sharp = parameterRow(tables, PARAMETERS.sharpChangePercent)?.value;
  const payable = attempts.filter(({ payee, holds }) => payee.findings.faults.length === 0 && !holds);
  const onSchedule = payable.filter(({ payee }) => payee.employee.elements.paySchedule === cycle);
  const pars = payable.flatMap(({ pay }) => pay?.par ?? []);
  const changes = onSchedule.flatMap(netChangeOf);
  return {
    paid: pars.length,
    totals: totalsOfPars(pars),
    held: attempts.flatMap(({ payee, holds }) => (holds ? { ...personOf(payee), holds } : [])),
    cannotBePaid: attempts.flatMap(({ payee }) =>
      payee.findings.faults.length > 0 ? { ...personOf(payee), faults: payee.findings.faults } : [],
    ),
    activeUnpaid: onSchedule.flatMap(({ payee, pay }) =>
      !pay && period && isEmployed(payee.employee, period) ? personOf(payee) : [],
    ),
    sharpChanges: changes.flatMap(({ par: _, change, ...each }) =>
      sharp &&
      dec(change)
        .abs()
        .gt(fraction(dec(each.previousNet).times(dec(sharp))))
        ? each
        : [],
    ),
    largestChanges: largestAmong(changes),
    warnings: payable.flatMap(({ payee }) => payee.findings.warnings),
  };
}

export function summaryOf(
  { cycle, periodEnd, checkDate, warnings }: PayRun,
  alreadyPaid: number,
  tallies: readonly Tally[],
  ofTheRun: readonly Fault[],
): ComputeSummary {
  const paid = tallies.reduce((count, tally) => count + tally.paid, 0);
  const cannotBePaid = tallies.flatMap((tally) => tally.cannotBePaid);
  const held = tallies.flatMap((tally) => tally.held);
  return {
    cycle,
    periodEnd,
    checkDate,
    paid,
    alreadyPaid,
    totals: grandTotals(tallies.map(({ totals }) => totals)),
    ...(held.length > 0 && { held }),
    cannotBePaid,
    activeUnpaid: tallies.flatMap((tally) => tally.activeUnpaid),
    sharpChanges: tallies.flatMap((tally) => tally.sharpChanges),
    largestChanges: largestAmong(tallies.flatMap((tally) => tally.largestChanges)),
    warnings: [
      ...worstFirst(held.flatMap(({ holds }) => holds)),
      ...cannotBePaid.flatMap(({ faults }) => faults.map((fault) => ({ ...fault, cause: `NOT PAID: ${fault.cause}` }))),
      ...worstFirst([...ofTheRun, ...(paid > 0 ? warnings : []), ...tallies.flatMap((tally) => tally.warnings)]),
    ],
  };
}
