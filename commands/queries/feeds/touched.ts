import { type Entry, EVENT_TYPES, type EventType } from '../../../domain/records/log/events.js';
import { employeeIdIn, tableSubject } from '../../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { compareText } from '../../../domain/values/collections.js';
import type { LogRecord } from '../../core/ports.js';
import { entryOf } from '../../core/records.js';
import type { View } from '../../core/view.js';
import type { Sources } from './feed.js';

/** An employee whose rows a commit may have moved. */
export interface Touched {
  readonly employeeId: EmployeeId;
  /** The position of the employee's last event in the commit, or else of the last that bears on them. */
  readonly cause: number;
  /** The positions of the employee's own events, unless something else bears on them too. */
  readonly own: readonly number[] | undefined;
}

type Reach = (entry: Entry, view: View) => Iterable<EmployeeId>;

/** In order of cause, and then of id. `opensAfter` is the position of the commit before. */
export function touchedBy(
  opensAfter: number,
  closing: LogRecord,
  isNewYear: boolean,
  { tables = [], year, events = {} }: Sources,
  view: View,
): Touched[] {
  const subjects = tables.map(tableSubject);
  const [own, shared] = [new Map<EmployeeId, number[]>(), new Map<EmployeeId, number>()];
  let ofEveryone = year && isNewYear ? closing.position : undefined;
  for (const record of view.log.everyRecord(opensAfter)) {
    const { position, subject } = record;
    const [type, employeeId] = [record.type as EventType, employeeIdIn(subject)];
    if (position >= closing.position) break;
    // An unknown event might bear on anyone, and reading it halts the feed.
    if (!EVENT_TYPES.includes(type)) entryOf(record);
    if (employeeId) own.set(employeeId, [...(own.get(employeeId) ?? []), position]);
    if (subjects.includes(subject)) ofEveryone = position;
    for (const other of (events[type] as Reach | undefined)?.(entryOf(record), view) ?? []) shared.set(other, position);
  }
  if (ofEveryone !== undefined) for (const employeeId of view.employeeIds()) shared.set(employeeId, ofEveryone);
  return Array.from(new Set([...own.keys(), ...shared.keys()]), (employeeId) => ({
    employeeId,
    cause: own.get(employeeId)?.at(-1) ?? shared.get(employeeId) ?? closing.position,
    own: shared.has(employeeId) ? undefined : own.get(employeeId),
  })).sort((a, b) => a.cause - b.cause || compareText(a.employeeId, b.employeeId));
}
