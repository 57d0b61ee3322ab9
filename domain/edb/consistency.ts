import type { Span } from '../calendar/dates.js';
import { type Columns, fieldOf } from '../fields/columns.js';
import type { Complaint } from '../refusal.js';
import { APPOINTMENT_COLUMNS, DISTRIBUTION_COLUMNS } from './line-columns.js';
import { appointmentOf, type Distribution, type Employee } from './record.js';

export interface Inconsistency extends Complaint {
  /** The columns that could be at fault, the likeliest first. */
  readonly columns: readonly string[];
}

const spanText = ({ begin, end }: Span): string => (end ? `${begin} to ${end}` : `from ${begin}`);

function* ofLine(line: Span, name: string, columns: Columns): Iterable<Inconsistency> {
  for (const [column, { always }] of Object.entries(columns))
    if (always && !(fieldOf(column) in line))
      yield {
        columns: ['delete'],
        cause: `${name} has no ${column}`,
        remedy: 'keep the row that later entries build on',
      };
  if (line.end !== undefined && line.end < line.begin)
    yield {
      columns: ['end', 'begin'],
      cause: `${name} ends on ${line.end}, before it begins on ${line.begin}`,
      remedy: 'correct one of the two dates',
    };
}

function* ofPlacement(employee: Employee, distribution: Distribution): Iterable<Inconsistency> {
  const name = `distribution ${distribution.distribution}`;
  const appointment = appointmentOf(employee, distribution.appointment);
  if (!appointment) {
    yield {
      columns: ['appointment'],
      cause: `${name} belongs to appointment ${distribution.appointment}, which the employee does not have`,
      remedy: 'import an appointment before its distributions, and delete it after them',
    };
    return;
  }
  // A distribution without an end stops with its appointment.
  const tooLate = appointment.end !== undefined && (distribution.end ?? distribution.begin) > appointment.end;
  if (distribution.begin < appointment.begin || tooLate)
    yield {
      columns: tooLate ? ['end', 'begin', 'appointment'] : ['begin', 'appointment'],
      cause: `${name} (${spanText(distribution)}) is outside appointment ${appointment.appointment} (${spanText(appointment)})`,
      remedy: 'widen the appointment first, or narrow the distribution first',
    };
}

/** What is wrong within one record, whatever the control tables say. */
export function* inconsistenciesOf(employee: Employee): Iterable<Inconsistency> {
  const { hireDate, separationDate, birthDate } = employee.elements;
  if (separationDate !== undefined && separationDate < hireDate)
    yield {
      columns: ['separation_date', 'hire_date'],
      cause: `separation on ${separationDate} is before hire on ${hireDate}`,
      remedy: 'correct one of the two dates; for a rehire, clear separation_date with *',
    };
  if (birthDate !== undefined && birthDate > hireDate)
    yield {
      columns: ['birth_date', 'hire_date'],
      cause: `birth on ${birthDate} is after hire on ${hireDate}`,
      remedy: 'correct one of the two dates',
    };
  for (const line of employee.appointments) yield* ofLine(line, `appointment ${line.appointment}`, APPOINTMENT_COLUMNS);
  for (const line of employee.distributions) {
    yield* ofLine(line, `distribution ${line.distribution}`, DISTRIBUTION_COLUMNS);
    yield* ofPlacement(employee, line);
  }
}
