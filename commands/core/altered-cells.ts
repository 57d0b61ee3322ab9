import * as E from 'fp-ts/lib/Either.js';
import type { AlteredCell } from '../../domain/records/log/integrity-events.js';
import type { Cell, Folded } from '../../projections/cells.js';
import { differencesBetween } from './differences.js';
import type { CellReader } from './ports.js';

/** A cell or snapshot as it is stored and as a replay gives it. One of the two may be missing. */
export type Mismatch =
  | { readonly replayed: Cell; readonly stored: Cell | undefined }
  | { readonly replayed: undefined; readonly stored: Cell };

export const mismatchOf = (replayed: Cell, stored: Cell | undefined): Mismatch[] =>
  stored && (Object.keys(replayed) as (keyof Cell)[]).every((field) => replayed[field] === stored[field])
    ? []
    : [{ replayed, stored }];

export const mismatchesIn = ({ cells, snapshots }: Folded, stored: CellReader): Mismatch[] => [
  ...cells.flatMap((cell) => mismatchOf(cell, stored.cell(cell))),
  ...snapshots.flatMap((snapshot) => mismatchOf(snapshot, stored.snapshotAfter(snapshot, snapshot.folded))),
];

const MOST_DIFFERENCES = 10;

/** Altered state need not be JSON any more. */
const stateOf = (cell: Cell | undefined): unknown =>
  cell &&
  E.toUnion(
    E.tryCatch(
      () => JSON.parse(cell.state),
      () => 'not JSON',
    ),
  );

export function alteredCell({ replayed, stored }: Mismatch): AlteredCell {
  const cell = replayed ?? stored;
  return {
    projection: cell.projection,
    part: cell.part,
    subject: cell.subject,
    snapshot: 'lastPosition' in cell,
    was: !stored ? 'missing' : replayed ? 'changed' : 'stray',
    differences: stored ? differencesBetween(stateOf(stored), stateOf(replayed)).slice(0, MOST_DIFFERENCES) : [],
  };
}
