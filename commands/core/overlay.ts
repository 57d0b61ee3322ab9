import type { Subject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { byText, compareText } from '../../domain/values/collections.js';
import type { Cell, CellKey, Snapshot, StoredName } from '../../projections/cells.js';
import { WHOLE } from '../../projections/projection.js';
import type { Cut, Heading, LogRecord, RecordFilter, Writer } from './ports.js';
import { isWithinCut } from './ports.js';
import { closingOf } from './records.js';
import type { View } from './view.js';

type Keyed = Pick<Heading, 'enteredAt' | 'position'>;

const byKey = (a: Keyed, b: Keyed): number => compareText(a.enteredAt, b.enteredAt) || a.position - b.position;

const EMPTY_STATES = ['null', '[]'];

/** A ledger with some more written to it, in memory alone. What lies under it is only read. */
export class Overlay implements Writer {
  private readonly added: LogRecord[] = [];
  private readonly bySubject = new Map<Subject, LogRecord[]>();
  /** By projection, part and subject. */
  private readonly cells = new Map<StoredName, Map<string, Map<Subject, Cell>>>();

  constructor(private readonly under: Pick<View, 'log' | 'commits' | 'stored'>) {}

  append(record: LogRecord): void {
    const own = this.bySubject.get(record.subject) ?? [];
    this.added.push(record);
    own.push(record);
    this.bySubject.set(record.subject, own);
  }

  putCell(cell: Cell): void {
    const parts = this.cells.get(cell.projection) ?? new Map<string, Map<Subject, Cell>>();
    const subjects = parts.get(cell.part) ?? new Map<Subject, Cell>();
    this.cells.set(cell.projection, parts.set(cell.part, subjects.set(cell.subject, cell)));
  }

  /** A subject that is written to here is replayed without them. */
  putSnapshot(): void {}

  lastRecord(): Heading | undefined {
    return this.added.at(-1) ?? this.under.log.lastRecord();
  }

  recordAt(position: number): LogRecord | undefined {
    return this.added[position - (this.added[0]?.position ?? 0)] ?? this.under.log.recordAt(position);
  }

  records(subject: Subject, filter: RecordFilter): LogRecord[] {
    const { after, recordedAfter = 0, except, holding = '' } = filter;
    const own = this.addedTo(subject, filter).filter(
      (record) =>
        (!after || byKey(record, after) > 0) &&
        record.position > recordedAfter &&
        !except?.includes(record.type) &&
        record.payload.includes(holding),
    );
    return [...this.under.log.records(subject, filter), ...own].sort(byKey);
  }

  lastRecordOf(subject: Subject, cut: Cut): Heading | undefined {
    const last = this.under.log.lastRecordOf(subject, cut);
    return [...(last ? [last] : []), ...this.addedTo(subject, cut)].sort(byKey).at(-1);
  }

  firstRecordAfter(subject: Subject, stamp: Instant): LogRecord | undefined {
    const first = this.under.log.firstRecordAfter(subject, stamp);
    const own = this.addedTo(subject, {}).filter(({ enteredAt }) => enteredAt > stamp);
    return [...(first ? [first] : []), ...own].sort(byKey)[0];
  }

  *everyRecord(position?: number, type?: string): Iterable<LogRecord> {
    yield* this.under.log.everyRecord(position, type);
    yield* this.added.filter((record) => record.position > (position ?? 0) && record.type === (type ?? record.type));
  }

  recordsAfter(position: number, most: number): LogRecord[] {
    const own = this.added.filter((record) => record.position > position);
    return [...this.under.log.recordsAfter(position, most), ...own].slice(0, most);
  }

  everySubject(prefix = ''): Iterable<Subject> {
    const own = [...this.bySubject.keys()].filter((subject) => subject.startsWith(prefix));
    return [...new Set([...this.under.log.everySubject(prefix), ...own])].sort();
  }

  closingWithKey(key: string): LogRecord | undefined {
    return this.under.commits.closingWithKey(key) ?? this.closings().find((own) => closingOf(own).data.key === key);
  }

  closingFrom(position: number): LogRecord | undefined {
    return this.under.commits.closingFrom(position) ?? this.closings().find((own) => own.position >= position);
  }

  closingsOf(command: string, program?: string): LogRecord[] {
    const own = this.closings().filter((closing) => {
      const { data } = closingOf(closing);
      return data.command === command || (program && (data.result as { program?: string }).program === program);
    });
    return [...this.under.commits.closingsOf(command, program), ...own];
  }

  *closingsBack(position: number): Iterable<LogRecord> {
    yield* this.closings()
      .filter((own) => own.position <= position)
      .reverse();
    yield* this.under.commits.closingsBack(Math.min(position, this.under.log.lastRecord()?.position ?? 0));
  }

  lastClosingBy(recordedAt: Instant): LogRecord | undefined {
    const own = this.closings().findLast((closing) => closing.recordedAt <= recordedAt);
    return own ?? this.under.commits.lastClosingBy(recordedAt);
  }

  projectionsVersion(): string | undefined {
    return this.under.stored.projectionsVersion();
  }

  cell(key: CellKey): Cell | undefined {
    return this.written(key.projection, key.part).get(key.subject) ?? this.under.stored.cell(key);
  }

  cellsOf(projection: StoredName, subject: Subject): Cell[] {
    const own = [...(this.cells.get(projection)?.values() ?? [])].flatMap((subjects) => subjects.get(subject) ?? []);
    const all = [...this.under.stored.cellsOf(projection, subject), ...own];
    return [...new Map(all.map((cell) => [cell.part, cell])).values()].sort(byText(({ part }) => part));
  }

  cellsAmong(projection: StoredName, part: string, subjects: readonly Subject[]): Cell[] {
    const own = this.written(projection, part);
    const untouched = subjects.filter((subject) => !own.has(subject));
    return [
      ...this.under.stored.cellsAmong(projection, part, untouched),
      ...subjects.flatMap((subject) => own.get(subject) ?? []),
    ];
  }

  partsOf(projection: StoredName): readonly string[] {
    const own = [...(this.cells.get(projection)?.keys() ?? [])].filter((part) => part !== WHOLE);
    return [...new Set([...this.under.stored.partsOf(projection), ...own])].sort();
  }

  subjectsWith(projection: StoredName, part: string, emptyToo: boolean): Subject[] {
    const [stored, own] = [this.under.stored.subjectsWith(projection, part, emptyToo), this.written(projection, part)];
    if (own.size === 0) return stored;
    const kept = [...own.values()].filter(({ state }) => emptyToo || !EMPTY_STATES.includes(state));
    return [...stored.filter((subject) => !own.has(subject)), ...kept.map(({ subject }) => subject)].sort();
  }

  statesOf(projection: StoredName, part: string): Iterable<readonly [Subject, string]> {
    const [stored, own] = [this.under.stored.statesOf(projection, part), this.written(projection, part)];
    if (own.size === 0) return stored;
    const states = new Map([...stored, ...Array.from(own, ([subject, { state }]) => [subject, state] as const)]);
    return [...states].sort(byText(([subject]) => subject));
  }

  snapshotWithin(key: CellKey, cut: Cut): Snapshot | undefined {
    return this.bySubject.has(key.subject) ? undefined : this.under.stored.snapshotWithin(key, cut);
  }

  snapshotAfter(key: CellKey, folded: number): Snapshot | undefined {
    return this.bySubject.has(key.subject) ? undefined : this.under.stored.snapshotAfter(key, folded);
  }

  highestCellPosition(): number {
    const own = [...this.cells.values()].flatMap((parts) =>
      [...parts.values()].flatMap((cells) => [...cells.values()]),
    );
    return own.reduce((highest, { position }) => Math.max(highest, position), this.under.stored.highestCellPosition());
  }

  private addedTo(subject: Subject, cut: Cut): LogRecord[] {
    return (this.bySubject.get(subject) ?? []).filter((record) => isWithinCut(record, cut));
  }

  private closings(): LogRecord[] {
    return this.added.filter(({ type }) => type === 'CommitClosed');
  }

  private written(projection: StoredName, part: string): ReadonlyMap<Subject, Cell> {
    return this.cells.get(projection)?.get(part) ?? new Map();
  }
}
