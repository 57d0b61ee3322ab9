import { employeeAfter } from '../../../../domain/records/employee/apply.js';
import {
  appointmentOf,
  type Distribution,
  distributionOf,
  type Employee,
} from '../../../../domain/records/employee/record.js';
import type { Entry } from '../../../../domain/records/log/events.js';
import { employeeIdOf, type Subject } from '../../../../domain/records/log/subjects.js';
import { ratesOf } from '../../../../domain/rules/earnings/rates.js';
import { annualOf, type Rate, rateText } from '../../../../domain/values/calendar/rate-units.js';
import type { EmployeeId } from '../../../../domain/values/codecs.js';
import { byText, groupBy } from '../../../../domain/values/collections.js';
import { isPositive } from '../../../../domain/values/decimal.js';
import { isOver, percentChange } from '../evidence/percent.js';
import { RATE_TYPES, withUnevenRates } from '../evidence/rate-spread.js';
import type { AuditTest, Found, Scope } from '../evidence/scope.js';

/** The record after each commit that bears on its rates. */
interface Version {
  readonly record: Employee;
  readonly entries: readonly Entry[];
}

function versionsOf(employeeId: EmployeeId, scope: Scope): Version[] {
  const entries = scope.entriesOf(employeeId, [...RATE_TYPES, 'AppointmentDeleted', 'DistributionDeleted']);
  let record: Employee | undefined;
  return Array.from(groupBy(entries, ({ enteredAt, recordedAt }) => enteredAt + recordedAt).values(), (own) => {
    for (const entry of own) record = employeeAfter(record, entry, entry.position);
    return { record: record as Employee, entries: own };
  });
}

/** The line that a new one takes the place of, which may have been deleted. A second job beside the first has none. */
function forerunnerOf(
  line: Distribution,
  versions: readonly Version[],
  last: Employee,
): [Employee, Distribution] | undefined {
  const known = new Map<string, [Employee, Distribution]>();
  const [current] = versions.slice(-1);
  for (const { record } of versions)
    for (const each of record.distributions)
      if (each.distribution !== line.distribution || record !== current?.record)
        known.set(each.distribution, [record, each]);
  const isReplaced = ([, old]: [Employee, Distribution]): boolean => {
    if (old.distribution === line.distribution) return true;
    const standing = distributionOf(last, old.distribution);
    if (old.dos !== line.dos) return false;
    if (!standing) return true;
    const ends = [standing.end, appointmentOf(last, standing.appointment)?.end];
    return (
      old.begin < line.begin && (old.appointment === line.appointment || ends.some((end) => end && end <= line.begin))
    );
  };
  const rank = ([, old]: [Employee, Distribution]): string =>
    [
      old.distribution === (line.carriesOn ?? line.distribution),
      old.appointment === line.appointment,
      old.begin,
    ].join();
  return [...known.values()].filter(isReplaced).sort(byText(rank)).at(-1);
}

function* findingsOf(employeeId: EmployeeId, scope: Scope): Iterable<Found> {
  const { tables } = scope.view;
  const versions = versionsOf(employeeId, scope);
  const last = versions.at(-1)?.record;
  for (const [at, { record, entries }] of versions.entries())
    for (const line of record.distributions) {
      const sets = (entry: Entry, number: string): boolean =>
        entry.type === 'DistributionSet' &&
        entry.data.distribution === number &&
        ('rate' in entry.data.fields || 'ratePer' in entry.data.fields);
      const own = entries.filter((entry) => sets(entry, line.distribution));
      if (!last || own.length === 0 || tables('dos').get(line.dos)?.negative === 'Y') continue;
      const before = versions[at - 1]?.record;
      const was = before && distributionOf(before, line.distribution);
      const [oldRecord, oldLine] = was ? [before, was] : (forerunnerOf(line, versions.slice(0, at + 1), last) ?? []);
      const known = oldRecord && oldLine ? ratesOf(oldRecord, oldLine, tables) : [];
      const rate = ratesOf(record, line, tables).findLast(
        ({ rate, per }) => !known.some((each) => each.rate === rate && each.per === per),
      );
      const old: Rate | undefined = known.at(-1);
      if (!rate || !old || !oldLine || !isPositive(annualOf(old))) continue;
      const [from, to] = [annualOf(old), annualOf(rate)];
      if (to.lt(from) || !isOver(from, to, scope.thresholds.percent)) continue;
      const earlier = versions.slice(0, was ? at : at + 1).flatMap((version) => version.entries);
      yield {
        employeeId,
        severity: 'medium',
        detail: `${own[0]?.actor} set distribution ${line.distribution} to ${rateText(rate)} from ${rateText(old)}: ${percentChange(from, to)}`,
        entries: own,
        context: earlier.filter((entry) => !own.includes(entry) && sets(entry, oldLine.distribution)).slice(-1),
      };
    }
}

/** A rate that rises sharply over the one that it replaces. Rates are compared as annual amounts. */
export const rateJump: AuditTest = {
  *find(scope) {
    const touched = new Set<Subject>();
    const holding = { anyOf: ['"rate'], unless: [] };
    for (const { subject } of scope.entered({ types: ['DistributionSet'], holding })) touched.add(subject);
    for (const subject of withUnevenRates(touched, scope)) yield* findingsOf(employeeIdOf(subject), scope);
  },
};
