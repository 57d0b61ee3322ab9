import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { readSheet } from '../../../adapters/files/sources.js';
import { orThrow } from '../../../domain/values/refusal.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { freshLedger, HOURLY, ID, OTHER, placesOf, refusalOf } from '../../support/ledger.js';
import { served, tokenFor } from '../../support/service.js';
import { xlsx } from '../../support/workbooks.js';

const TIME = 'employee_id,code,period_end,hours';
const WORKED = `${ID},TX,2026-01-03,8`;

async function withHourly() {
  const ledger = await freshLedger();
  await ledger.hire({ ...HOURLY, employee: { ...HOURLY.employee, name: "MUÑOZ-O'HARA,PAT QUINN" } });
  return ledger;
}

test.each([
  ['a narrower block', 'time', `${TIME}\n${WORKED}\n\n${TIME},dos\n${WORKED},REG`, ['2']],
  [
    'a block in another order',
    'time',
    `hours,code,period_end,employee_id\n8,TX,1/3/26,1\n${TIME},dos\n${WORKED},REG`,
    ['2'],
  ],
  ['a row sorted above the header', 'time', `${WORKED}\n${TIME}\n${WORKED}`, ['1']],
  ['a table row above the header', 'funds', '19900,General\nfund,name\n19901,Other', ['1']],
  ['a header that would pass for a row', 'funds', 'fund,name\n19900,General\nfund,name\n19901,Other', ['3']],
  ['a missing number', 'funds', 'fund,name\nNaN,General', ['2 fund NaN']],
  ['an error saved as text', 'funds', 'fund,name\n19900,#N/A', ['2 name #N/A']],
])('%s is refused', async (_, kind, text, places) => {
  expect(placesOf(await refusalOf((await withHourly()).load(kind, text)))).toEqual(places);
});

test('titles with dates and codes in them are still titles', async () => {
  const titles = 'Time sheet 2026\nDepartment,100100\nPeriod end,,2026-01-03\n2026';
  expect((await (await withHourly()).load('time', `${titles}\n${TIME}\n${WORKED}`)).changed).toBe(1);
});

test.each(['Pat Munoz', "muñoz-o'hara, pat q.", 'P. OHara', 'Pat Quinn Muñoz OHara Jr'])(
  'the name %s agrees with the record',
  async (name) => {
    expect((await (await withHourly()).load('time', `${TIME},Employee Name\n${WORKED},"${name}"`)).changed).toBe(1);
  },
);

test.each(['Chris Munoz', 'Pat Sample', 'P Q', 'Paula Munoz'])('the name %s does not, unless ignored', async (name) => {
  const ledger = await withHourly();
  const text = `${TIME},Name,Notes\n${WORKED},${name},late`;
  expect(placesOf(await refusalOf(ledger.load('time', text, { ignore: ['notes'] })))).toEqual([`2 name ${name}`]);
  const { changed, warnings } = await ledger.load('time', text, { ignore: ['name', 'notes', 'rat'] });
  expect([changed, placesOf({ faults: warnings })]).toEqual([1, ['1 rat']]);
});

const hires = (...dates) =>
  dates.map((cell, at) => {
    const [hire_date, birth_date] = cell.split(' ');
    return { employee_id: `${at + 1}`, name: 'A,B', home_dept: '100100', pay_schedule: 'MO', hire_date, birth_date };
  });
const hireDates = async (ledger) => (await ledger.showEmployee()).rows.map(({ hireDate }) => hireDate);

test.each([
  [['7/1/2026', '13/1/2026', '9/1/2026', '10/1/2026'], '3 hire_date 13/1/2026'],
  [['7.1.2026', '1.13.2026', '9.1.2026'], '3 hire_date 1.13.2026'],
  [['1/20/2026 24/3/1980', '1/21/2026 4/3/1980'], '2 birth_date 24/3/1980'],
  [['7/1/2026', '31/2/2026'], '3 hire_date 31/2/2026'],
  [['63026'], '2 hire_date 63026'],
])('the dates %j are refused at the odd one', async (dates, place) => {
  expect(placesOf(await refusalOf((await freshLedger()).load('employees', hires(...dates))))).toEqual([place]);
});

test('a date or a number that the file leaves open is read the usual way, with a warning', async () => {
  const ledger = await freshLedger();
  const dated = await ledger.load('employees', hires('01/03/2015', '01/04/2015'));
  expect([placesOf({ faults: dated.warnings }), await hireDates(ledger)]).toEqual([
    ['2 hire_date 01/03/2015'],
    ['2015-01-03', '2015-01-04'],
  ]);
  await ledger.hire();
  const { warnings } = await ledger.add('distributions', { distribution: '11', rate: '6.280', percent: '1.000' });
  expect(placesOf({ faults: warnings.filter(({ message }) => !message) })).toEqual(['2 rate 6.280']);
});

test('--dates settles the order', async () => {
  const ledger = await freshLedger();
  const rows = hires('7/1/2026', '13/1/2026', '9/1/2026');
  const refusal = await refusalOf(ledger.load('employees', rows, { dates: 'month-first' }));
  expect(placesOf(refusal)).toEqual(['3 hire_date 13/1/2026']);
  await ledger.load('employees', rows, { dates: 'dmy' });
  expect(await hireDates(ledger)).toEqual(['2026-01-07', '2026-01-13', '2026-01-09']);
});

test("a change file's stamps and values share one order", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2020-01-01' });
  await ledger.load('changes', `employee_id,element,value,entered_at\n${ID},birth_date,4/3/1970,24/3/2020 10:00`);
  expect((await ledger.record()).birthDate).toBe('1970-03-04');
});

test('a date decades from any likely one is taken with a warning', async () => {
  const { warnings } = await (await freshLedger()).load(
    'employees',
    hires('2206-07-21', '1926-01-05', '2020-01-05 1950-01-01'),
  );
  expect(placesOf({ faults: warnings })).toEqual(['2 hire_date 2206-07-21', '3 hire_date 1926-01-05']);
});

test.each([
  ['bank', 'employee_id,routing,account', `${ID},4455667788,011000015`, '4455667788'],
  ['bank', 'employee_id,routing,account', `${ID},44556,011000015`, '44556'],
  ['bank', 'employee_id,routing,account', `44556677,011000015,${ID}`, '44556677'],
  ['bank', 'employee_id,routing,account,account_type', `${ID},011000015,checking,44-5566`, '5566'],
  ['bank', 'employee_id,routing,4455667788', `${ID},011000015,1`, '4455667788'],
  ['employees', 'employee_id,ssn,birth_date', `${ID},1980-01-01,123456789`, '123456789'],
  ['employees', 'employee_id,ssn,home_dept', `${ID},100100,123 45 6789`, '6789'],
  ['employees', 'employee_id,ssn', `123456789,${ID}`, '123456789'],
  ['changes', 'employee_id,element,value', `${ID},123456789,ssn`, '123456789'],
])('%s %s %s: the secret is in no message', async (kind, header, row, secret) => {
  const refusal = await refusalOf((await withHourly()).load(kind, `${header}\n${row}`));
  expect([refusal.code, JSON.stringify(refusal)]).toEqual(['bad-rows', expect.not.stringContaining(secret)]);
});

test('an account number masked with stars is refused', async () => {
  const { faults } = await refusalOf((await withHourly()).add('bank', { routing: '011000015', account: '******0418' }));
  expect(faults.map(({ cause }) => cause)).toEqual(['the number is masked']);
});

test('2,000 bad rows are a few lines for people, and whole in --json', async () => {
  const { run } = cliOn((await withHourly()).folder);
  const rows = Array.from({ length: 2000 }, (_, at) => `${ID},TX,day ${at},x${at}\n`);
  const { status, stdout, stderr } = await run('import', 'time', fileWith(`${TIME}\n${rows.join('')}`), '--json');
  const lines = stderr.trimEnd().split('\n');
  expect([status, JSON.parse(stdout).faults.length, lines.length]).toEqual([1, 4000, 9]);
  expect(lines[4]).toBe(
    '  and 1997 more like these, 2000 faults in all: rows 5, 6, 7, 8, 9 ... 2001. --json lists every one.',
  );
});

test('long runs of blank lines give the cells that the parser gives, and keep the row numbers', async () => {
  const blanks = ['\n', ',,,,,,\r\n', ' , ,\r', '"",""\n'].map((line) => line.repeat(60)).join('');
  const content = `a,b\n${blanks}1,"x\n\ny"\n${blanks}`;
  const options = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, trim: true };
  expect(orThrow(await readSheet({ content })).cells).toEqual(parse(content, options));
  expect(placesOf((await readSheet({ content: `a,b\n${blanks}1,"x` })).left)).toEqual(['242 2']);
});

test('a million empty rows wider than the header load', async () => {
  const content = `${TIME}\n${WORKED}\n${',,,,,,,,,\n'.repeat(1_000_000)}`;
  expect((await (await withHourly()).load('time', { content })).rows).toBe(1);
});

test('the options work on the command line, over HTTP and for another command', async () => {
  const ledger = await withHourly();
  const sheet = (name, id) => ({
    name,
    rows: [
      ['employee_id', 'birth_date', 'a', 'b'],
      [id, '4/3/1970', 1, 2],
    ],
  });
  const { content } = xlsx([sheet('One', OTHER), sheet('Two', ID)]);
  const flags = ['--sheet', 'Two', '--ignore', 'a,b', '--dates', 'day-first'];
  await cliOn(ledger.folder).ok('import', 'employees', fileWith(content, 'xlsx'), ...flags);
  expect((await ledger.record()).birthDate).toBe('1970-03-04');
  const { call } = (await served(ledger.folder)).as(await tokenFor(ledger, 'operator'));
  await call('/v1/imports/employees?sheet=Two&ignore=a,b&dates=month-first', { method: 'POST', body: content });
  expect((await ledger.record()).birthDate).toBe('1970-04-03');
  const { faults } = await refusalOf(ledger.retro({ corrections: { content }, sheet: 'Two', ignore: ['a', 'b'] }));
  expect(faults.map(({ column }) => column)).toEqual(['birth_date', 'sequence']);
});
