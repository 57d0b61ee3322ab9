import type { Instant } from '../domain/calendar/instants.js';
import { currentVersion, type DataOf, type Entry, isWellFormed, type LedgerEvent } from '../domain/log/events.js';
import { LEDGER_SUBJECT } from '../domain/log/subjects.js';
import { invariant } from '../domain/refusal.js';
import { foldSubject, SubjectFold } from '../projections/cells.js';
import type { LogRecord, Ports, Writer } from './ports.js';
import { entryOf, FIRST_HASH, hashedText } from './records.js';

export function storeFold(writer: Writer, fold: SubjectFold): void {
  for (const cell of fold.cells()) writer.putCell(cell);
  for (const snapshot of fold.snapshots) writer.putSnapshot(snapshot);
}

/** Chains one command's events onto the log and carries the projections along, in the writer's transaction. */
export class Commit {
  private readonly id: string;
  private position: number;
  private hash: string;
  private fold: SubjectFold | undefined;
  /** An event of the subject at hand went between two entries. */
  private refold = false;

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

  /** Returns the event's position. */
  add(subject: string, event: LedgerEvent, enteredAt: Instant, inserted = false): number {
    const { type, data } = event;
    invariant(isWellFormed(event), `${type} is stored only if it can be read back`);
    const { recordedAt, writer } = this;
    const { actor } = this.ports;
    const position = ++this.position;
    const version = currentVersion(type);
    const record = {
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
    this.hash = this.ports.sha256(hashedText(this.hash, record));
    record.hash = this.hash;
    writer.append(record);
    if (this.fold?.subject !== subject) {
      this.flush();
      this.fold = new SubjectFold(subject, (key) => writer.cell(key));
    }
    this.refold ||= inserted;
    if (!this.refold) this.fold.apply({ position, subject, type, enteredAt, recordedAt, actor, data } as Entry);
    return position;
  }

  /** A replay writes every cell and snapshot of the subject afresh, so none from before the insertion is left. */
  private flush(): void {
    const { writer, fold } = this;
    if (fold)
      storeFold(writer, this.refold ? foldSubject(fold.subject, writer.records(fold.subject, {}).map(entryOf)) : fold);
    this.fold = undefined;
    this.refold = false;
  }

  /** Returns the position of the closing record. */
  close(closing: DataOf<'CommitClosed'>): number {
    // The change of subject stores the last fold; the closing record itself has none.
    return this.add(LEDGER_SUBJECT, { type: 'CommitClosed', data: closing }, this.recordedAt);
  }
}
