import type { Employee } from '../../domain/records/employee/record.js';
import type { Entry, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { markedIfBackdated } from '../../domain/rules/retro/backdating.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { balances } from '../../projections/balances.js';
import { edb } from '../../projections/edb.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import type { CommandContext, NewEvent } from './declarations.js';
import type { View } from './view.js';

export const paidThroughOf = (view: View, subject: Subject): IsoDate | undefined =>
  view.state<Balances>(balances, subject).paidThrough;

/** The EDB changes that a process makes to one employee, marked for retro like those of an import. */
export function edbEvents(
  employeeId: EmployeeId,
  employee: Employee,
  events: readonly LedgerEvent[],
  { current }: CommandContext,
): NewEvent[] {
  const subject = employeeSubject(employeeId);
  const paidThrough = memoized((of: Subject) => paidThroughOf(current, of));
  let record = employee;
  return events.map((event) => {
    const before = record;
    record = foldPart<Employee | null>(edb, WHOLE, [event as Entry], before) ?? before;
    return { ...markedIfBackdated(event, before, record, () => paidThrough(subject)), subject };
  });
}

/**
 * Everyone on the EDB in turn, with progress. A process decides on the current record, so the stamp guard refuses
 * it for anyone whom it would change and who has later entries.
 */
export function* everyEmployee({ current, progress }: CommandContext, task: string): Iterable<[EmployeeId, Employee]> {
  const employeeIds = current.employeeIds();
  for (const [index, employeeId] of employeeIds.entries()) {
    const employee = current.employee(employeeId);
    if (employee) yield [employeeId, employee];
    progress(task, index + 1, employeeIds.length);
  }
}
