import { expect, test } from 'vitest';
import { bankFile, owedBy, untied } from '../../support/bank.js';
import { csv, FAU, ID, refusalOf } from '../../support/ledger.js';
import { causesOf, changesIn, PAID, taxLedger } from '../../support/tax-year.js';

const LATER = { enteredAt: '2026-02-10', reason: 'found late' };
const YEAR = { year: '2025' };

async function closedLedger(options = {}) {
  const ledger = await taxLedger(options);
  for (const date of PAID) await bankFile(ledger, date, '2025-12-31');
  const closed = await ledger.closeYear({ ...YEAR, enteredAt: '2026-01-20' });
  return { ...ledger, closed };
}

test('close-year lists what is wrong or unfinished, closes once, and is opened again by undo', async () => {
  const ledger = await taxLedger({ employee: { city: '' } });
  await ledger.add('employees', { fica: 'M' }, LATER);
  await ledger.add('time', { code: 'FT', dos: 'BYN', period_end: '2025-12-31', amount: '50' }, LATER);
  const closed = await ledger.closeYear({ ...YEAR, ...LATER });
  expect([closed.status, closed.result.statements, causesOf(closed)]).toEqual([
    'recorded',
    1,
    [
      'the record has no city',
      "FICA needs a change of -18000.00 in OASDI wages, 0.00 in Medicare wages and -1116.00 in the employee's tax",
      "1 transaction for the year's periods not paid",
    ],
  ]);
  expect((await ledger.closeYear({ ...YEAR, ...LATER })).status).toBe('unchanged');
  await ledger.undo({ position: closed.position, ...LATER });
  expect((await ledger.cancel({ employeeId: ID, par: 3, ...LATER })).result.pars[0].grosses.fwt).toBe('-5700.00');
  expect((await refusalOf(ledger.closeYear({ year: '2027', ...LATER }))).cause).toBe('2027 has not begun');
});

test('a cancellation leaves boxes 1 and 2, refunds FICA, and the employee owes the income tax too', async () => {
  const ledger = await closedLedger();
  expect([causesOf(ledger.closed), await ledger.rows('w2c', YEAR)]).toEqual([[], []]);
  const cancelled = await ledger.cancel({ employeeId: ID, par: 2, ...LATER });
  expect(causesOf(cancelled)).toContainEqual(expect.stringContaining('2025 is closed'));
  // 6,000 less 459.00 of FICA and 300.00 that comes back from the plan.
  expect([await owedBy(ledger), await untied(ledger, '2026-02')]).toEqual(['5241.00', []]);
  expect(changesIn(await ledger.rows('w2c', YEAR))).toEqual([
    '3: 18000.00 12000.00 -6000.00',
    '4: 1116.00 744.00 -372.00',
    '5: 18000.00 12000.00 -6000.00',
    '6: 261.00 174.00 -87.00',
  ]);
  expect(changesIn(await ledger.rows('941-X', { quarter: '2025-Q4' }))).toEqual([
    '5a wages: 18000.00 12000.00 -6000.00',
    '5a: 2232.00 1488.00 -744.00',
    '5c wages: 18000.00 12000.00 -6000.00',
    '5c: 522.00 348.00 -174.00',
    '5e: 2754.00 1836.00 -918.00',
    ...['6', '10', '12'].map((line) => `${line}: 3054.00 2136.00 -918.00`),
  ]);
  expect(await ledger.rows('w2c', { ...YEAR, filedAt: String(cancelled.position) })).toEqual([]);
  expect((await ledger.adjustFica({ ...YEAR, ...LATER })).status).toBe('unchanged');
  const { rows } = await ledger.explain({ employeeId: ID, par: 4 });
  expect(rows.find(({ figure }) => figure === 'net').inputs.map(({ value }) => value)).toEqual(['5131.00', '110.00']);
  expect((await refusalOf(ledger.cancel({ employeeId: ID, par: 2, reissue: true, ...LATER }))).code).toBe(
    'year-closed',
  );
});

test('Additional Medicare Tax is not refunded, and its wages stay on the 941', async () => {
  const ledger = await closedLedger({ rate: '100000', employee: { fica: 'M' } });
  await ledger.cancel({ employeeId: ID, par: 3, ...LATER });
  // 1.45% of 300,000, and 0.9% of 100,000.
  expect(changesIn(await ledger.rows('w2c', YEAR))).toEqual([
    '5: 300000.00 200000.00 -100000.00',
    '6: 5250.00 3800.00 -1450.00',
  ]);
  expect((await ledger.rows('941-X', YEAR)).map(({ line }) => line)).toEqual(['5c wages', '5c', '5e', '6', '10', '12']);
  expect([await owedBy(ledger), (await ledger.adjustFica({ ...YEAR, ...LATER })).status]).toEqual([
    '98250.00',
    'unchanged',
  ]);
});

test('a keyed overpayment has been repaid but for its income tax, and its cancellation puts both back', async () => {
  const ledger = await closedLedger();
  const file = csv(`amount,dos,title,fau,period_end,gtn
    1000,BYN,4722,${FAU},2025-11-30,
    62,,,,,013
    62,,,,,413
    14.50,,,,,009
    14.50,,,,,409
    200,,,,,014`);
  await ledger.overpayment({ employeeId: ID, file, checkDate: '2025-11-30', net: '723.50', ...LATER });
  expect([await owedBy(ledger), await untied(ledger, '2026-02')]).toEqual(['200.00', []]);
  expect((await ledger.rows('w2c', YEAR)).map(({ box, difference }) => `${box} ${difference}`)).toEqual([
    '3 -1000.00',
    '4 -62.00',
    '5 -1000.00',
    '6 -14.50',
  ]);
  expect((await ledger.adjustFica({ ...YEAR, ...LATER })).status).toBe('unchanged');
  await ledger.cancel({ employeeId: ID, par: 4, ...LATER });
  expect([await owedBy(ledger), await untied(ledger, '2026-02'), await ledger.rows('w2c', YEAR)]).toEqual([
    '0.00',
    [],
    [],
  ]);
});

test("retro that takes back a closed year's pay says to bill it, and the bill leaves box 1", async () => {
  const ledger = await closedLedger();
  await ledger.add('distributions', { distribution: '11', rate: '5000' }, LATER);
  expect(causesOf(await ledger.retro(LATER))).toContainEqual(expect.stringContaining('retro takes back pay of 2025'));
  await ledger.billOverpayment({ employeeId: ID, ...LATER });
  // 3,000 less 7.65%.
  expect([await owedBy(ledger), (await ledger.rows('w2c', YEAR)).map(({ box }) => box)]).toEqual([
    '2770.50',
    ['3', '4', '5', '6'],
  ]);
});

test('pay that was in the year at its close is neither reissued nor undone', async () => {
  const ledger = await taxLedger();
  await ledger.closeYear({ ...YEAR, ...LATER });
  const attempts = [
    ledger.cancel({ employeeId: ID, par: 3, reissue: true, ...LATER }),
    ledger.undo({ position: ledger.positions[2], ...LATER }),
  ];
  expect((await Promise.all(attempts.map(refusalOf))).map(({ code }) => code)).toEqual(['year-closed', 'year-closed']);
});

test.each([
  [
    'a compute',
    (ledger) => ledger.compute({ cycle: 'MO', periodEnd: '2025-09-30', checkDate: '2025-10-01', ...LATER }),
    '1',
  ],
  [
    'an opening balance',
    (ledger) =>
      ledger.import({
        kind: 'balances',
        file: [{ employee_id: ID, balance: 'state', year: '2025', amount: '5' }],
        ...LATER,
      }),
    '16',
  ],
  [
    'an SSN',
    (ledger) => ledger.import({ kind: 'employees', file: [{ employee_id: ID, ssn: '000-10-0002' }], ...LATER }),
    'SSN',
  ],
])('%s in a closed year is warned of, is on the W-2c, and can be undone', async (_, change, box) => {
  const ledger = await closedLedger();
  const receipt = await change(ledger);
  expect([causesOf(receipt).at(-1), (await ledger.rows('w2c', YEAR))[0].box]).toEqual([
    expect.stringContaining('2025 is closed'),
    box,
  ]);
  await ledger.undo({ position: receipt.position, ...LATER });
  expect(await ledger.rows('w2c', YEAR)).toEqual([]);
});

test("the next year's pay draws no warning", async () => {
  const ledger = await closedLedger();
  expect(causesOf(await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31', ...LATER }))).toEqual([]);
});
