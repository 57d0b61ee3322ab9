import type { Employee } from '../../records/employee/record.js';
import type { Patch } from '../../values/fields/rows.js';

/** The personnel action codes that the ledger derives when a row gives none. */
export const ACTIONS = {
  hire: '01',
  rehire: '02',
  separation: '06',
  additionalEmployment: '13',
  percentChange: '16',
  renewal: '17',
  fundChange: '18',
  homeDepartmentChange: '19',
  otherEmployee: '20',
  leavePlanChange: '24',
  otherAppointment: '40',
  rateChange: '43',
  otherDistribution: '50',
} as const;

export function employeeAction(before: Employee | undefined, changes: Patch): string {
  if (!before) return ACTIONS.hire;
  if (changes.hireDate && before.elements.separationDate && changes.separationDate === null) return ACTIONS.rehire;
  if (changes.separationDate) return ACTIONS.separation;
  return changes.homeDept ? ACTIONS.homeDepartmentChange : ACTIONS.otherEmployee;
}

export function appointmentAction(employee: Employee, before: { end?: string } | undefined, changes: Patch): string {
  if (!before) return employee.appointments.length === 0 ? ACTIONS.hire : ACTIONS.additionalEmployment;
  if (changes.leaveCode) return ACTIONS.leavePlanChange;
  const extended = before.end !== undefined && (changes.end === null || (changes.end ?? '') > before.end);
  return extended ? ACTIONS.renewal : ACTIONS.otherAppointment;
}

export function distributionAction(employee: Employee, before: object | undefined, changes: Patch): string {
  if (!before) return employee.distributions.length === 0 ? ACTIONS.hire : ACTIONS.otherDistribution;
  if (changes.rate) return ACTIONS.rateChange;
  if (changes.fau) return ACTIONS.fundChange;
  return changes.percent ? ACTIONS.percentChange : ACTIONS.otherDistribution;
}
