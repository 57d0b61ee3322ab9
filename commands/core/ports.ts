import type { Stamps } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import type { TableName } from '../../domain/records/tables/tables.js';
import type { Secrets } from '../../domain/rules/edits/maintenance.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { Sealed } from '../../domain/values/codecs.js';
import type { Sheet } from '../../domain/values/fields/grid.js';
import type { Outcome } from '../../domain/values/refusal.js';
import type { Cell, CellKey, Snapshot, StoredName } from '../../projections/cells.js';

/** An event as the log stores it. */
export interface LogRecord extends Stamps {
  readonly commitId: string;
  readonly type: string;
  readonly version: number;
  /** JSON. */
  readonly payload: string;
  readonly hash: string;
}

/** A record's place in the log, which is cheap to read however long its payload is. */
export type Heading = Pick<LogRecord, 'position' | 'type' | 'enteredAt' | 'recordedAt' | 'hash'>;

/** Leaves out what was entered after `asOf` or recorded after the position `knownAt`. */
export interface Cut {
  readonly asOf?: Instant | undefined;
  readonly knownAt?: number | undefined;
}

export const isWithinCut = (
  { enteredAt, position }: Pick<Stamps, 'enteredAt' | 'position'>,
  { asOf, knownAt }: Cut,
): boolean => (asOf === undefined || enteredAt <= asOf) && (knownAt === undefined || position <= knownAt);

export interface RecordFilter extends Cut {
  /** Only what comes after this key. */
  readonly after?: Pick<Stamps, 'enteredAt' | 'position'> | undefined;
  /** Only what was recorded after this position. */
  readonly recordedAfter?: number;
  /** Types to leave out. */
  readonly except?: readonly string[] | undefined;
  /** Only those whose payload has this text. */
  readonly holding?: string;
}

/** What to pick out of a stretch of the log. */
export interface Search {
  readonly after: number;
  readonly through: number;
  readonly types: readonly string[];
  readonly asOf?: Instant | undefined;
  readonly actor?: string | undefined;
  readonly subjects?: readonly Subject[] | undefined;
  /** Only those that are stamped before they were recorded. */
  readonly backdated?: boolean | undefined;
  /** Only those whose payload has one of up to three texts, unless they are of these types. */
  readonly holding?: { readonly anyOf: readonly string[]; readonly unless: readonly string[] } | undefined;
  readonly newestFirst?: boolean | undefined;
}

/** So few are searched by the index of subjects, whose cost does not follow the length of the stretch. */
export const areFew = (subjects: Search['subjects']): boolean => subjects !== undefined && subjects.length <= 300;

/** The events themselves, which are the truth. */
export interface LogReader {
  lastRecord(): Heading | undefined;
  recordAt(position: number): LogRecord | undefined;
  /** A subject's records in key order. */
  records(subject: Subject, filter: RecordFilter): LogRecord[];
  lastRecordOf(subject: Subject, cut: Cut): Heading | undefined;
  firstRecordAfter(subject: Subject, stamp: Instant): LogRecord | undefined;
  /** The whole log in position order, or what follows a position, or only one type of that. */
  everyRecord(position?: number, type?: string): Iterable<LogRecord>;
  recordsAfter(position: number, most: number): LogRecord[];
  /** In order: all of them, or those that start with a prefix. */
  everySubject(prefix?: string): Iterable<Subject>;
}

/** The records that close the log's commits. */
export interface CommitReader {
  closingWithKey(key: string): LogRecord | undefined;
  /** The record that closes the commit to which a position belongs. */
  closingFrom(position: number): LogRecord | undefined;
  /** The commits of a command, and of the run card of a program. */
  closingsOf(command: string, program?: string): LogRecord[];
  /** The closing records up to a position, newest first. */
  closingsBack(position: number): Iterable<LogRecord>;
  lastClosingBy(recordedAt: Instant): LogRecord | undefined;
}

/** Stored state, which is derived from the log and can be thrown away. */
export interface CellReader {
  projectionsVersion(): string | undefined;
  cell(key: CellKey): Cell | undefined;
  cellsOf(projection: StoredName, subject: Subject): Cell[];
  cellsAmong(projection: StoredName, part: string, subjects: readonly Subject[]): Cell[];
  /** The parts that any subject has, in order. */
  partsOf(projection: StoredName): readonly string[];
  /** In order. A state that is null or an empty list counts only with `emptyToo`. */
  subjectsWith(projection: StoredName, part: string, emptyToo: boolean): Subject[];
  /** Each subject that has a part, with its state as JSON, in order. */
  statesOf(projection: StoredName, part: string): Iterable<readonly [subject: Subject, state: string]>;
  /** The latest snapshot that holds nothing outside the cut. */
  snapshotWithin(key: CellKey, cut: Cut): Snapshot | undefined;
  snapshotAfter(key: CellKey, folded: number): Snapshot | undefined;
  highestCellPosition(): number;
}

/** All that a view and a decision read. */
export type Source = LogReader & CommitReader & CellReader;

/** What audits and proofs look for across the whole ledger. Only a store has it, and no command uses it. */
export interface AuditReader {
  /** The first of a subject's records of a type that an actor recorded after a position. */
  nextRecordBy(subject: Subject, type: string, actor: string, after: number, cut: Cut): LogRecord | undefined;
  search(search: Search): Iterable<LogRecord>;
  /** Those whose whole state, as JSON, has this text. */
  subjectsHolding(projection: StoredName, text: string): Subject[];
  /** The hashes after one position and through another, in order. No payload is read. */
  hashesBetween(after: number, through: number): Iterable<string>;
  /** Each subject's hashes through a position, joined in position order. Subjects come in byte order. */
  hashesBySubject(through: number): Iterable<readonly [subject: Subject, hashes: string]>;
}

/** The ledger at one position, as a store hands it out. Nothing committed later shows through it. */
export interface Reader extends Source, AuditReader {
  /** Cells and snapshots together. */
  countCells(): number;
  /** What the storage itself finds damaged. */
  damage(): string[];
}

/** Reads its own writes. None of them shows elsewhere until the turn ends well. */
export interface Writer extends Source {
  append(record: LogRecord): void;
  putCell(cell: Cell): void;
  putSnapshot(snapshot: Snapshot): void;
}

export interface StoreWriter extends Writer, Reader {
  /** Drops the cells and snapshots of every projection but those that are kept. */
  clearProjections(version: string, kept?: readonly StoredName[]): void;
}

export interface Reading<R extends Reader = Reader> {
  readonly reader: R;
  release(): void;
}

export interface Store {
  /** A reader of its own, to be released when done. */
  read(): Reading;
  /** Waits for the writer's turn. The work, which may be run again, is durable on a Right and undone otherwise. */
  write<T>(work: (writer: StoreWriter, before: Reader) => Outcome<T>, campusWide?: boolean): Promise<Outcome<T>>;
  /** Where others write to the log elsewhere: takes in all that they had closed when it was called. */
  catchUp?(): Promise<void>;
  close(): void;
}

export function withReader<R extends Reader, T>({ reader, release }: Reading<R>, work: (reader: R) => T): T {
  try {
    return work(reader);
  } finally {
    release();
  }
}

/** It seals and digests with the key in force, and opens with whichever key sealed. */
export interface Vault extends Secrets {
  readonly keyId: string;
  /** Every key that the ledger has had, this one last. What came before a rotation is under an earlier one. */
  readonly keyIds: readonly string[];
  /** Keyed, so that an SSN cannot be guessed from the digest of a file that holds it. A text may come in pieces. */
  digest(input: string | Iterable<string>, keyId?: string): string;
  open(sealed: Sealed): string | undefined;
  /** The `match` that a value has when it is sealed. Two matches can be compared only if their key is the same. */
  matchOf(plain: string): string;
  /** Every `match` that a value may have been recorded with. */
  matchesOf(plain: string): string[];
  /** 256 random bits, as text. */
  newSecret(): string;
  /** Of the signing key that comes from a key, if that is at hand. */
  publicKeyOf(keyId: string): string | undefined;
}

/** Ed25519, in hex. */
export interface Signer {
  readonly publicKey: string;
  sign(text: string): string;
}

/** A key for a rotation. Nothing is written until `keep`. */
export interface NextKey {
  readonly keyId: string;
  readonly publicKey: string;
  /** Whether the signing key goes into a file of its own. */
  readonly apart: boolean;
  digest(input: string): string;
  /** Puts it on disk, which must come before anything names it. */
  keep(): Outcome<void>;
}

/** The key files, which are read again when they lack a key. */
export interface Keyring {
  /** For a ledger that has had these keys, oldest first. */
  vaultOf(keyIds: readonly string[]): Outcome<Vault>;
  signerOf(key: { readonly keyId: string; readonly publicKey?: string; readonly apart?: boolean }): Outcome<Signer>;
  /** A new key, or with `prepared` the file's last, which is none of those used. */
  next(used: readonly string[], prepared: boolean): Outcome<NextKey>;
}

export type Progress = (task: string, done: number, total: number) => void;

/** Gives the result of each batch of a job in order, letting another core work on some of them. */
export type Share = <T>(job: unknown, batches: number, work: (index: number) => T) => Iterable<T>;

export const alone: Share = function* (_job, batches, work) {
  for (let index = 0; index < batches; index++) yield work(index);
};

/** Starts the file that a command makes, in place of any that it started before. */
export type StartFile = (encoding: 'latin1' | 'utf8') => {
  write(text: string): void;
  end(): { readonly sha256: string; readonly bytes: number };
};

export interface CheckpointTaken {
  readonly position: number;
  readonly hash: string;
  readonly signedAt: string;
}

/** The last checkpoint is remembered outside the log, since taking one records nothing. Neither call fails. */
export interface CheckpointMemo {
  read(): CheckpointTaken | undefined;
  write(taken: CheckpointTaken): void;
}

export interface Ports {
  readonly checkpointMemo?: CheckpointMemo;
  readonly store: Store;
  /** A refusal when the key is missing: reading, verifying and rebuilding go on without it. */
  readonly vault: Outcome<Vault>;
  readonly keyring: Keyring;
  readonly actor: string;
  readonly now: () => Instant;
  readonly newId: () => string;
  /** Of the text's UTF-8, or of the bytes that it spells in hex. */
  readonly sha256: (text: string, encoding?: 'hex') => string;
  readonly isSigned: (text: string, signature: string, publicKey: string) => boolean;
  readonly sharePay: Share;
  readonly shareVerify: Share;
  readonly shareLoad: Share;
  readonly shareReplay: Share;
  readonly shareReading: Share;
  readonly draft: StartFile;
  /** The control tables of this release, in loading order. */
  readonly shipped: () => readonly (readonly [TableName, Sheet])[];
  readonly progress: Progress;
}
