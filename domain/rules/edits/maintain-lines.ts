import { APPOINTMENT_COLUMNS, DISTRIBUTION_COLUMNS } from '../../records/employee/line-columns.js';
import { appointmentOf, departmentOf, distributionOf } from '../../records/employee/record.js';
import { checkTitle, lookUp, workStudyPlan } from '../../records/employee/references.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Columns } from '../../values/fields/columns.js';
import { applyPatch, changesTo, newRow } from '../../values/fields/patches.js';
import type { Patch } from '../../values/fields/rows.js';
import { ACTIONS, appointmentAction, distributionAction } from './actions.js';
import type { Change, Maintain, Standing } from './maintenance.js';

/** The fields that a row would change on a numbered line, if there are any. */
function lineChanges(
  line: 'appointment' | 'distribution',
  before: Readonly<Record<string, string>> | undefined,
  { row, values: { delete: _, ...values } }: Change,
  columns: Columns,
  { findings }: Standing,
): Patch | undefined {
  const changes = before
    ? changesTo(before, values)
    : newRow({ row, values }, columns, `${line} ${values[line]}`, findings.faults);
  const { [line]: _number, ...fields } = changes;
  return Object.keys(fields).length > 0 ? fields : undefined;
}

export const maintainAppointment: Maintain = (change, standing) => {
  const { employee } = standing;
  const appointment = change.values.appointment ?? '';
  const before = appointmentOf(employee, appointment);
  if (change.values.delete === 'Y')
    return before
      ? [{ type: 'AppointmentDeleted', data: { action: change.action ?? ACTIONS.otherAppointment, appointment } }]
      : [];
  const fields = lineChanges('appointment', before, change, APPOINTMENT_COLUMNS, standing);
  if (!fields) return [];
  const { title = '', department } = applyPatch(before, fields);
  if (fields.department) lookUp(standing, 'departments', fields.department, change.at('department'));
  if (fields.title || fields.department !== undefined)
    checkTitle(standing, title, departmentOf(employee, { department }), change.at('title'));
  if (fields.leaveCode) lookUp(standing, 'leave-codes', fields.leaveCode, change.at('leave_code'));
  const action = change.action ?? appointmentAction(employee, before, fields);
  return [{ type: 'AppointmentSet', data: { action, appointment, fields } }];
};

export const maintainDistribution: Maintain = (given, standing) => {
  const { employee, findings } = standing;
  const distribution = given.values.distribution ?? '';
  const before = distributionOf(employee, distribution);
  if (given.values.delete === 'Y')
    return before
      ? [{ type: 'DistributionDeleted', data: { action: given.action ?? ACTIONS.otherDistribution, distribution } }]
      : [];
  const { workStudy } = given.values;
  const change = workStudy
    ? { ...given, values: { ...given.values, workStudy: workStudyPlan(standing, workStudy, given.at('work_study')) } }
    : given;
  const fields = lineChanges('distribution', before, change, DISTRIBUTION_COLUMNS, standing);
  if (!fields) return [];
  if (fields.dos && lookUp(standing, 'dos', fields.dos, change.at('dos'))?.routine === 'none')
    findings.raise(
      MESSAGES.accrualAsTime,
      change.at('dos'),
      `${fields.dos} pays nothing`,
      'post it with an LA transaction',
    );
  const action = change.action ?? distributionAction(employee, before, fields);
  return [{ type: 'DistributionSet', data: { action, distribution, fields } }];
};
