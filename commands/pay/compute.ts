import * as E from 'fp-ts/lib/Either.js';
import { computeSubject, employeeIdOf, employeeSubject } from '../../domain/records/log/subjects.js';
import { isPaid, type PeriodPay, reopenedIn } from '../../domain/records/pay/balances.js';
import { PAY_EDITION } from '../../domain/records/pay/par.js';
import { checkRunDates } from '../../domain/rules/checks/runs.js';
import { type ComputeSummary, summaryOf, type Tally } from '../../domain/rules/compute/compute-summary.js';
import { preparePayRun, type RunDates } from '../../domain/rules/deductions/pay-run.js';
import { CYCLES, defaultCheckDate } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { later } from '../../domain/values/collections.js';
import { isZero } from '../../domain/values/decimal.js';
import { firstFew } from '../../domain/values/fields/words.js';
import { counted, type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import { payPeriods } from '../../projections/par-history.js';
import { retroExposure } from '../../projections/retro-exposure.js';
import { BATCH_SIZE } from '../core/commit.js';
import type { CommandContext } from '../core/declarations.js';
import { command, type Decision, refuseUnknownEmployee } from '../core/declarations.js';
import { inChunks } from '../core/long-results.js';
import { choice, employee, isoDate, list, optional, toggle } from '../core/parameters.js';
import { refuseChecked } from '../core/placing-holds.js';
import { proposalsBearingOn } from '../core/proposals.js';
import { booksOf, exposureOf, reviewing } from '../core/readers/books.js';
import { ranBeforeFor, runsIn } from '../core/readers/computed.js';
import { openHolds, unpaidSinceRelease } from '../core/readers/holds.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';
import type { PaidBatch } from './pay-batches.js';
import { batchPayer } from './pay-batches.js';

/** Those whom the period has paid, and those for whom it is reopened, each with the cancelled PAR. */
function standingOf(
  { cycle, periodEnd }: RunDates,
  view: View,
): { done: Set<string>; reopened: Map<EmployeeId, number> } {
  const [done, reopened] = [new Set<string>(), new Map<EmployeeId, number>()];
  for (const employeeId of view.employeeIds(payPeriods, periodEnd)) {
    const period = view.state<PeriodPay>(payPeriods, employeeSubject(employeeId), periodEnd);
    const cancelled = reopenedIn(period, cycle);
    if (cancelled) reopened.set(employeeId, cancelled.controlNumber);
    else if (isPaid(period, cycle)) done.add(employeeId);
  }
  return { done, reopened };
}

const MOST_NAMED = 5;

/** Only the first few are worked out, since after a backdated contract it may be everyone. */
function outstandingRetro({ cycle, periodEnd }: RunDates, { current, atStamp }: CommandContext): Fault[] {
  const exposed = current.employeeIds(retroExposure).filter((id) => exposureOf(current, id)?.reviewed === false);
  const isOwed = (employeeId: EmployeeId): boolean => {
    const [employee, exposure] = [current.employee(employeeId), exposureOf(current, employeeId)];
    const review =
      employee && exposure && reviewing(booksOf(current, atStamp.tables, employeeId, employee, exposure.from));
    if (!review || E.isLeft(review)) return true;
    return [...review.right.differences, ...review.right.held].some(
      ({ amount, account: { period } }) => !isZero(amount) && !(period.schedule === cycle && period.end === periodEnd),
    );
  };
  const owed: EmployeeId[] = [];
  for (const employeeId of exposed) if (owed.length >= MOST_NAMED || isOwed(employeeId)) owed.push(employeeId);
  if (owed.length === 0) return [];
  const named = firstFew(owed, MOST_NAMED);
  return [
    {
      cause: `retro pay is outstanding: backdated changes touch paid periods of ${counted(owed.length, 'employee')} (${named})`,
      remedy: 'run retro, and a later compute pays the differences',
    },
  ];
}

/** Released, with a period that nobody has computed again. Retro leaves it alone, so nothing else would tell. */
const heldAndForgotten = ({ cycle, periodEnd }: RunDates, view: View): Fault[] =>
  [...new Set(runsIn(view).flatMap(({ held = [] }) => held))]
    .filter((employeeId) => openHolds(view, employeeId).length === 0)
    .flatMap((employeeId) => unpaidSinceRelease(view, employeeId))
    .flatMap(({ run, ...warning }) => (run.cycle === cycle && run.periodEnd === periodEnd ? [] : warning));

const refuseUnpaid = ({ held = [], cannotBePaid }: ComputeSummary): Outcome<never> =>
  refuse(
    'cannot-be-paid',
    `${held.length} held and ${cannotBePaid.length} cannot be paid, so --strict pays nobody`,
    'mend or release those listed; without --strict the others are paid, and any new hold is placed',
    [
      ...held.flatMap(({ holds }) => holds.map((fault) => ({ ...fault, cause: `HELD: ${fault.cause}` }))),
      ...cannotBePaid.flatMap(({ employeeId, faults }) => faults.map((fault) => ({ ...fault, employeeId }))),
    ],
  );

export const compute = command({
  name: 'compute',
  summary: 'Pay a cycle: everyone who is due and not yet paid for the period',
  example: 'compute --cycle MO --period-end 2026-01-31 --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  neverProposed: true,
  parameters: {
    cycle: choice('CYCLE', 'the pay cycle', CYCLES),
    periodEnd: isoDate('the last day of the pay period'),
    checkDate: optional(
      isoDate("the check date, if it is not the calendar's or that of an earlier run of this period"),
    ),
    employee: optional(list(employee('pay only these employees'))),
    strict: toggle('record nothing, and fail, if anyone is held or cannot be paid'),
  },
  *decide({ cycle, periodEnd, checkDate: given, employee: chosen, strict }, context): Decision<ComputeSummary> {
    const { current, atStamp, stamp, recordedAt, position } = context;
    const subject = computeSubject(cycle, periodEnd);
    const runs = standingEntries(current, subject, ['ComputeCompleted']);
    const firstRun = runs.find(({ data }) => data.paid > 0);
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
    const { done, reopened } = standingOf(dates, current);
    const unpaid = everyone.filter((employeeId) => !done.has(employeeId));
    const ranBefore = ranBeforeFor(runs);
    const job = { dates, stamp, recordedAt, position, ranBefore, batches: inChunks(unpaid, BATCH_SIZE) };
    const unsettled: PaidBatch['unsettled'][number][] = [];
    const tallies: Tally[] = [];
    for (const { events, tally, ...batch } of context.sharePay(job, job.batches.length, batchPayer(current, job))) {
      tallies.push(tally);
      unsettled.push(...batch.unsettled);
      for (const { subject: own } of events) reopened.delete(employeeIdOf(own));
      yield* events;
      context.progress(
        `Computing ${cycle} ${periodEnd}`,
        Math.min(tallies.length * BATCH_SIZE, unpaid.length),
        unpaid.length,
      );
    }
    const latest = runsIn(current).reduce((end, each) => later(end, each.periodEnd), periodEnd);
    // A period that has been computed is run again on purpose, and a run that does nothing needs no check.
    const checked = checkRunDates(dates, ranBefore === true ? undefined : latest, atStamp.tables);
    const acts = tallies.some((tally) => tally.paid > 0) || (cycle !== 'XX' && ranBefore !== true && !chosen);
    if (acts && checked.faults.length > 0) return refuseChecked(checked.faults);
    const isPaidNow = (id: EmployeeId): boolean => !done.has(id) && (chosen?.includes(id) ?? true);
    const ofTheRun = [
      ...(acts ? checked.warnings : []),
      ...heldAndForgotten(dates, current),
      ...proposalsBearingOn(dates, isPaidNow, current),
    ];
    const summary = summaryOf(run.right, everyone.length - unpaid.length, tallies, ofTheRun);
    if (strict && (summary.held || summary.cannotBePaid.length > 0)) return refuseUnpaid(summary);
    const held = summary.held?.map(({ employeeId }) => employeeId);
    const { paid, cannotBePaid, totals } = summary;
    const only = chosen && everyone;
    const passedOver = [...reopened].filter(
      ([id]) =>
        cycle !== 'XX' &&
        only?.includes(id) !== false &&
        !held?.includes(id) &&
        !cannotBePaid.some(({ employeeId }) => employeeId === id) &&
        !current.hasEntriesAfter(employeeSubject(id), stamp),
    );
    // A period that paid nobody has been computed all the same, and is owed to whoever is entered late.
    const isNews =
      cycle !== 'XX' &&
      ranBefore !== true &&
      (!only || [...unsettled, ...passedOver].some(([id]) => !ranBefore.includes(id)));
    if (paid > 0 || isNews)
      yield {
        subject,
        type: 'ComputeCompleted',
        data: {
          ...dates,
          paid,
          notPaid: cannotBePaid.length,
          gross: totals.gross,
          net: totals.net,
          only,
          held,
          edition: PAY_EDITION,
        },
      };
    for (const [id, par] of passedOver)
      yield { subject: employeeSubject(id), type: 'ReissuePassedOver', data: { par, periodEnd, retroFrom: periodEnd } };
    for (const [employeeId, retroFrom] of unsettled) {
      const [own, known] = [employeeSubject(employeeId), exposureOf(current, employeeId)];
      const isKnown = known && !known.reviewed && known.from <= retroFrom;
      if (!isKnown && !current.hasEntriesAfter(own, stamp))
        yield { subject: own, type: 'RetroExposed', data: { retroFrom } };
    }
    return E.right({ ...summary, warnings: [...summary.warnings, ...outstandingRetro(dates, context)] });
  },
});
