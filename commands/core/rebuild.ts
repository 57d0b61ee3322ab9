import * as E from 'fp-ts/lib/Either.js';
import type * as TE from 'fp-ts/lib/TaskEither.js';
import type { DataOf } from '../../domain/records/log/events.js';
import { INTEGRITY_SUBJECT } from '../../domain/records/log/subjects.js';
import { nextRecordedAt } from '../../domain/values/calendar/instants.js';
import type { Outcome, Refusal } from '../../domain/values/refusal.js';
import { PROJECTIONS_VERSION, STORED_PROJECTIONS } from '../../projections/cells.js';
import { Commit, storeFolded } from './commit.js';
import { headOf, projectionsAreCurrent } from './connection.js';
import { headMark, lostTailOf, refuseLostTail } from './lost-tail.js';
import type { Ports, Reader, Reading, StoreWriter } from './ports.js';
import { batchReplayer, type ReplayJob, replayJob } from './replay-batches.js';
import { Survey } from './survey.js';

type Found = DataOf<'ProjectionsMended'>;

export interface Rebuilt {
  readonly position: number;
  readonly subjects: number;
  readonly projections: readonly string[];
  /** What was not as the log had it. The rebuild has recorded this, and `position` is the end of that record. */
  readonly found?: Found;
}

/** Stores what the log gives, except what the survey finds stored already. Returns how many cells and snapshots that is. */
function replayAll(writer: StoreWriter, before: Reader, job: ReplayJob, ports: Ports, survey?: Survey): number {
  const head = headOf(before);
  writer.clearProjections(PROJECTIONS_VERSION, job.compared);
  let [done, count] = [0, 0];
  for (const batch of ports.shareReplay(job, job.batches.length, batchReplayer(before, job))) {
    for (const mismatch of batch.mismatches) survey?.note(mismatch);
    storeFolded(writer, batch.toStore);
    count += batch.count;
    ports.progress('Rebuilding', Math.round((job.position * ++done) / job.batches.length), job.position);
  }
  if (head) writer.putCell(headMark(head));
  return count + (head ? 1 : 0);
}

/** It holds no secret, so it is recorded without the key. */
function record(found: Found, reason: string | undefined, writer: StoreWriter, ports: Ports): number {
  const head = headOf(writer);
  const recordedAt = nextRecordedAt(ports.now(), head?.recordedAt);
  const commit = new Commit(writer, ports, head, recordedAt);
  commit.add({ subject: INTEGRITY_SUBJECT, type: 'ProjectionsMended', data: found }, recordedAt);
  const result = { warnings: [], events: 1 };
  return commit.close({ command: 'rebuild', key: null, digest: '', reason: reason ?? null, result });
}

/** A rebuild writes over the only trace of an alteration, so it puts what it finds on the record. */
function rebuildIn(writer: StoreWriter, before: Reader, ports: Ports, reason?: string): Outcome<Rebuilt> {
  const position = headOf(before)?.position ?? 0;
  const lostTail = lostTailOf(before, before) ?? null;
  if (lostTail && !reason) return refuseLostTail(lostTail);
  const survey = new Survey(before);
  const job = replayJob(before, position, survey.comparable);
  const count = replayAll(writer, before, job, ports, survey);
  // Rows that no event accounts for are left over, so this time nothing is kept.
  if (writer.countCells() !== count) replayAll(writer, before, { ...job, compared: [] }, ports);
  const rebuilt = {
    position,
    subjects: job.batches.flat().length,
    projections: STORED_PROJECTIONS.map(({ name }) => name),
  };
  const found = { lostTail, ...survey.against(writer) };
  return E.right(
    lostTail || found.altered > 0 ? { ...rebuilt, position: record(found, reason, writer, ports), found } : rebuilt,
  );
}

/** Readers keep the old projections until the new ones are whole. */
export const rebuild = (ports: Ports, reason?: string): Promise<Outcome<Rebuilt>> =>
  ports.store.write((writer, before) => rebuildIn(writer, before, ports, reason));

/** Rebuilds if another version of a projection made what is stored. */
export const bringUpToDate = (ports: Ports): Promise<Outcome<unknown>> =>
  ports.store.write<unknown>((writer, before) =>
    projectionsAreCurrent(before) ? E.right(undefined) : rebuildIn(writer, before, ports),
  );

/** A reader of all that is committed, with projections that this release can read. */
export const currentReader =
  (ports: Ports): TE.TaskEither<Refusal, Reading> =>
  async () => {
    const { store } = ports;
    await store.catchUp?.();
    const session = store.read();
    if (projectionsAreCurrent(session.reader)) return E.right(session);
    session.release();
    return E.map(() => store.read())(await bringUpToDate(ports));
  };
