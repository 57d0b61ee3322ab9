import { spawnSync } from 'node:child_process';
import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { expect, test } from 'vitest';
import { REPORT_NAMES } from '../../../commands/reports/catalog.js';
import { cliOn } from '../../support/cli.js';
import { paying, printed, reported } from '../../support/files.js';
import { csv, FAU, freshLedger, ID, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

const JANUARY = { month: '2026-01' };
const GRANT = '3-780000--21000--1';
const at = (day) => ({ enteredAt: `2026-01-${day}` });
const pdfText = (input) => spawnSync('pdftotext', ['-layout', '-', '-'], { input, encoding: 'utf8' }).stdout;

async function twoPaid(name = 'ZETA,PAT') {
  const ledger = await freshLedger();
  await ledger.hire({ ...paying('1000', at('02')), employee: { name }, appointment: { leave_code: 'A' } });
  await ledger.hire({
    id: OTHER,
    ...at('02'),
    employee: { name: 'ALPHA,PAT', home_dept: '100200' },
    distributions: [{ rate: '800', fau: GRANT }],
  });
  await ledger.add('deductions', { gtn: '396', amount: '100' }, at('02'));
  await ledger.add(
    'balances',
    [
      { balance: 'pto', amount: '20' },
      { balance: 'total', year: '2026', amount: '50' },
    ],
    at('02'),
  );
  await ledger.add('time', { code: 'TE', period_end: '2026-01-31', dos: 'FUT', hours: '8' }, at('03'));
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30', ...at('20') });
  return ledger;
}

test('PPP4401 and PPP4701 have all five pay types, by id and by name', async () => {
  const ledger = await twoPaid();
  const file = csv(`amount,dos,title,fau,period_end\n300,STP,4722,${FAU},2025-12-31`);
  const keyed = { employeeId: ID, file, checkDate: '2026-01-22', net: '300', ...at('22') };
  await ledger.handDrawn(keyed);
  await ledger.overpayment(keyed);
  await ledger.add('time', { code: 'FT', period_end: '2026-01-31', dos: 'STP', amount: '40' }, at('23'));
  await ledger.rushCheck({ employeeId: ID, checkDate: '2026-01-26', ...at('23') });
  await ledger.cancel({ employeeId: OTHER, par: 1, ...at('31') });
  const payments = async (name) =>
    (await reported(ledger, name, JANUARY)).map(({ payment, totalGross }) => `${payment} ${totalGross}`);
  const [zeta, alpha] = [
    ['CUR PAYMENT 1000.00', 'HANDDRAWN CK 300.00', 'OVERPAYMENT -300.00', 'R-HNDDRWN CK 40.00'],
    ['CUR PAYMENT 800.00', 'CANCELLATION -800.00'],
  ];
  expect([await payments('PPP4401'), await payments('PPP4701')]).toEqual([
    [...zeta, ...alpha],
    [...alpha, ...zeta],
  ]);
  expect(String(await printed(ledger, 'PPP4401', JANUARY))).toMatch(/Total gross +1,040\.00/);
  expect((await reported(ledger, 'PPP4401', { ...JANUARY, department: '100200', asOf: '2026-01-25' })).length).toBe(1);
});

test('the statement, the leave report and the savings summary agree with the pay', async () => {
  const ledger = await twoPaid();
  const [statement] = await reported(ledger, 'earnings-statement', JANUARY);
  expect(statement.summary.map(({ amount, yearToDate }) => `${amount} ${yearToDate}`).slice(0, 5)).toEqual([
    '1000.00 1050.00',
    '-100.00 -100.00',
    '0.00 0.00',
    '0.00 0.00',
    '900.00 950.00',
  ]);
  expect(statement.leave.at(-1)).toEqual({
    description: 'PTO/FURLOUGH',
    accrued: '0.00',
    taken: '8.00',
    balance: '12.00',
    lost: '0.00',
  });
  expect((await reported(ledger, 'PPP640', JANUARY)).at(-1)).toMatchObject({
    leave: 'PTO/FURLOUGH',
    beginning: '20.000000',
    taken: '8.000000',
    adjusted: '0.000000',
    ending: '12.000000',
  });
  const [{ limits }] = await reported(ledger, 'retirement-summary', { year: '2026' });
  expect(limits.map(({ plan, limit, contributed, room }) => [plan, limit, contributed, room].join(' '))).toEqual([
    '403(b) 24500.00 0.00 24500.00',
    '457(b) 24500.00 100.00 24400.00',
  ]);
});

test('PPP5302 follows the PPP535 deck, and PPP3805 shows a transfer', async () => {
  const ledger = await twoPaid();
  await ledger.load('accounts', 'account,name,mail_code\n404918,General,ZZ\n780000,Grant,AA');
  const selected = async (...cards) => [
    ...new Set(
      (await reported(ledger, 'PPP5302', { ...JANUARY, selection: cards.join('\n') })).map(
        ({ group, fau }) => `${group} ${fau}`,
      ),
    ),
  ];
  expect(await selected('PPP535-SPECALL')).toEqual([`ALL ${GRANT}`, `ALL ${FAU}`]);
  expect(
    await selected('PPP535-SPEC', 'A01 Grants', 'A01F 20000- 29999', 'A02L3404918', 'A03MAA', 'A04P3000001'),
  ).toEqual([`A01 ${GRANT}`, `A02 ${FAU}`, `A03 ${GRANT}`]);
  const mixed = await refusalOf(
    selected('PPP535-SPEC', 'A01F 20000', 'A01MAA', `A02L 404918${' '.repeat(11)}404919    19900`),
  );
  expect(placesOf(mixed).map((place) => place.slice(0, 3))).toEqual(['3 4', '4 3']);
  await ledger.transfer({ ...JANUARY, page: 2, line: 1, to: FAU, amount: '200', ...at('31') });
  expect(await reported(ledger, 'PPP3805', JANUARY)).toMatchObject([
    {
      employeeId: OTHER,
      page: 2,
      line: 1,
      from: GRANT,
      to: FAU,
      gross: '200.00',
      totalTransferred: '200.00',
      originalGross: '800.00',
    },
  ]);
});

test('the range adjustment and retro reports show their runs', async () => {
  const ledger = await freshLedger();
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  await ledger.hire();
  await ledger.pay('MO', '2026-01-31');
  const { position } = await ledger.rangeAdjust({ unit: 'SX', percent: '4.5', effective: '2026-01-01' });
  await ledger.retro();
  const rates = { employeeId: ID, oldRate: '5000.00', newRate: '5225.00' };
  expect(await reported(ledger, 'range-salaries', { run: position, employee: ID })).toMatchObject([
    { ...rates, annualCost: '2700.00' },
  ]);
  // No pay scale is loaded.
  expect(await reported(ledger, 'range-exceptions')).toMatchObject([{ ...rates, returnCode: '09' }]);
  expect([
    await reported(ledger, 'PPP9403'),
    await reported(ledger, 'PPP9404'),
    await reported(ledger, 'PPP9405'),
  ]).toMatchObject([[rates], [], [{ ...rates, amount: '225.00' }]]);
  expect(await reported(ledger, 'PPP9405', { knownAt: position })).toEqual([]);
});

test.each(['=1+1', '+1', '-1+1', '@SUM(1)'])(
  'the name %s stays text, and a negative amount stays a number',
  async (name) => {
    const ledger = await twoPaid(name);
    await ledger.cancel({ employeeId: ID, par: 1, ...at('31') });
    const asked = { ...JANUARY, employee: ID };
    const row = parse(await printed(ledger, 'PPP5302', { ...asked, format: 'csv' }), { columns: true }).find(
      ({ par, dos }) => par === '2' && dos === 'REG',
    );
    expect([row.name, row.gross]).toEqual([`'${name}`, '-1000.00']);
    const workbook = await printed(ledger, 'PPP5302', { ...asked, format: 'xlsx' });
    const cells = (await readWorkbook(workbook))[0].data.flat();
    expect([cells.includes(name), cells.includes(-1000), cells.includes(ID)]).toEqual([true, true, true]);
    expect(strFromU8(unzipSync(workbook)['xl/worksheets/sheet1.xml'])).not.toContain('<f>');
  },
);

test('every format comes out the same at a known-at, and a PDF says what the text says', async () => {
  const ledger = await twoPaid('MUÑOZ,JOSÉ');
  const knownAt = await ledger.head();
  const all = () =>
    Promise.all(
      ['text', 'csv', 'xlsx', 'pdf', 'json'].map((format) =>
        printed(ledger, 'earnings-statement', { ...JANUARY, knownAt, format }),
      ),
    );
  const before = await all();
  await ledger.cancel({ employeeId: ID, par: 1, ...at('31') });
  await new Promise((resolve) => setTimeout(resolve, 2100));
  expect(await all()).toEqual(before);
  for (const text of [String(before[0]), pdfText(before[3])])
    expect(text).toMatch(/MUÑOZ,JOSÉ[\s\S]*Net pay +900\.00 +950\.00[\s\S]*ALPHA,PAT/);
});

test('brackets and backslashes in a name stay text in a PDF', async () => {
  const name = 'A) Tj (B\\,C\\(';
  const pdf = await printed(await twoPaid(name), 'earnings-statement', { ...JANUARY, format: 'pdf' });
  expect(pdfText(pdf).toUpperCase()).toContain(name.toUpperCase());
});

test.each(REPORT_NAMES)('%s is valid in every format for an empty ledger', async (name) => {
  const ledger = await freshLedger();
  const as = (format) => printed(ledger, name, { ...JANUARY, format });
  expect([
    JSON.parse(await as('json')),
    parse(await as('csv')).length,
    (await readWorkbook(await as('xlsx'))).length,
  ]).toEqual([[], 1, 1]);
  for (const text of [String(await as('text')), pdfText(await as('pdf'))]) expect(text).toContain(name);
});

test('report alone lists the reports, and an option that a report does not take is refused', async () => {
  const { json, run } = cliOn((await freshLedger()).folder);
  expect((await json('report')).map(({ name }) => name)).toEqual(REPORT_NAMES);
  expect((await run('report', 'PPP8811', '--frozen')).status).toBe(2);
});
