import { employmentsOf } from '../../records/employee/employment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import { appointmentOf, distributionOf } from '../../records/employee/record.js';
import { APPOINTMENT_TERMS, EMPLOYEE_TERMS } from '../../records/employee/timelines.js';
import type { Span } from '../../values/calendar/dates.js';
import { ALWAYS, type IsoDate, without } from '../../values/calendar/dates.js';
import { earlier, later } from '../../values/collections.js';

const DISTRIBUTION_TERMS = ['appointment', 'dos', 'rate', 'ratePer', 'percent'];

/** The first day that is in one set of spans and not in the other. */
const firstDifference = (before: readonly Span[], after: readonly Span[]): IsoDate | undefined =>
  [...before.flatMap((span) => without(span, after)), ...after.flatMap((span) => without(span, before))]
    .map(({ begin }) => begin)
    .sort()[0];

/** The first day on which two versions of a line could pay differently. */
function firstChange(
  before: Span | undefined,
  after: Span | undefined,
  termsFrom: IsoDate | undefined,
): IsoDate | undefined {
  if (!before || !after) return (before ?? after)?.begin;
  const days = firstDifference([before], [after]);
  return termsFrom ? earlier(later(termsFrom, earlier(before.begin, after.begin)), days) : days;
}

export function firstDayAffected({ type, data }: EdbEvent, before: Employee, after: Employee): IsoDate | undefined {
  const from = (terms: readonly string[]): IsoDate | undefined =>
    'fields' in data && terms.some((term) => term in data.fields)
      ? ('effective' in data && data.effective) || ALWAYS
      : undefined;
  switch (type) {
    case 'EmployeeChanged': {
      const [terms, days] = [from(EMPLOYEE_TERMS), firstDifference(employmentsOf(before), employmentsOf(after))];
      return terms ? earlier(terms, days) : days;
    }
    case 'DistributionSet':
    case 'DistributionDeleted':
      return firstChange(
        distributionOf(before, data.distribution),
        distributionOf(after, data.distribution),
        from(DISTRIBUTION_TERMS),
      );
    case 'AppointmentSet': {
      const was = appointmentOf(before, data.appointment);
      // A new appointment pays nothing until it has a distribution.
      return was && firstChange(was, appointmentOf(after, data.appointment), from(APPOINTMENT_TERMS));
    }
    case 'AbsenceSet':
    case 'AbsenceDeleted': {
      const [was, now] = [before, after].map(({ absences }) => absences?.find(({ begin }) => begin === data.begin));
      return firstChange(was, now, from(['percentPaid']));
    }
    default:
      return undefined;
  }
}

/**
 * Marks an EDB event that reaches back into periods that were paid or computed, so that retro looks at this employee and
 * no others. An inserted one is judged on an old record, whose dates may have moved since, so it reaches back all the way.
 */
export function markedIfBackdated<Event extends EdbEvent>(
  event: Event,
  before: Employee | undefined,
  after: Employee,
  closedThrough: () => IsoDate | undefined,
  inserted = false,
): Event {
  const from = before && firstDayAffected(event, before, after);
  const through = from && closedThrough();
  if (!from || !through || from > through) return event;
  return { ...event, data: { ...event.data, retroFrom: inserted ? ALWAYS : from } };
}
