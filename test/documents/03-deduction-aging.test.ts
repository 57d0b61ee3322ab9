import { expect, test } from 'vitest';
import { freshLedger, HOURLY } from '../support/ledger.js';

/** Dues of 50.00 went uncollected on January 14. */
async function inSuspense() {
  const ledger = await freshLedger();
  const enteredAt = '2026-01-01';
  await ledger.hire({ ...HOURLY, enteredAt });
  await ledger.add('deductions', { gtn: '371', amount: '100', end: '2026-01-03' }, { enteredAt });
  const time = ['2026-01-03', '2026-01-31'].map((period_end) => ({ code: 'TX', period_end, hours: '1' }));
  await ledger.add('time', time, { enteredAt });
  await ledger.pay('BW', '2026-01-03', { enteredAt: '2026-01-10', checkDate: '2026-01-14' });
  return {
    ...ledger,
    age: (fields, at) => ledger.run({ card: { content: `PPP561-SPEC${fields}` }, enteredAt: at }),
    debts: async () => [
      ...(await ledger.balances()).suspense.map(({ since, amount }) => `${since} ${amount}`),
      ...(await ledger.waiting()).flatMap(({ code, batch, amount }) => (code === 'DS' ? `${batch} ${amount}` : [])),
    ],
  };
}

test.each([
  ['a debt older than the age retained is written off', '017561', []],
  ['one within it becomes a DS transaction in the batch', '018561', ['DS561 50.00']],
  ['batch 000 makes no DS transaction', '018000', ['2026-01-14 50.00']],
])('%s', async (_, fields, debts) => {
  const ledger = await inSuspense();
  await ledger.age(fields, '2026-02-01');
  expect(await ledger.debts()).toEqual(debts);
});

test('a DS that the pay cannot cover goes back to suspense with its age', async () => {
  const ledger = await inSuspense();
  await ledger.age('090561', '2026-02-01');
  await ledger.pay('BW', '2026-01-31', { enteredAt: '2026-02-05' });
  expect(await ledger.debts()).toEqual(['2026-01-14 50.00']);
});

test('a DS that no pay comes for is written off by its first date, and that can be undone', async () => {
  const ledger = await inSuspense();
  await ledger.age('090561', '2026-02-01');
  expect((await ledger.age('090561', '2026-04-14')).status).toBe('unchanged');
  const { result, position } = await ledger.age('090561', '2026-04-15');
  expect([result.writtenOff, await ledger.debts()]).toEqual(['50.00', []]);
  await ledger.undo({ position, reason: 'too soon' });
  expect(await ledger.debts()).toEqual(['DS561 50.00']);
});
