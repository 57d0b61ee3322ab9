import { appointmentOf, distributionOf, type Employee, employmentOf } from '../../records/employee/record.js';
import type { LedgerEvent } from '../../records/log/events.js';
import { addDays, dateOf, type IsoDate } from '../../values/calendar/dates.js';
import { earlier } from '../../values/collections.js';

type Dated = { readonly begin: IsoDate; readonly end?: IsoDate | undefined };

const ALWAYS = dateOf(1900, 1, 1);
const DISTRIBUTION_TERMS = ['appointment', 'dos', 'rate', 'percent'];
const APPOINTMENT_TERMS = ['rateCode', 'timeCode', 'withoutSalary'];

/** The first day on which two versions of a line could pay differently. */
function firstDifference(
  before: Dated | undefined,
  after: Dated | undefined,
  termsChanged: boolean,
): IsoDate | undefined {
  if (!before || !after) return (before ?? after)?.begin;
  if (termsChanged || before.begin !== after.begin) return earlier(before.begin, after.begin);
  if (before.end === after.end) return undefined;
  const lastCommonDay = before.end ? earlier(before.end, after.end) : after.end;
  return lastCommonDay && addDays(lastCommonDay, 1);
}

function firstDayAffected({ type, data }: LedgerEvent, before: Employee, after: Employee): IsoDate | undefined {
  const changes = (terms: readonly string[]): boolean => 'fields' in data && terms.some((term) => term in data.fields);
  if (type === 'EmployeeChanged') return firstDifference(employmentOf(before), employmentOf(after), false);
  if (type === 'DistributionSet' || type === 'DistributionDeleted')
    return firstDifference(
      distributionOf(before, data.distribution),
      distributionOf(after, data.distribution),
      changes(DISTRIBUTION_TERMS),
    );
  // A new appointment pays nothing until it has a distribution.
  if (type !== 'AppointmentSet' || !appointmentOf(before, data.appointment)) return undefined;
  return firstDifference(
    appointmentOf(before, data.appointment),
    appointmentOf(after, data.appointment),
    changes(APPOINTMENT_TERMS),
  );
}

/**
 * Marks an EDB event that reaches back into paid periods, so that retro looks at this employee and no others.
 * An inserted one is judged on an old record, whose dates may have moved since, so it reaches back all the way.
 */
export function markedIfBackdated<Event extends LedgerEvent>(
  event: Event,
  before: Employee | undefined,
  after: Employee,
  paidThrough: () => IsoDate | undefined,
  inserted = false,
): Event {
  const from = before && firstDayAffected(event, before, after);
  const through = from && paidThrough();
  if (!from || !through || from > through) return event;
  return { ...event, data: { ...event.data, retroFrom: inserted ? ALWAYS : from } };
}
