import { statSync } from 'node:fs';
import Database from 'better-sqlite3';
import { FORMAT_VERSION } from '../../domain/records/log/events.js';
import { RefusedError, refusal } from '../../domain/values/refusal.js';

/** "PAYL", which marks the file as a ledger. */
const APPLICATION_ID = 0x5041594c;
/** Only for the moments in which SQLite itself locks a file. Waiting for a writer's turn is the store's job. */
const BRIEF_LOCK_MS = 10_000;

const cellColumns = `
  projection TEXT NOT NULL, part TEXT NOT NULL, subject TEXT NOT NULL, folded INTEGER NOT NULL,
  since TEXT NOT NULL, entered_at TEXT NOT NULL, position INTEGER NOT NULL, state TEXT NOT NULL`;

// Each index is one more page in every commit, so there are few.
// Cells are keyed by part before subject, so a compute writes one stretch of the table however long history is.
const SCHEMA = `
  CREATE TABLE events (
    position INTEGER PRIMARY KEY, commit_id TEXT NOT NULL, subject TEXT NOT NULL, type TEXT NOT NULL,
    version INTEGER NOT NULL, entered_at TEXT NOT NULL, recorded_at TEXT NOT NULL, actor TEXT NOT NULL,
    hash TEXT NOT NULL, payload TEXT NOT NULL
  ) STRICT;
  CREATE INDEX events_by_subject ON events (subject, entered_at);
  CREATE UNIQUE INDEX closings_by_key ON events (json_extract(payload, '$.key'))
    WHERE type = 'CommitClosed' AND json_extract(payload, '$.key') IS NOT NULL;
  CREATE TABLE cells (${cellColumns}, PRIMARY KEY (projection, part, subject)) STRICT, WITHOUT ROWID;
  CREATE TABLE snapshots (
    ${cellColumns}, last_position INTEGER NOT NULL, PRIMARY KEY (projection, part, subject, folded)
  ) STRICT, WITHOUT ROWID;
  CREATE TABLE projections (version TEXT NOT NULL) STRICT;
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${FORMAT_VERSION};`;

export const isBusy = (error: unknown): boolean =>
  error instanceof Database.SqliteError && error.code.startsWith('SQLITE_BUSY');

const DAMAGED = 'restore a sound backup into a new folder, and keep the damaged files';

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/FULL|IOERR_(WRITE|SHMSIZE)/, 'free some disk space and run the command again'],
  [/CORRUPT|NOTADB/, DAMAGED],
  [/READONLY|CANTOPEN|PERM/, "check the permissions of the ledger's folder and files"],
  [/BUSY|LOCKED/, 'run the command again'],
];

export const isDamage = (error: unknown): error is RefusedError =>
  error instanceof RefusedError && error.refusal.remedy === DAMAGED;

/** What goes wrong with a disk or file is the user's to mend, so it becomes a refusal. */
export function asRefusal(error: unknown): unknown {
  if (!(error instanceof Database.SqliteError)) return error;
  const remedy = REMEDIES.find(([code]) => code.test(error.code))?.[1] ?? 'check the disk, then run verify';
  return new RefusedError(refusal('storage-failed', `the ledger's database failed: ${error.message}`, remedy));
}

export function connect(file: string, mayCreate = false): Database.Database {
  const db = new Database(file, { fileMustExist: !mayCreate, timeout: BRIEF_LOCK_MS });
  try {
    db.pragma('synchronous = FULL');
    // On macOS a plain fsync does not reach the disk.
    db.pragma('fullfsync = ON');
    db.pragma('cache_size = -16000');
    // About 64 MB. A page that many small commits change is then copied out of the journal once.
    db.pragma('wal_autocheckpoint = 4000');
    db.pragma('journal_size_limit = 67108864');
    return db;
  } catch (error) {
    db.close();
    throw error;
  }
}

export const sizeOf = (file: string): number => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

const isBlank = (db: Database.Database): boolean =>
  db.prepare('SELECT count(*) FROM sqlite_schema').pluck().get() === 0;

export function createSchema(db: Database.Database): void {
  if (!isBlank(db)) return;
  // Several pay events fit in a page of this size; at the default, each would leave half a page empty.
  db.pragma('page_size = 16384');
  db.pragma('journal_mode = WAL');
  db.transaction(() => isBlank(db) && db.exec(SCHEMA)).immediate();
}

/** SQLite reads a missing end as zeros. Only a file with a journal to complete it may end inside a page. */
function isCutShort(db: Database.Database, file: string): boolean {
  const pageSize = Number(db.pragma('page_size', { simple: true }));
  const looksShort = (): boolean => sizeOf(file) === 0 || sizeOf(file) % pageSize !== 0;
  // Asked twice, since another process may just have emptied the journal into the file.
  return looksShort() && sizeOf(`${file}-wal`) === 0 && looksShort();
}

export function checkFormat(db: Database.Database, file: string): void {
  if (isCutShort(db, file)) throw new RefusedError(refusal('storage-failed', `${file} has been cut short`, DAMAGED));
  if (db.pragma('application_id', { simple: true }) !== APPLICATION_ID)
    throw new RefusedError(
      refusal('no-ledger', `${file} is not a ledger`, 'name another folder with --ledger, or run init'),
    );
  const format = Number(db.pragma('user_version', { simple: true }));
  if (format > FORMAT_VERSION)
    throw new RefusedError(
      refusal(
        'newer-format',
        `the ledger has format ${format}, and this release reads up to ${FORMAT_VERSION}`,
        'upgrade payledger',
      ),
    );
}
