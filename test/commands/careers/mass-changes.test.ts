import { expect, test } from 'vitest';
import { APR, career, FEB, JAN, MAR } from '../../support/careers.js';

// An MCB of 72,000 is in the band of 7%.
async function inUnit() {
  const ledger = await career({ employee: { mcb: '72000' } });
  await ledger.load('titles', [{ title: '4722', program: '1', rate_lookup: 'M' }]);
  return ledger;
}
const tenPercent = (ledger, effective) => ledger.rangeAdjust({ unit: 'CX', percent: '10', effective });

// 79,200 / 26 = 3,046.15, less 7% of it, 213.23.
test('a range adjustment and a furlough keep the unit of a rate from another schedule', async () => {
  const ledger = await inUnit();
  await ledger.months(FEB);
  await ledger.add('employees', { pay_schedule: 'BW' });
  await tenPercent(ledger, '2026-03-15');
  await ledger.reduceSalaries({ unit: 'CX', begin: '2026-03-29', end: '2026-12-31' });
  for (const end of ['2026-03-14', '2026-03-28', '2026-04-11']) await ledger.pay('BW', end);
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([
    ['6000.00', '2769.23', '3046.15', '2832.92'],
    [],
  ]);
});

test('a salary reduction follows a dated raise, a retyped rate and a range adjustment', async () => {
  const ledger = await inUnit();
  await ledger.reduceSalaries({ unit: 'CX', begin: '2026-01-01', end: '2026-06-30' });
  await ledger.add('distributions', { distribution: '11', rate: '7000', effective: '2026-02-01' });
  await ledger.months(JAN, FEB);
  await ledger.add('employees', { pay_schedule: 'BW' });
  await ledger.add('distributions', { distribution: '13', rate: '3300' });
  await tenPercent(ledger, '2026-03-15');
  for (const end of ['2026-03-14', '2026-03-28']) await ledger.pay('BW', end);
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([
    ['5580.00', '6510.00', '3069.00', '3375.90'],
    [],
  ]);
});

test('an earlier raise that is entered later does not undo a range adjustment', async () => {
  const ledger = await inUnit();
  await ledger.add('distributions', { distribution: '11', percent: '0.5', effective: '2026-03-01' });
  await tenPercent(ledger, '2026-03-01');
  await ledger.add('distributions', { distribution: '11', rate: '6200', effective: '2026-02-01' });
  await ledger.months(FEB, MAR);
  expect(await ledger.grosses()).toEqual(['6200.00', '3300.00']);
});

test.each([
  ['CX', ['5580.00', '5580.00', '6000.00', '6000.00']],
  ['99', ['6000.00', '6000.00', '5580.00', '5580.00']],
])('a furlough of unit %s reaches the days on which the appointment is in it', async (unit, grosses) => {
  const ledger = await inUnit();
  await ledger.add('appointments', { appointment: '10', title: '7236', effective: '2026-03-01' });
  await ledger.reduceSalaries({ unit, begin: '2026-01-01', end: APR });
  await ledger.months(JAN, FEB, MAR, APR);
  expect(await ledger.grosses()).toEqual(grosses);
});
