import * as E from 'fp-ts/lib/Either.js';
import { type IsoDate, overlaps } from '../domain/calendar/dates.js';
import { CYCLES, defaultCheckDate } from '../domain/calendar/pay-periods.js';
import { employmentOf } from '../domain/edb/record.js';
import { computeSubject, employeeSubject } from '../domain/log/subjects.js';
import type { Balances, PeriodPay, YearToDate } from '../domain/pay/balances.js';
import { type ControlTotals, movedSharply, RunningTotals } from '../domain/pay/control-totals.js';
import { dueIn, type Pay, payEmployee } from '../domain/pay/pay-employee.js';
import { type PayRun, preparePayRun, type RunDates } from '../domain/pay/pay-run.js';
import type { Payee } from '../domain/pay/payee.js';
import type { Fault } from '../domain/refusal.js';
import { Findings } from '../domain/tables/findings.js';
import { PARAMETERS, parameterRow } from '../domain/tables/parameters.js';
import type { Tables } from '../domain/tables/tables.js';
import type { Waiting } from '../domain/time/transaction.js';
import { balances, yearToDate } from '../projections/balances.js';
import { payPeriods } from '../projections/par-history.js';
import { waiting } from '../projections/waiting.js';
import { type CommandContext, command, type Decision, type Result, refuseUnknownEmployee } from './declarations.js';
import { choice, employee, isoDate, list, optional } from './parameters.js';
import type { View } from './view.js';

interface Person {
  readonly employeeId: string;
  readonly name: string;
}

export interface ComputeSummary extends RunDates, Result {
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
}

interface Attempt {
  readonly payee: Payee;
  readonly pay: Pay | undefined;
}

function attempt(employeeId: string, view: View, tables: Tables, run: PayRun, position: number): Attempt | undefined {
  const subject = employeeSubject(employeeId);
  const record = view.employee(employeeId);
  const due = dueIn(run, view.state<readonly Waiting[]>(waiting, subject));
  if (!record || (record.elements.paySchedule !== run.cycle && due.length === 0)) return undefined;
  const payee: Payee = {
    employeeId,
    employee: record,
    balances: view.state<Balances>(balances, subject),
    yearToDate: view.state<YearToDate>(yearToDate, subject, run.taxYear),
    due,
    periodPay: (periodEnd: IsoDate) => view.state<PeriodPay>(payPeriods, subject, periodEnd),
    tables,
    findings: new Findings(tables),
  };
  return { payee, pay: payEmployee(payee, run, position) };
}

/**
 * Pay is decided on the current record. If that has entries after the stamp, and either it or the record as of the
 * stamp would be paid, the pay goes on to the stamp guard and is refused there, rather than being left out.
 */
function attemptAtStamp(
  employeeId: string,
  run: PayRun,
  { current, atStamp, stamp, position }: CommandContext,
): Attempt | undefined {
  const now = attempt(employeeId, current, atStamp.tables, run, position);
  if (now?.pay || atStamp === current || !current.hasEntriesAfter(employeeSubject(employeeId), stamp)) return now;
  return attempt(employeeId, atStamp, atStamp.tables, run, position);
}

class Summary {
  paid = 0;
  alreadyPaid = 0;
  private readonly totals = new RunningTotals();
  private readonly warnings: Fault[] = [];
  private readonly cannotBePaid: ComputeSummary['cannotBePaid'][number][] = [];
  private readonly activeUnpaid: Person[] = [];
  private readonly sharpChanges: ComputeSummary['sharpChanges'][number][] = [];

  constructor(
    private readonly run: PayRun,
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

export const compute = command({
  name: 'compute',
  summary: 'Pay a cycle: everyone who is due and not yet paid for the period',
  example: 'compute --cycle MO --period-end 2026-01-31 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    cycle: choice('CYCLE', 'the pay cycle', CYCLES),
    periodEnd: isoDate('the last day of the pay period'),
    checkDate: optional(
      isoDate("the check date, if it is not the calendar's or that of an earlier run of this period"),
    ),
    employee: optional(list(employee('pay only these employees'))),
  },
  *decide({ cycle, periodEnd, checkDate: given, employee: chosen }, context): Decision<ComputeSummary> {
    const { current, atStamp } = context;
    const subject = computeSubject(cycle, periodEnd);
    const [firstRun] = current.entries(subject, ['ComputeCompleted']);
    const checkDate = given ?? firstRun?.data.checkDate ?? defaultCheckDate(cycle, periodEnd);
    const prepared = preparePayRun({ cycle, periodEnd, checkDate }, atStamp.tables);
    if (E.isLeft(prepared)) return prepared;
    const unknown = chosen?.find((employeeId) => !current.employee(employeeId));
    if (unknown) return refuseUnknownEmployee(unknown);
    const run = prepared.right;
    const summary = new Summary(run, parameterRow(atStamp.tables, PARAMETERS.sharpChangePercent)?.value);
    const employeeIds = chosen ? [...new Set(chosen)].sort() : current.employeeIds();
    for (const [index, employeeId] of employeeIds.entries()) {
      context.progress(`Computing ${cycle} ${periodEnd}`, index + 1, employeeIds.length);
      const own = employeeSubject(employeeId);
      if (current.state<PeriodPay>(payPeriods, own, periodEnd).pars.some((par) => par.cycle === cycle)) {
        summary.alreadyPaid++;
        continue;
      }
      const tried = attemptAtStamp(employeeId, run, context);
      if (tried) summary.include(tried);
      if (tried?.pay) yield { subject: own, type: 'EmployeePaid', data: tried.pay.par };
    }
    const result = summary.result();
    const { paid, cannotBePaid, totals } = result;
    if (paid > 0)
      yield {
        subject,
        type: 'ComputeCompleted',
        data: { cycle, periodEnd, checkDate, paid, notPaid: cannotBePaid.length, gross: totals.gross, net: totals.net },
      };
    return E.right(result);
  },
});
