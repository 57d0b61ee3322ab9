import { expect, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { ledgerOn } from '../../../adapters/ledger/ledger.js';
import { FAU, freshLedger, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';

const [NOBODY, NEW] = ['900000077', '900000088'];
const BANK = { routing: '121000358', account: '123456789' };
const TIME = { code: 'FT', dos: 'BYN', period_end: '2026-01-31', amount: '10' };
const HIRE = { name: 'SAMPLE,NEW', home_dept: '100100', pay_schedule: 'MO', hire_date: '2026-01-01' };

async function office() {
  const campus = await freshLedger();
  await campus.hire();
  await campus.hire({ id: OTHER, employee: { home_dept: '100200', name: 'HIDDEN,SAMPLE', ssn: '987654321' } });
  await campus.load('bank', [{ employee_id: OTHER, ...BANK }]);
  return { campus, clerk: asCaller(campus.folder, 'clerk', { departments: ['100100'] }) };
}

test('a department hires its own people, enters their time and withdraws it', async () => {
  const { campus, clerk } = await office();
  await clerk.hire({ id: NEW });
  await clerk.add('bank', { routing: '021000021', account: '55555555' });
  const { batch } = await clerk.add('time', [TIME, { ...TIME, amount: '20' }]);
  await clerk.withdraw({ transaction: [Number(batch) + 1] });
  expect((await campus.waiting()).map(({ amount }) => amount)).toEqual(['20.00']);
  expect((await campus.entries({ id: NEW })).map(({ actor }) => actor)).toEqual(['clerk', 'clerk', 'clerk']);
});

test('an outsider gets the very answer that nobody gets, with any stamp and in a dry run', async () => {
  const { campus, clerk } = await office();
  const { batch } = await campus.load('time', [{ employee_id: OTHER, ...TIME }]);
  const rows = [
    ['employees', { name: 'X,Y' }],
    ['employees', { ...HIRE, home_dept: '100200' }],
    ['changes', { element: 'name', value: 'HIDDEN,SAMPLE' }],
    ['distributions', { distribution: '11', rate: '5000' }],
    ['distributions', { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, rate: '1', begin: '2026-01-01' }],
    ['bank', BANK],
    ['deductions', { gtn: '396', amount: '5', name: 'WRONG,NAME' }],
    ['time', TIME],
  ];
  const head = await campus.head();
  for (const [kind, row] of rows)
    for (const options of [{}, { dryRun: true }, { enteredAt: '2020-01-01' }]) {
      const answer = async (id) =>
        JSON.stringify(await refusalOf(clerk.load(kind, [{ employee_id: id, ...row }], options))).replaceAll(id, 'ID');
      expect(await answer(OTHER), kind).toBe(await answer(NOBODY));
    }
  expect((await refusalOf(clerk.withdraw({ transaction: [Number(batch) + 1] }))).code).toBe('not-found');
  expect((await clerk.withdraw({ batch })).result.withdrawn).toEqual([]);
  expect(await campus.head()).toBe(head);
});

test("an outsider's id cannot be hired over, and nobody is moved out; the rest of the file is not recorded", async () => {
  const { campus, clerk } = await office();
  const head = await campus.head();
  for (const options of [{}, { enteredAt: '2020-01-01' }]) {
    const rows = [NEW, OTHER].map((employee_id) => ({ employee_id, ...HIRE }));
    const refusal = await refusalOf(clerk.load('employees', rows, options));
    expect([refusal.code, refusal.faults.map(({ row }) => row)]).toEqual(['forbidden', [3]]);
    expect(JSON.stringify(refusal)).not.toMatch(/HIDDEN|100200|position/);
  }
  expect((await refusalOf(clerk.add('employees', { home_dept: '100200' }))).code).toBe('forbidden');
  expect(await campus.head()).toBe(head);
});

test('computes, files, tables, undo and what the campus queued stay with the campus', async () => {
  const { campus, clerk } = await office();
  await campus.pay('MO', '2026-01-31');
  await campus.add('distributions', { distribution: '11', rate: '4000' });
  await campus.retro();
  const attempts = [
    () => clerk.pay('MO', '2026-02-28'),
    () => clerk.export({ name: 'nacha', dryRun: true }),
    () => clerk.load('funds', [{ fund: '20001' }]),
    () => clerk.undo({ position: 5000, reason: 'x' }),
    () => clerk.cancel({ employeeId: ID, par: 1 }),
    () => clerk.withdraw({ employeeId: ID, all: true }),
  ];
  for (const attempt of attempts) expect((await refusalOf(attempt())).code).toBe('forbidden');
});

test("the campus's key does not fetch the campus's result", async () => {
  const { campus, clerk } = await office();
  const request = ['distributions', [{ employee_id: OTHER, distribution: '11', rate: '6000' }], { key: 'k' }];
  await campus.load(...request);
  expect((await refusalOf(clerk.load(...request))).code).toBe('key-reused');
});

test("an outsider's SSN is not confirmed, unless the campus holds such a hire", async () => {
  const { campus, clerk } = await office();
  const hire = (options) => clerk.load('employees', [{ employee_id: NEW, ...HIRE, ssn: '987654321' }], options);
  expect((await hire({ dryRun: true })).warnings).toEqual([]);
  await campus.load('messages', [{ message: 'L5011', severity: 'hold' }]);
  expect(JSON.stringify(await hire())).not.toContain(OTHER);
  expect((await campus.showHolds()).rows.map(({ employeeId }) => employeeId)).toEqual([NEW]);
});

test('a token and a user of the operating system cannot pass for each other', async () => {
  const campus = await freshLedger();
  await campus.hire();
  const [{ actor: user }] = await campus.entries();
  const admin = asCaller(campus.folder, 'keeper', { role: 'admin' });
  for (const maker of [campus, admin])
    expect((await refusalOf(maker.createToken({ name: user.toUpperCase(), role: 'operator' }))).code).toBe('bad-value');
  await campus.createToken({ name: 'later-user', role: 'operator', employee: ID });
  const later = ledgerOn({ ...connectTo(campus.folder), actor: 'later-user' });
  await later.import({ kind: 'employees', file: [{ employee_id: ID, name: 'SAMPLE,LEE' }] }).finally(later.close);
  expect((await campus.entries()).at(-1).actor).toBe('os:later-user');
  expect((await campus.listTokens()).rows.map(({ employeeId }) => employeeId)).toEqual([ID]);
  expect((await refusalOf(campus.createToken({ name: 'x', role: 'operator', employee: NOBODY }))).code).toBe(
    'not-found',
  );
});

test('a hold that the campus placed does not name an outsider to the department', async () => {
  const { campus, clerk } = await office();
  await campus.load('messages', [{ message: 'L5011', severity: 'hold' }]);
  await campus.add('employees', { ssn: '987654321' });
  const seen = async (reader) => JSON.stringify([(await reader.showHolds()).rows, await reader.entries()]);
  expect([(await seen(campus)).split(OTHER).length - 1, (await seen(clerk)).includes(OTHER)]).toEqual([2, false]);
});
