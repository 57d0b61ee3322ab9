import { overlaps } from '../calendar/dates.js';
import { employmentOf } from '../edb/record.js';
import type { Fault } from '../refusal.js';
import { type ControlTotals, movedSharply, RunningTotals } from './control-totals.js';
import type { Pay } from './pay-employee.js';
import type { PayRun, RunDates } from './pay-run.js';
import type { Payee } from './payee.js';

interface Person {
  readonly employeeId: string;
  readonly name: string;
}

export interface ComputeSummary extends RunDates {
  /** The PARs made by this run. */
  readonly paid: number;
  /** Those whom an earlier run paid for this period. */
  readonly alreadyPaid: number;
  readonly totals: ControlTotals;
  /** Run the compute again once the cause is mended: it pays them and nobody else. */
  readonly cannotBePaid: readonly (Person & { readonly faults: readonly Fault[] })[];
  /** Employed on this schedule in the period, with nothing to pay or post. */
  readonly activeUnpaid: readonly Person[];
  readonly sharpChanges: readonly (Person & { readonly previousNet: string; readonly net: string })[];
  readonly warnings: readonly Fault[];
}

export interface Attempt {
  readonly payee: Payee;
  readonly pay: Pay | undefined;
}

export class Summary {
  private paid = 0;
  private readonly totals = new RunningTotals();
  private readonly warnings: Fault[] = [];
  private readonly cannotBePaid: ComputeSummary['cannotBePaid'][number][] = [];
  private readonly activeUnpaid: Person[] = [];
  private readonly sharpChanges: ComputeSummary['sharpChanges'][number][] = [];

  constructor(
    private readonly run: PayRun,
    private readonly alreadyPaid: number,
    private readonly sharpPercent: string | undefined,
  ) {}

  include({ payee, pay }: Attempt): void {
    const { cycle, period } = this.run;
    const { employeeId, employee, findings } = payee;
    const person = { employeeId, name: employee.elements.name };
    const onSchedule = employee.elements.paySchedule === cycle;
    if (findings.faults.length > 0) {
      this.cannotBePaid.push({ ...person, faults: findings.faults });
      return;
    }
    this.warnings.push(...findings.warnings);
    if (!pay) {
      if (onSchedule && period && overlaps(employmentOf(employee), period)) this.activeUnpaid.push(person);
      return;
    }
    this.paid++;
    this.totals.include(pay);
    const previousNet = payee.balances.lastNet;
    if (onSchedule && previousNet && this.sharpPercent && movedSharply(previousNet, pay.net, this.sharpPercent))
      this.sharpChanges.push({ ...person, previousNet, net: pay.par.net });
  }

  result(): ComputeSummary {
    const { cycle, periodEnd, checkDate } = this.run;
    const { paid, alreadyPaid, cannotBePaid, activeUnpaid, sharpChanges } = this;
    const notPaid = cannotBePaid.flatMap(({ faults }) =>
      faults.map((fault) => ({ ...fault, cause: `NOT PAID: ${fault.cause}` })),
    );
    const warnings = [...notPaid, ...(paid > 0 ? this.run.warnings : []), ...this.warnings];
    return {
      cycle,
      periodEnd,
      checkDate,
      paid,
      alreadyPaid,
      totals: this.totals.totals(),
      cannotBePaid,
      activeUnpaid,
      sharpChanges,
      warnings,
    };
  }
}
