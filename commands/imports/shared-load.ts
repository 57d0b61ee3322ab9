import type { Entry, Settings } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Grid, Sheet } from '../../domain/values/fields/grid.js';
import { orThrow } from '../../domain/values/refusal.js';
import { type Folded, foldSubject } from '../../projections/cells.js';
import { payloadOf } from '../core/commit.js';
import type { Keyring, Share } from '../core/ports.js';
import { readingOf } from '../core/sheet-command.js';
import type { View } from '../core/view.js';
import { type ChangeEvent, type DecidedBatch, EdbBatch, EdbImport } from './edb-batch.js';
import { type EdbKind, readEdbFile } from './edb-file.js';
import type { Batching } from './employee-batches.js';

/** An import as plain data, so that another thread can take on some of its batches. */
export interface LoadJob {
  readonly kind: EdbKind;
  /** `Grid.shared`. */
  readonly cells: unknown;
  readonly ignore: readonly string[] | undefined;
  readonly batching: Batching;
  /** The position before each batch's first event, should every row give one event, as in a first load. */
  readonly expected: readonly number[];
  readonly stamp: Instant;
  readonly recordedAt: Instant;
  readonly position: number;
  readonly settings: Settings;
  readonly keyIds: readonly string[];
}

/** A payload crosses between threads faster than the data that it spells. */
type Sent = readonly [subject: Subject, type: ChangeEvent['type'], row: number | undefined, payload: string, Folded];

/** The other thread sees the whole campus, knows of no fault, and folds only onto the end of a history. */
export const canBeShared = ({ cells }: Sheet, { file, insert, context }: EdbImport): boolean =>
  cells.shared !== undefined && file.faults.length === 0 && !insert && !context.current.isLimited;

/** Folds a batch's events as if they came after a position. Each takes the cells that it was the last to change. */
function foldedAfter(
  position: number,
  events: readonly ChangeEvent[],
  { cellOf }: EdbBatch,
  { context: { stamp: enteredAt, recordedAt } }: EdbImport,
): Folded[] {
  const entries = events.map(
    ({ type, subject, data }, at) =>
      ({ position: position + at + 1, type, subject, enteredAt, recordedAt, actor: '', data }) as Entry,
  );
  return [...groupBy(entries, ({ subject }) => subject)].flatMap(([subject, own]) => {
    const folded = foldSubject(subject, own, cellOf);
    if (own.length === 1) return folded;
    return own.map((entry) => ({
      cells: folded.cells.filter((cell) => cell.position === entry.position),
      snapshots: folded.snapshots.filter((snapshot) => snapshot.position === entry.position),
    }));
  });
}

/** The other thread's work on any batch of a job. */
export function batchLoader(
  current: View,
  cells: Grid,
  keyring: Keyring,
  { kind, ignore, batching, expected, keyIds, stamp, recordedAt, position, settings }: LoadJob,
): (index: number) => DecidedBatch<{ readonly sent: readonly Sent[] }> {
  const [atStamp, vault] = [current.asOfStamp(stamp, recordedAt), orThrow(keyring.vaultOf(keyIds))];
  const context = { current, atStamp, vault, stamp, recordedAt, position, settings };
  const sheet = { name: '', cells, reading: readingOf({ ignore }, batching.conventions.year, current) };
  const run = new EdbImport(readEdbFile(kind, sheet, context, batching), false, context);
  return (index) => {
    const batch = new EdbBatch(run, index);
    const decided = batch.decide();
    const folded = foldedAfter(expected[index] ?? 0, decided.events, batch, run);
    const sent = decided.events.map(
      (event, at): Sent => [event.subject, event.type, event.row, payloadOf(event), folded[at] as Folded],
    );
    return { ...decided, events: { sent } };
  };
}

function jobOf(kind: EdbKind, sheet: Sheet, batching: Batching, { context }: EdbImport): LoadJob {
  const { stamp, recordedAt, position, settings, vault } = context;
  const expected = [position];
  for (const { length } of batching.rows) expected.push((expected.at(-1) ?? 0) + length);
  const [cells, ignore] = [sheet.cells.shared, sheet.reading?.ignore];
  return { kind, cells, ignore, batching, expected, stamp, recordedAt, position, settings, keyIds: vault.keyIds };
}

/**
 * The batches of a large file in order, some of them decided by another thread. Their events must be the first of the
 * commit. A record holds positions, so a fold made ahead is kept only if its events get the positions that it assumed.
 * Otherwise the commit folds them, as it does any event.
 */
export function* decidedShared(
  kind: EdbKind,
  sheet: Sheet,
  batching: Batching,
  run: EdbImport,
  share: Share,
): Iterable<DecidedBatch> {
  const job = jobOf(kind, sheet, batching, run);
  const enteredAt = job.stamp;
  let [next, position] = [0, job.position];
  const isOnCourse = (): boolean => position === job.expected[next];
  const work = (
    index: number,
  ): DecidedBatch<{ sent: readonly Sent[] } | { own: readonly ChangeEvent[]; folded: Folded[] }> => {
    const batch = new EdbBatch(run, index);
    const decided = batch.decide();
    const folded = isOnCourse() ? foldedAfter(job.expected[index] ?? 0, decided.events, batch, run) : [];
    return { ...decided, events: { own: decided.events, folded } };
  };
  for (const batch of share(job, run.file.batches, work)) {
    const [given, keepsFold] = [batch.events, isOnCourse()];
    const events =
      'sent' in given
        ? given.sent.map(
            ([subject, type, row, payload, folded]) =>
              ({
                subject,
                type,
                data: JSON.parse(payload),
                enteredAt,
                row,
                payload,
                folded: keepsFold ? folded : undefined,
              }) as ChangeEvent,
          )
        : given.own.map(
            ({ subject, type, data, row }, at) =>
              ({
                subject,
                type,
                data,
                enteredAt,
                row,
                payload: undefined,
                folded: keepsFold ? given.folded[at] : undefined,
              }) as ChangeEvent,
          );
    yield { ...batch, events };
    position += events.length;
    next++;
  }
}
