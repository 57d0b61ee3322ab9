import type { Days, Span } from '../../values/calendar/dates.js';
import { type IsoDate, overlaps, within } from '../../values/calendar/dates.js';
import { earlier } from '../../values/collections.js';
import type { Absence, Employee } from './record.js';

/** Every span of employment, oldest first. The elements hold the latest. */
export const employmentsOf = ({ elements, formerEmployment = [] }: Employee): Span[] => [
  ...formerEmployment,
  { begin: elements.hireDate, end: elements.separationDate },
];

/** The one answer to "employed?": on any of these days. */
export const isEmployed = (employee: Employee, days: Span): boolean =>
  employmentsOf(employee).some((span) => overlaps(span, days));

/** The last span to have begun by a day. */
export const employmentBy = (employee: Employee, date: IsoDate): Span | undefined =>
  employmentsOf(employee).findLast(({ begin }) => begin <= date);

/** The record without the spans that begin after a day, so that its elements hold the span of that time. */
export function withEmploymentBy(employee: Employee, date: IsoDate): Employee {
  const { elements, formerEmployment = [] } = employee;
  if (elements.hireDate <= date) return employee;
  const begun = formerEmployment.filter(({ begin }, at) => at === 0 || begin <= date);
  const span = begun.at(-1);
  if (!span) return employee;
  return {
    ...employee,
    elements: { ...elements, hireDate: span.begin, separationDate: span.end },
    formerEmployment: begun.slice(0, -1),
  };
}

export const employedDays = (employee: Employee, days: Days): Days[] =>
  employmentsOf(employee).flatMap((span) => (overlaps(span, days) ? within(days, span) : []));

export const absencesIn = ({ absences = [] }: Employee, days: Span): Absence[] =>
  absences.filter((absence) => overlaps(absence, days));

type Employment = Pick<Employee, 'formerEmployment' | 'replaced'> & {
  readonly hireDate: IsoDate;
  readonly separationDate: IsoDate | undefined;
};

/**
 * A hire date after a separation opens a new span, and any other corrects the latest. The two forms of a rehire may
 * come in either order, so a date that was cleared or moved is remembered.
 */
export function employmentAfter(
  { elements: was, formerEmployment = [], replaced: before = {} }: Employee,
  changes: { readonly hireDate?: IsoDate; readonly separationDate?: IsoDate | null },
): Employment {
  const hireDate = changes.hireDate ?? was.hireDate;
  const recorded = was.separationDate ?? before.separationDate;
  const given = changes.separationDate;
  let [former, replaced] = [formerEmployment, before];
  let standing = given === null ? undefined : was.separationDate;

  if (hireDate === was.hireDate)
    replaced = { ...before, separationDate: given === null ? recorded : given ? undefined : before.separationDate };
  else if (recorded && hireDate > recorded)
    [former, replaced, standing] = [[...former, { begin: was.hireDate, end: recorded }], {}, undefined];
  else {
    former = former.filter(({ begin }) => begin < hireDate);
    const first = earlier(was.hireDate, before.hireDate);
    replaced = first < hireDate && (former.at(-1)?.end ?? '') < first ? { hireDate: first } : {};
  }

  let separationDate = given ?? standing;
  // A separation before the latest hire ends the span that it lies in.
  if (given && given < hireDate) {
    const at = former.findLastIndex(({ begin }) => begin <= given);
    const begin = former[at]?.begin;
    const opened = replaced.hireDate !== undefined && replaced.hireDate <= given ? replaced.hireDate : undefined;
    if (opened) [former, replaced, separationDate] = [[...former, { begin: opened, end: given }], {}, standing];
    else if (begin) [former, separationDate] = [former.with(at, { begin, end: given }), standing];
  }
  return {
    hireDate,
    separationDate,
    formerEmployment: former.length > 0 ? former : undefined,
    replaced: replaced.hireDate || replaced.separationDate ? replaced : undefined,
  };
}

/** Whether the span that had last begun by a day had also ended by then. */
export const hasLeftBy = (employee: Employee, date: IsoDate): boolean =>
  (employmentBy(employee, date)?.end ?? '~') <= date;
