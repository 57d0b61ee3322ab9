import { inKeyOrder } from '../../../../domain/records/log/events.js';
import type { EmployeeId } from '../../../../domain/values/codecs.js';
import { groupBy } from '../../../../domain/values/collections.js';
import { invariant } from '../../../../domain/values/refusal.js';
import type { Found, Member, Scope, Severity } from './scope.js';

const MOST_NAMED = 3;

/** Something that each employee should have alone. */
export interface Own {
  readonly types: readonly ('EmployeeHired' | 'EmployeeChanged' | 'BankAccountSet')[];
  /** The fields of those events that set it. */
  readonly fields: readonly string[];
  readonly severity: Severity;
  /** The fewest who make a finding. */
  readonly least?: number;
  /** Gives what is equal for those who share it, and nothing for one who has none. */
  keysOf(roster: readonly Member[]): (member: Member) => string | undefined;
  named(member: Member): string;
}

function* findingsAmong(group: readonly Member[], own: Own, scope: Scope): Iterable<Found> {
  const holders = group
    .map((member) => {
      const entry = scope
        .entriesOf(member.employeeId, own.types)
        .findLast(({ data }) => own.fields.some((field) => field in data.fields));
      invariant(entry, 'an entry gave a record each of its values');
      return { member, entry };
    })
    .sort((a, b) => inKeyOrder(a.entry, b.entry));
  const [first, ...later] = holders;
  const laterInTime = later.filter(({ entry }) => scope.covers(entry.enteredAt)).slice(0, MOST_NAMED);
  for (const { member, entry } of holders) {
    const others = holders
      .slice(0, MOST_NAMED + 1)
      .filter((other) => other.member !== member)
      .slice(0, MOST_NAMED);
    const ids: EmployeeId[] = others.map((other) => other.member.employeeId);
    const more = holders.length - 1 - ids.length;
    yield {
      employeeId: member.employeeId,
      severity: own.severity,
      detail: `${own.named(member)} is also that of ${ids.join(', ')}${more > 0 ? ` and ${more} more` : ''}`,
      // The first to have it shared it with nobody.
      entries: laterInTime.map((other) => other.entry),
      context: [entry, ...[first, ...others].flatMap((other) => other?.entry ?? [])],
    };
  }
}

/** A finding for each employee who has it in common with another whom the caller may see. */
export function* sharing(own: Own, scope: Scope): Iterable<Found> {
  const holding = { anyOf: own.fields.map((field) => `"${field}"`), unless: [] };
  if (!scope.hasAny({ types: own.types, holding })) return;
  for (const [key, group] of groupBy(scope.roster, own.keysOf(scope.roster)))
    if (key !== undefined && group.length >= Math.max(2, own.least ?? 2)) yield* findingsAmong(group, own, scope);
}
