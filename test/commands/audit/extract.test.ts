import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, onTestFinished, test } from 'vitest';
import { backupLedger } from '../../../adapters/library/index.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { pathFor, paying } from '../../support/files.js';
import { FAU, freshLedger, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';

/** The first earns 500.10, too little for income tax, and puts 100 in the 457(b). The other's check is cancelled. */
async function campus() {
  const ledger = await freshLedger();
  const enteredAt = '2025-01-01';
  await ledger.hire(paying('500.10', { enteredAt, employee: { name: "O'NEIL,PAT", ssn: '111-22-3333' } }));
  await ledger.hire(paying('700', { id: OTHER, employee: { name: 'NEIGHBOUR,SAM', home_dept: '100200' } }));
  await ledger.add('bank', { routing: '121000248', account: '9876543210', prenote: 'N' });
  await ledger.add('deductions', { gtn: '396', amount: '100' });
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30' });
  const paidAt = await ledger.head();
  await ledger.cancel({ employeeId: OTHER, par: 1 });
  await ledger.add('distributions', { distribution: '11', rate: '520' });
  return { ledger, paidAt };
}

function opened(file) {
  const db = new Database(file, { readonly: true });
  onTestFinished(() => db.close());
  return (sql) =>
    db
      .prepare(sql)
      .raw()
      .all()
      .map((row) => row.map(String).join('|'));
}

async function extracted(ledger, options = {}) {
  const out = pathFor('extract.sqlite');
  await ledger.extract({ out, ...options });
  return { out, select: opened(out) };
}

test('the tables hold the ledger, with exact money and no secret', async () => {
  const { ledger } = await campus();
  const { out, select } = await extracted(ledger);
  const own = `WHERE employee_id = '${ID}'`;
  expect([
    select(`SELECT name, home_dept, ssn, routing, account FROM employees ${own}`),
    select(`SELECT appointment, title, begin, end FROM appointments ${own}`),
    select(`SELECT distribution, fau, rate FROM distributions ${own}`),
    select('SELECT par, pay_type, gross, net, cancels, hidden, typeof(net) FROM pars ORDER BY employee_id, par'),
    select(`SELECT par, dos, gross FROM earnings ${own}`),
    select(`SELECT par, gtn, amount FROM deductions ${own}`),
    select(
      `SELECT balance, amount FROM balances ${own} AND year = '2026' AND balance IN ('total', 'fwt', '396') ORDER BY 1`,
    ),
    select(`SELECT month, amount, ytd FROM ucrs ${own} AND amount = '100.00'`),
    select('SELECT par, amount, status FROM payments ORDER BY employee_id'),
    select(`SELECT before, after FROM activity ${own} AND field = 'distributions.11.rate'`),
    select("SELECT home_dept, sum(CAST(round(gross * 100) AS INTEGER)) FROM pars WHERE month = '2026-01' GROUP BY 1"),
  ]).toEqual([
    ["O'NEIL,PAT|100100|***-**-3333|121000248|****3210"],
    ['10|4722|1992-01-01|null'],
    [`11|${FAU}|520.00`],
    [
      '1|current|500.10|400.10|null|0|text',
      '1|current|700.00|700.00|null|0|text',
      '2|cancellation|-700.00|-700.00|1|0|text',
    ],
    ['1|REG|500.10'],
    ['1|396|100.00'],
    ['396|100.00', 'fwt|400.10', 'total|500.10'],
    ['2026-01|100.00|100.00'],
    ['1|400.10|unissued', '1|700.00|void'],
    ['null|500.10', '500.10|520.00'],
    ['100100|50010', '100200|70000'],
  ]);
  expect(readFileSync(out, 'latin1')).not.toMatch(/111-?22-?3333|9876543210|sealed/);
  expect([statSync(out).mode & 0o777, readdirSync(dirname(out))]).toEqual([0o600, ['extract.sqlite']]);
  expect(
    select("SELECT table_name, column_name FROM columns WHERE column_name IS NOT NULL AND meaning != '' ORDER BY 1, 2"),
  ).toEqual(
    select(
      "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' ORDER BY 1, 2",
    ),
  );
});

test("the campus's own elements, a hidden PAR and an undo all show, and a secret element does not", async () => {
  const { ledger } = await campus();
  await ledger.load('data-elements', 'element,name,type\n901,parking_lot,text\n903,passport,secret');
  await ledger.add('employees', { parking_lot: 'A', passport: 'X1234567' });
  await ledger.add('employees', { city: 'Davis' });
  const { position } = await ledger.undo({ position: await ledger.head(), reason: 'wrong person' });
  await ledger.parInquiry({ mode: 'delete', cycle: 'MO', periodEnd: '2026-01-31' });
  const { out, select } = await extracted(ledger);
  expect([
    select('SELECT element, value FROM elements'),
    select(`SELECT hidden FROM pars WHERE employee_id = '${ID}'`),
    select("SELECT after, undone_by FROM activity WHERE field = 'city'"),
    readFileSync(out).includes('X1234567'),
  ]).toEqual([['parking_lot|A', 'passport|********'], ['1'], [`Davis|${position}`, 'null|null'], false]);
});

test('it is of the time asked for, and says which', async () => {
  const { ledger, paidAt } = await campus();
  const counts = 'SELECT (SELECT count(*) FROM employees), (SELECT count(*) FROM pars), max(rate) FROM distributions';
  const [known, asOf] = [await extracted(ledger, { knownAt: paidAt }), await extracted(ledger, { asOf: '2025-06-01' })];
  expect([
    known.select(counts),
    known.select('SELECT position FROM about'),
    known.select("SELECT 1 FROM activity WHERE after = '520.00'"),
  ]).toEqual([['2|2|700.00'], [String(paidAt)], []]);
  expect([asOf.select(counts), asOf.select('SELECT day FROM about'), asOf.select('SELECT * FROM ucrs')]).toEqual([
    ['1|0|500.10'],
    ['2025-06-01'],
    [],
  ]);
});

test('it takes the place of an earlier extract and of nothing else, and no output takes that of a key', async () => {
  const { ledger } = await campus();
  const [{ out }, backup] = [await extracted(ledger), pathFor('backup.sqlite')];
  expect((await cliOn(ledger.folder).json('extract', '--out', out)).tables.pars).toBe(3);
  await backupLedger(ledger.folder, { file: backup });
  const key = fileWith(readFileSync(join(ledger.folder, 'ledger.key')));
  for (const path of [join(ledger.folder, 'ledger.db'), backup, key, fileWith('notes')]) {
    const before = statSync(path).ino;
    expect([(await refusalOf(ledger.extract({ out: path }))).code, statSync(path).ino]).toEqual(['bad-file', before]);
  }
  expect((await refusalOf(ledger.checkpoint({ out: key }))).cause).toContain('it holds a key');
});

test("the service gives a department's token its own people alone, and writes to no path", async () => {
  const { ledger } = await campus();
  const { raw, call } = (await served(ledger.folder)).as(await tokenFor(ledger, 'auditor', { department: ['100200'] }));
  const bytes = Buffer.from(await (await raw('/v1/extract')).arrayBuffer());
  const select = opened(fileWith(bytes));
  expect([select('SELECT name FROM employees'), select('SELECT count(*) FROM pars'), bytes.includes(ID)]).toEqual([
    ['NEIGHBOUR,SAM'],
    ['2'],
    false,
  ]);
  expect((await call(`/v1/extract?out=${pathFor()}`)).status).toBe(400);
});
