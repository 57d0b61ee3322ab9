import { expect, test } from 'vitest';
import { exported } from '../support/files.js';
import { freshLedger } from '../support/ledger.js';

async function separated() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { separation_date: '2026-01-31', separation_reason: 'aa' } });
  return ledger;
}
const reasonIn = async (ledger, month) =>
  (await exported(ledger, 'cps-employees-2', { month })).lines[0].slice(-22, -20);

test('elements 0322 to 0327 are on the record and in its history', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2026-01-01' });
  const numbers = ['0322', '0323', '0324', '0325', '0326', '0327'];
  await ledger.add(
    'changes',
    numbers.map((element) => ({ element, value: 'Y' })),
    { enteredAt: '2026-02-01' },
  );
  const values = (record) => numbers.map((number) => record[`edb${number}`] ?? '-').join('');
  expect([values(await ledger.record({ asOf: '2026-01-15' })), values(await ledger.record())]).toEqual([
    '------',
    'YYYYYY',
  ]);
});

test('the separation reason is on the record and the second CPS layout, and the first does not move', async () => {
  const ledger = await separated();
  const [first] = (await exported(ledger, 'cps-employees', { month: '2026-01' })).lines;
  const [second] = (await exported(ledger, 'cps-employees-2', { month: '2026-01' })).lines;
  expect([(await ledger.record()).separationReason, first.length, second]).toEqual([
    'AA',
    89,
    `${first}AA`.padEnd(111),
  ]);
});

test('a rehire clears the reason, and each month keeps that of its own separation', async () => {
  const ledger = await separated();
  await ledger.add('employees', { hire_date: '2026-03-01' });
  expect((await ledger.record()).separationReason).toBeNull();
  await ledger.add('employees', { separation_date: '2026-05-31', separation_reason: 'RA' });
  expect([await reasonIn(ledger, '2026-01'), await reasonIn(ledger, '2026-05')]).toEqual(['AA', 'RA']);
});

test("the appointment's department is on the CPS appointment file", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { department: '100200' } });
  expect((await exported(ledger, 'cps-appointments', { month: '2026-01' })).text.slice(17, 23)).toBe('100200');
});
