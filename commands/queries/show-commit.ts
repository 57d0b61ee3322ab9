import * as E from 'fp-ts/lib/Either.js';
import { employeeIdIn, isTableSubject, type Subject } from '../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { refuse } from '../../domain/values/refusal.js';
import { query } from '../core/declarations.js';
import { number, positional } from '../core/parameters.js';
import { commitAt } from '../core/readers/trail.js';
import type { View } from '../core/view.js';

interface Touch {
  readonly subject: Subject;
  /** Of the first entry. */
  readonly position: number;
  entries: number;
  readonly types: string[];
}

/** What one commit recorded of one employee or table. */
export interface TouchedRow extends Readonly<Touch> {
  readonly employeeId: EmployeeId | null;
  readonly name: string | null;
}

/** The employees and tables of the commit that holds a position, in the order that it came to them. */
export function touchedBy(position: number, view: View): Touch[] {
  const { after, through } = commitAt(view, position);
  const touched = new Map<Subject, Touch>();
  for (const { position, subject, type, enteredAt } of view.log.everyRecord(after)) {
    if (position >= through) break;
    const isShown = (employeeIdIn(subject) || isTableSubject(subject)) && enteredAt <= (view.cut.asOf ?? enteredAt);
    if (!isShown || !view.sees(subject)) continue;
    const own = touched.get(subject) ?? { subject, position, entries: 0, types: [] };
    own.entries++;
    if (!own.types.includes(type)) own.types.push(type);
    touched.set(subject, own);
  }
  return [...touched.values()];
}

function* touchedRows(position: number, view: View): Iterable<TouchedRow> {
  for (const touch of touchedBy(position, view)) {
    const employeeId = employeeIdIn(touch.subject) ?? null;
    yield { employeeId, name: (employeeId && view.employee(employeeId)?.elements.name) ?? null, ...touch };
  }
}

export const showCommit = query({
  name: 'show commit',
  summary: 'Whom one command touched',
  example: 'show commit 6242',
  role: 'auditor',
  subsystem: 'HD',
  parameters: { position: positional(number('any position in the commit')) },
  ask: ({ position }, { view }) =>
    view.log.recordAt(Number(position)) && Number(position) <= (view.cut.knownAt ?? Number(position))
      ? E.right(touchedRows(Number(position), view))
      : refuse('not-found', `there is no entry ${position} at that time`, 'timeline lists the commits'),
});
