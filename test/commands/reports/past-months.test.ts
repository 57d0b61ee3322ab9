import { expect, test } from 'vitest';
import { FAU, freshLedger, ID } from '../../support/ledger.js';
import { byLine } from '../../support/tax-year.js';

const MONTH_ENDS = Array.from({ length: 12 }, (_, month) =>
  new Date(Date.UTC(2025, month + 1, 0)).toISOString().slice(0, 10),
);

/** One employee, paid on the last day of each month of 2025. `after` does more at the end of a month. */
async function paidForAYear(rate, after = async (_ledger, _month) => {}) {
  const ledger = await freshLedger();
  const enteredAt = '2025-01-01';
  await ledger.hire({
    employee: { fica: 'E' },
    appointment: { leave_code: 'A' },
    distributions: [{ rate }],
    enteredAt,
  });
  const positions = [];
  for (const periodEnd of MONTH_ENDS) {
    positions.push(
      (await ledger.compute({ cycle: 'MO', periodEnd, checkDate: periodEnd, enteredAt: periodEnd })).position,
    );
    await after(ledger, periodEnd.slice(5, 7));
  }
  return { ...ledger, positions, rows: async (name, options) => (await ledger.report({ name, ...options })).rows };
}

const figuresOn = ({ summary, taxes, leave }) => ({ summary, taxes, leave });

test('a past statement has the figures that it had when it was new, whatever was entered since', async () => {
  const whenNew = [];
  const ledger = await paidForAYear('5000', async (own, month) => {
    whenNew.push(figuresOn((await own.report({ name: 'earnings-statement', month: `2025-${month}` })).rows[0]));
    const openings = [
      { balance: 'vacation', amount: '40', year: '' },
      { balance: 'total', amount: '1000', year: '2025' },
    ];
    if (month === '07') await own.add('balances', openings, { enteredAt: '2025-08-01' });
    if (month === '11') await own.cancel({ employeeId: ID, par: 11, enteredAt: '2025-12-01' });
  });
  for (const [at, day] of MONTH_ENDS.entries()) {
    const rows = await ledger.rows('earnings-statement', { month: day.slice(0, 7) });
    expect(rows.map(figuresOn)).toEqual(at === 10 ? [] : [whenNew[at]]);
  }
  const grossToDate = whenNew.map(({ summary }) => Number(summary[0].yearToDate));
  expect(grossToDate).toEqual([5000, 10000, 15000, 20000, 25000, 30000, 35000, 41000, 46000, 51000, 56000, 56000]);
});

test("a PAR's last pay is the regular pay before it, though that was cancelled", async () => {
  const ledger = await paidForAYear('5000', async (own, month) => {
    if (month === '05') await own.cancel({ employeeId: ID, par: 5, enteredAt: '2025-05-31' });
  });
  const lastPay = async (month) => (await ledger.rows('PPP4401', { month })).map((row) => row.lastPay);
  expect([await lastPay('2025-01'), await lastPay('2025-03'), await lastPay('2025-06')]).toEqual([
    [null],
    ['2025-02-28'],
    ['2025-05-31'],
  ]);
});

const inEachQuarter = (ledger, name, line) =>
  Promise.all(
    [1, 2, 3, 4].map(
      async (number) => byLine(await ledger.rows(name, { quarter: `2025-Q${number}` }))[line].split(' ')[0],
    ),
  );

test('a quarter counts the wages before it toward the UI ceiling of 7,000', async () => {
  expect(await inEachQuarter(await paidForAYear('1000'), 'DE9', 'UI')).toEqual([
    '3000.00',
    '3000.00',
    '1000.00',
    '0.00',
  ]);
});

test('and toward the 200,000 past which Additional Medicare Tax is due', async () => {
  expect(await inEachQuarter(await paidForAYear('25000'), '941', '5d')).toEqual([
    '0.00',
    '0.00',
    '25000.00',
    '75000.00',
  ]);
});

test("a cancellation in a later quarter comes off the check's own, and makes room under the ceiling", async () => {
  const ledger = await paidForAYear('1000', async (own, month) => {
    if (month === '11') await own.cancel({ employeeId: ID, par: 2, enteredAt: '2025-12-01' });
  });
  expect(await inEachQuarter(ledger, '941', '5c')).toEqual(['2000.00', '3000.00', '3000.00', '3000.00']);
  expect(await inEachQuarter(ledger, 'DE9', 'UI')).toEqual(['2000.00', '3000.00', '2000.00', '0.00']);
});

test('so does a premium that is taken from untaxed pay, after the ceiling had been passed', async () => {
  const ledger = await freshLedger();
  const distributions = [
    { rate: '7300', end: '2025-01-31' },
    { rate: '1000', begin: '2025-04-01' },
  ];
  await ledger.hire({ distributions });
  await ledger.add('deductions', { gtn: '206', amount: '200' });
  await ledger.add('time', {
    code: 'AP',
    dos: 'EXP',
    amount: '500',
    period_end: '2025-02-28',
    title: '4722',
    fau: FAU,
  });
  for (const periodEnd of ['2025-01-31', '2025-02-28', '2025-04-30'])
    await ledger.compute({ cycle: 'MO', periodEnd, checkDate: periodEnd });
  const rows = async (name, options) => (await ledger.report({ name, ...options })).rows;
  // 7,100 in January and 200 less in February leave 100 under the ceiling.
  expect(await inEachQuarter({ rows }, 'DE9', 'UI')).toEqual(['6900.00', '100.00', '0.00', '0.00']);
});
