import { distributionOf, type Employee } from '../../domain/records/employee/record.js';
import { EDB_EVENT_TYPES, type Entry, type EventType } from '../../domain/records/log/events.js';
import { isTableSubject, type Subject } from '../../domain/records/log/subjects.js';
import { transactionText } from '../../domain/rules/checks/time.js';
import { derived, groupBy, memoized } from '../../domain/values/collections.js';
import { edb } from '../../projections/edb.js';
import { type FieldChange, fieldChanges, type StateBefore } from '../../projections/field-changes.js';
import { hiddenPars } from '../../projections/par-history.js';
import { WHOLE } from '../../projections/projection.js';
import { type ChangeRow, transactionsChanged } from './changes.js';
import { type Mask, masked } from './masking.js';
import type { View } from './view.js';

/** The events that change a record, a table, what waits to be paid or what is shown of pay. A compute records none. */
export const CHANGE_TYPES: readonly EventType[] = [
  ...EDB_EVENT_TYPES,
  'RecordRestored',
  'EmployeeRemoved',
  'TableRowSet',
  'TableRowDeleted',
  'TransactionEntered',
  'TransactionWithdrawn',
  'TransactionsRestored',
  'ParsHidden',
  'ParsRestored',
];

export type Change = Omit<ChangeRow, 'employeeId'>;

/** A dated change also has a field for its day, which says nothing more where the field itself has changed. */
function withoutSteps(changes: readonly FieldChange[]): FieldChange[] {
  const isStepOf = (step: string, { field }: FieldChange): boolean => step.startsWith(`${field}.from.`);
  return changes.filter(({ field }) => !field.includes('.from.') || !changes.some((other) => isStepOf(field, other)));
}

/** A dated raise ends a line and begins another. What matters of that one is how it differs from the first. */
function againstForerunner(
  changes: readonly FieldChange[],
  entry: Entry,
  stateBefore: StateBefore,
): readonly FieldChange[] {
  if (entry.type !== 'DistributionSet' || !entry.data.fields.carriesOn) return changes;
  const record = stateBefore(edb, WHOLE) as Employee | null;
  const forerunner = record && distributionOf(record, entry.data.fields.carriesOn);
  if (!forerunner || distributionOf(record, entry.data.distribution)) return changes;
  const old: Readonly<Record<string, string | undefined>> = {
    ...forerunner,
    begin: undefined,
    end: undefined,
    carriesOn: undefined,
  };
  return changes
    .map((change) => ({ ...change, before: old[change.field.split('.')[2] ?? ''] ?? null }))
    .filter((change) => change.before !== change.after);
}

/** A table is traced once, since each of its rows would otherwise replay all of it. Nothing is inserted in one. */
const tableChangesIn = derived((view: View) =>
  memoized((subject: Subject) => groupBy(fieldChanges(view.entries(subject)), ({ entry }) => entry.position), 4),
);

/** What one entry did to its subject as that stood at its stamp, by what was known when it was recorded. */
export function changesMadeBy(entry: Entry, view: View, mask: Mask): Change[] {
  const { type, data, subject, position, enteredAt } = entry;
  const before = view.narrowed({ asOf: enteredAt, knownAt: position - 1 });
  if (type === 'TransactionEntered' || type === 'TransactionWithdrawn')
    return transactionsChanged(subject, [entry], before);
  if (type === 'TransactionsRestored')
    return data.transactions.map((item) => ({
      field: `waiting.${item.transaction}`,
      before: null,
      after: transactionText(item),
    }));
  if (type === 'ParsHidden' || type === 'ParsRestored') {
    const was = before.state<readonly number[]>(hiddenPars, subject);
    const listed = (numbers: readonly number[]): string | null => numbers.join(' ') || null;
    return [{ field: 'hiddenPars', before: listed(was), after: listed(hiddenPars.fold(was, entry, '')) }];
  }
  const recordBefore = memoized(() => before.state(edb, subject));
  const stateBefore: StateBefore = (projection, part) =>
    projection === edb ? recordBefore(WHOLE) : before.state(projection, subject, part);
  const changes = isTableSubject(subject)
    ? (tableChangesIn(view)(subject).get(position) ?? [])
    : fieldChanges([entry], stateBefore);
  return againstForerunner(withoutSteps(changes), entry, stateBefore).map(({ field, before: was, after }) => ({
    field,
    before: masked(was, field, mask),
    after: masked(after, field, mask),
  }));
}
