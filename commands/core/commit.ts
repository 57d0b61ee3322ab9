import { currentVersion, type DataOf, type Entry, payloadOf } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { LEDGER_SUBJECT, resultSubject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { groupBy } from '../../domain/values/collections.js';
import { type CellKey, type Folded, foldSubject, type LiveCell, live } from '../../projections/cells.js';
import { cellsAhead } from './cells-ahead.js';
import type { NewEvent } from './declarations.js';
import { withoutLongLists } from './long-results.js';
import { headMark } from './lost-tail.js';
import type { Heading, LogRecord, Ports, Writer } from './ports.js';
import { entryOf, FIRST_HASH, hashedText } from './records.js';

/** Doing each step for many events at once keeps its code in the processor's cache. */
export const BATCH_SIZE = 64;

/** `position` is that of an event which was folded before it had one. */
export function storeFolded(writer: Writer, { cells, snapshots }: Folded, position?: number): void {
  for (const cell of cells) writer.putCell(position === undefined ? cell : { ...cell, position });
  for (const snapshot of snapshots)
    writer.putSnapshot(position === undefined ? snapshot : { ...snapshot, position, lastPosition: position });
}

/** After an insertion. It writes every cell and snapshot of the subject afresh, so none from before is left. */
export const refold = (writer: Writer, subject: Subject): void =>
  storeFolded(writer, foldSubject(subject, writer.records(subject, {}).map(entryOf)));

/** Carries the subject's stored cells over entries that follow all that they hold. */
export const foldOnward = (writer: Writer, subject: Subject, entries: readonly Entry[]): void =>
  storeFolded(
    writer,
    foldSubject(subject, entries, (key) => live(writer.cell(key))),
  );

interface Pending {
  readonly event: NewEvent;
  readonly record: Omit<LogRecord, 'hash'> & { hash: string };
  /** It goes between two entries. */
  readonly inserted: boolean;
}

/** Chains one command's events onto the log and carries the projections along, in the writer's transaction. */
export class Commit {
  private readonly id: string;
  private position: number;
  private hash: string;
  private pending: Pending[] = [];

  constructor(
    private readonly writer: Writer,
    private readonly ports: Pick<Ports, 'actor' | 'newId' | 'sha256'>,
    head: Heading | undefined,
    private readonly recordedAt: Instant,
  ) {
    this.id = ports.newId();
    this.position = head?.position ?? 0;
    this.hash = head?.hash ?? FIRST_HASH;
  }

  add(event: NewEvent, enteredAt: Instant, inserted = false, actor: string = this.ports.actor): void {
    const record = {
      position: ++this.position,
      commitId: this.id,
      subject: event.subject,
      type: event.type,
      version: currentVersion(event.type),
      enteredAt,
      recordedAt: this.recordedAt,
      actor,
      payload: 'data' in event ? (event.payload ?? payloadOf(event)) : event.payload,
      hash: '',
    };
    this.pending.push({ event, record, inserted });
    if (this.pending.length === BATCH_SIZE) this.flush();
  }

  /** Returns the position of the closing record. */
  close(closing: DataOf<'CommitClosed'> & { result: object }): number {
    const { result, listed } = withoutLongLists(closing.result);
    for (const event of listed) this.add({ ...event, subject: resultSubject(this.id) }, this.recordedAt);
    this.add({ subject: LEDGER_SUBJECT, type: 'CommitClosed', data: { ...closing, result } }, this.recordedAt);
    this.flush();
    this.writer.putCell(headMark({ position: this.position, recordedAt: this.recordedAt }));
    return this.position;
  }

  flush(): void {
    const { writer, pending } = this;
    for (const { record } of pending) {
      record.hash = this.ports.sha256(hashedText(this.hash, record));
      this.hash = record.hash;
    }
    for (const { record } of pending) writer.append(record);
    // What was folded ahead goes first, since the events that follow it up build on it.
    for (const { event, record } of pending) if (event.folded) storeFolded(writer, event.folded, record.position);
    const unfolded = pending.filter(({ event, inserted }) => !event.folded || inserted);
    const bySubject = groupBy(unfolded, ({ record }) => record.subject);
    const cellOf = cellsAhead(writer, [...bySubject.keys()], live);
    for (const [subject, own] of bySubject) this.project(subject, own, cellOf);
    this.pending = [];
  }

  private project(subject: Subject, pending: readonly Pending[], cellOf: (key: CellKey) => LiveCell | undefined): void {
    const { writer } = this;
    if (pending.some(({ inserted }) => inserted)) {
      refold(writer, subject);
      return;
    }
    const entries: Entry[] = [];
    for (const { event, record } of pending) {
      const { position, type, enteredAt, recordedAt, actor } = record;
      if ('data' in event)
        entries.push({ position, type, subject, enteredAt, recordedAt, actor, data: event.data } as Entry);
    }
    if (entries.length > 0) storeFolded(writer, foldSubject(subject, entries, cellOf));
  }
}
