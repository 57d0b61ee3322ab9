import { expect, test } from 'vitest';
import { freshLedger, ID, refusalOf } from '../support/ledger.js';

const sp = (id, routing, account) => `001${id}SP${' '.repeat(10)}${routing}${account}`;

test('every kind of fault in a file is listed at once, and its good transaction is not recorded', async () => {
  const ledger = await freshLedger();
  const ids = [ID, '900000002', '900000003'];
  for (const id of ids) await ledger.hire({ id });
  const before = await ledger.head();
  const content = [
    sp(ids[0], '121000248', '1'),
    sp(ids[1], '121000249', '1'),
    `001${ID}ZZ`,
    sp('900000009', '121000248', '1'),
    sp(ids[2], '121000248', ''),
  ].join('\n');
  const { faults } = await refusalOf(ledger.directDeposit({ file: { content } }));
  expect(faults.map(({ row, column }) => `${row} ${column}`)).toEqual([
    '2 25-33 (routing)',
    '3 13-14 (code)',
    '4 4-12 (employeeId)',
    '5 34-50 (account)',
  ]);
  expect(await ledger.head()).toBe(before);
});
