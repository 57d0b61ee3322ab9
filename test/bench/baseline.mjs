import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { parse } from 'csv-parse/sync';
import { timed } from './timing.mjs';

/** About 1.2 kB once serialized. */
const eventOf = (n) => ({
  employeeId: String(800000000 + n),
  net: `${n}.25`,
  grosses: {
    total: '6148.74',
    fwt: '5095.28',
    state: '5095.28',
    oasdi: '6041.75',
    medicare: '6041.75',
    retirement: '6148.74',
  },
  earnings: [1, 2, 3].map((sequence) => ({
    sequence,
    code: 'AU',
    dos: 'REG',
    title: '4722',
    fau: '3-404918--19900--1',
    rate: '5898.74',
    hours: '160.00',
    percent: '1.0000',
    gross: `${n}.74`,
    periodEnd: '2026-01-31',
  })),
  deductions: Array.from({ length: 12 }, (_, gtn) => ({ gtn: String(200 + gtn), type: 'R', amount: `${n % 1000}.06` })),
});

/** As durable as the ledger, with no index. */
async function onBareDatabase(root, work) {
  const file = join(root, 'bare.db');
  const db = new Database(file);
  db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  db.exec('CREATE TABLE events (position INTEGER PRIMARY KEY, subject TEXT, payload TEXT)');
  const insert = db.prepare('INSERT INTO events (subject, payload) VALUES (?, ?)');
  const store = (count) => {
    for (let n = 0; n < count; n++) {
      const event = eventOf(n);
      insert.run(event.employeeId, JSON.stringify(event));
    }
    return count;
  };
  const { ms, value: count } = await timed(() => work(store, db, insert));
  db.close();
  rmSync(file);
  return { ms, count };
}

export const storeEvents = ({ root, size }) => onBareDatabase(root, (store, db) => db.transaction(store)(size));

/** csv-parse, and one insert of JSON for each row. */
export const load = ({ root, kind }) =>
  onBareDatabase(root, (_, db, insert) => {
    const rows = parse(readFileSync(join(root, `${kind}.csv`)), { columns: true });
    db.transaction(() => {
      for (const row of rows) insert.run(row.employee_id, JSON.stringify(row));
    })();
    return rows.length;
  });

export const durableInserts = ({ root }) => onBareDatabase(root, (store) => store(10_000));

const logIn = (folder) => new Database(join(folder, 'ledger.db'));

export async function scan({ folder }) {
  const db = logIn(folder);
  let count = 0;
  const { ms } = await timed(() => {
    for (const { payload } of db.prepare('SELECT * FROM events').iterate()) if (JSON.parse(payload)) count++;
  });
  db.close();
  return { ms, count };
}

/** Reads and parses all of one employee's events up to a day. */
export function employeeReader(folder) {
  const db = logIn(folder);
  const payloads = db.prepare('SELECT payload FROM events WHERE subject = ? AND entered_at <= ?').pluck();
  return {
    read: (id, asOf) => payloads.all(`employee:${id}`, asOf).map((text) => JSON.parse(text)),
    close: () => db.close(),
  };
}
