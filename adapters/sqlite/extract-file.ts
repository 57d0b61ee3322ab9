import Database from 'better-sqlite3';
import type { ExtractRow } from '../../commands/queries/extract/extract.js';
import { EXTRACT_TABLES, type ExtractTable } from '../../commands/queries/extract/tables.js';
import { fieldOf } from '../../domain/values/fields/columns.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';

/** "PAYX", at the place in SQLite's header that says whose file it is. */
const MARK = { id: 0x50415958, at: 68 };

/** By the first bytes of a file. */
export const isExtract = (start: string): boolean => start.startsWith('PAYX', MARK.at);

interface Filling {
  readonly insert: Database.Statement;
  readonly fields: readonly string[];
  rows: number;
}

function create(db: Database.Database, name: string, { columns }: ExtractTable): Filling {
  const names = Object.keys(columns);
  db.exec(
    `CREATE TABLE "${name}" (${Object.entries(columns)
      .map(([column, [type]]) => `"${column}" ${type}`)
      .join(', ')})`,
  );
  const insert = db.prepare(`INSERT INTO "${name}" VALUES (${names.map(() => '?').join(', ')})`);
  return { insert, fields: names.map(fieldOf), rows: 0 };
}

function fill(db: Database.Database, rows: Iterable<ExtractRow>): Record<string, number> {
  const described = Object.entries<ExtractTable>(EXTRACT_TABLES);
  const tables = new Map(described.map(([name, table]) => [name, create(db, name, table)]));
  for (const [name, row] of rows) {
    const table = tables.get(name) as Filling;
    table.insert.run(table.fields.map((field) => (row as Record<string, unknown>)[field] ?? null));
    table.rows++;
  }
  for (const [name, { columns }] of described)
    if ('employee_id' in columns)
      db.exec(`CREATE INDEX "${name}_by_employee" ON "${name}" (employee_id${'par' in columns ? ', par' : ''})`);
  return Object.fromEntries(Array.from(tables, ([name, table]) => [name, table.rows]));
}

/** Into a draft, which needs no journal. Gives the rows of each table. */
export function writeExtract(draft: string, rows: Iterable<ExtractRow>): Record<string, number> {
  const db = new Database(draft);
  try {
    // Without this the driver would ignore the order to keep no journal.
    db.unsafeMode();
    db.exec(`PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA application_id = ${MARK.id}; BEGIN`);
    const counts = fill(db, rows);
    db.exec('COMMIT');
    return counts;
  } catch (error) {
    if (!(error instanceof Database.SqliteError)) throw error;
    return orThrow(
      refuse('bad-file', `the extract cannot be written: ${error.message}`, 'check the space on its disk'),
    );
  } finally {
    db.close();
  }
}
