import type { Instant } from '../domain/calendar/instants.js';
import { groupBy } from '../domain/collections.js';
import type { Entry } from '../domain/log/events.js';
import { balances, yearToDate } from './balances.js';
import { controlTables } from './control-tables.js';
import { edb } from './edb.js';
import { payPeriods } from './par-history.js';
import type { Projection } from './projection.js';
import { ucrs } from './ucrs.js';
import { waiting } from './waiting.js';

export const STORED_PROJECTIONS: readonly Projection<unknown>[] = [
  controlTables,
  edb,
  balances,
  yearToDate,
  payPeriods,
  waiting,
  ucrs,
];

/** What the stored projections were made with. Any other value means that they need a rebuild. */
export const PROJECTIONS_VERSION: string = STORED_PROJECTIONS.map(({ name, version }) => `${name}@${version}`).join(
  ' ',
);

/** An as-of read folds fewer events than this on top of a snapshot. */
const SNAPSHOT_EVERY = 16;

export interface CellKey {
  readonly projection: string;
  readonly part: string;
  readonly subject: string;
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

type Draft = Omit<Cell, 'state'> & { readonly state: unknown };

const TAKERS = groupBy(
  STORED_PROJECTIONS.flatMap((projection) => projection.types.map((type) => ({ type, projection }))),
  ({ type }) => type,
);

const stored = (draft: Draft): Cell => ({ ...draft, state: JSON.stringify(draft.state) });

/**
 * Carries one subject's cells forward over entries in key order. A commit, an insertion, a rebuild and a
 * verification all go through it, so they cannot disagree.
 */
export class SubjectFold {
  private readonly drafts = new Map<string, Draft>();
  readonly snapshots: Cell[] = [];

  constructor(
    readonly subject: string,
    private readonly cellSoFar: (key: CellKey) => Cell | undefined = () => undefined,
  ) {}

  apply(entry: Entry): void {
    for (const { projection } of TAKERS.get(entry.type) ?? [])
      for (const part of projection.partsOf(entry)) {
        const id = `${projection.name} ${part}`;
        const before = this.drafts.get(id) ?? this.load(projection.name, part);
        const draft: Draft = {
          projection: projection.name,
          part,
          subject: this.subject,
          state: projection.fold(before ? before.state : projection.initial, entry, part),
          folded: (before?.folded ?? 0) + 1,
          since: before?.since ?? entry.enteredAt,
          enteredAt: entry.enteredAt,
          position: Math.max(before?.position ?? 0, entry.position),
        };
        this.drafts.set(id, draft);
        if (draft.folded % SNAPSHOT_EVERY === 0) this.snapshots.push(stored(draft));
      }
  }

  /** The cells that the entries changed. */
  cells(): Cell[] {
    return Array.from(this.drafts.values(), stored);
  }

  private load(projection: string, part: string): Draft | undefined {
    const cell = this.cellSoFar({ projection, part, subject: this.subject });
    return cell && { ...cell, state: JSON.parse(cell.state) };
  }
}

export function foldSubject(subject: string, entries: Iterable<Entry>): SubjectFold {
  const fold = new SubjectFold(subject);
  for (const entry of entries) fold.apply(entry);
  return fold;
}
