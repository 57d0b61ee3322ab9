import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { refuse } from '../../domain/values/refusal.js';
import { command, type Decision, type Result, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, list, number, optional, positional } from '../core/parameters.js';
import { holdsOf, openHolds, rerunOf, runsThatHeld } from '../core/readers/holds.js';

export interface Release extends Result {
  readonly released: readonly { readonly hold: number; readonly message: string; readonly cause: string }[];
  /** The computes that passed the employee over. */
  readonly toRunAgain: readonly { readonly command: string }[];
}

export const release = command({
  name: 'release',
  summary: 'Let someone who is held be paid again; it needs --reason',
  example: 'release 900000012 --reason "The department confirms the hours"',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    employeeId: positional(employee('who is held')),
    hold: optional(list(number('only these holds, as show holds numbers them (default: all)'))),
  },
  *decide({ employeeId, hold: chosen }, { current, reason }): Decision<Release> {
    if (!reason) return refuse('bad-value', 'a release needs a reason', 'say what was checked with --reason');
    if (!current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
    const stray = chosen?.find((each) => !holdsOf(current, employeeId).some(({ hold }) => hold === Number(each)));
    if (stray)
      return refuse('not-found', `employee ${employeeId} has no hold ${stray}`, 'show holds lists the numbers');
    const open = openHolds(current, employeeId);
    const released = open.filter(({ hold }) => chosen?.map(Number).includes(hold) ?? true);
    if (released.length > 0)
      yield {
        subject: employeeSubject(employeeId),
        type: 'HoldReleased',
        data: { holds: released.map(({ hold }) => hold) },
      };
    const warnings = [
      ...(open.length === 0 ? [{ employeeId, cause: 'the employee is not held', remedy: 'none' }] : []),
      ...open
        .filter((each) => !released.includes(each))
        .map(({ hold, message, cause }) => ({
          employeeId,
          message,
          cause: `hold ${hold} still stands: ${cause}`,
          remedy: 'release it too, once it is checked',
        })),
    ];
    const toRunAgain = runsThatHeld(current, employeeId).map((run) => ({ command: rerunOf(run) }));
    return E.right({ released, toRunAgain, warnings });
  },
});
