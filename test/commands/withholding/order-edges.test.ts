import { expect, test } from 'vitest';
import { UNTAXED } from '../../support/bank.js';
import { reported } from '../../support/files.js';
import { freshLedger } from '../../support/ledger.js';

const order = (type, more = {}) => ({ order: type, type, begin: '2026-01-01', ...more });

/** No tax is taken from regular pay, so that the rate is the disposable earnings. */
async function earning(rate) {
  const ledger = await freshLedger();
  await ledger.hire({ employee: UNTAXED, distributions: [{ rate }] });
  return ledger;
}

const inFebruary = async (ledger) =>
  (await reported(ledger, 'orders', { month: '2026-02' })).map((row) => `${row.order} ${row.amount}`);

test('a debt that is paid up makes way for the next, though its arrears are given as 0', async () => {
  const ledger = await earning('10000');
  await ledger.add('orders', [
    order('creditor', { order: 'A', arrears: '0', balance: '100' }),
    order('creditor', { order: 'B', arrears: '0', balance: '900', begin: '2026-01-02' }),
  ]);
  await ledger.pay('MO', '2026-01-31');
  await ledger.pay('MO', '2026-02-28');
  expect(await inFebruary(ledger)).toEqual(['B 900.00']);
});

// 1,000 off cycle leaves 714 after 22% and 6.6%. A quarter of 10,714 is 2,678.50, and a fifth is 2,142.80.
test.each([
  ['state-tax', '3000', []],
  ['state-tax', '2600', ['state-tax 78.50']],
  ['state-tax', '1000', ['state-tax 178.50']],
  ['creditor', '2100', ['creditor 42.80']],
  ['student-loan', '2600', ['student-loan 78.50']],
])('off cycle, a %s order counts the %s of support in the regular pay', async (type, amount, taken) => {
  const ledger = await earning('10000');
  await ledger.add('orders', [order('support', { amount }), order(type)]);
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('time', { code: 'FT', dos: 'BYN', cycle: 'XX', period_end: '2026-02-10', amount: '1000' });
  await ledger.pay('XX', '2026-02-10');
  expect(await inFebruary(ledger)).toEqual(taken);
});

test.each([
  ['creditor', { amount: '0', balance: '500' }, ['with amount 0, order creditor takes nothing']],
  ['irs-levy', { balance: '0' }, ['with balance 0, order irs-levy takes nothing']],
  ['support', { amount: '500', balance: '0' }, ['with balance 0, order support takes nothing']],
  ['support', { amount: '500', arrears: '50', balance: '0' }, ['with balance 0, order support takes no arrears']],
  [
    'support',
    { amount: '500', arrears: '0', balance: '700' },
    ['with arrears 0, order support does not lower its balance or stop at it'],
  ],
  ['support', { amount: '500', arrears: '0', balance: '0' }, []],
  ['support', { amount: '0', arrears: '50' }, []],
])('a 0 is warned of only where it stops money: %s with %j', async (type, cells, causes) => {
  const { warnings } = await (await earning('3000')).add('orders', [order(type, cells)]);
  expect(warnings.map(({ cause }) => cause)).toEqual(causes);
});
