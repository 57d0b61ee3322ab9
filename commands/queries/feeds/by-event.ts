import { type Entry, EVENT_TYPES, type EventType } from '../../../domain/records/log/events.js';
import { employeeIdOf } from '../../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { orThrow } from '../../../domain/values/refusal.js';
import { balances, yearToDate } from '../../../projections/balances.js';
import { edb } from '../../../projections/edb.js';
import type { QueryContext } from '../../core/declarations.js';
import type { LogRecord } from '../../core/ports.js';
import { parShown } from '../../core/readers/pars.js';
import { entryOf } from '../../core/records.js';
import { showBalances } from '../show-balances.js';
import { showEmployee } from '../show-employee.js';
import { showUcrs } from '../show-ucrs.js';
import type { FeedName } from './catalog.js';
import { type Change, type ClosedCommit, changeOf, commitHolding, contextAt, keyOf, type Stretch } from './change.js';
import type { Place } from './place.js';

interface EventFeed {
  readonly types: readonly EventType[];
  rowsAfter(entry: Entry, employeeId: EmployeeId, context: QueryContext): Iterable<unknown>;
}

/** These share a NATS stream, in this order, whose readers expect no others. A new feed is only a mirror. */
const BY_EVENT = {
  edb: {
    types: edb.types,
    rowsAfter: (_, employeeId, context) => orThrow(showEmployee.ask({ employeeId }, context)),
  },
  par: {
    types: ['EmployeePaid'],
    rowsAfter: ({ type, data, position, enteredAt }, employeeId) =>
      type === 'EmployeePaid' ? [{ ...parShown(employeeId, data), position, enteredAt }] : [],
  },
  balances: {
    types: [...balances.types, ...yearToDate.types],
    rowsAfter: (_, employeeId, context) => orThrow(showBalances.ask({ employeeId }, context)),
  },
  ucrs: {
    types: ['EmployeePaid'],
    rowsAfter: ({ type, data }, employeeId, context) =>
      type === 'EmployeePaid' ? orThrow(showUcrs.ask({ employeeId, month: data.ucrs.month }, context)) : [],
  },
} satisfies Partial<Record<FeedName, EventFeed>>;

export const EVENT_FEED_NAMES = Object.keys(BY_EVENT) as readonly FeedName[];

const RECORDS_AT_ONCE = 200;

const feedOf = (name: FeedName): EventFeed => BY_EVENT[name as keyof typeof BY_EVENT];

/** An event of an unknown type may be one, so it is read, and halts the feed. */
const mayMove = (name: FeedName, { type }: LogRecord): boolean =>
  feedOf(name).types.includes(type as EventType) || !EVENT_TYPES.includes(type as EventType);

function changesBy(record: LogRecord, commit: ClosedCommit, names: readonly FeedName[], at: QueryContext): Change[] {
  const [entry, employeeId] = [entryOf(record), employeeIdOf(record.subject)];
  // A commit can add a table's row after the event that needs it, as with the first account at a bank.
  const view = Object.assign(at.view.narrowed({ knownAt: record.position }), { tables: at.view.tables });
  return names
    .filter((name) => mayMove(name, record))
    .flatMap((projection) =>
      Array.from(feedOf(projection).rowsAfter(entry, employeeId, { ...at, view }), (row) =>
        changeOf(record, commit, { projection, employeeId, key: keyOf(projection, employeeId, row), row }),
      ),
    );
}

function* changesIn(records: Iterable<LogRecord>, names: readonly FeedName[], context: QueryContext): Iterable<Change> {
  const { view } = context;
  let open: { commit: ClosedCommit; at: QueryContext } | undefined;
  for (const record of records) {
    if (!view.sees(record.subject) || !names.some((name) => mayMove(name, record))) continue;
    if (open?.commit.closing.commitId !== record.commitId) {
      const commit = commitHolding(record.position, view);
      open = { commit, at: contextAt(context, record, view.narrowed({ knownAt: commit.closing.position })) };
    }
    yield* changesBy(record, open.commit, names, open.at);
  }
}

function goesOnAfter(position: number, { projection, commit }: Change, context: QueryContext): boolean {
  function* rest(): Iterable<LogRecord> {
    for (const record of context.view.log.everyRecord(position)) {
      if (record.position >= commit) return;
      yield record;
    }
  }
  const [next] = commit > position ? changesIn(rest(), [projection], context) : [];
  return next !== undefined;
}

/** One change for each event of a projection, with the row as it was just after that event. */
export function stretchByEvent(names: readonly FeedName[], after: Place, context: QueryContext): Stretch {
  const records = context.view.log.recordsAfter(after.position, RECORDS_AT_ONCE);
  const { position, hash } = records.at(-1) ?? after;
  const view = context.view.ahead(records.map(({ subject }) => subject));
  const changes = [...changesIn(records, names, { ...context, view })];
  const lasts = new Set(new Map(changes.map((each) => [`${each.projection} ${each.commit}`, each])).values());
  return {
    changes: changes.map((each) =>
      lasts.has(each) ? { ...each, lastInCommit: !goesOnAfter(position, each, context) } : each,
    ),
    through: { position, hash },
  };
}
