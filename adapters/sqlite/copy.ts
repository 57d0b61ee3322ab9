import { closeSync, openSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { asRefusal, checkFormat, connect } from './database.js';

function using<T>(open: () => Database.Database, work: (db: Database.Database) => T): T {
  let db: Database.Database | undefined;
  try {
    db = open();
    return work(db);
  } catch (error) {
    throw asRefusal(error);
  } finally {
    db?.close();
  }
}

/**
 * Copies a ledger as of one commit, while others go on writing to it, to a new file that only its owner can read.
 * The copy is an embedded ledger, even if the original follows a cluster. A backup has no journal beside it.
 */
export function copyDatabase(from: string, to: string, journal: 'WAL' | 'DELETE'): void {
  closeSync(openSync(to, 'wx', 0o600));
  using(
    () => connect(from),
    (db) => {
      checkFormat(db, from);
      db.prepare('VACUUM INTO ?').run(to);
    },
  );
  using(
    () => connect(to),
    (db) => db.exec(`DROP TABLE IF EXISTS following; PRAGMA journal_mode = ${journal}`),
  );
}
