import * as E from 'fp-ts/lib/Either.js';
import type * as TE from 'fp-ts/lib/TaskEither.js';
import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import type { Outcome, Refusal } from '../../domain/values/refusal.js';
import { foldSubject, PROJECTIONS_VERSION, STORED_PROJECTIONS } from '../../projections/cells.js';
import { storeFolded } from './commit.js';
import { headOf, projectionsAreCurrent } from './connection.js';
import type { LogReader, Ports, Reading, Writer } from './ports.js';
import { entryOf } from './records.js';

export interface Rebuilt {
  readonly position: number;
  readonly subjects: number;
  readonly projections: readonly string[];
}

/** One subject at a time, which is all that has to be in memory. */
function replayAll(writer: Writer, log: LogReader, progress: Ports['progress']): Rebuilt {
  const position = headOf(log)?.position ?? 0;
  writer.clearProjections(PROJECTIONS_VERSION);
  let [subjects, events] = [0, 0];
  for (const subject of log.everySubject()) {
    if (subject === LEDGER_SUBJECT) continue;
    const entries = log.records(subject, {}).map(entryOf);
    storeFolded(writer, foldSubject(subject, entries));
    subjects++;
    events += entries.length;
    progress('Rebuilding', events, position);
  }
  return { position, subjects, projections: STORED_PROJECTIONS.map(({ name }) => name) };
}

/** Readers keep the old projections until the new ones are whole. */
export const rebuild = ({ store, progress }: Ports): Promise<Outcome<Rebuilt>> =>
  store.write((writer, log) => E.right(replayAll(writer, log, progress)));

/** Rebuilds if another version of a projection made what is stored. */
export const bringUpToDate = ({ store, progress }: Ports): Promise<Outcome<unknown>> =>
  store.write((writer, log) => E.right(projectionsAreCurrent(log) || replayAll(writer, log, progress)));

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
