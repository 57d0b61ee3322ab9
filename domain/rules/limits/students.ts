import { appointmentOf, type Distribution, type Employee, isInEffect } from '../../records/employee/record.js';
import type { Tables } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { type Decimal, dec, sum } from '../../values/decimal.js';

const REGISTERED = ['3', '4', '6', '7'];
const CASUAL_RESTRICTED = '4';
const FULL_WEEK = '40';
const LEAST_HOURS_FOR_457B = '20';

/** What the employee works on `date`; if nothing, then in the next job, or else the last. */
function workAround(employee: Employee, date: IsoDate, tables: Tables): Distribution[] {
  const work = employee.distributions.filter(({ dos }) => tables('dos').get(dos)?.countsAsTime === 'Y');
  const on = (day: IsoDate): Distribution[] =>
    work.filter((line) => isInEffect(employee, line, { begin: day, end: day }));
  const begins = work.map(({ begin }) => begin).sort();
  const day = on(date).length > 0 ? date : (begins.find((begin) => begin > date) ?? begins.at(-1));
  return day === undefined ? [] : on(day);
}

/** The weekly hours of a student who works too few of them to join the 457(b). */
export function studentHoursBarring457b(employee: Employee, date: IsoDate, tables: Tables): Decimal | undefined {
  const work = workAround(employee, date, tables);
  const appointments =
    work.length > 0 ? work.map((line) => appointmentOf(employee, line.appointment)) : employee.appointments;
  const isStudent =
    REGISTERED.includes(employee.elements.studentStatus ?? '') ||
    (appointments.length > 0 && appointments.every((appointment) => appointment?.type === CASUAL_RESTRICTED));
  const hours = sum(work, ({ percent }) => dec(percent)).times(FULL_WEEK);
  return isStudent && hours.lt(LEAST_HOURS_FOR_457B) ? hours : undefined;
}
