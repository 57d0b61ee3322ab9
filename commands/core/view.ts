import { recordShown } from '../../domain/records/employee/dated.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { UndatedPay } from '../../domain/records/employee/undated-pay.js';
import { type Entry, EVENT_TYPES, type EventType, type Settings } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn, employeeSubject, INTEGRITY_SUBJECT, tableSubject } from '../../domain/records/log/subjects.js';
import type { AnyRow, TableName, Tables } from '../../domain/records/tables/tables.js';
import { withEarlierTerms } from '../../domain/rules/careers/earlier-terms.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, derived, earlier, later, memoized } from '../../domain/values/collections.js';
import type { Cell } from '../../projections/cells.js';
import { storedName } from '../../projections/cells.js';
import { controlTables } from '../../projections/control-tables.js';
import { edb } from '../../projections/edb.js';
import { foldPart, foldParts, type Projection, WHOLE } from '../../projections/projection.js';
import { undatedPay } from '../../projections/undated-pay.js';
import { cellsAhead } from './cells-ahead.js';
import type { CellReader, CommitReader, Cut, Heading, LogReader, RecordFilter, Source } from './ports.js';
import { isWithinCut } from './ports.js';
import { entryOf, recentEntries, UnreadableEvent } from './records.js';

interface CachedTable {
  /** Nothing is inserted into a table's history, so its last entry identifies it. */
  readonly last: Heading | undefined;
  /** The hash of a head of the log at which no later entry existed. */
  readonly latestAt: string | undefined;
  /** The last record of an alteration. Rows that were read before it may be the altered ones. */
  readonly mendedAt: number | undefined;
  readonly rows: ReadonlyMap<string, AnyRow>;
}

/** The last reading of each table. */
export type TableCache = Map<TableName, CachedTable>;

export function settingsOf(log: LogReader): Settings | undefined {
  const first = log.recordAt(1);
  const entry = first && entryOf(first);
  if (entry && entry.type !== 'LedgerCreated') throw new UnreadableEvent(1, 'it does not create the ledger');
  return entry?.data;
}

/** Which subjects a view shows. The others look as if they had no entries. */
export type Sight = (subject: Subject) => boolean;

export type Parts = readonly (readonly [Projection<unknown>, string])[];

/** Which version of a record with dated changes a view gives. */
export type Shape = (employee: Employee) => Employee;

export function recordIn(states: Pick<View, 'state'>, subject: Subject, tables: Tables): Employee | undefined {
  const employee = states.state<Employee | null>(edb, subject) ?? undefined;
  return employee?.undated?.length
    ? withEarlierTerms(employee, states.state<UndatedPay>(undatedPay, subject), tables)
    : employee;
}

const EVERYTHING: Sight = () => true;

/** Only known types are left out. One that this release does not know might bear on the answer, so it halts. */
const typesBut = derived((types: readonly EventType[]) => EVENT_TYPES.filter((type) => !types.includes(type)));

/** The projections at a cut. Stored state answers where it can, and a replay of the same folds where it cannot. */
export class View {
  readonly tables: Tables = memoized((name: TableName) => this.table(name)) as Tables;
  private mended: { readonly at: number | undefined } | undefined;

  constructor(
    private readonly reader: Source,
    private readonly tableCache: TableCache,
    readonly cut: Cut = {},
    readonly sees: Sight = EVERYTHING,
    private readonly cells: Pick<CellReader, 'cell'> = reader,
    private readonly decode: typeof entryOf = entryOf,
    private readonly shape: Shape = (employee) => employee,
  ) {}

  get isLimited(): boolean {
    return this.sees !== EVERYTHING;
  }

  get log(): LogReader {
    return this.reader;
  }

  get commits(): CommitReader {
    return this.reader;
  }

  get stored(): CellReader {
    return this.reader;
  }

  /** All three, whatever the cut. */
  get source(): Source {
    return this.reader;
  }

  /** The parts that anyone has ever had, in order. */
  partsOf(projection: Projection<unknown>): readonly string[] {
    return this.reader.partsOf(storedName(projection));
  }

  /** The same view, for work that is about to read the same parts of each of these subjects. */
  ahead(subjects: readonly Subject[]): View {
    const cell = cellsAhead(this.reader, subjects, (stored) => stored);
    return new View(this.reader, this.tableCache, this.cut, this.sees, { cell }, recentEntries(), this.shape);
  }

  narrowed(cut: Cut): View {
    return new View(
      this.reader,
      this.tableCache,
      { ...this.cut, ...cut },
      this.sees,
      this.cells,
      this.decode,
      this.shape,
    );
  }

  limitedTo(sees: Sight): View {
    return new View(
      this.reader,
      this.tableCache,
      this.cut,
      (subject) => this.sees(subject) && sees(subject),
      this.cells,
      this.decode,
      this.shape,
    );
  }

  /** For a query that must look at everyone, and then shows only what `sees` allows. */
  unlimited(): View {
    return new View(this.reader, this.tableCache, this.cut).shaped(this.shape);
  }

  /** The same view of a ledger that has more in it. */
  over(reader: Source): View {
    return new View(reader, this.tableCache, this.cut, this.sees).shaped(this.shape);
  }

  shaped(shape: Shape): View {
    return new View(this.reader, this.tableCache, this.cut, this.sees, this.cells, this.decode, shape);
  }

  /** Changes that are dated after the day do not show yet, though each record still has them. */
  on(today: () => IsoDate): View {
    return this.shaped((employee) => (employee.timelines ? recordShown(employee, today()) : employee));
  }

  /** What a command reads at its stamp. Nothing is entered after the present, so that needs no cut. */
  asOfStamp(stamp: Instant, recordedAt: Instant): View {
    return stamp === recordedAt ? this : this.narrowed({ asOf: stamp });
  }

  /** A subject's entries in key order. */
  entries<T extends EventType = EventType>(
    subject: Subject,
    types?: readonly T[],
    after?: RecordFilter['after'],
  ): Entry<T>[] {
    if (!this.sees(subject)) return [];
    const except = types && typesBut(types);
    return this.reader.records(subject, { ...this.cut, after, except }).map(this.decode) as Entry<T>[];
  }

  state<S>(projection: Projection<S>, subject: Subject, part: string = WHOLE): S {
    const key = { projection: storedName(projection), part, subject };
    const cell = this.sees(subject) ? this.cells.cell(key) : undefined;
    if (!cell || (this.cut.asOf !== undefined && cell.since > this.cut.asOf)) return projection.initial;
    if (this.holds(cell)) return JSON.parse(cell.state);
    const snapshot = this.reader.snapshotWithin(key, this.cut);
    const after = { enteredAt: snapshot?.enteredAt ?? cell.since, position: snapshot?.lastPosition ?? 0 };
    const entries = this.entries(subject, projection.types, after);
    return foldPart(projection, part, entries, snapshot && JSON.parse(snapshot.state));
  }

  /** A subject's entries that were recorded after a position, wherever they were inserted. */
  entriesRecordedAfter(subject: Subject, types: readonly EventType[], recordedAfter: number): Entry[] {
    const filter = { ...this.cut, recordedAfter, except: typesBut(types) };
    return this.sees(subject) ? this.reader.records(subject, filter).map(this.decode) : [];
  }

  /** As it is stored, whatever the cut. */
  cell(projection: Projection<unknown>, subject: Subject, part: string): Cell | undefined {
    return this.sees(subject) ? this.cells.cell({ projection: storedName(projection), part, subject }) : undefined;
  }

  /** Whether any entry within the cut has touched a part. */
  has(projection: Projection<unknown>, subject: Subject, part: string = WHOLE): boolean {
    const cell = this.cell(projection, subject, part);
    return cell !== undefined && (this.holds(cell) || this.state(projection, subject, part) !== projection.initial);
  }

  employee(employeeId: EmployeeId): Employee | undefined {
    const employee = recordIn(this, employeeSubject(employeeId), this.tables);
    return employee && this.shape(employee);
  }

  /** Everyone who has this part. At a cut it is everyone who ever had it, so some may have nothing there. */
  employeeIds(projection: Projection<unknown> = edb, part: string = WHOLE): EmployeeId[] {
    const isCut = this.cut.asOf !== undefined || this.cut.knownAt !== undefined;
    return this.reader
      .subjectsWith(storedName(projection), part, isCut)
      .flatMap((subject) => (this.sees(subject) ? (employeeIdIn(subject) ?? []) : []));
  }

  /** An employee's entries from the first that touched one of these parts. */
  entriesSince<T extends EventType>(
    subject: Subject,
    projection: Projection<unknown>,
    parts: readonly string[],
    types: readonly T[],
  ): Entry<T>[] {
    const [since] = parts
      .flatMap((part) => this.cells.cell({ projection: storedName(projection), part, subject })?.since ?? [])
      .sort();
    return since === undefined ? [] : this.entries(subject, types, { enteredAt: since, position: 0 });
  }

  /** An employee's entries of one type, from the first that touched one of these parts through the last. */
  entriesWithin<T extends EventType>(subject: Subject, parts: Parts, type: T): Entry<T>[] {
    const cells = parts.flatMap(
      ([projection, part]) => this.cells.cell({ projection: storedName(projection), part, subject }) ?? [],
    );
    const [first] = cells;
    if (!first || !this.sees(subject)) return [];
    if (cells.every(({ folded, position }) => folded === 1 && position === first.position)) {
      const record = this.holds(first) ? this.reader.recordAt(first.position) : undefined;
      return record?.type === type ? [this.decode(record) as Entry<T>] : [];
    }
    const since = cells.reduce((stamp, cell) => earlier(stamp, cell.since), first.since);
    const last = cells.reduce((stamp, cell) => later(stamp, cell.enteredAt), first.enteredAt);
    return this.narrowed({ asOf: earlier(last, this.cut.asOf) }).entries(subject, [type], {
      enteredAt: since,
      position: 0,
    });
  }

  hasEntriesAfter(subject: Subject, stamp: Instant): boolean {
    return this.sees(subject) && this.reader.firstRecordAfter(subject, stamp) !== undefined;
  }

  private holds(last: Pick<Cell, 'enteredAt' | 'position'>): boolean {
    return isWithinCut(last, this.cut);
  }

  private table(name: TableName): ReadonlyMap<string, AnyRow> {
    const { reader, tableCache } = this;
    const [subject, head, cached] = [tableSubject(name), reader.lastRecord()?.hash, tableCache.get(name)];
    if (cached && head && cached.latestAt === head && (!cached.last || this.holds(cached.last))) return cached.rows;
    const latest = reader.lastRecordOf(subject, {});
    const isLatest = !latest || this.holds(latest);
    const last = isLatest ? latest : reader.lastRecordOf(subject, this.cut);
    this.mended ??= { at: reader.lastRecordOf(INTEGRITY_SUBJECT, {})?.position };
    const isKnown = cached && cached.last?.hash === last?.hash && cached.mendedAt === this.mended.at;
    const rows = isKnown ? cached.rows : this.rowsOf(subject, isLatest);
    tableCache.set(name, { last, latestAt: isLatest ? head : undefined, mendedAt: this.mended.at, rows });
    return rows;
  }

  private rowsOf(subject: Subject, isLatest: boolean): ReadonlyMap<string, AnyRow> {
    const parts: [string, AnyRow | null][] = isLatest
      ? this.reader.cellsOf(storedName(controlTables), subject).map(({ part, state }) => [part, JSON.parse(state)])
      : [...foldParts<AnyRow | null>(controlTables, this.entries(subject))].sort(byText(([key]) => key));
    return new Map(parts.filter((part): part is [string, AnyRow] => part[1] !== null));
  }
}
