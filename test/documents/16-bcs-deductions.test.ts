import { expect, test } from 'vitest';
import { columns, exported } from '../support/files.js';
import { freshLedger, ID } from '../support/ledger.js';

test('a deduction too large for its field is split over records, and so is its cancellation', async () => {
  const ledger = await freshLedger();
  const enteredAt = '2026-01-02';
  await ledger.hire({ distributions: [{ rate: '400000' }], enteredAt });
  await ledger.add('deductions', { gtn: '361', amount: '133480.38' }, { enteredAt });
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30', enteredAt: '2026-01-28' });
  await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-01-31' });
  const { lines } = await exported(ledger, 'bcs-deductions', { month: '2026-01' });
  // 99,999.99 and 33,480.39, the last digit overpunched with the sign.
  expect(lines.filter((line) => columns(line, 14, 16) === '361').map((line) => columns(line, 19, 25))).toEqual([
    '999999I',
    '334803I',
    '999999R',
    '334803R',
  ]);
});
