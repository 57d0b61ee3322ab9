import type { Employee } from '../../../domain/records/employee/record.js';
import type { Entry } from '../../../domain/records/log/events.js';
import type { Subject } from '../../../domain/records/log/subjects.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { payPeriods } from '../../../projections/par-history.js';
import type { Projection } from '../../../projections/projection.js';
import { ucrs } from '../../../projections/ucrs.js';
import type { QueryContext } from '../declarations.js';
import { inChunks } from '../long-results.js';
import type { Parts, View } from '../view.js';

export type Paid = Entry<'EmployeePaid'>;

export interface Person {
  readonly employeeId: EmployeeId;
  readonly subject: Subject;
  readonly employee: Employee;
  /** The view, with this person's cells at hand. */
  readonly view: View;
}

export type Reading = Pick<QueryContext, 'view' | 'progress'> & {
  readonly employeeId?: EmployeeId | undefined;
  /** Only these, in this order. */
  readonly among?: readonly EmployeeId[];
};

const BATCH = 32;

export function* batchesOf(
  { view, progress, employeeId, among }: Reading,
  everyone: () => EmployeeId[],
): Iterable<[EmployeeId[], View]> {
  const ids = among ?? (employeeId === undefined ? everyone() : [employeeId]);
  for (const [index, batch] of inChunks(ids, BATCH).entries()) {
    yield [batch, view.ahead(batch.map(employeeSubject))];
    progress('Reading', index * BATCH + batch.length, ids.length);
  }
}

export function personIn(view: View, employeeId: EmployeeId): Person[] {
  const employee = view.employee(employeeId);
  return employee ? [{ employeeId, subject: employeeSubject(employeeId), employee, view }] : [];
}

/** Everyone on the EDB in order of id, or those who have ever had one part of a projection. */
export function* people(reading: Reading, projection?: Projection<unknown>, part?: string): Iterable<Person> {
  for (const [batch, view] of batchesOf(reading, () => reading.view.employeeIds(projection, part)))
    yield* batch.flatMap((employeeId) => personIn(view, employeeId));
}

/** The parts of PAR history for the periods that end between two days. */
export const periodsEnding = (view: View, from: IsoDate, through: IsoDate): Parts =>
  view.partsOf(payPeriods).flatMap((end) => (end >= from && end <= through ? [[payPeriods, end] as const] : []));

/** Everyone who has any of these parts, in order of id. */
export const whoseParts = (view: View, parts: Parts): EmployeeId[] =>
  [...new Set(parts.flatMap((part) => view.employeeIds(...part)))].sort();

/** Each person with the PARs that touched any of these parts and are wanted, if there are any. */
export function* paysTouching(
  reading: Reading,
  parts: Parts,
  wanted: (paid: Paid) => boolean,
): Iterable<Person & { readonly pays: readonly Paid[] }> {
  for (const [batch, view] of batchesOf(reading, () => whoseParts(reading.view, parts))) {
    const found = batch.map((id) => ({
      id,
      pays: view.entriesWithin(employeeSubject(id), parts, 'EmployeePaid').filter(wanted),
    }));
    yield* found.flatMap(({ id, pays }) =>
      pays.length > 0 ? personIn(view, id).map((person) => ({ ...person, pays })) : [],
    );
  }
}

/** A check date selects the payments of that day. A month also has the corrections that were made in it. */
export function paysIn(reading: Reading, period: string): ReturnType<typeof paysTouching> {
  const month = period.slice(0, 7);
  const isWanted = ({ data }: Paid): boolean =>
    data.ucrs.month === month && (period === month || data.checkDate === period);
  return paysTouching(reading, [[ucrs, month]], isWanted);
}
