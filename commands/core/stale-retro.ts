import * as E from 'fp-ts/lib/Either.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import type { Correction, Waiting } from '../../domain/records/time/transaction.js';
import { isKeyedByHand } from '../../domain/records/time/transaction.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import { later } from '../../domain/values/collections.js';
import type { Fault } from '../../domain/values/refusal.js';
import { counted } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import type { CommandContext, Decision, NewEvent, Result } from './declarations.js';
import { watching } from './declarations.js';

type Touches = (correction: Pick<Correction, 'periodEnd' | 'schedule'>) => boolean;

const anyOf =
  (dates: readonly IsoDate[]): Touches =>
  ({ periodEnd, schedule = 'MO' }) =>
    dates.some((date) => periodContaining(schedule, date).end === periodContaining(schedule, periodEnd).end);

/** The periods whose accounts an event changes. */
function touchedBy(event: NewEvent): Touches | undefined {
  if (!('data' in event)) return undefined;
  const { type, data } = event;
  if (type === 'TransactionEntered') return isKeyedByHand(data) ? anyOf([data.periodEnd]) : undefined;
  if (type === 'EmployeePaid') {
    const isByHand = data.payType === 'hand-drawn' || data.payType === 'overpayment' || data.payType === 'cancellation';
    return isByHand || data.retroFrom
      ? anyOf([
          data.periodEnd,
          ...data.earnings.map(({ periodEnd }) => periodEnd),
          ...(data.retroFrom ? [data.retroFrom] : []),
        ])
      : undefined;
  }
  const from = 'retroFrom' in data ? data.retroFrom : undefined;
  return from && (({ periodEnd }) => periodEnd >= from);
}

/** A compressed transaction takes the rest of each of its periods along, so that none is paid only in part. */
function reachedIn(queued: readonly Waiting[], isTouched: Touches): Waiting[] {
  const reached = queued.filter(({ retro }) => retro?.corrects.some(isTouched));
  const ends = new Set(reached.flatMap(({ retro }) => retro?.corrects.map(({ periodEnd }) => periodEnd) ?? []));
  const isJoined: Touches = ({ periodEnd }) => ends.has(periodEnd);
  const joined = queued.filter(({ retro }) => retro?.corrects.some(isJoined));
  return joined.length > reached.length ? reachedIn(queued, isJoined) : reached;
}

/** Whatever changes an account withdraws the retro that waits for it, in the same commit. */
export function* withdrawingStaleRetro<R extends Result>(
  decision: Decision<R>,
  { current, stamp }: CommandContext,
): Decision<R> {
  const touched = new Map<Subject, { periods: Touches[]; last: Instant }>();
  const gone = new Set<number>();
  const withdrawn = new Set<number | undefined>();
  // What waited before an undone commit is right again.
  let since = 0;
  const outcome = yield* watching(decision, (event) => {
    const [periods, known] = [touchedBy(event), touched.get(event.subject)];
    if (periods || known)
      touched.set(event.subject, {
        periods: [...(known?.periods ?? []), ...(periods ? [periods] : [])],
        last: later(event.enteredAt ?? stamp, known?.last),
      });
    if (event.type === 'CommitUndone') since = event.data.from;
    else if (event.type === 'TransactionWithdrawn') gone.add(event.data.transaction);
    else if (event.type === 'EmployeePaid' && 'data' in event)
      for (const number of event.data.transactions) gone.add(number);
    if (event.type === 'TransactionWithdrawn') withdrawn.add(event.data.transaction);
  });
  if (E.isLeft(outcome)) return outcome;

  const warnings: Fault[] = [];
  for (const [subject, { periods, last }] of touched) {
    const queued = current
      .state<readonly Waiting[]>(waiting, subject)
      .filter(({ retro, transaction }) => retro && transaction > since && !gone.has(transaction));
    const isTouched: Touches = (each) => periods.some((touches) => touches(each));
    const changed = reachedIn(queued, isTouched);
    // Interest goes with what it is on.
    const stale = queued.filter(
      (item) =>
        changed.includes(item) ||
        withdrawn.has(item.retro?.award) ||
        (item.retro?.interest &&
          changed.some(({ periodEnd }) => item.retro?.compressed || periodEnd === item.periodEnd)),
    );
    if (stale.length === 0) continue;
    const enteredAt = later(last, current.log.lastRecordOf(subject, {})?.enteredAt);
    for (const { transaction } of stale)
      yield { subject, enteredAt, type: 'TransactionWithdrawn', data: { transaction, retro: true } };
    warnings.push({
      employeeId: employeeIdOf(subject),
      cause: `this changes what past periods are owed, so ${counted(stale.length, 'waiting retro transaction')} for them ${stale.length === 1 ? 'is' : 'are'} withdrawn`,
      remedy: 'run retro again',
    });
  }
  return warnings.length === 0
    ? outcome
    : E.right({ ...outcome.right, warnings: [...outcome.right.warnings, ...warnings] });
}
