import { inDatabase } from './ledger.js';

/** Changes one stored cell behind the ledger's back, and gives the way to put it back as it was. */
export function alter(ledger, key, change) {
  const { projection, subject, part = '' } = key;
  const where = 'WHERE projection = ? AND part = ? AND subject = ?';
  const write = (state) =>
    inDatabase(ledger.folder, (db) =>
      db.prepare(`UPDATE cells SET state = ? ${where}`).run(state, projection, part, subject),
    );
  const { state } = inDatabase(ledger.folder, (db) =>
    db.prepare(`SELECT state FROM cells ${where}`).get(projection, part, subject),
  );
  const parsed = JSON.parse(state);
  change(parsed);
  write(JSON.stringify(parsed));
  return () => write(state);
}

export const alterRecord = (ledger, id, change) =>
  alter(ledger, { projection: 'edb', subject: `employee:${id}` }, change);

export const sql = (ledger, statement) => inDatabase(ledger.folder, (db) => db.exec(statement));

export const integrityEntries = async (ledger) => (await ledger.history({ id: 'run:integrity' })).rows;
