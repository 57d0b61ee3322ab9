import type { Instant } from '../domain/calendar/instants.js';
import { groupBy } from '../domain/collections.js';
import { currentVersion, type DataOf, type Entry, isWellFormed } from '../domain/log/events.js';
import { LEDGER_SUBJECT } from '../domain/log/subjects.js';
import { invariant } from '../domain/refusal.js';
import { type Folded, foldSubject } from '../projections/cells.js';
import type { NewEvent } from './declarations.js';
import type { LogRecord, Ports, Writer } from './ports.js';
import { liveCell, type ReadAhead } from './read-ahead.js';
import { entryOf, FIRST_HASH, hashedText } from './records.js';

export function storeFolds(writer: Writer, folds: readonly Folded[]): void {
  for (const { cells, snapshots } of folds) {
    for (const cell of cells) writer.putCell(cell);
    for (const snapshot of snapshots) writer.putSnapshot(snapshot);
  }
}

/** Doing each step for many events at once keeps its code in the processor's cache, which is worth about a third. */
export const BATCH_SIZE = 64;

/** Chains one command's events onto the log and carries the projections along, in the writer's transaction. */
export class Commit {
  private readonly id: string;
  private position: number;
  private hash: string;
  private pending: Entry[] = [];
  /** The pending subjects that have an event between two entries. */
  private readonly toRefold = new Set<string>();
  /** What was read before the commit holds for a subject only until the commit first writes it. */
  private readonly alreadyRead = new Map<string, ReadAhead>();
  private readonly written = new Set<string>();

  constructor(
    private readonly writer: Writer,
    private readonly ports: Pick<Ports, 'actor' | 'newId' | 'sha256'>,
    head: LogRecord | undefined,
    private readonly recordedAt: Instant,
  ) {
    this.id = ports.newId();
    this.position = head?.position ?? 0;
    this.hash = head?.hash ?? FIRST_HASH;
  }

  add({ subject, type, data, readAhead }: NewEvent, enteredAt: Instant, inserted = false): void {
    const { recordedAt, ports } = this;
    this.pending.push({
      position: ++this.position,
      type,
      subject,
      enteredAt,
      recordedAt,
      actor: ports.actor,
      data,
    } as Entry);
    if (inserted) this.toRefold.add(subject);
    if (readAhead && !this.written.has(subject)) this.alreadyRead.set(subject, readAhead);
    this.written.add(subject);
    if (this.pending.length === BATCH_SIZE) this.flush();
  }

  /** Returns the position of the closing record. */
  close(data: DataOf<'CommitClosed'>): number {
    this.add({ subject: LEDGER_SUBJECT, type: 'CommitClosed', data }, this.recordedAt);
    this.flush();
    return this.position;
  }

  private flush(): void {
    const { writer, pending } = this;
    const records = pending.map((entry) => this.recordOf(entry));
    for (const record of records) record.hash = this.hash = this.ports.sha256(hashedText(this.hash, record));
    for (const record of records) writer.append(record);
    storeFolds(
      writer,
      Array.from(
        groupBy(pending, ({ subject }) => subject),
        ([subject, entries]) => this.fold(subject, entries),
      ),
    );
    this.pending = [];
    this.toRefold.clear();
    this.alreadyRead.clear();
  }

  private fold(subject: string, entries: readonly Entry[]): Folded {
    const { writer } = this;
    // This writes every cell and snapshot of the subject afresh, so none from before the insertion is left.
    if (this.toRefold.has(subject)) return foldSubject(subject, writer.records(subject, {}).map(entryOf));
    const read = this.alreadyRead.get(subject);
    return foldSubject(subject, entries, (key) => (read ? read.cell(key) : liveCell(writer, key)));
  }

  private recordOf(entry: Entry): Omit<LogRecord, 'hash'> & { hash: string } {
    const { position, subject, type, enteredAt, recordedAt, actor, data } = entry;
    invariant(isWellFormed(entry), `${type} is stored only if it can be read back`);
    const version = currentVersion(type);
    return {
      position,
      commitId: this.id,
      subject,
      type,
      version,
      enteredAt,
      recordedAt,
      actor,
      payload: JSON.stringify(data),
      hash: '',
    };
  }
}
