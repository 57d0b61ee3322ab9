import type { EdbEvent } from '../../domain/records/employee/events.js';
import {
  APPOINTMENT_COLUMNS,
  DELETE_COLUMN,
  DISTRIBUTION_COLUMNS,
} from '../../domain/records/employee/line-columns.js';
import { type LineKind, lineElementOf } from '../../domain/records/employee/line-elements.js';
import { appointmentOf, distributionOf, type Employee } from '../../domain/records/employee/record.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import { maintainAppointment } from '../../domain/rules/edits/maintain-appointment.js';
import { maintainDistribution } from '../../domain/rules/edits/maintain-distribution.js';
import type { Change, Maintain, Standing } from '../../domain/rules/edits/maintenance.js';
import { lineNumber } from '../../domain/values/fields/codes.js';
import { type Columns, date } from '../../domain/values/fields/columns.js';
import { changesTo } from '../../domain/values/fields/patches.js';
import type { Patch } from '../../domain/values/fields/rows.js';
import { bareName, spellingsOf, type TextRow } from '../../domain/values/fields/sheet.js';

export const LINE_KINDS: readonly LineKind[] = ['distribution', 'appointment'];

/** A change file need not number the line of someone who has only one. */
export const LINE_COLUMNS: Readonly<Record<LineKind, Columns>> = {
  appointment: { ...APPOINTMENT_COLUMNS, ...DELETE_COLUMN, appointment: lineNumber, effective: date },
  distribution: { ...DISTRIBUTION_COLUMNS, ...DELETE_COLUMN, distribution: lineNumber, effective: date },
};

/** The line's column that a row names. A number says which kind of line; a name takes it from the line that is given. */
export function lineColumnIn({ cells }: TextRow): readonly [LineKind, string] | undefined {
  const given = cells.get('element') ?? '';
  const numbered = LINE_KINDS.filter((kind) => cells.has(kind));
  const found = (numbered.length > 0 ? numbered : LINE_KINDS).flatMap((kind) => {
    const column = spellingsOf(LINE_COLUMNS[kind]).get(bareName(given));
    return column && column !== kind ? [[kind, column] as const] : [];
  });
  return lineElementOf(given) ?? (numbered.length > 0 || found.length === 1 ? found[0] : undefined);
}

function numberOf(kind: LineKind, values: Patch, employee: Employee): string | undefined {
  const numbers =
    kind === 'appointment'
      ? employee.appointments.map(({ appointment }) => appointment)
      : employee.distributions.map(({ distribution }) => distribution);
  return values[kind] ?? (numbers.length === 1 ? numbers[0] : undefined);
}

export function maintainLine(kind: LineKind, change: Change, standing: Standing<Employee | undefined>): EdbEvent[] {
  const { employee, findings } = standing;
  const number = employee && numberOf(kind, change.values, employee);
  if (!employee) rejectUnknownEmployee(findings, change.at('employee_id'));
  else if (number === undefined)
    findings.reject(change.at(kind), `it is not clear which ${kind} changes`, `give its number in a column ${kind}`);
  if (!employee || number === undefined) return [];
  const maintain = kind === 'appointment' ? maintainAppointment : (maintainDistribution as Maintain);
  return maintain({ ...change, values: { ...change.values, [kind]: number } }, { ...standing, employee });
}

/** Whether all of a stamp's changes to a line, taken together, leave it as it is. */
export function leavesLine(kind: LineKind, net: Patch, employee: Employee): boolean {
  const line = (kind === 'appointment' ? appointmentOf : distributionOf)(employee, numberOf(kind, net, employee));
  return line !== undefined && Object.keys(changesTo(line, net)).length === 0;
}
