import type { EdbEvent } from '../../records/employee/events.js';
import { APPOINTMENT_COLUMNS } from '../../records/employee/line-columns.js';
import { appointmentOf, departmentOf } from '../../records/employee/record.js';
import { checkTitle, lookUp } from '../../records/employee/references.js';
import { APPOINTMENT_TERMS } from '../../records/employee/timelines.js';
import { ALWAYS } from '../../values/calendar/dates.js';
import { applyPatch } from '../../values/fields/patches.js';
import { ACTIONS, appointmentAction } from './actions.js';
import type { Datable } from './dating.js';
import { datedPatches, newLine, rejectDatedDeletion, withoutEffective } from './dating.js';
import type { Maintain } from './maintenance.js';

export const maintainAppointment: Maintain = (change, standing) => {
  const { employee, findings } = standing;
  const [{ appointment: number, delete: deleted, ...values }, effective] = withoutEffective(change.values);
  const appointment = number ?? '';
  const before = appointmentOf(employee, appointment);
  if (deleted === 'Y') {
    if (effective) rejectDatedDeletion(change, findings);
    const data = { action: change.action ?? ACTIONS.otherAppointment, appointment };
    return before && !effective ? [{ type: 'AppointmentDeleted', data }] : [];
  }
  const line: Datable = {
    prefix: `appointments.${appointment}.`,
    begin: before?.begin ?? ALWAYS,
    lineIn: (record) => appointmentOf(record, appointment),
    terms: APPOINTMENT_TERMS,
    isTimeless: (field) => field === 'begin' || field === 'end',
  };
  const patches = before
    ? datedPatches(values, effective, line, change, standing)
    : [
        {
          fields: newLine('appointment', { ...values, appointment }, effective, APPOINTMENT_COLUMNS, change, findings),
        },
      ];
  return patches.map(({ fields, ...dating }): EdbEvent => {
    const { title = '', department } = applyPatch(before, fields);
    if (fields.department) lookUp(standing, 'departments', fields.department, change.at('department'));
    if (fields.title || fields.department !== undefined)
      checkTitle(standing, title, departmentOf(employee, { department }), change.at('title'));
    if (fields.leaveCode) lookUp(standing, 'leave-codes', fields.leaveCode, change.at('leave_code'));
    const action = change.action ?? appointmentAction(employee, before, fields);
    return { type: 'AppointmentSet', data: { action, appointment, fields, ...dating } };
  });
};
