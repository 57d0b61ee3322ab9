import type Database from 'better-sqlite3';
import type { Cut, Heading, LogRecord, Reader, RecordFilter, Search, StoreWriter } from '../../commands/core/ports.js';
import { areFew } from '../../commands/core/ports.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { memoized } from '../../domain/values/collections.js';
import type { Cell, CellKey, Snapshot, StoredName } from '../../projections/cells.js';
import { asRefusal, isBusy } from './database.js';
import { SQL } from './statements.js';

type RecordRow = [number, string, Subject, string, number, Instant, Instant, string, string, string];
/** Most cells have one entry, and so `since` is left empty where it is `enteredAt`. */
type CellRow = [folded: number, since: Instant | '', enteredAt: Instant, position: number, state: string];

/** After every stamp and position. */
const END = { asOf: '~', knownAt: Number.MAX_SAFE_INTEGER };

/** The stream that a follower copies, and the revision of the last closing record that it has. */
export interface Following {
  readonly stream: string;
  readonly revision: number;
}

type Name = keyof typeof SQL;

const toRecord = (row: RecordRow): LogRecord => ({
  position: row[0],
  commitId: row[1],
  subject: row[2],
  type: row[3],
  version: row[4],
  enteredAt: row[5],
  recordedAt: row[6],
  actor: row[7],
  hash: row[8],
  payload: row[9],
});

const toCell = ({ projection, part, subject }: CellKey, row: [...CellRow, ...unknown[]]): Cell => ({
  projection,
  part,
  subject,
  folded: row[0],
  since: row[1] || row[2],
  enteredAt: row[2],
  position: row[3],
  state: row[4],
});

/** Reads a page at a time, so that no statement stays open while the caller works. */
function* paged<Row>(pageAfter: (last?: Row) => Row[]): Iterable<Row> {
  for (let page = pageAfter(); page.length > 0; page = pageAfter(page.at(-1))) yield* page;
}

/** One connection's statements. The store decides which transaction they run in. */
export class Session implements StoreWriter {
  private readonly statement = memoized((name: Name) => {
    const statement = this.db.prepare(SQL[name]);
    return statement.reader ? statement.raw() : statement;
  });
  /** How many statements that return no rows have been run. */
  writes = 0;
  private readonly answers = new Map<string, unknown>();

  constructor(readonly db: Database.Database) {}

  /** A reader whose every query goes to whichever session `source` names at that moment. */
  static through(source: () => Session): Reader {
    const reader = new Session(source().db);
    reader.call = (...query) => source().call(...query);
    return reader;
  }

  lastRecord(): Heading | undefined {
    return this.untilChanged('lastRecord', () => this.heading('lastRecord'));
  }

  recordAt(position: number): LogRecord | undefined {
    return this.record('recordAt', position);
  }

  records(subject: Subject, filter: RecordFilter): LogRecord[] {
    const { asOf, knownAt, after, recordedAfter = 0, except = [], holding = '' } = filter;
    const from = after?.enteredAt ?? '';
    const bounds = [from, asOf ?? END.asOf, from, after?.position ?? 0, recordedAfter, knownAt ?? END.knownAt];
    return this.rows<RecordRow>('records', subject, ...bounds, ` ${except.join(' ')} `, holding, holding).map(toRecord);
  }

  lastRecordOf(subject: Subject, { asOf, knownAt }: Cut): Heading | undefined {
    return this.heading('lastRecordOf', subject, asOf ?? END.asOf, knownAt ?? END.knownAt);
  }

  firstRecordAfter(subject: Subject, stamp: Instant): LogRecord | undefined {
    return this.record('firstRecordAfter', subject, stamp);
  }

  everyRecord(position = Number.MIN_SAFE_INTEGER, type?: string): Iterable<LogRecord> {
    return paged((last?: LogRecord) => this.recordsAfter(last?.position ?? position, 250, type));
  }

  recordsAfter(position: number, most: number, type?: string): LogRecord[] {
    return this.rows<RecordRow>('recordsFrom', position, type ?? null, most).map(toRecord);
  }

  nextRecordBy(subject: Subject, type: string, actor: string, after: number, cut: Cut): LogRecord | undefined {
    return this.record('nextRecordBy', subject, cut.asOf ?? END.asOf, after, cut.knownAt ?? END.knownAt, type, actor);
  }

  search({ types, asOf, actor, subjects, backdated, holding, newestFirst, ...stretch }: Search): Iterable<LogRecord> {
    const [first = null, second = null, third = null] = holding?.anyOf ?? [];
    const filter = {
      ...{ after: stretch.after, through: stretch.through, first, second, third },
      types: ` ${types.join(' ')} `,
      unless: JSON.stringify(holding?.unless ?? []),
      asOf: asOf ?? END.asOf,
      actor: actor ?? null,
      subjects: subjects ? JSON.stringify(subjects) : null,
      backdated: Number(backdated ?? false),
    };
    const name = `search${areFew(subjects) ? 'Few' : ''}${newestFirst ? 'Back' : 'Onward'}` as const;
    return paged((last?: LogRecord) => {
      const rest = last && (newestFirst ? { through: last.position - 1 } : { after: last.position });
      return this.rows<RecordRow>(name, { ...filter, ...rest }).map(toRecord);
    });
  }

  *everySubject(prefix = ''): Iterable<Subject> {
    for (const subject of this.distinct('subjectAfter', prefix)) {
      if (!subject.startsWith(prefix)) return;
      yield subject as Subject;
    }
  }

  *hashesBetween(after: number, through: number): Iterable<string> {
    for (const [, hash] of paged<[number, string]>((last) => this.rows('hashesAfter', last?.[0] ?? after, through)))
      yield hash;
  }

  hashesBySubject(through: number): Iterable<readonly [Subject, string]> {
    return paged((last?: readonly [Subject, string]) => this.rows('hashesBySubject', last?.[0] ?? '', through));
  }

  closingWithKey(key: string): LogRecord | undefined {
    return this.record('closingWithKey', key);
  }

  closingFrom(position: number): LogRecord | undefined {
    return this.record('closingFrom', position, position);
  }

  closingsOf(command: string, program?: string): LogRecord[] {
    return this.rows<RecordRow>('closingsOf', command, program ?? null).map(toRecord);
  }

  closingsBack(position: number): Iterable<LogRecord> {
    return paged((last?: LogRecord) => {
      const from = last ? last.position - 1 : position;
      return this.rows<RecordRow>('closingsBack', from, from).map(toRecord);
    });
  }

  statesOf(projection: StoredName, part: string): Iterable<readonly [Subject, string]> {
    return paged((last?: readonly [Subject, string]) => this.rows('statesAfter', projection, part, last?.[0] ?? ''));
  }

  lastClosingBy(recordedAt: Instant): LogRecord | undefined {
    return this.record('lastClosingBy', recordedAt);
  }

  projectionsVersion(): string | undefined {
    return this.untilChanged('projectionsVersion', () => this.row<[string]>('projectionsVersion')?.[0]);
  }

  cell(key: CellKey): Cell | undefined {
    const row = this.row<CellRow>('cell', key.projection, key.part, key.subject);
    return row && toCell(key, row);
  }

  cellsOf(projection: StoredName, subject: Subject): Cell[] {
    return this.rows<[...CellRow, string]>('cellsOf', projection, subject).map((row) =>
      toCell({ projection, part: row[5], subject }, row),
    );
  }

  cellsAmong(projection: StoredName, part: string, subjects: readonly Subject[]): Cell[] {
    const rows = this.rows<[...CellRow, number]>('cellsAmong', JSON.stringify(subjects), projection, part);
    return rows.map((row) => toCell({ projection, part, subject: subjects[row[5]] as Subject }, row));
  }

  partsOf(projection: StoredName): readonly string[] {
    return this.untilChanged(`parts of ${projection}`, () => [...this.distinct('partFrom', '', projection)]);
  }

  subjectsWith(projection: StoredName, part: string, emptyToo: boolean): Subject[] {
    return this.rows<[Subject]>('subjectsWith', projection, part, Number(emptyToo)).map(([subject]) => subject);
  }

  subjectsHolding(projection: StoredName, text: string): Subject[] {
    return this.rows<[Subject]>('subjectsHolding', projection, text).map(([subject]) => subject);
  }

  snapshotWithin(key: CellKey, { asOf, knownAt }: Cut): Snapshot | undefined {
    return this.snapshot('snapshotWithin', key, asOf ?? END.asOf, knownAt ?? END.knownAt);
  }

  snapshotAfter(key: CellKey, folded: number): Snapshot | undefined {
    return this.snapshot('snapshotAfter', key, folded);
  }

  countCells(): number {
    return this.row<[number]>('countCells')?.[0] ?? 0;
  }

  highestCellPosition(): number {
    return this.row<[number]>('highestCellPosition')?.[0] ?? 0;
  }

  damage(): string[] {
    return this.rows<[string]>('damage').flatMap(([finding]) => (finding === 'ok' ? [] : finding));
  }

  append({ position, commitId, subject, type, version, enteredAt, recordedAt, actor, hash, payload }: LogRecord): void {
    this.run('append', position, commitId, subject, type, version, enteredAt, recordedAt, actor, hash, payload);
  }

  putCell(cell: Cell): void {
    this.put('putCell', cell);
  }

  putSnapshot(snapshot: Snapshot): void {
    this.put('putSnapshot', snapshot, snapshot.lastPosition);
  }

  clearProjections(version: string, kept: readonly StoredName[] = []): void {
    if (kept.length === 0) for (const name of ['clearCells', 'clearSnapshots'] as const) this.run(name);
    for (const projection of [...this.distinct('projectionAfter', '')])
      if (!kept.includes(projection as StoredName))
        for (const name of ['clearCellsOf', 'clearSnapshotsOf'] as const) this.run(name, projection);
    this.run('clearVersion');
    this.run('setVersion', version);
  }

  following(): Following | undefined {
    const row = this.row('canFollow') ? this.row<[string, number]>('following') : undefined;
    return row && { stream: row[0], revision: row[1] };
  }

  setFollowing(following: Following | undefined): void {
    this.run('makeFollowing');
    this.run('clearFollowing');
    if (following) this.run('setFollowing', following.stream, following.revision);
  }

  run(name: Name, ...values: unknown[]): void {
    this.writes++;
    if (this.answers.size > 0) this.answers.clear();
    this.call('run', name, values);
  }

  /** Only a write, or the start or end of a transaction, can change an answer. */
  private untilChanged<T>(question: string, answer: () => T): T {
    if (!this.answers.has(question)) this.answers.set(question, answer());
    return this.answers.get(question) as T;
  }

  private put(
    name: Name,
    { projection, part, subject, folded, since, enteredAt, position, state }: Cell,
    ...more: unknown[]
  ): void {
    const earlier = since === enteredAt ? '' : since;
    this.run(name, projection, part, subject, folded, earlier, enteredAt, position, state, ...more);
  }

  /** Skips from one value of an index to the next, without reading the entries between. */
  private *distinct(name: Name, start: string, ...values: unknown[]): Iterable<string> {
    const after = (last: string): string | undefined =>
      this.row<[string | null]>(name, ...values, last)?.[0] ?? undefined;
    for (let value = after(start); value !== undefined; value = after(value)) yield value;
  }

  private record(name: Name, ...values: unknown[]): LogRecord | undefined {
    const row = this.row<RecordRow>(name, ...values);
    return row && toRecord(row);
  }

  private heading(name: Name, ...values: unknown[]): Heading | undefined {
    const row = this.row<[number, string, Instant, Instant, string]>(name, ...values);
    return row && { position: row[0], type: row[1], enteredAt: row[2], recordedAt: row[3], hash: row[4] };
  }

  private snapshot(name: Name, key: CellKey, ...values: unknown[]): Snapshot | undefined {
    const row = this.row<[...CellRow, number]>(name, key.projection, key.part, key.subject, ...values);
    return row && { ...toCell(key, row), lastPosition: row[5] };
  }

  private row<Row>(name: Name, ...values: unknown[]): Row | undefined {
    return this.call('get', name, values) as Row | undefined;
  }

  private rows<Row>(name: Name, ...values: unknown[]): Row[] {
    return this.call('all', name, values) as Row[];
  }

  private call(method: 'get' | 'all' | 'run', name: Name, values: unknown[]): unknown {
    try {
      return this.statement(name)[method](...values);
    } catch (error) {
      throw name === 'beginWrite' && isBusy(error) ? error : asRefusal(error);
    }
  }
}
