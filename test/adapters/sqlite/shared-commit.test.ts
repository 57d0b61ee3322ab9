import { expect, test } from 'vitest';
import { nextRecordedAt } from '../../../domain/values/calendar/instants.js';
import { freshLedger, ID, inDatabase } from '../../support/ledger.js';

const hires = (first, count, homeDept = () => '100100') =>
  Array.from({ length: count }, (_, n) => ({
    employee_id: String(first + n),
    name: 'SAMPLE,PAT',
    home_dept: homeDept(n),
    pay_schedule: 'MO',
    hire_date: '2020-01-01',
  }));

test('commands that share a transaction each stand or fall alone, in the order given', async () => {
  const ledger = await freshLedger();
  const files = [
    hires(1, 1),
    hires(2, 1, () => '999999'),
    // Each of these two writes before it has finished reading, and the second is then refused.
    hires(100, 150),
    hires(3, 1),
    hires(300, 150, (n) => (n === 149 ? '999999' : '100100')),
    [{ employee_id: '3', name: 'SAMPLE,RENAMED' }],
    hires(1, 1),
  ];
  const settled = await Promise.allSettled(files.map((file) => ledger.import({ kind: 'employees', file })));
  expect(settled.map(({ value, reason }) => value?.result.changed ?? reason.refusal.code)).toEqual([
    1,
    'bad-rows',
    150,
    1,
    'bad-rows',
    1,
    0,
  ]);
  const { rows } = await ledger.showEmployee();
  expect([rows.length, rows[1].name, (await ledger.verify()).ok]).toEqual([152, 'SAMPLE,RENAMED', true]);
});

test('one key sent twice at once records once', async () => {
  const ledger = await freshLedger();
  const send = () => ledger.import({ kind: 'employees', file: hires(1, 1), key: 'once' });
  expect((await Promise.all([send(), send()])).map(({ status }) => status)).toEqual(['recorded', 'repeated']);
});

test('each command is answered only when another connection can read it', async () => {
  const ledger = await freshLedger();
  const stored = () => inDatabase(ledger.folder, (db) => db.prepare('SELECT max(position) FROM events').pluck().get());
  const answers = await Promise.all(
    [1, 2, 3].map(async (id) => (await ledger.import({ kind: 'employees', file: hires(id, 1) })).position <= stored()),
  );
  expect(answers).toEqual([true, true, true]);
});

test('a ledger with the fuller index of keys opens and finds its keys', async () => {
  const ledger = await freshLedger();
  inDatabase(ledger.folder, (db) =>
    db.exec(`DROP INDEX closings_by_key;
      CREATE UNIQUE INDEX closings_by_key ON events (json_extract(payload, '$.key')) WHERE type = 'CommitClosed'`),
  );
  const send = () => ledger.import({ kind: 'employees', file: hires(Number(ID), 1), key: 'once' });
  expect([(await send()).status, (await send()).status]).toEqual(['recorded', 'repeated']);
});

test.each([
  ['2026-01-31T23:59:59.998000Z', '2026-01-31T23:59:59.998001Z'],
  ['2026-01-31T23:59:59.998099Z', '2026-01-31T23:59:59.998100Z'],
  ['2026-01-31T23:59:59.999999Z', '2026-02-01T00:00:00.000000Z'],
])('with the clock behind, the commit after %s is recorded at %s', (last, next) => {
  expect(nextRecordedAt('2026-01-01T00:00:00.000000Z', last)).toBe(next);
});
