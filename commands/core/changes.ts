import { distributionOf, type Employee } from '../../domain/records/employee/record.js';
import { EDB_EVENT_TYPES, type Entry, type EventType, inKeyOrder } from '../../domain/records/log/events.js';
import { employeeIdIn, employeeIdOf, isTableSubject, type Subject } from '../../domain/records/log/subjects.js';
import type { AnyRow, TableName } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { transactionText } from '../../domain/rules/checks/time.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy } from '../../domain/values/collections.js';
import { controlTables } from '../../projections/control-tables.js';
import { edb } from '../../projections/edb.js';
import { type FieldChange, fieldChanges, netChanges, type StateBefore } from '../../projections/field-changes.js';
import { hiddenPars } from '../../projections/par-history.js';
import { waiting } from '../../projections/waiting.js';
import { type Mask, masked } from './masking.js';
import type { LogRecord } from './ports.js';
import { entryOf, positionBefore } from './records.js';
import type { View } from './view.js';

export interface ChangeRow {
  /** Null for a control table. */
  readonly employeeId: EmployeeId | null;
  /** As `diff` names it. A transaction is `waiting.` and its number. */
  readonly field: string;
  readonly before: string | null;
  readonly after: string | null;
}

export interface Changes {
  readonly changes: readonly ChangeRow[];
  /** Those who were not on record before. */
  readonly hires: readonly EmployeeId[];
}

function fieldsChanged(subject: Subject, own: readonly [Entry, ...Entry[]], before: View): FieldChange[] {
  if (isTableSubject(subject)) {
    const rows = before.tables(subject.slice(subject.indexOf(':') + 1) as TableName) as ReadonlyMap<string, AnyRow>;
    const rowBefore: StateBefore = (projection, key) => (projection === controlTables ? rows.get(key) : undefined);
    return netChanges(fieldChanges(own, rowBefore));
  }
  const last = before.log.lastRecordOf(subject, before.cut);
  if (!last || last.enteredAt <= own[0].enteredAt)
    return netChanges(fieldChanges(own, (projection, part) => last && before.state(projection, subject, part)));
  // An insertion changes the record as it stood at its stamp.
  const added = new Set(own);
  const all = [...before.entries(subject), ...own].sort(inKeyOrder);
  return netChanges(fieldChanges(all).filter(({ entry }) => added.has(entry)));
}

function transactionsChanged(subject: Subject, own: readonly Entry[], before: View): Omit<ChangeRow, 'employeeId'>[] {
  return own.flatMap(({ type, data, position }): Omit<ChangeRow, 'employeeId'>[] => {
    if (type === 'TransactionEntered')
      return [{ field: `waiting.${position}`, before: null, after: transactionText(data) }];
    if (type !== 'TransactionWithdrawn') return [];
    return before
      .state<readonly Waiting[]>(waiting, subject)
      .filter(({ transaction }) => transaction === data.transaction)
      .map((old) => ({ field: `waiting.${old.transaction}`, before: transactionText(old), after: null }));
  });
}

/** What one commit's entries do to the ledger as it was before them. It follows from the log, so it is not stored. */
export function changesOf(entries: readonly Entry[], before: View, mask: Mask): Changes {
  const ofEmployees = entries.filter(({ subject }) => employeeIdIn(subject));
  // A bank that a file of accounts brings into its table is bookkeeping, and would hide among the fields.
  const listed = ofEmployees.length > 0 ? ofEmployees : entries.filter(({ subject }) => isTableSubject(subject));
  const changes: ChangeRow[] = [];
  for (const [subject, own] of groupBy(listed, (entry) => entry.subject)) {
    const employeeId = employeeIdIn(subject) ?? null;
    const isTime = own.every(({ type }) => type.startsWith('Transaction'));
    for (const { field, before: was, after } of isTime ? [] : fieldsChanged(subject, own, before))
      changes.push({ employeeId, field, before: masked(was, field, mask), after: masked(after, field, mask) });
    for (const row of transactionsChanged(subject, own, before)) changes.push({ employeeId, ...row });
  }
  const hires = ofEmployees.flatMap(({ type, subject }) => (type === 'EmployeeHired' ? employeeIdOf(subject) : []));
  return { changes, hires };
}

/** The same for a commit that is in the log. */
export function changesClosedBy(closing: LogRecord, view: View, mask: Mask): Changes {
  const knownAt = positionBefore(closing, view.commits);
  const entries: Entry[] = [];
  for (const record of view.log.everyRecord(knownAt)) {
    if (record.position >= closing.position) break;
    entries.push(entryOf(record));
  }
  return changesOf(entries, view.narrowed({ knownAt }), mask);
}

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

type Change = Omit<ChangeRow, 'employeeId'>;

/** A dated change also has a field for its day, which says nothing more where the field itself has changed. */
function withoutSteps(changes: readonly FieldChange[]): FieldChange[] {
  const isStepOf = (step: string, { field }: FieldChange): boolean => step.startsWith(`${field}.from.`);
  return changes.filter(({ field }) => !field.includes('.from.') || !changes.some((other) => isStepOf(field, other)));
}

/** A dated raise ends a line and begins another. What matters of that one is how it differs from the first. */
function againstForerunner(changes: readonly FieldChange[], entry: Entry, before: View): readonly FieldChange[] {
  if (entry.type !== 'DistributionSet' || !entry.data.fields.carriesOn) return changes;
  const record = before.state<Employee | null>(edb, entry.subject);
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
  const changes = fieldChanges([entry], (projection, part) => before.state(projection, subject, part));
  return againstForerunner(withoutSteps(changes), entry, before).map(({ field, before: was, after }) => ({
    field,
    before: masked(was, field, mask),
    after: masked(after, field, mask),
  }));
}
