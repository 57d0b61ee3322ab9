import * as E from 'fp-ts/lib/Either.js';
import type { Subsystem } from '../../domain/records/access/subsystems.js';
import { type Entry, EVENT_TYPES, type EventType, type Stamps } from '../../domain/records/log/events.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { edb } from '../../projections/edb.js';
import { ucrs } from '../../projections/ucrs.js';
import { ask } from '../core/ask.js';
import type { Connection } from '../core/connection.js';
import type { Query, QueryContext } from '../core/declarations.js';
import { permit } from '../core/permission.js';
import { parShown } from '../core/readers/pars.js';
import { entryOf } from '../core/records.js';
import { showBalances } from './show-balances.js';
import { showEmployee } from './show-employee.js';
import { showUcrs } from './show-ucrs.js';

/** One event that changed a projection, with the row that the projection showed just after it. */
export interface Change extends Stamps {
  readonly projection: FeedName;
  readonly hash: string;
  readonly type: EventType;
  readonly employeeId: EmployeeId;
  readonly row: unknown;
}

interface Feed {
  readonly subsystem: Subsystem;
  readonly types: readonly EventType[];
  rowsAfter(entry: Entry, employeeId: EmployeeId, context: QueryContext): Iterable<unknown>;
}

export const FEEDS = {
  edb: {
    subsystem: 'EI',
    types: edb.types,
    rowsAfter: (_, employeeId, context) => orThrow(showEmployee.ask({ employeeId }, context)),
  },
  par: {
    subsystem: 'PI',
    types: ['EmployeePaid'],
    rowsAfter: ({ type, data, position, enteredAt }, employeeId) =>
      type === 'EmployeePaid' ? [{ ...parShown(employeeId, data), position, enteredAt }] : [],
  },
  balances: {
    subsystem: 'EI',
    types: [...balances.types, ...yearToDate.types],
    rowsAfter: (_, employeeId, context) => orThrow(showBalances.ask({ employeeId }, context)),
  },
  ucrs: {
    subsystem: 'PI',
    types: ucrs.types,
    rowsAfter: ({ type, data }, employeeId, context) =>
      type === 'EmployeePaid' ? orThrow(showUcrs.ask({ employeeId, month: data.ucrs.month }, context)) : [],
  },
} satisfies Record<string, Feed>;

export type FeedName = keyof typeof FEEDS;
export const FEED_NAMES = Object.keys(FEEDS) as FeedName[];

export interface Changes {
  readonly changes: readonly Change[];
  /** The log has been read through here, and ends at `head`. */
  readonly through: number;
  readonly head: number;
}

const RECORDS_AT_ONCE = 200;

const isKnown = (type: string): type is EventType => EVENT_TYPES.includes(type as EventType);
const carries = (name: FeedName, type: EventType): boolean => (FEEDS[name] as Feed).types.includes(type);

/** A row depends on nothing recorded after its event, so a feed reads the same whenever it is read. */
function changesBy(entry: Entry, hash: string, names: readonly FeedName[], context: QueryContext): Change[] {
  const { position, type, subject, enteredAt, recordedAt, actor } = entry;
  const employeeId = employeeIdOf(subject);
  const then = {
    ...context,
    view: context.view.narrowed({ knownAt: position }),
    today: () => context.dayOf(recordedAt),
  };
  return names.flatMap((projection) => {
    const rows: Iterable<unknown> = carries(projection, type)
      ? FEEDS[projection].rowsAfter(entry, employeeId, then)
      : [];
    return Array.from(rows, (row) => ({
      projection,
      position,
      hash,
      type,
      subject,
      enteredAt,
      recordedAt,
      actor,
      employeeId,
      row,
    }));
  });
}

/** The next stretch of some feeds, under the same roles, limits and switches as any query. */
export async function changesAfter(
  connection: Connection,
  names: readonly FeedName[],
  after: number,
): Promise<Outcome<Changes>> {
  const stretch: Query<Record<never, never>, Change> = {
    name: 'feed',
    summary: '',
    example: '',
    role: 'subscriber',
    subsystem: null,
    parameters: {},
    ask(_, context) {
      const { view } = context;
      const allowed = E.traverseArray((name: FeedName) =>
        permit(connection.caller, { role: 'subscriber', subsystem: FEEDS[name].subsystem }, view.unlimited()),
      )(names);
      if (E.isLeft(allowed)) return allowed;
      const records = view.log.recordsAfter(after, RECORDS_AT_ONCE).filter(({ subject }) => view.sees(subject));
      const wanted = records.filter(({ type }) => !isKnown(type) || names.some((name) => carries(name, type)));
      const ahead = { ...context, view: view.ahead(wanted.map(({ subject }) => subject)) };
      return E.right(
        wanted.map(entryOf).flatMap((entry, at) => changesBy(entry, wanted[at]?.hash ?? '', names, ahead)),
      );
    },
  };
  const opened = await ask(connection, stretch, {});
  if (E.isLeft(opened)) return opened;
  const { position: head, rows, close } = opened.right;
  close();
  if (after > head)
    return refuse(
      'bad-value',
      `position ${after} is past the end of the log, ${head}`,
      'check that this is the ledger',
    );
  return E.right({ changes: [...rows], through: Math.min(after + RECORDS_AT_ONCE, head), head });
}
