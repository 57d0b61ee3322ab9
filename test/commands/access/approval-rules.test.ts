import { expect, test } from 'vitest';
import { FAU, freshLedger, HOURLY, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';

const LINE = { appointment: '10', dos: 'REG', fau: FAU };
const FLAT = { code: 'FT', dos: 'BYN', period_end: '2026-01-31' };

/** The first employee has 5,000 a month, and the other 15 an hour. */
async function office(rules, caller = {}) {
  const campus = await freshLedger();
  await campus.hire();
  await campus.hire({ id: OTHER, ...HOURLY });
  await campus.load('approvals', `rule,threshold\n${rules}`);
  const maker = asCaller(campus.folder, 'maker', caller);
  const needs = async (kind, rows) => (await maker.add(kind, rows, { dryRun: true })).needsApproval ?? [];
  return { campus, maker, needs };
}

test('a raise over the threshold waits, however it is written', async () => {
  const { campus, maker, needs } = await office('raise,10');
  const cases = {
    'exactly 10%': [false, { distribution: '11', rate: '5500' }],
    'a cent more': [true, { distribution: '11', rate: '5500.01' }],
    'a cut': [false, { distribution: '11', rate: '4000' }],
    'another account': [false, { distribution: '11', fau: '3-404919--19900--1' }],
    'the same pay by the year': [false, { distribution: '11', rate: '60000', rate_per: 'year' }],
    'the same figure by the biweek': [true, { distribution: '11', rate: '5000', rate_per: 'biweek' }],
    'from a later day': [true, { distribution: '11', rate: '6000', effective: '2031-07-01' }],
    'a second line beside it': [true, { distribution: '12', ...LINE, rate: '1000', begin: '2026-01-01' }],
    'split in halves': [
      false,
      { distribution: '11', percent: '0.5' },
      { distribution: '12', ...LINE, rate: '5000', percent: '0.5', begin: '1992-01-01' },
    ],
    'a new line after a gap': [
      true,
      { distribution: '11', end: '2025-12-31' },
      { distribution: '12', ...LINE, rate: '6000', begin: '2026-06-01' },
    ],
    "someone's hourly rate": [true, { employee_id: OTHER, distribution: '11', rate: '16.51' }],
  };
  for (const [name, [waits, ...rows]] of Object.entries(cases))
    expect(await needs('distributions', rows), name).toEqual(waits ? ['raise'] : []);
  expect(await needs('changes', { element: 'rate', value: '6000' })).toEqual(['raise']);

  await campus.add('distributions', { distribution: '11', delete: 'Y' });
  expect(await needs('distributions', { distribution: '12', ...LINE, rate: '9000', begin: '2026-01-01' })).toEqual([
    'raise',
  ]);
  await maker.hire({ id: '900000003' });
  expect((await campus.showProposals()).rows).toEqual([]);
});

test('a hire, a rehire and a separation that is taken back wait; a separation does not', async () => {
  const { campus, needs } = await office('hire,');
  const hire = {
    employee_id: '900000003',
    name: 'A,B',
    home_dept: '100100',
    pay_schedule: 'MO',
    hire_date: '2026-01-01',
  };
  expect([await needs('employees', hire), await needs('employees', { separation_date: '2025-06-30' })]).toEqual([
    ['hire'],
    [],
  ]);
  await campus.add('employees', { separation_date: '2025-06-30' });
  for (const row of [{ hire_date: '2026-01-01' }, { separation_date: '*' }, { separation_date: '2026-06-30' }])
    expect(await needs('employees', row)).toEqual(['hire']);
  expect(await needs('employees', { name: 'SAMPLE,LEE' })).toEqual([]);
});

test('time is added up for each employee, a reduction offsets nothing, and a rush check is no way round', async () => {
  const { maker, needs } = await office('time,600');
  const hours = (count) => ({ employee_id: OTHER, code: 'TX', period_end: '2026-01-17', hours: count });
  expect([
    await needs('time', [{ ...FLAT, amount: '600' }, hours('40')]),
    await needs('time', [
      { ...FLAT, amount: '300' },
      { ...FLAT, amount: '300.01' },
    ]),
    await needs('time', hours('40.5')),
    await needs('time', [
      { ...FLAT, amount: '900' },
      { ...FLAT, code: 'RX', dos: 'REG', amount: '900' },
    ]),
  ]).toEqual([[], ['time'], ['time'], ['time']]);
  const rush = await maker.rushCheck({ employeeId: ID, periodEnd: '2026-01-31', dryRun: true });
  expect(rush.result.needsApproval).toEqual(['time']);
});

test('a bank account waits when it is set, changed, deleted or brought back by an undo', async () => {
  const { campus, maker, needs } = await office('bank-change,');
  const account = { routing: '121000358', account: '11112222' };
  expect(await needs('bank', account)).toEqual(['bank-change']);
  await campus.add('bank', account);
  expect([
    await needs('bank', account),
    await needs('bank', { account: '99992222' }),
    await needs('bank', { delete: 'Y' }),
  ]).toEqual([[], ['bank-change'], ['bank-change']]);
  await campus.add('bank', { account: '33334444' });
  const undone = await maker.undo({ position: await campus.head(), reason: 'x', dryRun: true });
  expect(undone.result.needsApproval).toEqual(['bank-change']);
});

test("one's own record waits, but a compute that pays one does not", async () => {
  const { maker, needs } = await office('own-record,', { employeeId: ID });
  expect([
    await needs('employees', { name: 'SAMPLE,LEE' }),
    await needs('time', { ...FLAT, amount: '1' }),
    await needs('employees', { employee_id: OTHER, name: 'SAMPLE,LEE' }),
  ]).toEqual([['own-record'], ['own-record'], []]);
  expect((await maker.pay('MO', '2026-01-31')).paid).toBe(1);
  expect((await maker.cancel({ employeeId: ID, par: 1 })).proposed).toBe(true);
});

test('only an admin changes the rules, also by an undo, and a stamp from before them is no way round', async () => {
  const { campus, maker } = await office('hire,');
  const position = await campus.head();
  expect((await refusalOf(maker.load('approvals', 'rule,delete\nhire,Y'))).code).toBe('forbidden');
  expect((await refusalOf(maker.undo({ position, reason: 'x' }))).code).toBe('forbidden');
  const file = [
    { employee_id: '900000003', name: 'A,B', home_dept: '100100', pay_schedule: 'MO', hire_date: '2020-01-01' },
  ];
  expect((await maker.import({ kind: 'employees', file, enteredAt: '2020-01-01' })).proposed).toBe(true);
  await asCaller(campus.folder, 'keeper', { role: 'admin' }).undo({ position, reason: 'x' });
  expect((await maker.import({ kind: 'employees', file })).proposed).toBe(undefined);
  expect((await refusalOf(campus.load('approvals', 'rule\nrase'))).faults[0].remedy).toContain('raise');
});
