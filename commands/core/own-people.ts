import * as E from 'fp-ts/lib/Either.js';
import type { Caller } from '../../domain/records/access/grants.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { Complaint, Fault } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import type { CommandContext, Decision, NewEvent, Result } from './declarations.js';
import { decided } from './declarations.js';
import { sightOf } from './permission.js';
import type { View } from './view.js';

/** What a command reads. To a department's operator nobody else is on record, so no answer can tell of them. */
export function viewFor(caller: Caller | undefined, now: View): View {
  const sees = sightOf(caller, now);
  return sees ? now.limitedTo((subject) => employeeIdIn(subject) === undefined || sees(subject)) : now;
}

function complaintAbout(event: NewEvent, departments: readonly string[], view: View): Complaint | undefined {
  const isRecord = event.type === 'EmployeeHired' || event.type === 'EmployeeChanged';
  const homeDept = isRecord ? event.data.fields.homeDept : undefined;
  if (typeof homeDept === 'string' && !departments.includes(homeDept))
    return {
      cause: `department ${homeDept} is not among the token's (${departments.join(', ')})`,
      remedy: 'ask the campus office to hire or transfer across departments',
    };
  return !view.sees(event.subject) && view.log.lastRecordOf(event.subject, {})
    ? { cause: 'this id cannot be used', remedy: 'take another id, or ask the campus office' }
    : undefined;
}

/** Refuses a department's operator whatever would touch anyone else, or move someone out of the departments. */
export function* keepingToOwnPeople<R extends Result>(
  decision: Decision<R>,
  { caller, current }: CommandContext,
): Decision<R> {
  const departments = caller?.departments;
  if (!departments) return yield* decision;
  // Nothing is passed on until all is known, since the stamp guard would describe an outsider's entries.
  const { events, outcome } = decided(decision);
  if (E.isLeft(outcome)) return outcome;
  const faults = new Map<string, Fault>();
  for (const event of events) {
    const employeeId = employeeIdIn(event.subject);
    const complaint = employeeId && !faults.has(employeeId) && complaintAbout(event, departments, current);
    if (complaint) faults.set(employeeId, { row: event.row, employeeId, ...complaint });
  }
  if (faults.size > 0)
    return refuse('forbidden', "this reaches outside the token's departments", 'take out what is listed', [
      ...faults.values(),
    ]);
  yield* events;
  return outcome;
}
