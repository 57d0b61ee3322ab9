import * as E from 'fp-ts/lib/Either.js';
import { computeSubject, employeeSubject } from '../../domain/records/log/subjects.js';
import { isPaid, type PeriodPay } from '../../domain/records/pay/balances.js';
import { type ComputeSummary, summaryOf, type Tally } from '../../domain/rules/compute/compute-summary.js';
import { preparePayRun, type RunDates } from '../../domain/rules/deductions/pay-run.js';
import { CYCLES, defaultCheckDate } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { counted, type Fault } from '../../domain/values/refusal.js';
import { payPeriods } from '../../projections/par-history.js';
import { type Exposure, retroExposure } from '../../projections/retro-exposure.js';
import { BATCH_SIZE } from '../core/commit.js';
import { command, type Decision, refuseUnknownEmployee } from '../core/declarations.js';
import { inChunks } from '../core/long-results.js';
import { choice, employee, isoDate, list, optional } from '../core/parameters.js';
import type { View } from '../core/view.js';
import { batchPayer } from './pay-batches.js';

function paidBefore({ cycle, periodEnd }: RunDates, view: View): Set<string> {
  const periodOf = (employeeId: EmployeeId): PeriodPay =>
    view.state<PeriodPay>(payPeriods, employeeSubject(employeeId), periodEnd);
  return new Set(view.employeeIds(payPeriods, periodEnd).filter((employeeId) => isPaid(periodOf(employeeId), cycle)));
}

function outstandingRetro(view: View): Fault[] {
  const owed = view
    .employeeIds(retroExposure)
    .filter((id) => view.state<Exposure | null>(retroExposure, employeeSubject(id))?.reviewed === false);
  if (owed.length === 0) return [];
  const named = `${owed.slice(0, 5).join(', ')}${owed.length > 5 ? ' and others' : ''}`;
  return [
    {
      cause: `retro pay is outstanding: backdated changes touch paid periods of ${counted(owed.length, 'employee')} (${named})`,
      remedy: 'run retro, and a later compute pays the differences',
    },
  ];
}

export const compute = command({
  name: 'compute',
  summary: 'Pay a cycle: everyone who is due and not yet paid for the period',
  example: 'compute --cycle MO --period-end 2026-01-31 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  parameters: {
    cycle: choice('CYCLE', 'the pay cycle', CYCLES),
    periodEnd: isoDate('the last day of the pay period'),
    checkDate: optional(
      isoDate("the check date, if it is not the calendar's or that of an earlier run of this period"),
    ),
    employee: optional(list(employee('pay only these employees'))),
  },
  *decide({ cycle, periodEnd, checkDate: given, employee: chosen }, context): Decision<ComputeSummary> {
    const { current, atStamp, stamp, recordedAt, position } = context;
    const subject = computeSubject(cycle, periodEnd);
    const [firstRun] = current.entries(subject, ['ComputeCompleted']);
    const dates = {
      cycle,
      periodEnd,
      checkDate: given ?? firstRun?.data.checkDate ?? defaultCheckDate(cycle, periodEnd),
    };
    const run = preparePayRun(dates, atStamp.tables);
    if (E.isLeft(run)) return run;
    const unknown = chosen?.find((employeeId) => !current.employee(employeeId));
    if (unknown) return refuseUnknownEmployee(unknown);
    const everyone = chosen ? [...new Set(chosen)].sort() : current.employeeIds();
    const done = paidBefore(dates, current);
    const unpaid = everyone.filter((employeeId) => !done.has(employeeId));
    const job = { dates, stamp, recordedAt, position, batches: inChunks(unpaid, BATCH_SIZE) };
    const tallies: Tally[] = [];
    for (const { events, tally } of context.sharePay(job, job.batches.length, batchPayer(current, job))) {
      tallies.push(tally);
      yield* events;
      context.progress(
        `Computing ${cycle} ${periodEnd}`,
        Math.min(tallies.length * BATCH_SIZE, unpaid.length),
        unpaid.length,
      );
    }
    const summary = summaryOf(run.right, everyone.length - unpaid.length, tallies);
    const { paid, cannotBePaid, totals } = summary;
    if (paid > 0)
      yield {
        subject,
        type: 'ComputeCompleted',
        data: { ...dates, paid, notPaid: cannotBePaid.length, gross: totals.gross, net: totals.net },
      };
    return E.right({ ...summary, warnings: [...summary.warnings, ...outstandingRetro(current)] });
  },
});
