import type { Entry, Settings } from '../../domain/records/log/events.js';
import { payloadOf } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Grid, Sheet } from '../../domain/values/fields/grid.js';
import { orThrow } from '../../domain/values/refusal.js';
import { type Cell, foldSubject, type Snapshot, type StoredName } from '../../projections/cells.js';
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

// Lists and payloads cross between threads faster than the objects that they stand for.
type SentCell = readonly [projection: StoredName, part: string, folded: number, since: Instant, state: string];
type SentEvent = readonly [
  subject: Subject,
  type: ChangeEvent['type'],
  row: number | undefined,
  payload: string,
  /** Those that it is the last of the batch to change. */
  cells: SentCell[],
  snapshots: Snapshot[],
];

const [CELLS, SNAPSHOTS] = [4, 5] as const;

/** `after` is the position after which its events were folded, if they were. */
type SentBatch = DecidedBatch<SentEvent> & { readonly after: number | undefined };

/** The other thread sees the whole campus, knows of no fault, and folds only onto the end of a history. */
export const canBeShared = ({ cells }: Sheet, { file, insert, context }: EdbImport): boolean =>
  cells.shared !== undefined && file.faults.length === 0 && !insert && !context.current.isLimited;

/** Decides a batch and serializes its events. With a position, it folds them as if they came straight after that. */
function prepared(run: EdbImport, index: number, after: number | undefined): SentBatch {
  const batch = new EdbBatch(run, index);
  const decided = batch.decide();
  const events = decided.events.map(
    (event): SentEvent => [event.subject, event.type, event.row, payloadOf(event), [], []],
  );
  if (after === undefined) return { ...decided, events, after };
  const { stamp: enteredAt, recordedAt } = run.context;
  const entries = decided.events.map(
    ({ type, subject, data }, at) =>
      ({ position: after + at + 1, type, subject, enteredAt, recordedAt, actor: '', data }) as Entry,
  );
  const eventAt = (position: number): SentEvent => events[position - after - 1] as SentEvent;
  for (const [subject, own] of groupBy(entries, (entry) => entry.subject)) {
    const { cells, snapshots } = foldSubject(subject, own, batch.cellOf);
    for (const { position, projection, part, folded, since, state } of cells)
      eventAt(position)[CELLS].push([projection, part, folded, since, state]);
    for (const snapshot of snapshots) eventAt(snapshot.position)[SNAPSHOTS].push(snapshot);
  }
  return { ...decided, events, after };
}

/** `position` is the one that it was folded at, if that is the one that it gets. */
function received(sent: SentEvent, enteredAt: Instant, position: number | undefined): ChangeEvent {
  const [subject, type, row, payload, sentCells, snapshots] = sent;
  const cellOf = ([projection, part, folded, since, state]: SentCell): Cell => ({
    projection,
    part,
    subject,
    folded,
    since,
    enteredAt,
    position: position ?? 0,
    state,
  });
  const folded = position === undefined ? undefined : { cells: sentCells.map(cellOf), snapshots };
  return { subject, type, data: JSON.parse(payload), enteredAt, row, payload, folded } as ChangeEvent;
}

/** The other thread's work on any batch of a job. */
export function batchLoader(
  current: View,
  cells: Grid,
  keyring: Keyring,
  { kind, ignore, batching, expected, keyIds, stamp, recordedAt, position, settings }: LoadJob,
): (index: number) => SentBatch {
  const [atStamp, vault] = [current.asOfStamp(stamp, recordedAt), orThrow(keyring.vaultOf(keyIds))];
  const context = { current, atStamp, vault, stamp, recordedAt, position, settings };
  const sheet = { name: '', cells, reading: readingOf({ ignore }, batching.conventions.year, current) };
  const run = new EdbImport(readEdbFile(kind, sheet, context, batching), false, context);
  return (index) => prepared(run, index, expected[index]);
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
  let [next, position] = [0, job.position];
  // Once the positions are off, this thread spares itself a fold that would be thrown away.
  const work = (index: number): SentBatch =>
    prepared(run, index, position === job.expected[next] ? job.expected[index] : undefined);
  for (const batch of share(job, run.file.batches, work)) {
    const keepsFolds = batch.after === position;
    const events = batch.events.map((sent, at) =>
      received(sent, job.stamp, keepsFolds ? position + at + 1 : undefined),
    );
    yield { ...batch, events };
    position += events.length;
    next++;
  }
}
