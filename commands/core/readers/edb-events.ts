import { afterAll, employeeAfter } from '../../../domain/records/employee/apply.js';
import type { EdbEvent } from '../../../domain/records/employee/events.js';
import type { Employee } from '../../../domain/records/employee/record.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import { reductionsFollowing } from '../../../domain/rules/careers/salary-reductions.js';
import { markedIfBackdated } from '../../../domain/rules/retro/backdating.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import type { Fault } from '../../../domain/values/refusal.js';
import type { CommandContext, NewEvent } from '../declarations.js';
import { closedThrough } from './computed.js';

/** The EDB changes that a process makes to one employee, with what follows from them, marked for retro like an import's. */
export function edbEvents(
  employeeId: EmployeeId,
  employee: Employee,
  events: readonly EdbEvent[],
  { current, atStamp }: CommandContext,
  warnings: Fault[],
): NewEvent[] {
  if (events.length === 0) return [];
  const subject = employeeSubject(employeeId);
  const warn = (cause: string, remedy: string): unknown => warnings.push({ employeeId, cause, remedy });
  const following = reductionsFollowing(employee, afterAll(employee, events), atStamp.tables, warn);
  let record = employee;
  return [...events, ...following].map((event) => {
    const before = record;
    record = employeeAfter(before, event);
    return { ...markedIfBackdated(event, before, record, () => closedThrough(current, subject, record)), subject };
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
