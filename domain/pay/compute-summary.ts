import { overlaps } from '../calendar/dates.js';
import { type Decimal, dec, fraction } from '../decimal.js';
import { employmentOf } from '../edb/record.js';
import type { Fault } from '../refusal.js';
import { PARAMETERS, parameterRow } from '../tables/parameters.js';
import type { Tables } from '../tables/tables.js';
import { type ControlTotals, grandTotals, totalsOfPays } from './control-totals.js';
import type { Pay } from './pay-employee.js';
import type { PayRun, RunDates } from './pay-run.js';
import type { Payee } from './payee.js';

interface Person {
  readonly employeeId: string;
  readonly name: string;
}

export interface Attempt {
  readonly payee: Payee;
  readonly pay: Pay | undefined;
}

/** What became of some of a compute's employees. */
export interface Tally {
  /** The PARs made. */
  readonly paid: number;
  readonly totals: ControlTotals;
  /** Run the compute again once the cause is mended: it pays them and nobody else. */
  readonly cannotBePaid: readonly (Person & { readonly faults: readonly Fault[] })[];
  /** Employed on this schedule in the period, with nothing to pay or post. */
  readonly activeUnpaid: readonly Person[];
  readonly sharpChanges: readonly (Person & { readonly previousNet: string; readonly net: string })[];
  readonly warnings: readonly Fault[];
}

export interface ComputeSummary extends RunDates, Tally {
  /** Those whom an earlier run paid for this period. */
  readonly alreadyPaid: number;
}

const personOf = ({ employeeId, employee }: Payee): Person => ({ employeeId, name: employee.elements.name });

const movedSharply = (previous: Decimal, net: Decimal, percent: string): boolean =>
  net
    .minus(previous)
    .abs()
    .gt(fraction(previous.times(dec(percent))));

export function tallyOf(attempts: readonly Attempt[], { cycle, period }: PayRun, tables: Tables): Tally {
  const sharp = parameterRow(tables, PARAMETERS.sharpChangePercent)?.value;
  const payable = attempts.filter(({ payee }) => payee.findings.faults.length === 0);
  const onSchedule = payable.filter(({ payee }) => payee.employee.elements.paySchedule === cycle);
  const pays = payable.flatMap(({ pay }) => pay ?? []);
  return {
    paid: pays.length,
    totals: totalsOfPays(pays),
    cannotBePaid: attempts.flatMap(({ payee }) =>
      payee.findings.faults.length > 0 ? { ...personOf(payee), faults: payee.findings.faults } : [],
    ),
    activeUnpaid: onSchedule.flatMap(({ payee, pay }) =>
      !pay && period && overlaps(employmentOf(payee.employee), period) ? personOf(payee) : [],
    ),
    sharpChanges: onSchedule.flatMap(({ payee, pay }) => {
      const previousNet = payee.balances.lastNet;
      return pay && previousNet && sharp && movedSharply(dec(previousNet), pay.net, sharp)
        ? { ...personOf(payee), previousNet, net: pay.par.net }
        : [];
    }),
    warnings: payable.flatMap(({ payee }) => payee.findings.warnings),
  };
}

export function summaryOf(
  { cycle, periodEnd, checkDate, warnings }: PayRun,
  alreadyPaid: number,
  tallies: readonly Tally[],
): ComputeSummary {
  const paid = tallies.reduce((count, tally) => count + tally.paid, 0);
  const cannotBePaid = tallies.flatMap((tally) => tally.cannotBePaid);
  return {
    cycle,
    periodEnd,
    checkDate,
    paid,
    alreadyPaid,
    totals: grandTotals(tallies.map(({ totals }) => totals)),
    cannotBePaid,
    activeUnpaid: tallies.flatMap((tally) => tally.activeUnpaid),
    sharpChanges: tallies.flatMap((tally) => tally.sharpChanges),
    warnings: [
      ...cannotBePaid.flatMap(({ faults }) => faults.map((fault) => ({ ...fault, cause: `NOT PAID: ${fault.cause}` }))),
      ...(paid > 0 ? warnings : []),
      ...tallies.flatMap((tally) => tally.warnings),
    ],
  };
}
