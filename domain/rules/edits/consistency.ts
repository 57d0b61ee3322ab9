import {
  BANK_COLUMNS,
  COVERAGE_COLUMNS,
  DEPENDENT_COLUMNS,
  FSA_COLUMNS,
} from '../../records/employee/benefit-columns.js';
import { employmentsOf } from '../../records/employee/employment.js';
import {
  ABSENCE_COLUMNS,
  APPOINTMENT_COLUMNS,
  DEDUCTION_COLUMNS,
  DISTRIBUTION_COLUMNS,
} from '../../records/employee/line-columns.js';
import { ORDER_COLUMNS } from '../../records/employee/order-columns.js';
import { appointmentOf, type Distribution, distributionOf, type Employee } from '../../records/employee/record.js';
import { PLAN_TYPES } from '../../records/tables/benefit-plans.js';
import type { Span } from '../../values/calendar/dates.js';
import { overlaps, spanText } from '../../values/calendar/dates.js';
import { derived } from '../../values/collections.js';
import { type Columns, fieldOf, listed } from '../../values/fields/columns.js';
import type { Complaint } from '../../values/refusal.js';

export interface Inconsistency extends Complaint {
  /** The columns that could be at fault, the likeliest first. */
  readonly columns: readonly string[];
}

const neededIn = derived((columns: Columns) => listed(columns).filter(({ column }) => column.always));
const BEGIN_TO_END = [['begin', 'end']] as const;

/** `spans` are the pairs of columns that hold a first and a last day. */
function ofLine(
  found: Inconsistency[],
  line: Readonly<Record<string, unknown>>,
  name: string,
  columns: Columns,
  spans: readonly (readonly [string, string])[] = BEGIN_TO_END,
): void {
  for (const { name: missing, field } of neededIn(columns))
    if (!(field in line))
      found.push({
        columns: ['delete'],
        cause: `${name} has no ${missing}`,
        remedy: 'keep the row that later entries build on',
      });
  for (const [first, last] of spans) {
    const [begin, end] = [line[fieldOf(first)], line[fieldOf(last)]];
    if (begin && end && end < begin)
      found.push({
        columns: [last, first],
        cause: `${name} ends on ${end}, before it begins on ${begin}`,
        remedy: 'correct one of the two dates',
      });
  }
}

const EFFECTIVE = [['effective', 'end']] as const;
const DEPENDENT_SPANS = PLAN_TYPES.map((type) => [`${type}_begin`, `${type}_end`] as const);

function ofBenefits(
  found: Inconsistency[],
  { coverage = [], dependents = [], fsaElections = [], bankAccount }: Employee,
): void {
  for (const line of coverage) {
    ofLine(found, line, `${line.planType} coverage`, COVERAGE_COLUMNS, EFFECTIVE);
    if (line.futureEffective === undefined ? line.futurePlan : line.futureEffective <= line.effective)
      found.push({
        columns: ['future_effective', 'effective', 'future_plan'],
        cause: `the future ${line.planType} enrolment needs a date after ${line.effective}`,
        remedy: 'give one, or clear future_effective and future_plan with *',
      });
  }
  for (const line of dependents) ofLine(found, line, `dependent ${line.dependent}`, DEPENDENT_COLUMNS, DEPENDENT_SPANS);
  for (const line of fsaElections) {
    ofLine(found, line, `the ${line.year} ${line.plan} election`, FSA_COLUMNS, EFFECTIVE);
    if (line.effective?.startsWith(line.year) === false)
      found.push({
        columns: ['effective'],
        cause: `the election is for ${line.year}`,
        remedy: 'give a date in that year',
      });
  }
  if (bankAccount) ofLine(found, bankAccount, 'the bank account', BANK_COLUMNS, []);
}

function ofPlacement(found: Inconsistency[], employee: Employee, distribution: Distribution): void {
  const name = `distribution ${distribution.distribution}`;
  const appointment = appointmentOf(employee, distribution.appointment);
  if (!appointment) {
    found.push({
      columns: ['appointment'],
      cause: `${name} belongs to appointment ${distribution.appointment}, which the employee does not have`,
      remedy: 'import an appointment before its distributions, and delete it after them',
    });
    return;
  }
  // A distribution without an end stops with its appointment.
  const tooLate = appointment.end !== undefined && (distribution.end ?? distribution.begin) > appointment.end;
  if (distribution.begin < appointment.begin || tooLate)
    found.push({
      columns: tooLate ? ['end', 'begin', 'appointment'] : ['begin', 'appointment'],
      cause: `${name} (${spanText(distribution)}) is outside appointment ${appointment.appointment} (${spanText(appointment)})`,
      remedy: 'widen the appointment first, or narrow the distribution first',
    });
}

/** The first two in a row that have a day in common. */
function overlapping(spans: readonly Span[]): Span[] | undefined {
  const at = spans.findIndex(({ begin }, at) => at > 0 && (spans[at - 1]?.end ?? '~') >= begin);
  return at < 0 ? undefined : spans.slice(at - 1, at + 1);
}

function ofCareer(found: Inconsistency[], employee: Employee): void {
  const employments = overlapping(employmentsOf(employee));
  if (employments)
    found.push({
      columns: ['hire_date', 'separation_date'],
      cause: `the employments ${employments.map(spanText).join(' and ')} overlap`,
      remedy: 'give a hire date after the separation, or correct the separation first',
    });
  const { absences = [] } = employee;
  for (const line of absences) ofLine(found, line, `the absence from ${line.begin}`, ABSENCE_COLUMNS);
  const away = overlapping(absences);
  if (away)
    found.push({
      columns: ['end', 'begin'],
      cause: `the absences ${away.map(spanText).join(' and ')} overlap`,
      remedy: 'end the first before the second begins; to move a beginning, delete the absence first',
    });
  for (const line of employee.orders ?? []) ofLine(found, line, `order ${line.order}`, ORDER_COLUMNS);
  for (const line of employee.deductions) ofLine(found, line, `GTN ${line.gtn}`, DEDUCTION_COLUMNS);
  for (const line of employee.distributions) {
    const carried = distributionOf(employee, line.carriesOn);
    if (carried && carried.appointment === line.appointment && overlaps(carried, line))
      found.push({
        columns: ['end', 'begin'],
        cause: `distribution ${carried.distribution} (${spanText(carried)}) is carried on by ${line.distribution} (${spanText(line)}), so their common days would be paid twice`,
        remedy: `to move the end of the job, change distribution ${line.distribution}`,
      });
  }
}

/** What is wrong within one record, whatever the control tables say. */
export function inconsistenciesOf(employee: Employee): Inconsistency[] {
  const found: Inconsistency[] = [];
  const { hireDate, separationDate, birthDate } = employee.elements;
  if (separationDate !== undefined && separationDate < hireDate)
    found.push({
      columns: ['separation_date', 'hire_date'],
      cause: `separation on ${separationDate} is before hire on ${hireDate}`,
      remedy: 'correct one of the two dates',
    });
  if (birthDate !== undefined && birthDate > hireDate)
    found.push({
      columns: ['birth_date', 'hire_date'],
      cause: `birth on ${birthDate} is after hire on ${hireDate}`,
      remedy: 'correct one of the two dates',
    });
  for (const line of employee.appointments) ofLine(found, line, `appointment ${line.appointment}`, APPOINTMENT_COLUMNS);
  for (const line of employee.distributions) {
    ofLine(found, line, `distribution ${line.distribution}`, DISTRIBUTION_COLUMNS);
    ofPlacement(found, employee, line);
  }
  ofCareer(found, employee);
  ofBenefits(found, employee);
  return found;
}
