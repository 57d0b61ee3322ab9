import type { EventType, Stamps } from '../../../domain/records/log/events.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { invariant } from '../../../domain/values/refusal.js';
import type { QueryContext } from '../../core/declarations.js';
import type { LogRecord } from '../../core/ports.js';
import { closingOf } from '../../core/records.js';
import type { View } from '../../core/view.js';
import { FEEDS, type FeedName } from './catalog.js';
import { cursorOf, type Place } from './place.js';

/** A row of a projection, with the event that moved it. */
export interface Change<Row = unknown> extends Stamps {
  readonly projection: FeedName;
  readonly hash: string;
  readonly type: EventType;
  /** The position that closes the event's commit. */
  readonly commit: number;
  readonly commitId: string;
  readonly command: string;
  /** No later change of this feed belongs to the commit. */
  readonly lastInCommit: boolean;
  /** The place just after this change. */
  readonly cursor: string;
  readonly employeeId: EmployeeId;
  /** The fields that name the row. */
  readonly key: Readonly<Record<string, string | number>>;
  /** In a mirror, null when the row has gone. */
  readonly row: Row;
}

/** Some changes, and the place to go on from. */
export interface Stretch {
  readonly changes: readonly Change[];
  readonly through: Place;
}

export interface ClosedCommit {
  readonly closing: LogRecord;
  readonly command: string;
}

export function commitHolding(position: number, { commits }: View): ClosedCommit {
  const closing = commits.closingFrom(position);
  invariant(closing, 'a commit is closed');
  return { closing, command: closingOf(closing).data.command };
}

/** A row depends on nothing recorded after its commit, so a feed reads the same whenever it is read. */
export function contextAt(context: QueryContext, { recordedAt }: LogRecord, view: View): QueryContext {
  let day: ReturnType<QueryContext['today']> | undefined;
  const today: QueryContext['today'] = () => (day ??= context.dayOf(recordedAt));
  return { ...context, view, today, thisYear: () => today().slice(0, 4) };
}

export const keyOf = (projection: FeedName, employeeId: EmployeeId, row: unknown): Change['key'] => ({
  employeeId,
  ...Object.fromEntries(FEEDS[projection].key.map((field) => [field, (row as Change['key'])[field]])),
});

export function changeOf(
  { position, hash, type, subject, enteredAt, recordedAt, actor, commitId }: LogRecord,
  { closing, command }: ClosedCommit,
  { projection, ...shown }: Pick<Change, 'projection' | 'employeeId' | 'key' | 'row'>,
  within?: string,
): Change {
  return {
    ...{ projection, position, hash, type: type as EventType, subject, enteredAt, recordedAt, actor },
    ...{ commit: closing.position, commitId, command, lastInCommit: false },
    cursor: cursorOf({ position, hash, within }),
    ...shown,
  };
}
