import { type Entry, EVENT_TYPES } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { byText, memoized } from '../../domain/values/collections.js';
import { invariant } from '../../domain/values/refusal.js';
import { type Cell, type CellKey, STORED_PROJECTIONS, type StoredName } from '../../projections/cells.js';
import { computes } from '../../projections/computes.js';
import { type Projection, partsChangedBy } from '../../projections/projection.js';
import type { CellReader, Source } from './ports.js';
import { entryOf, recentEntries } from './records.js';
import { type TableCache, View } from './view.js';

export const projectionNamed = memoized((name: StoredName): Projection<unknown> => {
  const projection = STORED_PROJECTIONS.find((each) => each.name === name);
  invariant(projection, 'a cell is of a stored projection');
  return projection;
});

/** One cell's entries in key order, folded as far as they were last asked for. */
class CellReplay {
  readonly entries: Entry[] = [];
  private folded: readonly Entry[] = [];
  private state: unknown;
  private cell: Cell | undefined;

  constructor(private readonly key: CellKey) {}

  at(position: number): Cell | undefined {
    const known = this.entries.filter((entry) => entry.position <= position);
    const [first, last] = [known[0], known.at(-1)];
    if (!first || !last) return undefined;
    if (known.length === this.folded.length) return this.cell;
    const { projection: name, part, subject } = this.key;
    const projection = projectionNamed(name);
    // An insertion, or an earlier position, starts the fold again.
    const done = known[this.folded.length - 1] === this.folded.at(-1) ? this.folded.length : 0;
    if (done === 0) this.state = projection.initial;
    for (const entry of known.slice(done)) this.state = projection.fold(this.state, entry, part);
    this.folded = known;
    this.cell = {
      ...{ projection: name, part, subject, state: JSON.stringify(this.state), folded: known.length },
      ...{ since: first.enteredAt, enteredAt: last.enteredAt },
      position: known.reduce((highest, entry) => Math.max(highest, entry.position), 0),
    };
    return this.cell;
  }
}

type Replays = (projection: StoredName) => ReadonlyMap<string, CellReplay>;

/** Enough for a batch of employees, or for decades of computes, and still little memory. */
const [MOST_SUBJECTS, MOST_VIEWS] = [256, 4096];

/**
 * The ledger as it stood at past positions, folded from the log and from nothing that is stored beside it.
 * `trusts` names projections that are read from the store all the same, which saves replaying their history.
 */
export class LogOnly {
  private readonly reader: Source;
  private readonly tableCache: TableCache = new Map();
  private readonly decode = recentEntries();
  private readonly partsSeen = memoized((_: StoredName) => new Set<string>());
  private readonly replaysOf = memoized((subject: Subject) => this.replays(subject), MOST_SUBJECTS);
  private held: { readonly subject: Subject; readonly replays: Replays } | undefined;

  /** Each subject's latest cell of a part. A view at an earlier position passes over what it did not know. */
  private readonly latest = memoized((projection: StoredName) =>
    memoized((part: string) =>
      [...this.reader.everySubject(projection === computes.name ? 'run:' : '')].flatMap(
        (subject) => this.replays(subject)(projection).get(part)?.at(Number.POSITIVE_INFINITY) ?? [],
      ),
    ),
  );

  /** What a command that decided at this position should have read. */
  readonly viewAt = memoized(
    (position: number) =>
      new View(this.readerAt(position), this.tableCache, { knownAt: position }, undefined, undefined, this.decode),
    MOST_VIEWS,
  );

  constructor(
    { source }: View,
    private readonly trusts: (projection: Projection<unknown>) => boolean = () => false,
  ) {
    this.reader = source;
  }

  /** Saves reading again the entries of a subject that the caller has, all of them and in key order. */
  hold(subject: Subject, entries: readonly Entry[]): void {
    this.held = { subject, replays: this.replays(subject, entries) };
  }

  private replays(subject: Subject, all?: readonly Entry[]): Replays {
    return memoized((name: StoredName) => {
      const projection = projectionNamed(name);
      const except = all ? [] : EVENT_TYPES.filter((type) => !projection.types.includes(type));
      const parts = new Map<string, CellReplay>();
      for (const entry of all ?? this.reader.records(subject, { except }).map(entryOf))
        for (const part of partsChangedBy(projection, entry)) {
          const replay = parts.get(part) ?? new CellReplay({ projection: name, part, subject });
          replay.entries.push(entry);
          parts.set(part, replay);
          this.partsSeen(name).add(part);
        }
      return parts;
    });
  }

  private readerAt(position: number): Source {
    const { reader } = this;
    const isTrusted = (name: StoredName): boolean => this.trusts(projectionNamed(name));
    const partsOf = (name: StoredName, subject: Subject): ReturnType<Replays> =>
      (this.held?.subject === subject ? this.held.replays : this.replaysOf(subject))(name);
    const cell = (key: CellKey): Cell | undefined =>
      isTrusted(key.projection) ? reader.cell(key) : partsOf(key.projection, key.subject).get(key.part)?.at(position);
    const cells: Partial<CellReader> = {
      cell,
      cellsAmong: (projection, part, subjects) =>
        subjects.flatMap((subject) => cell({ projection, part, subject }) ?? []),
      cellsOf: (name, subject) =>
        [...partsOf(name, subject).values()]
          .flatMap((each) => each.at(position) ?? [])
          .sort(byText(({ part }) => part)),
      // Only those of the subjects that have been read, which is all that one employee's pay asks about.
      partsOf: (name) => (isTrusted(name) ? reader.partsOf(name) : [...this.partsSeen(name)].sort()),
      subjectsWith: (name, part) => this.latest(name)(part).map(({ subject }) => subject),
      statesOf: (name, part) => this.latest(name)(part).map(({ subject, state }) => [subject, state] as const),
      snapshotWithin: (key, cut) => (isTrusted(key.projection) ? reader.snapshotWithin(key, cut) : undefined),
    };
    // The log and its commits are read as ever.
    return Object.assign(Object.create(reader), cells);
  }
}
