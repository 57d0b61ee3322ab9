import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { YearToDate } from '../../../domain/records/pay/balances.js';
import type { Par } from '../../../domain/records/pay/par.js';
import { rowsOf } from '../../../domain/records/tables/tables.js';
import type { EmployeeYear } from '../../../domain/rules/tax/fica-adjustment.js';
import type { W2Boxes } from '../../../domain/rules/tax/w2.js';
import { hasAmounts, w2BoxesUnder } from '../../../domain/rules/tax/w2.js';
import { yearToDate } from '../../../projections/balances.js';
import { paymentMarks } from '../../../projections/payment-marks.js';
import type { View } from '../view.js';
import type { Person, Reading } from './pays.js';
import { people } from './pays.js';

export type PersonYear = Person & EmployeeYear;

export const parsOfYear = ({ view, subject }: Person, year: string): Par[] =>
  view
    .entriesWithin(subject, [[yearToDate, year]], 'EmployeePaid')
    .flatMap(({ data }) => (data.taxYear === year ? data : []));

/** Everyone with pay or an opening balance in a tax year. */
export function* yearsIn(reading: Reading, year: string): Iterable<PersonYear> {
  for (const person of people(reading, yearToDate, year)) {
    const { openings } = person.view.state<YearToDate>(yearToDate, person.subject, year);
    yield { ...person, pars: parsOfYear(person, year), openings };
  }
}

/** Whether anyone has anything in the year. An empty one needs no table. */
export const hasYear = (view: View, year: string): boolean =>
  view.employeeIds(yearToDate, year).some((id) => view.has(yearToDate, employeeSubject(id), year));

/** Gives a person's W-2, though it be all zeros. */
export function w2Reader(view: View, year: string): (person: Person) => W2Boxes {
  const boxesOf = w2BoxesUnder(rowsOf(view.tables, 'gtn'));
  return (person) => {
    const hasCorrections = person.view.has(paymentMarks, person.subject);
    const late = hasCorrections ? parsOfYear(person, year).filter(({ laterYear }) => laterYear) : [];
    return boxesOf(person.view.state<YearToDate>(yearToDate, person.subject, year), late);
  };
}

/** Everyone who gets a W-2. */
export function* w2sIn(reading: Reading, year: string): Iterable<[Person, W2Boxes]> {
  const boxesOf = w2Reader(reading.view, year);
  for (const person of people(reading, yearToDate, year)) {
    const boxes = boxesOf(person);
    if (hasAmounts(boxes)) yield [person, boxes];
  }
}
