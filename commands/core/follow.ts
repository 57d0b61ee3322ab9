import { groupBy } from '../../domain/values/collections.js';
import { PROJECTIONS_VERSION } from '../../projections/cells.js';
import { foldOnward, refold } from './commit.js';
import { projectionsAreCurrent } from './connection.js';
import { headMark } from './lost-tail.js';
import type { LogRecord, Ports, StoreWriter } from './ports.js';
import { entryOf, FIRST_HASH, hashedText, UnreadableEvent } from './records.js';

/** Takes on records that another node made, checking that each continues this log, and projects them as it did. */
export function follow(writer: StoreWriter, records: readonly LogRecord[], sha256: Ports['sha256']): void {
  let last = writer.lastRecord();
  if (!last) writer.clearProjections(PROJECTIONS_VERSION);
  const inserted = new Set<string>();
  for (const record of records) {
    const { position, subject, enteredAt, recordedAt, hash } = record;
    if (position !== (last?.position ?? 0) + 1 || hash !== sha256(hashedText(last?.hash ?? FIRST_HASH, record)))
      throw new UnreadableEvent(position, "it does not continue this node's hash chain");
    if (enteredAt < recordedAt && writer.firstRecordAfter(subject, enteredAt)) inserted.add(subject);
    writer.append(record);
    last = record;
  }
  // Otherwise a rebuild is due, and will take these in.
  if (!projectionsAreCurrent(writer)) return;
  for (const [subject, own] of groupBy(records, (record) => record.subject))
    if (inserted.has(subject)) refold(writer, subject);
    else foldOnward(writer, subject, own.map(entryOf));
  if (last?.type === 'CommitClosed') writer.putCell(headMark(last));
}
