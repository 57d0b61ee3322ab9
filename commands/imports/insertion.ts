import type { Employee } from '../../domain/records/employee/record.js';
import { type Entry, inKeyOrder } from '../../domain/records/log/events.js';
import type { Par } from '../../domain/records/pay/par.js';
import { inconsistenciesOf } from '../../domain/rules/edits/consistency.js';
import { type Instant, localTime } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Complaint } from '../../domain/values/refusal.js';
import { edb } from '../../projections/edb.js';
import { differences, type FieldChange } from '../../projections/field-changes.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import { referenceTo } from '../core/entry-reference.js';
import { masked, maskWhole } from '../core/masking.js';
import type { Review, ReviewedField } from './result.js';

export const merged = (history: readonly Entry[], added: readonly Entry[]): Entry[] =>
  [...history, ...added].sort(inKeyOrder);

export const through = (entries: readonly Entry[], stamp: Instant): Entry[] =>
  entries.filter(({ enteredAt }) => enteredAt <= stamp);

/** Whether a PAR read or moved the balance that an entry sets. */
function usesBalanceOf({ type, data }: Entry, par: Par): boolean {
  if (type === 'DeductionSet')
    return data.fields.balance !== undefined && par.deductions.some(({ gtn }) => gtn === data.gtn);
  if (type !== 'OpeningBalanceSet') return false;
  if (data.year === undefined) return par.leave.some(({ balance }) => balance === data.balance);
  return data.year === (data.balance === 'plan_year' ? par.planYear : par.taxYear);
}

export function balanceUsedSince(inserted: Entry, history: readonly Entry[], zone: string): Complaint | undefined {
  for (const entry of history)
    if (entry.type === 'EmployeePaid' && entry.enteredAt > inserted.enteredAt && usesBalanceOf(inserted, entry.data))
      return {
        cause: `PAR ${entry.data.controlNumber}, entered ${localTime(entry.enteredAt, zone)}, has since used this balance`,
        remedy: 'enter the correction without --insert, with a current stamp',
      };
  return undefined;
}

/** A number that the ledger found free at the stamp may have been taken since, and the two lines would become one. */
export function numberUsedSince(inserted: Entry, history: readonly Entry[], zone: string): Complaint | undefined {
  if (inserted.type !== 'DistributionSet') return undefined;
  const { distribution, fields } = inserted.data;
  if (!fields.dos || !(fields.carriesOn || fields.reduces)) return undefined;
  const later = history.find(
    ({ type, data, enteredAt }) =>
      type === 'DistributionSet' &&
      enteredAt > inserted.enteredAt &&
      data.distribution === distribution &&
      data.fields.dos,
  );
  return (
    later && {
      cause: `this would begin distribution ${distribution}, a number that the entry of ${localTime(later.enteredAt, zone)} has since taken`,
      remedy: 'enter it without --insert, with a current stamp; effective still dates it',
    }
  );
}

/** The first later entry after which the record, with the insertions, would not hold together. */
export function laterStateBroken(
  history: readonly Entry[],
  added: readonly Entry[],
  zone: string,
): Complaint | undefined {
  const entries = merged(history, added);
  const from = entries.findIndex((entry) => added.includes(entry));
  let employee = foldPart<Employee | null>(edb, WHOLE, entries.slice(0, from));
  for (const [index, entry] of entries.slice(from).entries()) {
    employee = foldPart<Employee | null>(edb, WHOLE, [entry], employee);
    // No as-of can show a state between two entries with one stamp.
    if (!employee || entries[from + index + 1]?.enteredAt === entry.enteredAt) continue;
    for (const { cause } of inconsistenciesOf(employee))
      return {
        cause: `once the later ${entry.type} of ${localTime(entry.enteredAt, zone)} applies, ${cause}`,
        remedy: 'change what is inserted, or correct the record with a current stamp',
      };
  }
  return undefined;
}

const reviewed = ({ field, before, after }: FieldChange): ReviewedField => ({
  field,
  before: masked(before, field, maskWhole),
  after: masked(after, field, maskWhole),
});

/** One review for each stamp that falls before an entry. */
export function reviewsOf(employeeId: EmployeeId, history: readonly Entry[], added: readonly Entry[]): Review[] {
  const stamps = [...new Set(added.map(({ enteredAt }) => enteredAt))];
  return stamps.flatMap((stamp) => {
    const next = history.find(({ enteredAt }) => enteredAt > stamp);
    if (!next) return [];
    const previous = through(history, stamp).at(-1);
    const without = merged(
      history,
      added.filter(({ enteredAt }) => enteredAt !== stamp),
    );
    const all = merged(history, added);
    return {
      employeeId,
      enteredAt: stamp,
      previousEntry: previous ? referenceTo(previous) : null,
      nextEntry: referenceTo(next),
      atStamp: differences(through(without, stamp), through(all, stamp)).map(reviewed),
      today: differences(without, all).map(reviewed),
    };
  });
}
