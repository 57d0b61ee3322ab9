import * as E from 'fp-ts/lib/Either.js';
import { type Entry, EVENT_TYPES, type Stamps } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { type QueryContext, query } from '../core/declarations.js';
import { CHANGE_TYPES, type Change, changesMadeBy } from '../core/entry-changes.js';
import { causeFor, maskedFields } from '../core/masking.js';
import { positional, toggle } from '../core/parameters.js';
import type { CommitReader } from '../core/ports.js';
import { closingOf } from '../core/records.js';
import { undoLinkOf } from '../core/undone.js';
import { subjectId } from './subject-parameter.js';

/** What the commit that holds an event says of it. */
export interface Occasion {
  readonly command: string | null;
  readonly reason: string | null;
  /** The second person, if the commit carries out a proposal. The actor is then the proposer. */
  readonly approvedBy?: string;
  readonly proposal?: number;
}

export interface HistoryRow extends Stamps, Occasion {
  readonly type: string;
  /** It was recorded after an entry with a later stamp. */
  readonly inserted: boolean;
  /** The position that closes the undo of its commit, or on an undo, the commit undone. */
  readonly undoneBy?: number;
  readonly undoes?: number;
  readonly data: Readonly<Record<string, unknown>>;
}

export function occasionsIn(commits: CommitReader): (entry: Stamps) => Occasion {
  const byCommit = new Map<string, Occasion>();
  return ({ position, recordedAt }) => {
    // Each commit has a recorded time of its own.
    const known = byCommit.get(recordedAt);
    if (known) return known;
    const closing = commits.closingFrom(position);
    const { command = null, reason = null, approvedBy, proposal } = closing ? closingOf(closing).data : {};
    const occasion = { command, reason, ...(approvedBy && { approvedBy, proposal }) };
    byCommit.set(recordedAt, occasion);
    return occasion;
  };
}

/** `records` are in key order. */
export function insertedAmong(records: readonly Stamps[]): Set<number> {
  const inserted = new Set<number>();
  let lowestLater = Number.POSITIVE_INFINITY;
  for (const { position } of records.toReversed()) {
    if (position > lowestLater) inserted.add(position);
    lowestLater = Math.min(lowestLater, position);
  }
  return inserted;
}

function maskedData({ type, data }: Entry, { mask, caller }: QueryContext): HistoryRow['data'] {
  if (type === 'HoldPlaced') return { ...data, cause: causeFor(caller, data.cause) };
  return 'fields' in data ? { ...data, fields: maskedFields(data.fields, mask) } : data;
}

/** Makes the rows of one subject. */
export function historyRowsIn(subject: Subject, context: QueryContext): (entry: Entry) => HistoryRow {
  const { view } = context;
  const occasionOf = occasionsIn(view.commits);
  // What an entry was inserted before may lie past the as-of.
  const inserted = insertedAmong(view.log.records(subject, {}));
  return (entry) => {
    const { position, type, enteredAt, recordedAt, actor } = entry;
    const stamps = { position, type, subject, enteredAt, recordedAt, actor };
    return {
      ...stamps,
      ...occasionOf(entry),
      ...undoLinkOf(view, position),
      inserted: inserted.has(position),
      data: maskedData(entry, context),
    };
  };
}

/** With the old and the new value of each field that it changed. Pay has none: `show entry` gives its balances. */
export type ChangedRow = HistoryRow & { readonly changes: readonly Change[] };

function* changedRows(entries: readonly Entry[], subject: Subject, context: QueryContext): Iterable<ChangedRow> {
  const rowOf = historyRowsIn(subject, context);
  for (const entry of entries)
    yield {
      ...rowOf(entry),
      changes: CHANGE_TYPES.includes(entry.type) ? changesMadeBy(entry, context.view, context.mask) : [],
    };
}

export const history = query({
  name: 'history',
  summary: 'Every entry of an employee or a table, in the order that they are folded',
  example: 'history 900000012',
  role: 'auditor',
  subsystem: 'HD',
  parameters: {
    id: positional(subjectId('an employee, a control table, or "ledger" for every commit')),
    newestFirst: toggle('in the opposite order'),
    withoutPay: toggle('leave out pay and time transactions'),
  },
  ask({ id: subject, newestFirst, withoutPay }, context) {
    const types = withoutPay ? EVENT_TYPES.filter((type) => !/^(EmployeePaid|Transaction)/.test(type)) : undefined;
    const entries = context.view.entries(subject, types);
    return E.right(changedRows(newestFirst ? entries.reverse() : entries, subject, context));
  },
});
