import { cpSync } from 'node:fs';
import { expect, test } from 'vitest';
import { career, FEB, JAN, line, MAR } from '../../support/careers.js';
import { emptyFolder, freshLedger, HOURLY, ID, inDatabase, OTHER, refusalOf } from '../../support/ledger.js';

const checksOf = ({ warnings }) =>
  warnings
    .filter(({ message }) => /^L50/.test(message))
    .map(({ message, employeeId }) => [message, employeeId].join(' ').trim());
const own = (...messages) => messages.map((message) => `${message} ${ID}`);
const END = '2026-01-17';
const hours = (count, more = {}) => ({ code: 'TX', period_end: END, hours: count, ...more });
const person = (employee_id, ssn) => ({
  employee_id,
  ssn,
  name: 'NEW,LEE',
  home_dept: '100100',
  pay_schedule: 'MO',
  hire_date: '2026-01-01',
});

test('severities are words or numbers, and a message that an older table lacks needs no text', async () => {
  const folder = emptyFolder();
  cpSync('test/fixtures/format-1', folder, { recursive: true });
  const ledger = await freshLedger(folder);
  await ledger.load('messages', 'message,severity\nL5001,Ignore\nL5002,warn\nL5003,hold\nL5004,refuse\nL5005,8');
  const { rows } = await ledger.showTable({ name: 'messages' });
  expect(rows.filter(({ message }) => /^L50/.test(message)).map(({ severity }) => severity)).toEqual([
    '0',
    '3',
    'hold',
    '5',
    '8',
  ]);
  const { faults } = await refusalOf(ledger.load('messages', 'message,severity\nL5006,stop\nL5999,hold'));
  expect(faults.map(({ column }) => column)).toEqual(['severity', 'text']);
});

test('hours add up over what waits and what was paid, against a parameter', async () => {
  const ledger = await career(HOURLY);
  expect(checksOf(await ledger.add('time', hours('800'), { dryRun: true }))).toEqual(own('L5006'));
  expect(checksOf(await ledger.add('time', hours('80')))).toEqual([]);
  await ledger.pay('BW', END);
  expect(checksOf(await ledger.add('time', hours('70')))).toEqual([]);
  // 80 + 70 + 18 is 12 a day.
  expect(checksOf(await ledger.add('time', hours('18'), { dryRun: true }))).toEqual([]);
  expect(checksOf(await ledger.add('time', hours('19', { dos: 'OTP' }), { dryRun: true }))).toEqual(own('L5006'));
  await ledger.load('parameters', 'parameter,value\n930,16');
  expect(checksOf(await ledger.add('time', hours('19')))).toEqual([]);
});

test.each([
  ['5,000.00 an hour', HOURLY, { distribution: '11', rate: '5000' }, ['L5005', 'L5007']],
  [
    'a biweekly salary of 25.00',
    { employee: { pay_schedule: 'BW' } },
    { distribution: '11', rate: '25' },
    ['L5014', 'L5007'],
  ],
  ['ten times', {}, { distribution: '11', rate: '60000' }, ['L5007']],
  ['a tenth', { distributions: [{ rate: '20000' }] }, { distribution: '11', rate: '2000' }, ['L5007']],
  ['ten times from a date', {}, { distribution: '11', rate: '60000', effective: '2026-03-01' }, ['L5007']],
  ['ten times on a new line', {}, line('12', '60000', '2026-03-01'), ['L5007']],
  ['the same pay in another unit', {}, { distribution: '11', rate: '72000', rate_per: 'year' }, []],
  ['a differential of a dollar', HOURLY, line('12', '1', '2026-03-01', { dos: 'SDF' }), []],
])('a rate: %s', async (_, hired, row, expected) => {
  const ledger = await career(hired);
  expect(checksOf(await ledger.add('distributions', row))).toEqual(own(...expected));
});

test('a rate on a row of time is checked, and the compute says so again', async () => {
  const ledger = await career(HOURLY);
  expect(checksOf(await ledger.add('time', hours('8', { rate: '5000' })))).toEqual(own('L5005', 'L5007'));
  expect(checksOf(await ledger.pay('BW', END))).toEqual(own('L5005'));
});

test('a correction of many times the pay, keyed or queued; mending the rate is no new slip', async () => {
  const ledger = await career();
  await ledger.months(JAN);
  const keyed = (amount) => ledger.add('time', { code: 'RA', period_end: JAN, amount }, { dryRun: true });
  expect([checksOf(await keyed('18000')), checksOf(await keyed('18000.01'))]).toEqual([[], own('L5008')]);
  await ledger.add('distributions', { distribution: '11', rate: '60000' });
  expect(checksOf(await ledger.settle())).toEqual(own('L5008'));
  expect(checksOf(await ledger.add('distributions', { distribution: '11', rate: '6300' }))).toEqual([]);
  expect(checksOf(await ledger.settle())).toEqual([]);
});

test('pay 13 months after separation', async () => {
  const ledger = await career({ employee: { separation_date: '2024-12-31' } });
  expect(checksOf(await ledger.add('time', { code: 'FT', period_end: JAN, amount: '500' }))).toEqual(own('L5010'));
  expect(checksOf(await ledger.pay('MO', JAN))).toEqual(own('L5010'));
});

test('a refund is set against what was deducted and what is already being refunded', async () => {
  const ledger = await career();
  const refund = (amount, options) => ledger.add('time', { code: 'RF', period_end: FEB, gtn: '396', amount }, options);
  expect(checksOf(await refund('60', { dryRun: true }))).toEqual(own('L5013'));
  await ledger.add('deductions', { gtn: '396', amount: '100' });
  await ledger.months(JAN);
  expect([checksOf(await refund('60')), checksOf(await refund('41'))]).toEqual([[], own('L5013')]);
});

test('a file sent again with a row added or a cell corrected, waiting or paid', async () => {
  const ledger = await career(HOURLY);
  const days = (...counts) => counts.map((count, at) => hours(count, { worked_on: `2026-01-0${5 + at}` }));
  const rowsOf = async (rows) =>
    (await ledger.add('time', rows, { dryRun: true })).warnings.map(({ row, message }) => `${row} ${message}`);
  await ledger.add('time', days('8', '7'));
  expect(await rowsOf(days('8', '7', '6'))).toEqual(['2 L5009', '3 L5009']);
  await ledger.pay('BW', END);
  expect(await rowsOf(days('8', '6'))).toEqual(['2 L5009', '3 L5009']);
  expect(await rowsOf(days('1'))).toEqual([]);
});

test('an SSN is found on record and in the file, and is stored nowhere', async () => {
  const ledger = await career({ employee: { ssn: '111-22-3333' } });
  const hired = await ledger.load('employees', [
    person(OTHER, '111223333'),
    person('900000003', '444-55-6666'),
    person('900000004', '444-55-6666'),
  ]);
  expect(checksOf(hired)).toEqual([`L5011 ${OTHER}`, 'L5011 900000004']);
  const stored = inDatabase(ledger.folder, (db) =>
    db.prepare('SELECT payload FROM events UNION ALL SELECT part || state FROM cells').all(),
  );
  expect(JSON.stringify([hired, stored])).not.toMatch(/111-?22-?3333|444-?55-?6666/);
  expect(JSON.stringify(await ledger.entries())).not.toContain('match');
});

test('an account is the same only at one bank, and only while the other has it', async () => {
  const ledger = await career();
  await ledger.hire({ id: OTHER });
  const bank = (employee_id, account, routing = '011000015') => ({ employee_id, routing, account });
  const tried = async (...rows) => checksOf(await ledger.load('bank', rows, { dryRun: true }));
  await ledger.load('bank', [bank(ID, '12345678')]);
  expect(await tried(bank(OTHER, '12345678'))).toEqual([`L5012 ${OTHER}`]);
  expect(await tried(bank(OTHER, '12345678', '121000248'))).toEqual([]);
  expect(await tried(bank(OTHER, '12345678'), bank(ID, '999'))).toEqual([]);
});

test('what an earlier release sealed is found too', async () => {
  const folder = emptyFolder();
  cpSync('test/fixtures/format-1', folder, { recursive: true });
  const ledger = await freshLedger(folder);
  const { routing } = (await ledger.record()).bankAccount;
  const copied = await ledger.load('bank', [{ employee_id: OTHER, routing, account: '0012345678' }]);
  expect(checksOf(copied)).toEqual([`L5012 ${OTHER}`]);
});

test('a hire under an id in use, unlike a new name or a rehire', async () => {
  const ledger = await career({ employee: { ssn: '111-22-3333' } });
  await ledger.add('bank', { routing: '011000015', account: '12345678' });
  const tried = (row) => ledger.add('employees', row, { dryRun: true });
  const taken = await tried(person(ID, '444-55-6666'));
  expect([checksOf(taken), taken.hires]).toEqual([own('L5004'), []]);
  expect(taken.warnings[0].cause).toContain('keeps their bank account');
  expect(checksOf(await tried({ name: 'MARRIED,PAT' }))).toEqual([]);
  expect(checksOf(await tried(person(ID, '111-22-3333')))).toEqual([]);
});

test('those who have left: unpaid vacation, and a reduction with no pay to come from', async () => {
  const ledger = await career();
  await ledger.add('balances', { balance: 'vacation', amount: '40' });
  await ledger.months(JAN);
  await ledger.add('employees', { separation_date: '2026-01-15' });
  const queued = await ledger.settle();
  expect([checksOf(queued), queued.warnings.at(-1).remedy]).toEqual([
    own('L5017'),
    expect.stringContaining(`bill-overpayment ${ID}`),
  ]);
  expect(checksOf(await ledger.pay('MO', FEB))).toEqual(own('L5016', 'L5017'));
  await ledger.billOverpayment({ employeeId: ID });
  await ledger.payOutVacation({ employeeId: ID });
  expect(checksOf(await ledger.pay('MO', MAR))).toEqual([]);
});

test('the dates of a compute and the size of an increase; about nobody, hold refuses', async () => {
  const ledger = await career();
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  await ledger.months(JAN);
  const tried = async (periodEnd, checkDate) =>
    checksOf(await ledger.pay('MO', periodEnd, { checkDate, dryRun: true }));
  expect(await tried('2025-01-31')).toEqual(['L5001']);
  expect([await tried(FEB, '2025-02-28'), await tried(FEB, '2026-12-01'), await tried(FEB)]).toEqual([
    ['L5002'],
    ['L5002'],
    [],
  ]);
  const adjust = (percent) => ledger.rangeAdjust({ unit: 'SX', percent, effective: '2026-03-01', dryRun: true });
  expect([checksOf((await adjust('45')).result), checksOf((await adjust('20')).result)]).toEqual([['L5003'], []]);
  await ledger.load('messages', 'message,severity\nL5001,hold\nL5003,refuse');
  const head = await ledger.head();
  expect([(await refusalOf(ledger.pay('MO', '2025-01-31'))).code, (await refusalOf(adjust('45'))).code]).toEqual([
    'failed-check',
    'failed-check',
  ]);
  expect(await ledger.head()).toBe(head);
});
