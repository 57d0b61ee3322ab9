import { expect, test } from 'vitest';
import { csv, freshLedger, ID, takenOn } from '../support/ledger.js';

const WINDOW = { file: csv(`employee_id\n${ID}`), from: '2026-01-01', to: '2026-03-31' };

/** Three months were paid under one retirement code, which should have been U. */
async function miscoded(retirement, rate) {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { retirement }, distributions: [{ rate }] });
  for (const end of ['01-31', '02-28', '03-31']) await ledger.pay('MO', `2026-${end}`);
  await ledger.add('employees', { retirement: 'U' });
  return ledger;
}

test('the lump sum is FT transactions in batch 599, from the eligibility file and past pay', async () => {
  const ledger = await miscoded('N', '5000');
  await ledger.lumpSum({ ...WINDOW, percent: '2', periodEnd: '2026-04-30' });
  expect(await ledger.waiting()).toMatchObject([{ code: 'FT', batch: 'FT599', amount: '300.00' }]);
});

test('recoupment stops at the compensation limit, and later pay takes only its own shipped GTN', async () => {
  const ledger = await miscoded('N', '150000');
  // 8% of 350,000, less 19 for each of three months.
  expect((await ledger.recoup(WINDOW)).result.amount).toBe('27943.00');
  await ledger.pay('MO', '2026-04-30');
  const april = (await ledger.pars())[3];
  const [{ segments }] = (await ledger.showUcrs({ employeeId: ID, month: april.checkDate.slice(0, 7) })).rows;
  expect([takenOn(april), segments.at(-1)]).toMatchObject([['226 27943.00'], { plan: '05', amount: '27943.00' }]);
});

test('pay that came after the correction has used its part of the limit', async () => {
  const ledger = await miscoded('N', '150000');
  await ledger.pay('MO', '2026-04-30');
  // April took 11,981.00, which leaves 8% of 200,000 less 19 twice.
  expect((await ledger.recoup(WINDOW)).result.amount).toBe('15962.00');
});

test('an undone recoupment gives the limit back', async () => {
  const ledger = await miscoded('N', '150000');
  await ledger.undo({ position: (await ledger.recoup(WINDOW)).position, reason: 'wrong months' });
  expect((await ledger.recoup(WINDOW)).result.amount).toBe('27943.00');
});

test('DCP money is named, and not set against UCRP', async () => {
  const { amount, warnings } = (await (await miscoded('H', '5000')).recoup(WINDOW)).result;
  // 3 x (8% of 5,000 less 19), beside 3 x 7.5%.
  expect([amount, warnings.map(({ cause }) => cause)]).toEqual(['1143.00', [expect.stringMatching(/^1125.00 /)]]);
});
