import * as E from 'fp-ts/lib/Either.js';
import { decodePayload, type Entry } from '../../domain/records/log/events.js';
import { RefusedError, refusal } from '../../domain/values/refusal.js';
import type { CommitReader, LogRecord } from './ports.js';

export const FIRST_HASH = '0'.repeat(64);

/** The text whose SHA-256 is a record's hash. It is part of the stored format. */
export const hashedText = (previousHash: string, record: Omit<LogRecord, 'hash'>): string =>
  `${previousHash}\n${JSON.stringify([
    record.position,
    record.commitId,
    record.subject,
    record.type,
    record.version,
    record.enteredAt,
    record.recordedAt,
    record.actor,
  ])}\n${record.payload}`;

export class UnreadableEvent extends RefusedError {
  constructor(
    readonly position: number,
    readonly why: string,
  ) {
    super(
      refusal(
        'unreadable-event',
        `the event at position ${position} cannot be read: ${why}`,
        'upgrade payledger if a later release wrote it; otherwise run verify and restore a backup',
      ),
    );
  }
}

/** No event is ever skipped: one that cannot be read stops whatever needs it. */
export function entryOf({ position, subject, type, version, enteredAt, recordedAt, actor, payload }: LogRecord): Entry {
  const data = decodePayload(type, version, payload);
  if (E.isLeft(data)) throw new UnreadableEvent(position, data.left);
  return { position, type, subject, enteredAt, recordedAt, actor, data: data.right } as Entry;
}

const MOST_RECENT = 200;

/** An `entryOf` that keeps the latest entries, for work that comes back to them to replay several projections. */
export function recentEntries(): typeof entryOf {
  const entries = new Map<number, Entry>();
  return (record) => {
    const entry = entries.get(record.position) ?? entryOf(record);
    if (entries.size === MOST_RECENT) entries.clear();
    entries.set(record.position, entry);
    return entry;
  };
}

export const closingOf = (record: LogRecord): Entry<'CommitClosed'> => entryOf(record) as Entry<'CommitClosed'>;

/** The position after which a commit begins: that of the closing record before its own, or zero. */
export function positionBefore(closing: LogRecord, commits: CommitReader): number {
  const [previous] = commits.closingsBack(closing.position - 1);
  return previous?.position ?? 0;
}
