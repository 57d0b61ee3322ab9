import { expect, test } from 'vitest';
import { APR, career, causesOf, FEB, JAN, MAR } from '../../support/careers.js';
import { ID, takenOn } from '../../support/ledger.js';

const ACCRUING = { employee: { retirement: 'U' }, appointment: { leave_code: 'A' } };

// April has 176 working hours, and leave code A earns 0.057692 hours of vacation for each.
test.each([
  ['2026-04-16', undefined],
  ['2026-04-01', '0.5'],
  ['2026-04-01', '50%'],
  ['2026-04-01', '50'],
])('an absence from %s paid at %s earns half of the pay, leave and service credit', async (begin, percent_paid) => {
  const ledger = await career(ACCRUING);
  await ledger.add('absences', { begin, end: APR, percent_paid });
  await ledger.months(APR);
  const [{ serviceCredit }] = (await ledger.showUcrs({ employeeId: ID, month: '2026-05' })).rows;
  expect([await ledger.grosses(), (await ledger.balances()).hours.vacation, serviceCredit]).toEqual([
    ['3000.00'],
    '5.076896',
    '0.5000',
  ]);
});

test('an absence that is entered late takes back the leave of its days', async () => {
  const ledger = await career(ACCRUING);
  await ledger.months(FEB);
  await ledger.add('absences', { begin: '2026-02-01', end: FEB });
  await ledger.settle();
  await ledger.months(MAR);
  expect((await ledger.balances()).hours.vacation).toBe('10.153792');
});

test('the premium of an unpaid month goes to suspense, and comes out of the next pay', async () => {
  const ledger = await career();
  await ledger.add('deductions', [
    { gtn: '206', amount: '300' },
    { gtn: '207', amount: '900' },
  ]);
  await ledger.add('absences', { begin: '2026-02-01', end: FEB });
  await ledger.months(FEB);
  const { suspense } = await ledger.balances();
  await ledger.months(MAR);
  expect([suspense.map(({ gtn, amount }) => [gtn, amount]), (await ledger.pars()).map((par) => takenOn(par))]).toEqual([
    [['206', '300.00']],
    [['207 900.00'], ['206 600.00', '207 900.00']],
  ]);
});

test('a stipend and a salary reduction are cut with the pay', async () => {
  const ledger = await career({
    employee: { mcb: '72000' },
    distributions: [{ rate: '6000' }, { dos: 'STP', rate: '200' }],
  });
  await ledger.reduceSalaries({ unit: 'CX', begin: '2026-01-01', end: JAN });
  await ledger.add('absences', { begin: '2026-01-01', end: JAN, percent_paid: '50%' });
  await ledger.months(JAN);
  expect((await ledger.pars())[0].earnings.map(({ gross }) => gross)).toEqual([
    '3000.00',
    '100.00',
    '-210.00',
    '-7.00',
  ]);
});

test.each([
  ['in a month that is unpaid', '2026-03-01', undefined, true],
  ['on an unpaid day', '2026-03-16', '2026-03-17', true],
  ['in a month that is partly worked', '2026-03-16', undefined, false],
])('vacation on TE %s', async (_, begin, worked_on, isWarned) => {
  const ledger = await career(ACCRUING);
  await ledger.add('balances', { balance: 'vacation', amount: '80' });
  await ledger.add('absences', { begin, end: MAR });
  const result = await ledger.add('time', { code: 'TE', dos: 'VAC', hours: '8', period_end: MAR, worked_on });
  expect(causesOf(result)).toEqual(isWarned ? [expect.stringContaining('automatic pay does not cover it')] : []);
});
