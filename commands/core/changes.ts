import { type Entry, inKeyOrder } from '../../domain/records/log/events.js';
import { employeeIdIn, isTableSubject, type Subject } from '../../domain/records/log/subjects.js';
import type { AnyRow, TableName } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { transactionText } from '../../domain/rules/checks/time.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { controlTables } from '../../projections/control-tables.js';
import { type FieldChange, fieldChanges, netChanges, type StateBefore } from '../../projections/field-changes.js';
import { waiting } from '../../projections/waiting.js';
import { BATCH_SIZE } from './commit.js';
import type { NewEvent } from './declarations.js';
import { inChunks } from './long-results.js';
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
  /** How many of a very large commit's events these lists leave out. A dry run leaves out none. */
  readonly unlisted?: number;
}

function fieldsChanged(
  subject: Subject,
  own: readonly [Entry, ...Entry[]],
  before: View,
  inserts: boolean,
): FieldChange[] {
  if (isTableSubject(subject)) {
    const rows = before.tables(subject.slice(subject.indexOf(':') + 1) as TableName) as ReadonlyMap<string, AnyRow>;
    const rowBefore: StateBefore = (projection, key) => (projection === controlTables ? rows.get(key) : undefined);
    return netChanges(fieldChanges(own, rowBefore));
  }
  if (!inserts || (before.log.lastRecordOf(subject, before.cut)?.enteredAt ?? '') <= own[0].enteredAt) {
    const changes = fieldChanges(own, (projection, part) => before.state(projection, subject, part));
    return own.length > 1 ? netChanges(changes) : changes;
  }
  // An insertion changes the record as it stood at its stamp.
  const added = new Set(own);
  const all = [...before.entries(subject), ...own].sort(inKeyOrder);
  return netChanges(fieldChanges(all).filter(({ entry }) => added.has(entry)));
}

export function transactionsChanged(
  subject: Subject,
  own: readonly Entry[],
  before: View,
): Omit<ChangeRow, 'employeeId'>[] {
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

/** A commit of more events than the largest campus has employees is listed only for its first few subjects. */
const [MOST_EVENTS, FIRST_FEW] = [60_000, 1000];

/** Gathers what one commit does to the ledger as it was before. That follows from the log, so it is not stored. */
export class Listed {
  private entries = new Map<Subject, [Entry, ...Entry[]]>();
  private count = 0;
  /** Whether any of the events may go between two entries. */
  private inserts = false;

  constructor(private readonly listsAll = false) {}

  add(event: NewEvent, enteredAt: Instant, position: number, recordedAt: Instant): void {
    const { subject, type } = event;
    if (!('data' in event) || !(employeeIdIn(subject) || isTableSubject(subject))) return;
    if (++this.count === MOST_EVENTS + 1 && !this.listsAll)
      this.entries = new Map([...this.entries].slice(0, FIRST_FEW));
    this.inserts ||= event.insert === true;
    const own = this.entries.get(subject);
    if (!own && !this.listsAll && this.count > MOST_EVENTS) return;
    const entry = { position, type, subject, enteredAt, recordedAt, actor: '', data: event.data } as Entry;
    if (own) own.push(entry);
    else this.entries.set(subject, [entry]);
  }

  changes(before: View, mask: Mask): Changes {
    const [all, changes, hires]: [Subject[], ChangeRow[], EmployeeId[]] = [[...this.entries.keys()], [], []];
    const employees = all.filter(employeeIdIn);
    // A bank that a file of accounts brings into its table is bookkeeping, and would hide among the fields.
    for (const subjects of inChunks(employees.length > 0 ? employees : all, BATCH_SIZE)) {
      const view = before.ahead(subjects);
      for (const subject of subjects) {
        const [employeeId = null, own] = [employeeIdIn(subject), this.entries.get(subject)];
        if (!own) continue;
        const isTime = own.every(({ type }) => type.startsWith('Transaction'));
        for (const { field, before: was, after } of isTime ? [] : fieldsChanged(subject, own, view, this.inserts))
          changes.push({ employeeId, field, before: masked(was, field, mask), after: masked(after, field, mask) });
        for (const row of transactionsChanged(subject, own, view)) changes.push({ employeeId, ...row });
        if (employeeId && own.some(({ type }) => type === 'EmployeeHired')) hires.push(employeeId);
      }
    }
    const unlisted = [...this.entries.values()].reduce((left, own) => left - own.length, this.count);
    return { changes, hires, ...(unlisted > 0 && { unlisted }) };
  }
}

/** The same for a commit that is in the log. */
export function changesClosedBy(closing: LogRecord, view: View, mask: Mask): Changes {
  const [knownAt, listed] = [positionBefore(closing, view.commits), new Listed()];
  for (const record of view.log.everyRecord(knownAt)) {
    if (record.position >= closing.position) break;
    listed.add({ ...entryOf(record), insert: true }, record.enteredAt, record.position, record.recordedAt);
  }
  return listed.changes(view.narrowed({ knownAt }), mask);
}
