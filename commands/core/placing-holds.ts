import * as E from 'fp-ts/lib/Either.js';
import { employeeIdIn, employeeSubject } from '../../domain/records/log/subjects.js';
import { type Hold, isOpen } from '../../domain/records/pay/holds.js';
import type { Findings } from '../../domain/records/tables/findings.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { later } from '../../domain/values/collections.js';
import { NumberList } from '../../domain/values/number-list.js';
import { type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import { holds } from '../../projections/holds.js';
import type { CommandContext, Decision, Result } from './declarations.js';
import { watching } from './declarations.js';

export const refuseChecked = (faults: Findings['faults']): Outcome<never> =>
  refuse(
    'failed-check',
    'a check that this campus enforces has failed',
    'correct what is listed; if it is meant, lower the severity of its message first',
    faults.map(({ hold: _, ...fault }) => fault),
  );

/** Every warning that is marked `hold` places one on its employee, in the same commit. About nobody, it refuses. */
export function* placingHolds<R extends Result>(
  decision: Decision<R>,
  { current, stamp }: CommandContext,
): Decision<R> {
  // By id, as a number. Those at the command's own stamp, who may be a million, are only listed until one is held.
  const [lastStamps, atStamp] = [new Map<number, Instant>(), new NumberList()];
  const note = (id: number, enteredAt: Instant): unknown => lastStamps.set(id, later(enteredAt, lastStamps.get(id)));
  const outcome = yield* watching(decision, ({ subject, enteredAt = stamp }) => {
    const employeeId = employeeIdIn(subject);
    if (employeeId && enteredAt === stamp) atStamp.push(Number(employeeId));
    else if (employeeId) note(Number(employeeId), enteredAt);
  });
  if (E.isLeft(outcome) || !outcome.right.warnings.some(({ hold }) => hold)) return outcome;
  const aboutNobody = outcome.right.warnings.filter(({ hold, employeeId }) => hold && !employeeId);
  if (aboutNobody.length > 0) return refuseChecked(aboutNobody);

  const held = new Set(outcome.right.warnings.flatMap(({ hold, employeeId }) => (hold ? Number(employeeId) : [])));
  for (const id of atStamp.values) if (held.has(id)) note(id, stamp);
  const placed = new Set<string>();
  const warnings: Fault[] = [];
  for (const warning of outcome.right.warnings) {
    const { hold, ...plain } = warning;
    const { message = '', cause, remedy } = warning;
    const employeeId = warning.employeeId as EmployeeId;
    const subject = employeeSubject(employeeId);
    const same = hold
      ? current.state<readonly Hold[]>(holds, subject).filter((old) => old.message === message && old.cause === cause)
      : [];
    const stands = same.some(isOpen) || placed.has(`${employeeId} ${message} ${cause}`);
    // A run that records nothing new for someone, as a second retro does, only repeats what was released.
    if (!hold || (!stands && same.length > 0 && !lastStamps.has(Number(employeeId)))) {
      warnings.push(plain);
      continue;
    }
    warnings.push({
      ...warning,
      cause: `HELD: ${cause}`,
      remedy: `${remedy}; nothing is paid until release ${employeeId} --reason TEXT`,
    });
    if (stands) continue;
    placed.add(`${employeeId} ${message} ${cause}`);
    const enteredAt = later(
      lastStamps.get(Number(employeeId)) ?? stamp,
      current.log.lastRecordOf(subject, {})?.enteredAt,
    );
    yield { subject, enteredAt, type: 'HoldPlaced', data: { message, cause } };
  }
  return E.right({ ...outcome.right, warnings });
}
