import { expect, test } from 'vitest';
import { columns, exported } from '../support/files.js';
import { freshLedger, ID } from '../support/ledger.js';

async function withDependent(employee, more = {}) {
  const ledger = await freshLedger();
  await ledger.hire({ employee });
  await ledger.add('dependents', { dependent: '1', name: 'SAMPLE,SAM', relationship: 'C', ...more });
  return ledger;
}

test('columns 73 to 142 hold four coverage dates and three end dates, and 70 of filler follow', async () => {
  const dates = Object.fromEntries(
    ['medical', 'dental', 'vision', 'legal'].flatMap((plan, at) => [
      [`${plan}_begin`, `2025-0${at + 1}-01`],
      [`${plan}_end`, `2026-0${at + 1}-15`],
    ]),
  );
  const { lines, warnings } = await exported(await withDependent({ ssn: '111223333' }, dates), 'ivr-dependents');
  expect([columns(lines[0], 73, 999), warnings]).toEqual([
    '01/01/202502/01/202503/01/202504/01/202501/15/202602/15/202603/15/2026'.padEnd(140),
    [],
  ]);
});

test('an employee whose key, the SSN, is blank is named', async () => {
  const { warnings } = await exported(await withDependent({}), 'ivr-dependents');
  expect(warnings).toMatchObject([{ employeeId: ID, cause: expect.stringContaining('blank SSN') }]);
});
