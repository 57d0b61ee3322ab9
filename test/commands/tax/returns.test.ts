import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { wageFile } from '../../../domain/forms/layouts/efw2-file.js';
import { W2_AMOUNT_NAMES } from '../../../domain/rules/tax/w2.js';
import { readEfw2 } from '../../support/efw2.js';
import { exported, pathFor } from '../../support/files.js';
import { freshLedger, OTHER, refusalOf } from '../../support/ledger.js';
import { byLine, HOME, taxLedger } from '../../support/tax-year.js';

const Q4 = { quarter: '2025-Q4' };
const YEAR = { year: '2025' };

test('the lines of a 941, with fractions of cents, and a Schedule B that totals line 12', async () => {
  // Each check has 372.01 of OASDI (372.0062) and 87.00 of Medicare (87.00145).
  const ledger = await taxLedger({ rate: '6000.10' });
  expect(byLine(await ledger.rows('941', Q4))).toEqual({
    ...{ 1: '1', 2: '17100.30', 3: '300.00', '5a': '18000.30 2232.04', '5c': '18000.30 522.01', '5d': '0.00 0.00' },
    ...{ '5e': '2754.05', 6: '3054.05', 7: '0.01', 10: '3054.06', 12: '3054.06' },
  });
  expect(
    (await ledger.rows('deposits', Q4)).map(({ checkDate, liability, due }) => [checkDate, liability, due]),
  ).toEqual([
    ['2025-10-31', '1018.02', '2025-11-05'],
    ['2025-11-30', '1018.02', '2025-12-05'],
    ['2025-12-31', '1018.02', '2026-01-07'],
  ]);
  expect((await refusalOf(ledger.rows('941', { quarter: '2025-Q5' }))).cause).toContain('not a quarter');
});

test('opening balances are on the W-2 and count toward ceilings, and are in no quarter', async () => {
  const openings = [
    ['fwt', '190000'],
    ['medicare', '190000'],
    ['state', '190000'],
  ];
  const ledger = await taxLedger({ openings, employee: { fica: 'M' }, employer: { ui_percent: '3.4' } });
  expect(byLine(await ledger.rows('941', Q4))).toMatchObject({
    2: '17100.00',
    '5c': '18000.00 522.00',
    '5d': '8000.00 72.00',
    7: '0.00',
  });
  expect(byLine(await ledger.rows('DE9', Q4)).UI).toBe('0.00 0.00');
  expect(await ledger.rows('w2-form', YEAR)).toMatchObject([{ box1: '207100.00', box5: '208000.00' }]);
});

test('the DE 9 and DE 9C have wages before deferrals, and UI on the first 7,000', async () => {
  const ledger = await taxLedger({ employer: { ui_percent: '3.4', ett_percent: '0.1' } });
  expect(byLine(await ledger.rows('DE9', Q4))).toEqual({
    ...{
      wages: '18000.00',
      UI: '7000.00 238.00',
      ETT: '7000.00 7.00',
      SDI: '0.00 0.00',
      PIT: '17100.00 30.00',
      total: '275.00',
    },
    ...{ 'month 1': '1', 'month 2': '1', 'month 3': '1' },
  });
  expect(await ledger.rows('DE9C', Q4)).toMatchObject([
    { ssn: '***-**-0001', subjectWages: '18000.00', pitWages: '17100.00', pitWithheld: '30.00' },
  ]);
});

test("an employee's page has copies B, C and 2, without the whole SSN", async () => {
  const out = pathFor();
  await (await taxLedger()).printReport({ name: 'w2-form', ...YEAR, format: 'pdf', out });
  const text = String(execFileSync('pdftotext', ['-layout', out, '-']));
  const counts = [/Copy [BC2]:/g, /XXX-XX-0001/g, /12-3456789/g, /PAT SAMPLE/g, /G +900\.00/g, /1116\.00/g].map(
    (each) => text.match(each)?.length,
  );
  expect(counts).toEqual([3, 3, 3, 3, 3, 3]);
});

test('the wage file reads back, with Medicare-only staff under their own employer record', async () => {
  const ledger = await taxLedger({ employee: { name: 'Muñoz Jr,José Luis', address2: 'Apt 4' } });
  await ledger.hire({ id: OTHER, employee: { ...HOME, ssn: '', fica: 'M' } });
  await ledger.pay('MO', '2025-12-31', { checkDate: '2025-12-31' });
  const { text, warnings } = await exported(ledger, 'efw2', YEAR);
  const { submitter, employers, employees } = readEfw2(text);
  const address = ['', '1 EXAMPLE PLAZA', 'SAMPLETON', 'CA', '90000', '0001'];
  expect(submitter).toMatchObject({
    ein: '123456789',
    userId: 'SAMPLE01',
    address,
    phone: '5105550100',
    email: 'pay@campus.example',
  });
  expect(employers).toMatchObject(
    ['R', 'Q'].map((code) => ({ year: '2025', name: 'SAMPLE CAMPUS', kind: 'S', address, code })),
  );
  expect(employees).toMatchObject([
    {
      ...{ ssn: '000100001', first: 'JOSE', middle: 'LUIS', last: 'MUNOZ', suffix: 'JR', plan: '0' },
      ...{ box1: '17100.00', box2: '300.00', box3: '18000.00', box4: '1116.00', box6: '261.00', G: '900.00' },
      address: ['APT 4', '5 SAMPLE ST', 'SAMPLETON', 'CA', '90000', ''],
    },
    { ssn: '000000000', code: 'Q', box3: '0.00', box5: '5000.00', box6: '72.50' },
  ]);
  expect(warnings.map(({ employeeId }) => employeeId)).toEqual([OTHER]);
});

test('the wage file is refused with all that the SSA would reject, and nothing is recorded', async () => {
  const ledger = await taxLedger({
    employee: { name: 'SAMPLE', ssn: '666-10-0001', zip: '', state: 'ZZ', fica: 'N' },
    employer: { user_id: 'SHORT', email: '' },
    openings: [
      ['oasdi', '10'],
      ['009', '5'],
    ],
  });
  const head = await ledger.head();
  const { code, faults } = await refusalOf(exported(ledger, 'efw2', YEAR));
  expect([code, await ledger.head(), ...faults.map(({ cause }) => cause)]).toEqual([
    'would-be-rejected',
    head,
    "the employer's user_id is not the 8 characters that the SSA gave",
    "the employer's email is not an address of up to 40 characters",
    'no SSN begins with 9 or 666',
    'the name does not have a first and a last name in Latin letters',
    'the record has no zip',
    'the record has the state ZZ, which is no postal code',
    'box 5 (0.00) is less than box 3 (10.00)',
    'box 6 has 5.00 of tax, and box 5 no wages',
  ]);
  expect((await refusalOf(exported(await freshLedger(), 'efw2', YEAR))).faults.map(({ cause }) => cause)).toEqual([
    'the employer table is empty',
    'nobody has wages in 2025',
  ]);
});

test.each(['2025', '2026'])('in %s a Roth 457(b) has an RO record, and its group an RU', (year) => {
  const zeros = Object.fromEntries(W2_AMOUNT_NAMES.map((box) => [box, '0.00']));
  const statements = [{ box12EE: '12.34' }, { box12BB: '56.78' }, { box12EE: '1.00' }].map((boxes) => ({
    elements: { name: 'SAMPLE,PAT' },
    boxes: { ...zeros, ...boxes },
  }));
  const records = [...wageFile({ name: 'SAMPLE' }, year, new Set('R'), () => statements)];
  expect(records.map((record) => record.slice(0, 2)).join(' ')).toBe('RA RE RW RO RW RW RO RT RU RF');
  expect(readEfw2(records.join('')).employees.map(({ BB, EE }) => [BB, EE])).toEqual([
    ['0.00', '12.34'],
    ['56.78', undefined],
    ['0.00', '1.00'],
  ]);
});
