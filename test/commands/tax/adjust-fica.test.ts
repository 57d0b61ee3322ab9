import { expect, test } from 'vitest';
import { bankFile, figuresOf, owedBy, untied } from '../../support/bank.js';
import { ID } from '../../support/ledger.js';
import { byLine, causesOf, PAID, taxLedger } from '../../support/tax-year.js';

const LAST_DAY = { enteredAt: '2025-12-31' };
const adjust = (ledger, options = LAST_DAY) => ledger.adjustFica({ year: '2025', ...options });
const ficaIn = (ytd) => ['oasdi', '013', '413', 'medicare', '009', '409'].map((name) => ytd[name] ?? '0.00');

test('a cancelled check from before the base leaves each side 3,100.00 short, which is made good once', async () => {
  // 76,100 and two checks of 50,000 reach the base of 176,100, so December has no OASDI.
  const openings = [
    ['oasdi', '76100'],
    ['013', '4718.20'],
    ['413', '4718.20'],
    ['medicare', '76100'],
  ];
  const ledger = await taxLedger({ rate: '50000', openings });
  expect((await adjust(ledger)).status).toBe('unchanged');
  await ledger.cancel({ employeeId: ID, par: 1, ...LAST_DAY });
  const [par] = (await adjust(ledger)).result.pars;
  // December's 26,100 past 200,000 bore 234.90 of Additional Medicare Tax, and the year is now 176,100.
  expect([par.payType, par.checkDate, par.net, par.grosses.oasdi, par.deductions]).toEqual([
    ...['adjustment', '2025-12-31', '-2865.10', '50000.00'],
    [
      { gtn: '013', type: 'D', amount: '3100.00' },
      { gtn: '009', type: 'D', amount: '-234.90' },
      { gtn: '413', type: 'C', amount: '3100.00' },
    ],
  ]);
  expect(ficaIn(await ledger.ytd())).toEqual(['176100.00', '10918.20', '10918.20', '176100.00', '1450.00', '1450.00']);
  expect([await owedBy(ledger), await untied(ledger, '2025-12'), (await adjust(ledger)).status]).toEqual([
    '2865.10',
    [],
    'unchanged',
  ]);
  expect(byLine(await ledger.rows('941', { quarter: '2025-Q4' }))).toMatchObject({
    '5a': '100000.00 12400.00',
    '5d': '0.00 0.00',
    7: '0.00',
  });
  const { rows } = await ledger.explain({ employeeId: ID, par: 5 });
  expect(
    rows.find(({ figure }) => figure === 'deductions.013').inputs.map(({ name, value }) => `${name} ${value}`),
  ).toEqual(['due 6200.00', 'recorded 3100.00']);
});

test('a wrong code is refunded by the next bank file, on each check date that it touched', async () => {
  const ledger = await taxLedger();
  for (const date of PAID) await bankFile(ledger, date, '2025-12-31');
  await ledger.add('employees', { fica: 'N', effective: '2025-11-01' }, LAST_DAY);
  // 7.65% of two months of 6,000.
  expect((await adjust(ledger)).result.pars.map(({ net }) => net)).toEqual(['918.00']);
  expect(ficaIn(await ledger.ytd())).toEqual(['6000.00', '372.00', '372.00', '6000.00', '87.00', '87.00']);
  expect((await ledger.rows('deposits', { quarter: '2025-Q4' })).map(({ liability }) => liability)).toEqual([
    '1018.00',
    '100.00',
    '100.00',
  ]);
  const { entries } = await bankFile(ledger, '2026-01-05');
  expect([entries.map(({ amount }) => amount), await untied(ledger, '2025-12', '2026-01')]).toEqual([['918.00'], []]);
  await ledger.cancel({ employeeId: ID, par: 4, enteredAt: '2026-01-06' });
  expect([await owedBy(ledger), (await ledger.ytd()).oasdi, await untied(ledger, '2026-01')]).toEqual([
    '918.00',
    '18000.00',
    [],
  ]);
  expect(byLine(await ledger.rows('941', { quarter: '2025-Q4' }))['5a']).toBe('18000.00 2232.00');
});

test("after a refund by RF only the wages and the employer's tax are left, and a waiting RF is not paid twice", async () => {
  const ledger = await taxLedger();
  await ledger.add('employees', { fica: 'M' }, LAST_DAY);
  await ledger.add('time', { code: 'RF', gtn: '013', amount: '1116', period_end: '2025-12-31' }, LAST_DAY);
  expect(causesOf(await adjust(ledger))).toEqual([expect.stringContaining('for GTN 013 still waits')]);
  await ledger.rushCheck({ employeeId: ID, ...LAST_DAY });
  expect((await adjust(ledger)).result.pars.map(({ net }) => net)).toEqual(['0.00']);
  expect(ficaIn(await ledger.ytd())).toEqual(['0.00', '0.00', '0.00', '18000.00', '261.00', '261.00']);
});

test.each([
  ['N', 'E'],
  ['E', 'N'],
])('an adjustment from code %s to %s is undone', async (fica, right) => {
  const ledger = await taxLedger({ employee: { fica } });
  await ledger.add('employees', { fica: right }, LAST_DAY);
  const before = await figuresOf(ledger, ['2025-12']);
  const { position, result } = await adjust(ledger);
  expect(result.pars[0].net).toBe(right === 'E' ? '-1377.00' : '1377.00');
  await ledger.undo({ position, reason: 'too soon', ...LAST_DAY });
  expect(await figuresOf(ledger, ['2025-12'])).toEqual(before);
});

test('once the year has ended, Additional Medicare Tax is neither given back nor collected', async () => {
  const [over, under] = await Promise.all(['M', 'N'].map((fica) => taxLedger({ rate: '100000', employee: { fica } })));
  const later = { enteredAt: '2026-01-10' };
  await over.add('employees', { fica: 'N', effective: '2025-12-01' }, later);
  await under.add('employees', { fica: 'M' }, later);
  // 1.45% of 100,000 and of 300,000. The 900.00 on the last 100,000 stays as it was.
  expect([(await adjust(over, later)).result.pars[0].net, (await adjust(under, later)).result.pars[0].net]).toEqual([
    '1450.00',
    '-4350.00',
  ]);
  expect([(await over.ytd())['009'], (await adjust(over, later)).status, (await adjust(under, later)).status]).toEqual([
    '3800.00',
    'unchanged',
    'unchanged',
  ]);
});
