import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import writeXlsx from 'write-excel-file/node';
import { freshLedger, ID, placesOf, refusalOf, takenOn } from '../../support/ledger.js';

const CLEAN =
  'employee_id,name,home_dept,pay_schedule,hire_date,w4_credits\n000050001,"MUÑOZ,JOSÉ",100100,MO,2015-03-24,1234.50\n';
const HEADER = ['Employee ID', 'Name', 'Home Dept', 'Pay Schedule', 'Hire Date', 'W4 Credits'];
const workbookRow = [
  50001,
  'MUÑOZ,JOSÉ',
  100100,
  'MO',
  { value: new Date('2015-03-24T00:00:00Z'), type: Date, format: 'm/d/yyyy' },
  1234.5000000000002,
];

test.each(
  Object.entries({
    clean: CLEAN,
    'a byte-order mark and CRLF': `\uFEFF${CLEAN.replaceAll('\n', '\r\n')}`,
    'UTF-16 with tabs': iconv.encode(
      `${HEADER.join('\t')}\r\n50001\tMUÑOZ,JOSÉ\t100100\tMO\t3/24/2015\t$1,234.50`,
      'utf-16le',
      { addBOM: true },
    ),
    'UTF-16 big-endian without a mark': iconv.encode(CLEAN, 'utf-16be'),
    'Windows-1252 with semicolons': iconv.encode(
      `${HEADER.join(';')}\n50001;MUÑOZ,JOSÉ;100100;mo;24.03.2015;1.234,50`,
      'windows-1252',
    ),
    'a title, blank rows, spaces and empty columns': `New hires, March\n\n ${HEADER.join(' , ')},,\n,,,\n 50001 , "MUÑOZ,JOSÉ" ,100100, MO ,24-Mar-15,1234.5,,\n\n`,
    "Excel's separator hint": `sep=|\n${HEADER.join('|')}\n50001|MUÑOZ,JOSÉ|100100|MO|42087|1234.5`,
    xlsx: writeXlsx([['New hires'], HEADER, workbookRow]).toBuffer(),
  }),
)('%s reads as the same employee', async (_, content) => {
  const ledger = await freshLedger();
  await ledger.import({ kind: 'employees', file: { content: await content } });
  expect(await ledger.record({ employeeId: '50001' })).toMatchObject({
    employeeId: '000050001',
    name: 'MUÑOZ,JOSÉ',
    paySchedule: 'MO',
    hireDate: '2015-03-24',
    w4Credits: '1234.50',
  });
});

test.each([
  ['an unknown column', CLEAN.replace('home_dept', 'home_dpt'), '1 home_dpt', 'use home_dept if that was meant'],
  ['a repeated column', CLEAN.replace('w4_credits', 'Hire Date'), '1 Hire Date', 'keep one of the two'],
  ['no key column', 'name\nSAMPLE', '1 employee_id', 'add it; every row needs it'],
  ['no header', '', '1', expect.stringContaining('employee_id, name')],
  ['an open quote', `${CLEAN}000050002,"SAMPLE,PAT,100100\n`, '3 2', expect.stringContaining('close the quote')],
  ['a fault under a title', `Title\n\n${CLEAN.replace('MO', 'XX')}`, '4 pay_schedule XX', 'use one of MO, MA, BW, SM'],
])('%s is refused by place', async (_, content, place, remedy) => {
  const ledger = await freshLedger();
  const refusal = await refusalOf(ledger.import({ kind: 'employees', file: { content } }));
  expect([placesOf(refusal), refusal.faults[0].remedy]).toEqual([[place], remedy]);
});

test.each([
  ['a missing file', 'no/such/file.csv', /there is no such file/],
  ['a folder', '.', /it is a folder/],
  ['a picture', { content: Buffer.from('89504e470d0a1a0a0000000d', 'hex') }, /neither text nor/],
  ['a broken workbook', { content: Buffer.from('504b0304ffff', 'hex') }, /not an xlsx workbook/],
  ['a broken xls', { content: Buffer.from('d0cf11e0a1b11ae1', 'hex') }, /an xls or an ods that can be read/],
  ['Shift JIS', { content: iconv.encode(CLEAN.replace('MUÑOZ,JOSÉ', '表コォゴ'), 'cp932') }, /line 2 .* not in UTF-8/],
  [
    'a Cyrillic code page',
    { content: iconv.encode(CLEAN.replace('MUÑOZ,JOSÉ', 'ПРИМЕР'), 'windows-1251') },
    /line 2 .* not in UTF-8/,
  ],
])('%s is refused with its cause', async (_, file, cause) => {
  const ledger = await freshLedger();
  expect(await refusalOf(ledger.import({ kind: 'employees', file }))).toMatchObject({
    code: 'bad-file',
    cause: expect.stringMatching(cause),
  });
});

/** One row under a title and beside an empty column, so that a cell's address is not its place in the table. */
async function importCells(ledger, kind, row) {
  const data = [['Payroll office'], [], [null, 'employee_id', ...Object.keys(row)], [null, ID, ...Object.values(row)]];
  await ledger.import({ kind, file: { content: await writeXlsx(data).toBuffer() } });
}

test.each([
  [{ value: 12345678, format: '0000000000' }, '0012345678'],
  [{ value: 12345678, format: '000\\-0000000' }, '0012345678'],
  [{ value: 12345678, format: '0000' }, '12345678'],
  [{ value: 12345678, format: '#,##0' }, '12345678'],
  [{ value: '123', format: '@' }, '123'],
])('an account in the cell %j keeps the zeros that it shows', async (account, expected) => {
  const ledger = await freshLedger();
  await ledger.hire();
  await importCells(ledger, 'bank', { routing: { value: 11000015, format: '000000000' }, account });
  expect((await ledger.reveal({ employeeId: ID, element: 'account', reason: 'test' })).result.value).toBe(expected);
});

test.each([
  [{ value: 0.05, format: '0%' }, '250.00'],
  [{ value: 0.0725, format: '0.0%;[Red]-0.0%' }, '362.50'],
  [{ value: 5, format: '0"%"' }, '250.00'],
  [{ value: 5, format: '0\\%' }, '250.00'],
])('a percent election in the cell %j takes what it shows of 5,000', async (amount, expected) => {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ rate: '10000' }] });
  await importCells(ledger, 'distributions', { distribution: 11, percent: { value: 0.5, format: '0.00%' } });
  await importCells(ledger, 'deductions', { gtn: 229, amount });
  await ledger.pay('MO', '2026-01-31');
  expect(takenOn((await ledger.pars())[0])).toEqual([`229 ${expected}`]);
});

test('a percentage on a dollar GTN is refused, and dollars on a percent GTN are warned of', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  expect(placesOf(await refusalOf(ledger.add('deductions', { gtn: '396', amount: '5%' })))).toEqual(['2 amount 5%']);
  const { warnings } = await ledger.add('deductions', [
    { gtn: '396', amount: '$50' },
    { gtn: '229', amount: '$50' },
    { gtn: '397', amount: '5%' },
  ]);
  expect(warnings.map(({ row, cause }) => [row, cause])).toEqual([[3, 'GTN 229 takes this as 50% of pay']]);
});

test('an account number too long for a numeric cell is refused, since Excel has rounded it', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const content = await writeXlsx([
    ['employee_id', 'routing', 'account'],
    [900000001, '011000015', 1234567890123456],
  ]).toBuffer();
  const { faults } = await refusalOf(ledger.import({ kind: 'bank', file: { content } }));
  expect(faults.map(({ column, cause }) => [column, cause])).toEqual([
    ['account', 'a spreadsheet has rounded this number'],
  ]);
});
