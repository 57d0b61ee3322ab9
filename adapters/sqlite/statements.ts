import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';

const HEADINGS = 'SELECT position, type, entered_at, recorded_at, hash FROM events';
const RECORDS =
  'SELECT position, commit_id, subject, type, version, entered_at, recorded_at, actor, hash, payload FROM events';
/** A closing record is entered when it is recorded. */
const CLOSINGS = `${RECORDS} INDEXED BY events_by_subject WHERE subject = '${LEDGER_SUBJECT}' AND type = 'CommitClosed'`;
const CELL = 'folded, since, entered_at, position, state';
const BY_KEY = 'projection = ? AND part = ? AND subject = ?';

const WITHIN = 'position > :after AND position <= :through';
const OF_THE_KIND = `instr(:types, ' ' || type || ' ') AND entered_at <= :asOf AND actor = coalesce(:actor, actor)
  AND (NOT :backdated OR entered_at < recorded_at)`;
const HOLDING = `(:first IS NULL OR instr(payload, :first) OR instr(payload, :second) OR instr(payload, :third)
  OR type IN (SELECT value FROM json_each(:unless)))`;

const AMONG = 'subject IN (SELECT value FROM json_each(:subjects))';
// SQLite tests in the order written. A stretch has short payloads and few that match, while a subject's are mostly pay.
const SEARCH = `${RECORDS} NOT INDEXED WHERE (:subjects IS NULL OR ${AMONG}) AND ${WITHIN} AND ${HOLDING} AND ${OF_THE_KIND}`;
const SEARCH_OF_FEW = `${RECORDS} INDEXED BY events_by_subject WHERE ${AMONG} AND ${WITHIN} AND ${OF_THE_KIND} AND ${HOLDING}`;

/** Every statement that a session runs. */
export const SQL = {
  lastRecord: `${HEADINGS} ORDER BY position DESC LIMIT 1`,
  recordAt: `${RECORDS} WHERE position = ?`,
  records: `${RECORDS} INDEXED BY events_by_subject
    WHERE subject = ? AND entered_at BETWEEN ? AND ? AND (entered_at > ? OR position > ?) AND position > ? AND position <= ?
      AND instr(?, ' ' || type || ' ') = 0 AND (? = '' OR instr(payload, ?) > 0)
    ORDER BY entered_at, position`,
  lastRecordOf: `${HEADINGS} INDEXED BY events_by_subject WHERE subject = ? AND entered_at <= ? AND position <= ?
    ORDER BY entered_at DESC, position DESC LIMIT 1`,
  firstRecordAfter: `${RECORDS} WHERE subject = ? AND entered_at > ? ORDER BY entered_at, position LIMIT 1`,
  recordsFrom: `${RECORDS} WHERE position > ? AND type = coalesce(?, type) ORDER BY position LIMIT ?`,
  nextRecordBy: `${RECORDS} INDEXED BY events_by_subject WHERE subject = ? AND entered_at <= ?
    AND position > ? AND position <= ? AND type = ? AND actor = ? ORDER BY entered_at, position LIMIT 1`,
  searchOnward: `${SEARCH} ORDER BY position LIMIT 500`,
  searchFewOnward: `${SEARCH_OF_FEW} ORDER BY position LIMIT 500`,
  searchFewBack: `${SEARCH_OF_FEW} ORDER BY position DESC LIMIT 500`,
  searchBack: `${SEARCH} ORDER BY position DESC LIMIT 500`,
  subjectAfter: 'SELECT min(subject) FROM events WHERE subject > ?',
  hashesAfter: 'SELECT position, hash FROM events WHERE position > ? AND position <= ? ORDER BY position LIMIT 5000',
  hashesBySubject: `SELECT subject, group_concat(hash, '' ORDER BY position) FROM events INDEXED BY events_by_subject
    WHERE subject > ? AND position <= ? GROUP BY subject ORDER BY subject LIMIT 500`,
  closingWithKey: `${RECORDS} INDEXED BY closings_by_key WHERE type = 'CommitClosed' AND json_extract(payload, '$.key') = ?`,
  closingFrom: `${CLOSINGS} AND entered_at >= (SELECT recorded_at FROM events WHERE position >= ? LIMIT 1) AND position >= ?
    ORDER BY entered_at, position LIMIT 1`,
  closingsOf: `${CLOSINGS} AND (payload ->> '$.command' = ? OR payload ->> '$.result.program' = ?) ORDER BY entered_at`,
  lastClosingBy: `${CLOSINGS} AND entered_at <= ? ORDER BY entered_at DESC, position DESC LIMIT 1`,
  closingsBack: `${CLOSINGS} AND entered_at <= (SELECT recorded_at FROM events WHERE position = ?) AND position <= ?
    ORDER BY entered_at DESC, position DESC LIMIT 50`,
  statesAfter:
    'SELECT subject, state FROM cells WHERE projection = ? AND part = ? AND subject > ? ORDER BY subject LIMIT 2000',
  projectionsVersion: 'SELECT version FROM projections',
  cell: `SELECT ${CELL} FROM cells WHERE ${BY_KEY}`,
  cellsOf: `SELECT ${CELL}, part FROM cells WHERE projection = ? AND subject = ? ORDER BY part`,
  cellsAmong: `SELECT ${CELL}, key FROM json_each(?) CROSS JOIN cells ON projection = ? AND part = ? AND subject = value`,
  partFrom: 'SELECT min(part) FROM cells WHERE projection = ? AND part > ?',
  subjectsWith:
    "SELECT subject FROM cells WHERE projection = ? AND part = ? AND (? OR state NOT IN ('null', '[]')) ORDER BY subject",
  subjectsHolding: "SELECT subject FROM cells WHERE projection = ? AND part = '' AND instr(state, ?) ORDER BY subject",
  snapshotWithin: `SELECT ${CELL}, last_position FROM snapshots WHERE ${BY_KEY} AND entered_at <= ? AND position <= ? ORDER BY folded DESC LIMIT 1`,
  snapshotAfter: `SELECT ${CELL}, last_position FROM snapshots WHERE ${BY_KEY} AND folded = ?`,
  countCells: 'SELECT (SELECT count(*) FROM cells) + (SELECT count(*) FROM snapshots)',
  highestCellPosition: 'SELECT coalesce(max(position), 0) FROM cells',
  damage: 'PRAGMA integrity_check(1)',
  append: 'INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)',
  putCell: 'INSERT OR REPLACE INTO cells VALUES (?, ?, ?, ?, ?, ?, ?, ?)',
  putSnapshot: 'INSERT OR REPLACE INTO snapshots VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)',
  clearCells: 'DELETE FROM cells',
  clearSnapshots: 'DELETE FROM snapshots',
  projectionAfter: 'SELECT min(projection) FROM cells WHERE projection > ?',
  clearCellsOf: 'DELETE FROM cells WHERE projection = ?',
  clearSnapshotsOf: 'DELETE FROM snapshots WHERE projection = ?',
  clearVersion: 'DELETE FROM projections',
  setVersion: 'INSERT INTO projections VALUES (?)',
  canFollow: "SELECT 1 FROM sqlite_schema WHERE name = 'following'",
  following: 'SELECT stream, revision FROM following',
  makeFollowing: 'CREATE TABLE IF NOT EXISTS following (stream TEXT NOT NULL, revision INTEGER NOT NULL) STRICT',
  clearFollowing: 'DELETE FROM following',
  setFollowing: 'INSERT INTO following VALUES (?, ?)',
  mark: 'SAVEPOINT mark',
  backToMark: 'ROLLBACK TO mark',
  dropMark: 'RELEASE mark',
  begin: 'BEGIN',
  beginWrite: 'BEGIN IMMEDIATE',
  commit: 'COMMIT',
  rollback: 'ROLLBACK',
};
