import type { EdbEvent } from '../../records/employee/events.js';
import { APPOINTMENT_COLUMNS } from '../../records/employee/line-columns.js';
import { type Appointment, appointmentOf, departmentOf } from '../../records/employee/record.js';
import { checkTitle, lookUp } from '../../records/employee/references.js';
import { APPOINTMENT_TERMS } from '../../records/employee/timelines.js';
import { ALWAYS, type IsoDate } from '../../values/calendar/dates.js';
import { applyPatch } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { ACTIONS, appointmentAction } from './actions.js';
import type { Datable, DatedPatch } from './dating.js';
import { datedPatches, newLine, rejectDatedDeletion, withoutEffective } from './dating.js';
import type { Change, Maintain, Standing } from './maintenance.js';

function patchesOf(
  { appointment, begin }: Appointment,
  { appointment: _number, delete: _deleted, ...values }: Patch,
  effective: IsoDate | undefined,
  change: Change,
  standing: Standing,
): DatedPatch[] {
  const line: Datable = {
    prefix: `appointments.${appointment}.`,
    begin: begin ?? ALWAYS,
    lineIn: (record) => appointmentOf(record, appointment),
    terms: APPOINTMENT_TERMS,
    isTimeless: (field) => field === 'begin' || field === 'end',
  };
  return datedPatches(values, effective, line, change, standing);
}

export const maintainAppointment: Maintain = (change, standing) => {
  const { employee, findings } = standing;
  const [given, effective] = withoutEffective(change.values);
  const appointment = given.appointment ?? '';
  const before = appointmentOf(employee, appointment);
  if (given.delete === 'Y') {
    if (effective) rejectDatedDeletion(change, findings);
    const data = { action: change.action ?? ACTIONS.otherAppointment, appointment };
    return before && !effective ? [{ type: 'AppointmentDeleted', data }] : [];
  }
  const patches = before
    ? patchesOf(before, given, effective, change, standing)
    : [{ fields: newLine(`appointment ${appointment}`, given, effective, APPOINTMENT_COLUMNS, change, findings) }];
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
