import { expect, test } from 'vitest';
import { readInterfaceFile } from '../../adapters/library/index.js';
import { exported } from '../support/files.js';
import { freshLedger } from '../support/ledger.js';

const BUYBACKS = { '029': '1', 351: '10', 355: '20', 361: '100', 365: '200' };

async function readBack(name, options = {}) {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ssn: '111223333' } });
  await ledger.add('balances', { balance: 'fwt', year: '2025', amount: '58000' });
  await ledger.add(
    'deductions',
    Object.entries(BUYBACKS).map(([gtn, amount]) => ({ gtn, amount, balance: '900' })),
  );
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30' });
  return [...readInterfaceFile({ name, file: (await exported(ledger, name, options)).out })];
}
const JANUARY = { month: '2026-01' };

test("two segments of plan 00 lead, with this year's and last year's taxable gross, less pre-tax buybacks", async () => {
  const [{ segments }] = await readBack('ucrs', JANUARY);
  expect(segments.slice(0, 2).map(({ plan, yearToDate }) => `${plan} ${yearToDate}`)).toEqual([
    '00 4970.00',
    '00 58000.00',
  ]);
});

test('pre-tax buybacks go to plans 05 and 19, and post-tax to 03 and 20, with a segment for each agreement', async () => {
  const [{ segments }] = await readBack('ucrs', JANUARY);
  expect(segments.slice(2).map(({ plan, buybackGtn, amount }) => `${plan} ${buybackGtn ?? '-'} ${amount}`)).toEqual([
    '03 - 301.00',
    '05 - 30.00',
    '19 351 10.00',
    '19 355 20.00',
    '20 029 1.00',
    '20 361 100.00',
    '20 365 200.00',
  ]);
});

test('the control totals have plans 19 and 20', async () => {
  const totals = (await readBack('ucrs', JANUARY)).slice(1, -1).map(({ plan, amount }) => `${plan} ${amount}`);
  expect(totals).toEqual(['03 301.00', '05 30.00', '19 30.00', '20 301.00']);
});

test('IVR gets each buyback in group 7', async () => {
  const records = (await readBack('ivr-deductions')).map(({ group, gtn }) => `${Number(group)} ${gtn}`);
  expect(records.sort()).toEqual(['7 029', '7 351', '7 355', '7 361', '7 365']);
});

test('the GTN table has the ten buybacks, and not 227', async () => {
  const { rows } = await (await freshLedger()).showTable({ name: 'gtn' });
  const kinds = rows.flatMap(({ gtn, type }) => (/^(3[56].|227)$/.test(gtn) ? `${gtn}${type}` : []));
  expect(kinds.sort().join(' ')).toBe('351R 352R 353R 354R 355R 361D 362D 363D 364D 365D');
});
