import type { TouchedPerson } from '../../domain/records/access/proposals.js';
import { schedulesEver } from '../../domain/records/employee/dated.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { appointmentOf, distributionOf } from '../../domain/records/employee/record.js';
import type { Entry, EventType } from '../../domain/records/log/events.js';
import { employeeIdIn, employeeIdOf } from '../../domain/records/log/subjects.js';
import { ALWAYS, addDays, IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier, groupBy } from '../../domain/values/collections.js';
import { edb } from '../../projections/edb.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import type { View } from './view.js';

/** What one request does to one employee. */
export interface Affected {
  readonly employeeId: EmployeeId;
  readonly entries: readonly Entry[];
  readonly before: Employee | undefined;
  readonly after: Employee | undefined;
}

/** The ledger adds these by itself, and nobody asks for them. */
const BOOKKEEPING: readonly EventType[] = ['RetroReviewed', 'RetroExposed', 'ReissuePassedOver', 'HoldPlaced'];

export function affectedBy(entries: readonly Entry[], view: View): Affected[] {
  const asked = entries.filter(({ subject, type }) => employeeIdIn(subject) && !BOOKKEEPING.includes(type));
  return Array.from(
    groupBy(asked, ({ subject }) => subject),
    ([subject, own]) => {
      const before = view.state<Employee | null>(edb, subject);
      const after = foldPart<Employee | null>(edb, WHOLE, own, before);
      return {
        employeeId: employeeIdOf(subject),
        entries: own,
        before: before ?? undefined,
        after: after ?? undefined,
      };
    },
  );
}

const NO_PAY_IN = ['name', 'address', 'address2', 'city', 'state', 'zip'];

/** The first day whose pay an entry changes. Where that cannot be told, it is the earliest. */
function firstDayOf({ type, data }: Entry, before: Employee | undefined): IsoDate | undefined {
  if (!('fields' in data)) return ALWAYS;
  const fields = data.fields as Readonly<Record<string, unknown>>;
  const names = Object.keys(fields);
  if (type === 'EmployeeChanged' && names.every((name) => NO_PAY_IN.includes(name))) return undefined;
  if (type === 'EmployeeHired' && IsoDate.is(fields.hireDate)) return fields.hireDate;
  if ('effective' in data && data.effective) return data.effective;
  if (type !== 'DistributionSet' && type !== 'AppointmentSet') return ALWAYS;
  const old =
    before &&
    (type === 'DistributionSet' ? distributionOf(before, data.distribution) : appointmentOf(before, data.appointment));
  if (!old) return IsoDate.is(fields.begin) ? fields.begin : ALWAYS;
  const [end] = [fields.end, old.end].filter(IsoDate.is).sort();
  return names.join() === 'end' && end ? addDays(end, 1) : earlier(old.begin, [fields.begin].find(IsoDate.is));
}

export function personOf({ employeeId, entries, before, after }: Affected): TouchedPerson {
  const record = after ?? before;
  const bearsOn: Record<string, IsoDate> = {};
  for (const entry of entries) {
    const isTime = entry.type === 'TransactionEntered';
    const from = isTime ? entry.data.periodEnd : firstDayOf(entry, before);
    const cycles = isTime ? [entry.data.cycle] : [before, after].flatMap((each) => (each ? schedulesEver(each) : []));
    if (from) for (const cycle of cycles) bearsOn[cycle] = earlier(from, bearsOn[cycle]);
  }
  return { employeeId, homeDept: record?.elements.homeDept ?? '', bearsOn };
}
