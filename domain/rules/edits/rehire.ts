import { employmentsOf } from '../../records/employee/employment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import { deductionOf, type Employee } from '../../records/employee/record.js';
import { LIMIT_GTNS } from '../../records/tables/gtn-edits.js';

/** What belonged to an employment that is over, or to a separation that is taken back. */
export function lapsedOnReturn(
  before: Employee,
  after: Employee,
  warn: (cause: string, remedy: string) => void,
): EdbEvent[] {
  const [was, now, action] = [before.elements, after.elements, after.lastAction];
  const isRehire = employmentsOf(after).length > employmentsOf(before).length && now.hireDate > was.hireDate;
  const events: EdbEvent[] = [];
  const isBack = isRehire || (was.separationDate !== undefined && now.separationDate === undefined);
  // Dated, so that a file for an earlier month still has the reason of its time.
  if (isBack && !now.separationDate && now.separationReason && now.separationReason === was.separationReason)
    events.push({
      type: 'EmployeeChanged',
      data: { action, fields: { separationReason: null }, ...(isRehire && { effective: now.hireDate }) },
    });
  const gtn = LIMIT_GTNS['457b'];
  const limit = deductionOf(after, gtn)?.limit;
  if (!isRehire || limit === undefined) return events;
  warn(`the rehire ends the employee's own 457(b) limit of ${limit}`, 'if it still holds, enter it again');
  return [
    ...events,
    { type: 'DeductionSet', data: { action, gtn, fields: { limit: null } } },
    { type: 'EmployeeChanged', data: { action, fields: { limit457bChanged: now.hireDate } } },
  ];
}
