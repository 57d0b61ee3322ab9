import * as E from 'fp-ts/lib/Either.js';
import { type IsoDate, yearMonthOf } from '../domain/calendar/dates.js';
import { CYCLES, defaultCheckDate } from '../domain/calendar/pay-periods.js';
import type { Employee } from '../domain/edb/record.js';
import { computeSubject, employeeSubject } from '../domain/log/subjects.js';
import type { Balances, PeriodPay, YearToDate } from '../domain/pay/balances.js';
import { type Attempt, type ComputeSummary, Summary } from '../domain/pay/compute-summary.js';
import { dueIn, payEmployee } from '../domain/pay/pay-employee.js';
import { type PayRun, preparePayRun, type RunDates } from '../domain/pay/pay-run.js';
import type { Payee } from '../domain/pay/payee.js';
import { Findings } from '../domain/tables/findings.js';
import { PARAMETERS, parameterRow } from '../domain/tables/parameters.js';
import type { Tables } from '../domain/tables/tables.js';
import type { Waiting } from '../domain/time/transaction.js';
import { balances, yearToDate } from '../projections/balances.js';
import { edb } from '../projections/edb.js';
import { payPeriods } from '../projections/par-history.js';
import { WHOLE } from '../projections/projection.js';
import { ucrs } from '../projections/ucrs.js';
import { waiting } from '../projections/waiting.js';
import { BATCH_SIZE } from './commit.js';
import { type CommandContext, command, type Decision, refuseUnknownEmployee } from './declarations.js';
import { choice, employee, isoDate, list, optional } from './parameters.js';
import { ReadAhead, type Wanted } from './read-ahead.js';
import type { View } from './view.js';

const partsTouchedBy = ({ taxYear, periodEnd, checkDate }: PayRun): Wanted[] => [
  [edb, WHOLE],
  [waiting, WHOLE],
  [balances, WHOLE],
  [yearToDate, taxYear],
  [payPeriods, periodEnd],
  [ucrs, yearMonthOf(checkDate)],
];

/** Nobody, if the employee is neither on this schedule nor has a transaction for this compute. */
function payeeOf(employeeId: string, view: Pick<ReadAhead, 'state'>, tables: Tables, run: PayRun): Payee | undefined {
  const subject = employeeSubject(employeeId);
  const record = view.state<Employee | null>(edb, subject, WHOLE);
  const due = dueIn(run, view.state<readonly Waiting[]>(waiting, subject, WHOLE));
  if (!record || (record.elements.paySchedule !== run.cycle && due.length === 0)) return undefined;
  return {
    employeeId,
    employee: record,
    balances: view.state<Balances>(balances, subject, WHOLE),
    yearToDate: view.state<YearToDate>(yearToDate, subject, run.taxYear),
    due,
    periodPay: (periodEnd: IsoDate) => view.state<PeriodPay>(payPeriods, subject, periodEnd),
    tables,
    findings: new Findings(tables),
  };
}

/**
 * Pay is decided on the current record. If that has entries after the stamp, and either it or the record as of the
 * stamp would be paid, the pay goes on to the stamp guard and is refused there, rather than being left out.
 */
function attempts(
  employeeIds: readonly string[],
  read: ReadAhead,
  run: PayRun,
  { current, atStamp, stamp, position }: CommandContext,
): Attempt[] {
  const attempt = (payee: Payee | undefined): Attempt | undefined =>
    payee && { payee, pay: payEmployee(payee, run, position) };
  const payees = employeeIds.map((employeeId) => payeeOf(employeeId, read, atStamp.tables, run));
  return employeeIds.flatMap((employeeId, index) => {
    const now = attempt(payees[index]);
    const isFinal = now?.pay || atStamp === current || !current.hasEntriesAfter(employeeSubject(employeeId), stamp);
    return (isFinal ? now : attempt(payeeOf(employeeId, atStamp, atStamp.tables, run))) ?? [];
  });
}

function paidBefore({ cycle, periodEnd }: RunDates, view: View): Set<string> {
  const parsOf = (employeeId: string): PeriodPay['pars'] =>
    view.state<PeriodPay>(payPeriods, employeeSubject(employeeId), periodEnd).pars;
  return new Set(
    view
      .employeeIds(payPeriods, periodEnd)
      .filter((employeeId) => parsOf(employeeId).some((par) => par.cycle === cycle)),
  );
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
    const everyone = chosen ? [...new Set(chosen)].sort() : current.employeeIds();
    const done = paidBefore(run, current);
    const unpaid = everyone.filter((employeeId) => !done.has(employeeId));
    const sharpPercent = parameterRow(atStamp.tables, PARAMETERS.sharpChangePercent)?.value;
    const summary = new Summary(run, everyone.length - unpaid.length, sharpPercent);
    for (let from = 0; from < unpaid.length; from += BATCH_SIZE) {
      const batch = unpaid.slice(from, from + BATCH_SIZE);
      const readAhead = new ReadAhead(current.reader, batch.map(employeeSubject), partsTouchedBy(run));
      const tried = attempts(batch, readAhead, run, context);
      for (const each of tried) summary.include(each);
      for (const { payee, pay } of tried)
        if (pay) yield { subject: employeeSubject(payee.employeeId), type: 'EmployeePaid', data: pay.par, readAhead };
      context.progress(`Computing ${cycle} ${periodEnd}`, Math.min(from + BATCH_SIZE, unpaid.length), unpaid.length);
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
