import { expect, test } from 'vitest';
import { UNTAXED, untied } from '../../support/bank.js';
import { reported } from '../../support/files.js';
import { freshLedger, ID, takenOn } from '../../support/ledger.js';

async function hired(employee, rate = '6000') {
  const ledger = await freshLedger();
  await ledger.hire({ employee, distributions: [{ rate }] });
  return ledger;
}

const last = async (ledger) => (await ledger.pars()).at(-1);
const taxesOn = (par) => takenOn(par, { taxes: true }).filter((line) => /^01[24]/.test(line));

async function offCycle(ledger, ...rows) {
  await ledger.add(
    'time',
    rows.map(([dos, amount]) => ({ code: 'FT', dos, amount, cycle: 'XX', period_end: '2026-03-10' })),
  );
  await ledger.pay('XX', '2026-03-10');
  return last(ledger);
}

test('an exemption holds through the business day of February 15, and then the form counts for nothing', async () => {
  const forms = { federal_status: 'married', w4_credits: '4000', federal_extra: '10', state_allowances: '5' };
  const ledger = await hired({ ...forms, fica: 'E', federal_exempt_year: '2025', state_exempt_year: '2025' });
  // February 15, 2026 is a Sunday, and the 16th a holiday.
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-02-17' });
  expect(takenOn(await last(ledger), { taxes: true }).slice(0, 3)).toEqual(['013 372.00', '009 87.00', '413 372.00']);
  const { warnings } = await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-18' });
  const plain = await hired({ fica: 'E' });
  await plain.pay('MO', '2026-02-28');
  // (72,000 - 8,600 - 57,900) x 22% + 5,800, a month.
  expect([taxesOn(await last(ledger)), warnings.filter(({ cause }) => cause.includes('lapsed')).length]).toEqual([
    ['014 584.17', taxesOn(await last(plain))[1]],
    2,
  ]);
});

test.each([
  // (26 x (600 + 619.20) - 8,600 - 19,900) x 12% + 1,240, and with 453.80 and one allowance of 4,300.
  [{}, '014 62.46'],
  [{ federal_allowances: '1' }, '014 62.46'],
  [{ federal_status: 'married', federal_exempt_year: '2026' }, '014 62.46'],
])('a nonresident alien with %j is withheld as single, on wages with the addition', async (forms, tax) => {
  const ledger = await hired({ ...forms, nonresident: 'Y', pay_schedule: 'BW' }, '600');
  await ledger.pay('BW', '2026-01-17');
  const par = await last(ledger);
  expect([taxesOn(par)[0], par.grosses.fwt]).toEqual([tax, '600.00']);
});

test.each([
  [{}, '014 96000.00'],
  [{ federal_exempt_year: '2026' }, '014 74000.00'],
])('supplemental pay past a million with %j', async (forms, tax) => {
  const ledger = await hired(forms);
  await ledger.add('balances', { balance: 'supplemental', year: '2026', amount: '900000' });
  expect(taxesOn(await offCycle(ledger, ['BYN', '300000']))[0]).toBe(tax);
});

test.each([
  [[['BON', '5000']], '012 511.50'],
  [[['BYN', '5000']], '012 330.00'],
  [
    [
      ['BON', '5000'],
      ['BYN', '5000'],
    ],
    '012 841.50',
  ],
])("California's rate on %j", async (rows, tax) => {
  expect(taxesOn(await offCycle(await hired({}), ...rows))[1]).toBe(tax);
});

test('imputed income is taxed and not paid, and a reimbursement is paid and not taxed', async () => {
  const ledger = await hired({ ...UNTAXED, fica: 'E' });
  await ledger.add('deductions', { gtn: '229', amount: '10' });
  await ledger.add(
    'time',
    [
      ['IMP', '100'],
      ['EXP', '250'],
    ].map(([dos, amount]) => ({ code: 'FT', dos, amount, period_end: '2026-01-31' })),
  );
  await ledger.pay('MO', '2026-01-31');
  const par = await last(ledger);
  // FICA on 6,100, and 10% of 6,000 deferred.
  expect([par.grosses, takenOn(par).slice(0, 3), par.net]).toEqual([
    { total: '6250.00', fwt: '5500.00', state: '5500.00', oasdi: '6100.00', medicare: '6100.00', retirement: '0.00' },
    ['013 378.20', '009 88.45', '229 600.00'],
    '5183.35',
  ]);
  expect(await untied(ledger, '2026-01')).toEqual([]);
  const [{ earnings }] = await reported(ledger, 'earnings-statement', { month: '2026-01' });
  expect(earnings[1]).toMatchObject({ description: 'Imputed income (not cash): 100.00', amount: '0.00' });
  await ledger.cancel({ employeeId: ID, par: 1 });
  expect(new Set(Object.values((await ledger.balances()).ytd['2026']))).toEqual(new Set(['0.00']));
});

test('a Roth deferral lowers no gross, and shares the limit of its own plan', async () => {
  const ledger = await hired(UNTAXED);
  await ledger.add('balances', { balance: '228', year: '2026', amount: '23800' });
  await ledger.add('deductions', [
    { gtn: '228', amount: '400' },
    { gtn: '230', amount: '500' },
    { gtn: '395', amount: '10' },
  ]);
  await ledger.pay('MO', '2026-01-31');
  const par = await last(ledger);
  const [{ box1, box12E, box12G }] = await reported(ledger, 'w2', { year: '2026' });
  expect([takenOn(par), box1, box12E, box12G]).toEqual([
    ['228 400.00', '230 300.00', '395 600.00'],
    '5600.00',
    '24200.00',
    '0.00',
  ]);
});

test.each([
  ['150000.01', '1970-06-01', '24000', ['228 500.00', '230 1500.00']],
  ['150000.01', '1970-06-01', '24500', ['230 2000.00']],
  ['150000.00', '1970-06-01', '24000', ['228 2000.00']],
  ['150000.01', '1980-06-01', '24000', ['228 500.00']],
])(
  "with last year's wages of %s, a birth on %s and %s deferred, 2,000 goes as %j",
  async (wages, birth_date, deferred, taken) => {
    const ledger = await hired({ ...UNTAXED, birth_date });
    await ledger.add('balances', [
      { balance: 'oasdi', year: '2025', amount: wages },
      { balance: '228', year: '2026', amount: deferred },
    ]);
    await ledger.add('deductions', { gtn: '228', amount: '2000' });
    await ledger.pay('MO', '2026-01-31');
    expect(takenOn(await last(ledger))).toEqual(taken);
  },
);

test('the Roth catch-up stops at the whole limit', async () => {
  const ledger = await hired({ ...UNTAXED, birth_date: '1970-06-01' });
  const opening = (balance, year, amount) => ({ balance, year, amount });
  await ledger.add('balances', [
    opening('oasdi', '2025', '176100'),
    opening('396', '2026', '24500'),
    opening('394', '2026', '7700'),
  ]);
  await ledger.add('deductions', { gtn: '397', amount: '10' });
  await ledger.pay('MO', '2026-01-31');
  expect(takenOn(await last(ledger))).toEqual(['395 300.00']);
});

test('Roth money, imputed income and a reimbursement reach the returns as they should', async () => {
  const ledger = await hired({ ...UNTAXED, fica: 'E' });
  await ledger.load(
    'employer',
    'name,ein,address,city,state,zip\nSample Campus,123456789,1 Sample Way,Sampleton,CA,95000',
  );
  await ledger.add('deductions', [
    { gtn: '230', amount: '500' },
    { gtn: '394', amount: '200' },
    { gtn: '228', amount: '50' },
  ]);
  await ledger.add(
    'time',
    [
      ['IMP', '100'],
      ['EXP', '250'],
    ].map(([dos, amount]) => ({ code: 'FT', dos, amount, period_end: '2026-01-31' })),
  );
  await ledger.pay('MO', '2026-01-31');
  expect((await reported(ledger, 'w2-form', { year: '2026' }))[0]).toMatchObject({
    box1: '6050.00',
    box3: '6100.00',
    box12E: '50.00',
    box12BB: '500.00',
    box12EE: '200.00',
  });
  const lines = await reported(ledger, '941', { quarter: '2026-Q1' });
  // 12.4% of 6,100.
  expect([lines.find(({ line }) => line === '5a'), (await ledger.adjustFica({ year: '2026' })).status]).toEqual([
    expect.objectContaining({ wages: '6100.00', amount: '756.40' }),
    'unchanged',
  ]);
});
