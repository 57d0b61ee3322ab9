import { expect, test } from 'vitest';
import { DEFAULT_FAU, paidOnFederalFunds } from '../support/backdated.js';
import { reported } from '../support/files.js';
import { FAU, refusalOf } from '../support/ledger.js';

const card = (fields) => ({ card: { content: `PPP946-SPECALL         ${fields}` } });

async function raised() {
  const ledger = await paidOnFederalFunds();
  await ledger.raise('5500');
  return ledger;
}

test.each([
  ['the process id must be on the table', 'PPP946-SPECNOSUCH      T123', '12-19 (process id)'],
  ['action T needs a batch number', 'PPP946-SPECALL         T', '25-27 (batch no)'],
  ['a compression limit needs a pay end date', 'PPP946-SPECALL         T123001', '31-36 (pay end date)'],
])('%s', async (_, content, column) => {
  const { faults } = await refusalOf((await raised()).run({ card: { content } }));
  expect(faults.map((fault) => fault.column)).toEqual([column]);
});

test.each([
  ['a blank action writes the batch', ' 123', ['REG 500.00 2026-01-31 RA123', 'REG 500.00 2026-02-28 RA123']],
  ['a limit of 000 compresses nothing', 'T123000', ['REG 500.00 2026-01-31 RA123', 'REG 500.00 2026-02-28 RA123']],
  [
    'above the limit, transactions are joined under the pay end date',
    'T123001033126',
    ['REG 1000.00 2026-03-31 RA123'],
  ],
])('%s', async (_, fields, queued) => {
  const ledger = await raised();
  await ledger.run(card(fields));
  expect(await ledger.queued('periodEnd', 'batch')).toEqual(queued);
});

test('action R fills the reports and queues nothing', async () => {
  const ledger = await raised();
  await ledger.run(card('R'));
  expect([(await reported(ledger, 'PPP9405')).map(({ amount }) => amount), await ledger.queued()]).toEqual([
    ['500.00', '500.00'],
    [],
  ]);
});

test('the default FAU replaces a federal one, through a later run and on to the PAR, and the account is settled', async () => {
  const ledger = await raised();
  await ledger.run(card(`T123${' '.repeat(9)}${DEFAULT_FAU}`));
  await ledger.retro();
  await ledger.pay('MO', '2026-03-31');
  await ledger.retro({ employee: ['900000001'] });
  expect([(await ledger.pars())[2].earnings.map(({ code, fau }) => `${code} ${fau}`), await ledger.queued()]).toEqual([
    [`AU ${FAU}`, `RA ${DEFAULT_FAU}`, `RA ${DEFAULT_FAU}`],
    [],
  ]);
});

test("a second retro's rate difference is from the rate that the first one paid", async () => {
  const ledger = await raised();
  await ledger.retro();
  await ledger.pay('MO', '2026-03-31');
  await ledger.raise('5600');
  await ledger.retro();
  expect(await ledger.queued('rate', 'percent')).toEqual(Array(3).fill('REG 100.00 100.00 1.0000'));
  expect((await reported(ledger, 'PPP9405')).map(({ oldRate }) => oldRate)).toEqual(Array(3).fill('5500.00'));
});
