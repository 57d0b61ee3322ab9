import { type ReportFields, text } from '../../domain/forms/reports/form.js';
import { appointmentOf, departmentOf, type Employee } from '../../domain/records/employee/record.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { findTitle, subLocationOf } from '../../domain/records/tables/title-lookup.js';

export const JOB_CODES: ReportFields = { unit: text('Unit'), coverage: text('Cov'), subLocation: text('Sub') };

export type JobCodes = Readonly<Record<'appointmentType' | 'unit' | 'coverage' | 'subLocation', string | undefined>>;

/** What PPS prints beside a line's title. A keyed line names no appointment, so one with its title stands in. */
export function jobCodesOf(
  { title, appointment: number }: { readonly title: string; readonly appointment?: string | undefined },
  employee: Employee,
  tables: Tables,
): JobCodes {
  const named = appointmentOf(employee, number);
  const appointment = named?.title === title ? named : employee.appointments.find((each) => each.title === title);
  const department = departmentOf(employee, appointment ?? named);
  return {
    appointmentType: appointment?.type,
    unit: appointment?.unit ?? findTitle(tables, title, department)?.unit,
    coverage: appointment?.representation,
    subLocation: subLocationOf(tables, department),
  };
}
