import type { Entry } from '../domain/records/log/events.js';
import type { Subject } from '../domain/records/log/subjects.js';
import type { Instant } from '../domain/values/calendar/instants.js';
import { groupBy } from '../domain/values/collections.js';
import { invariant } from '../domain/values/refusal.js';
import { disabledSubsystems, grants, pendingProposals } from './access.js';
import { balances, yearToDate } from './balances.js';
import { computes } from './computes.js';
import { controlTables } from './control-tables.js';
import { directory } from './directory.js';
import { edb } from './edb.js';
import { furlough } from './furlough.js';
import { holds } from './holds.js';
import { hiddenPars, payPeriods } from './par-history.js';
import { paymentMarks } from './payment-marks.js';
import type { Projection } from './projection.js';
import { retroExposure } from './retro-exposure.js';
import { returnedDeposits } from './returned-deposits.js';
import { secretIndex } from './secret-index.js';
import { ucrs } from './ucrs.js';
import { undatedPay } from './undated-pay.js';
import { waiting } from './waiting.js';

export const STORED_PROJECTIONS: readonly Projection<unknown>[] = [
  controlTables,
  edb,
  directory,
  balances,
  yearToDate,
  payPeriods,
  hiddenPars,
  waiting,
  ucrs,
  retroExposure,
  computes,
  undatedPay,
  paymentMarks,
  returnedDeposits,
  holds,
  secretIndex,
  furlough,
  grants,
  disabledSubsystems,
  pendingProposals,
];

/** What the stored projections were made with. Any other value means that they need a rebuild. */
export const PROJECTIONS_VERSION: string = STORED_PROJECTIONS.map(({ name, version }) => `${name}@${version}`).join(
  ' ',
);

/** The name of a projection that has cells. */
export type StoredName = string & { readonly stored: true };

const LISTED: ReadonlySet<unknown> = new Set(STORED_PROJECTIONS);

/** A projection that is not in the list has no cells, and would read as if nothing had happened. */
export function storedName(projection: Projection<unknown>): StoredName {
  if (!LISTED.has(projection)) invariant(false, `the projection ${projection.name} is among STORED_PROJECTIONS`);
  return projection.name as StoredName;
}

export const SNAPSHOT_EVERY = 16;

export interface CellKey {
  readonly projection: StoredName;
  readonly part: string;
  readonly subject: Subject;
}

/** One part of one projection of one subject, after `folded` events. */
export interface Cell extends CellKey {
  /** JSON. */
  readonly state: string;
  readonly folded: number;
  /** The first and last stamps folded, and the highest position. */
  readonly since: Instant;
  readonly enteredAt: Instant;
  readonly position: number;
}

export interface Snapshot extends Cell {
  /** Of the last entry in key order, where a replay resumes. After an insertion it is not the highest. */
  readonly lastPosition: number;
}

/** A cell with its state parsed. */
export type LiveCell = Omit<Cell, 'state'> & { readonly state: unknown };

export function live(cell: Cell | undefined): LiveCell | undefined {
  if (!cell) return undefined;
  const { projection, part, subject, folded, since, enteredAt, position } = cell;
  return { projection, part, subject, folded, since, enteredAt, position, state: JSON.parse(cell.state) };
}

export interface Folded {
  /** The cells that the entries changed. */
  readonly cells: readonly Cell[];
  readonly snapshots: readonly Snapshot[];
}

/** A cell while it is being folded. */
type OpenCell = { -readonly [K in keyof LiveCell]: LiveCell[K] };

const TAKERS = groupBy(
  STORED_PROJECTIONS.flatMap((projection) => projection.types.map((type) => ({ type, projection }))),
  ({ type }) => type,
);

const stored = ({ projection, part, subject, folded, since, enteredAt, position, state }: OpenCell): Cell => ({
  projection,
  part,
  subject,
  folded,
  since,
  enteredAt,
  position,
  state: JSON.stringify(state),
});

function opened(
  projection: Projection<unknown>,
  part: string,
  { subject, enteredAt }: Entry,
  before: LiveCell | undefined,
): OpenCell {
  return {
    projection: storedName(projection),
    part,
    subject,
    folded: before?.folded ?? 0,
    since: before?.since ?? enteredAt,
    enteredAt,
    position: before?.position ?? 0,
    state: before ? before.state : projection.initial,
  };
}

/**
 * Carries one subject's cells forward over entries in key order. A commit, an insertion, a rebuild and a
 * verification all go through it, so they cannot disagree.
 */
export function foldSubject(
  subject: Subject,
  entries: Iterable<Entry>,
  cellSoFar?: (key: CellKey) => LiveCell | undefined,
): Folded {
  const open: OpenCell[] = [];
  const byPart = new Map<string, OpenCell[]>();
  const snapshots: Snapshot[] = [];
  for (const entry of entries)
    for (const { projection } of TAKERS.get(entry.type) ?? [])
      for (const part of projection.partsOf(entry)) {
        const ofPart = byPart.get(part) ?? [];
        let cell = ofPart.find((each) => each.projection === projection.name);
        if (!cell) {
          cell = opened(projection, part, entry, cellSoFar?.({ projection: storedName(projection), part, subject }));
          open.push(cell);
          byPart.set(part, [...ofPart, cell]);
        }
        cell.state = projection.fold(cell.state, entry, part);
        cell.enteredAt = entry.enteredAt;
        cell.position = Math.max(cell.position, entry.position);
        if (++cell.folded % (projection.snapshotEvery ?? SNAPSHOT_EVERY) === 0)
          snapshots.push({ ...stored(cell), lastPosition: entry.position });
      }
  return { cells: open.map(stored), snapshots };
}
