import Database from 'better-sqlite3';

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

/** Bare better-sqlite3, as durable as the ledger: serializes and stores `count` events in one transaction. */
export function storeEvents(file, count) {
  const db = new Database(file);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.exec('CREATE TABLE events (position INTEGER PRIMARY KEY, subject TEXT, payload TEXT)');
  const insert = db.prepare('INSERT INTO events (subject, payload) VALUES (?, ?)');
  const started = performance.now();
  db.transaction(() => {
    for (let n = 0; n < count; n++) {
      const event = eventOf(n);
      insert.run(event.employeeId, JSON.stringify(event));
    }
  })();
  const ms = performance.now() - started;
  db.close();
  return { ms, bytes: JSON.stringify(eventOf(count)).length };
}
