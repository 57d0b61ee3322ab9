import { LEDGER_SUBJECT, type Subject } from '../../domain/records/log/subjects.js';
import { type Cell, type Folded, foldSubject, type Snapshot, type StoredName } from '../../projections/cells.js';
import { type Mismatch, mismatchOf } from './altered-cells.js';
import { cellsAhead } from './cells-ahead.js';
import { inChunks } from './long-results.js';
import type { CellReader, LogReader } from './ports.js';
import { entryOf } from './records.js';

/** A replay of the whole log as plain data, so that another thread can take on some of its batches. */
export interface ReplayJob {
  readonly position: number;
  readonly batches: readonly (readonly Subject[])[];
  /** The projections whose stored cells are compared with the replay. */
  readonly compared: readonly StoredName[];
}

export interface ReplayedBatch {
  /** How many cells and snapshots the log gives. */
  readonly count: number;
  /** Those that are not stored as the log gives them, or were not compared. */
  readonly toStore: Folded;
  readonly mismatches: readonly Mismatch[];
}

const EVENTS_IN_A_BATCH = 500;

export function replayJob(log: LogReader, position: number, compared: readonly StoredName[]): ReplayJob {
  const subjects = [...log.everySubject()].filter((subject) => subject !== LEDGER_SUBJECT);
  const size = Math.max(1, Math.round((EVENTS_IN_A_BATCH * subjects.length) / Math.max(position, 1)));
  return { position, compared, batches: inChunks(subjects, size) };
}

/** Replays any batch of a job. It only reads, and has one subject's events in memory at a time. */
export const batchReplayer =
  (reader: LogReader & CellReader, { batches, compared }: ReplayJob) =>
  (index: number): ReplayedBatch => {
    const subjects = batches[index] ?? [];
    const storedCell = cellsAhead(reader, subjects, (cell) => cell);
    const [cells, snapshots, mismatches]: [Cell[], Snapshot[], Mismatch[]] = [[], [], []];
    const isToStore = (cell: Cell, stored: (cell: Cell) => Cell | undefined): boolean => {
      if (!compared.includes(cell.projection)) return true;
      const found = mismatchOf(cell, stored(cell));
      mismatches.push(...found);
      return found.length > 0;
    };
    let count = 0;
    for (const subject of subjects) {
      const fold = foldSubject(subject, reader.records(subject, {}).map(entryOf));
      count += fold.cells.length + fold.snapshots.length;
      for (const cell of fold.cells) if (isToStore(cell, storedCell)) cells.push(cell);
      for (const snapshot of fold.snapshots)
        if (isToStore(snapshot, (key) => reader.snapshotAfter(key, key.folded))) snapshots.push(snapshot);
    }
    return { count, toStore: { cells, snapshots }, mismatches };
  };
