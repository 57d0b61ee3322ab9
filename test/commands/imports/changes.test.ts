import { expect, test } from 'vitest';
import { career, JAN } from '../../support/careers.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { ID, inDatabase, OTHER } from '../../support/ledger.js';

const HEADER = 'employee_id,name,home_dept,pay_schedule,hire_date,ssn';

test('a dry run, the run and a late retry list the same changes, which the log does not hold', async () => {
  const ledger = await career();
  const file = `${HEADER}\n${ID},RENAMED,,,,\n${OTHER},NEW,100100,MO,2026-01-01,111-22-3333`;
  const dry = await ledger.load('employees', file, { dryRun: true });
  const real = await ledger.load('employees', file, { key: 'k' });
  await ledger.add('employees', { name: 'AGAIN' });
  expect([real, await ledger.load('employees', file, { key: 'k' })]).toEqual([dry, dry]);
  expect(real.hires).toEqual([OTHER]);
  expect(real.changes.filter(({ field }) => field === 'name' || field === 'ssn')).toEqual([
    { employeeId: ID, field: 'name', before: 'SAMPLE,PAT', after: 'RENAMED' },
    { employeeId: OTHER, field: 'name', before: null, after: 'NEW' },
    { employeeId: OTHER, field: 'ssn', before: null, after: '***-**-3333' },
  ]);
  expect(
    inDatabase(ledger.folder, (db) => db.prepare(`SELECT 1 FROM events WHERE payload LIKE '%"before"%'`).all()),
  ).toEqual([]);
});

test('lines, balances, tables and time', async () => {
  const ledger = await career();
  expect((await ledger.add('distributions', { distribution: '11', rate: '6300' })).changes).toEqual([
    { employeeId: ID, field: 'distributions.11.rate', before: '6000.00', after: '6300.00' },
  ]);
  await ledger.add('balances', { balance: 'vacation', amount: '40' });
  expect((await ledger.add('balances', { balance: 'vacation', amount: '44' })).changes).toEqual([
    { employeeId: ID, field: 'hours.vacation', before: '40.000000', after: '44.000000' },
  ]);
  for (const _ of ['run', 'retry'])
    expect((await ledger.load('messages', 'message,severity\nL5005,hold', { key: 'k' })).changes).toEqual([
      { employeeId: null, field: 'L5005.severity', before: '3', after: 'hold' },
    ]);
  const { changes } = await ledger.add('time', { code: 'TE', dos: 'VAC', period_end: JAN, hours: '8' });
  const [{ transaction }] = await ledger.waiting();
  expect(changes).toEqual([
    { employeeId: ID, field: `waiting.${transaction}`, before: null, after: `TE VAC 8.00 hours for ${JAN}` },
  ]);
});

test('an insertion lists what it changes at its stamp', async () => {
  const ledger = await career({ enteredAt: '2026-01-01' });
  await ledger.add('employees', { name: 'LAST' }, { enteredAt: '2026-03-01' });
  const options = { enteredAt: '2026-02-01', insert: true, reason: 'found', key: 'k' };
  for (const _ of ['run', 'retry'])
    expect((await ledger.add('employees', { name: 'BETWEEN' }, options)).changes).toEqual([
      { employeeId: ID, field: 'name', before: 'SAMPLE,PAT', after: 'BETWEEN' },
    ]);
});

test('the terminal sums up a long list, and tells hires from changes', async () => {
  const { folder } = await career();
  const hires = Array.from({ length: 30 }, (_, at) => `${910000000 + at},NEW,100100,MO,2026-01-01,`);
  const { stdout } = await cliOn(folder).ok(
    'import',
    'employees',
    fileWith([HEADER, `${ID},RENAMED,,,,`, ...hires].join('\n')),
  );
  expect(stdout).toMatch(
    /30 hires: 910000000[\s\S]*\n {2}name +30 +0 +0[\s\S]*\nChanges\n[\s\S]*name +SAMPLE,PAT +RENAMED/,
  );
  expect(stdout.split('\n').length).toBeLessThan(30);
});
