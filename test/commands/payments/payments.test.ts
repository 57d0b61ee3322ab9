import { expect, test } from 'vitest';
import { answers, BANK, bankFile, bankingLedger, owedBy, paymentsOf, UNTAXED, untied } from '../../support/bank.js';
import { exported, reported } from '../../support/files.js';
import { freshLedger, ID, inDatabase, OTHER, refusalOf, takenOn } from '../../support/ledger.js';

const PAR_1 = { employeeId: ID, par: 1 };
const MONTHS = ['2026-01', '2026-02', '2026-03'];
const pay = (ledger, periodEnd, checkDate, enteredAt = checkDate) =>
  ledger.pay('MO', periodEnd, { checkDate, enteredAt });
const january = (ledger, enteredAt = undefined) => pay(ledger, '2026-01-31', '2026-01-30', enteredAt);
const causesOf = ({ result }) => result.warnings.map(({ cause }) => cause).join('\n');

async function paid(options = {}) {
  const ledger = await bankingLedger(options);
  await january(ledger);
  return [ledger, await bankFile(ledger, '2026-01-30')];
}

/** By kind: debits less credits. */
async function booked(ledger, month) {
  const entries = (await exported(ledger, 'general-ledger', { month })).lines.filter((line) => line[0] === 'E');
  const cents = (line) => Number(line.slice(-26, -13)) - Number(line.slice(-13));
  return Object.fromEntries(entries.map((line) => [line[13], (cents(line) / 100).toFixed(2)]));
}

test('a reissue is set off against a deposit that has gone, so the bank and the vendor are sent it once', async () => {
  const [ledger, first] = await paid();
  expect(first.sent).toEqual(['PAYROLL 22 5700.00', 'PLAN 65270 22 300.00']);
  expect(causesOf(await ledger.cancel({ ...PAR_1, reissue: true, enteredAt: '2026-02-02' }))).toContain('owes 5700.00');
  expect(await owedBy(ledger)).toBe('5700.00');
  await january(ledger, '2026-02-02');
  expect((await bankFile(ledger, '2026-01-30', '2026-02-02')).sent).toEqual([]);
  expect([await paymentsOf(ledger), await owedBy(ledger)]).toEqual([
    ['1 deposit 5700.00 issued', '3 set-off 0.00 issued'],
    '0.00',
  ]);
  expect(await untied(ledger, ...MONTHS)).toEqual([]);
});

test.each([
  ['6500', ['PAYROLL 22 500.00'], '0.00'],
  ['5000', [], '1000.00'],
])('a reissue at %s sends or leaves owing only the difference', async (rate, sent, owed) => {
  const [ledger] = await paid();
  const enteredAt = '2026-02-02';
  await ledger.cancel({ ...PAR_1, reissue: true, enteredAt });
  await ledger.add('distributions', { distribution: '11', rate }, { enteredAt });
  await january(ledger, enteredAt);
  expect([(await bankFile(ledger, '2026-01-30', enteredAt)).sent, await owedBy(ledger)]).toEqual([sent, owed]);
});

test('an uncashed check is void and its reissue is a new check, and the vendor still gets 300.00', async () => {
  const [ledger] = await paid({ deposit: false });
  await ledger.cancel({ ...PAR_1, reissue: true, enteredAt: '2026-02-02' });
  await january(ledger, '2026-02-02');
  const second = await bankFile(ledger, '2026-01-30', '2026-02-02');
  expect([second.sent, second.checks.map(({ net }) => net), await paymentsOf(ledger), await owedBy(ledger)]).toEqual([
    [],
    ['5700.00'],
    ['1 check 5700.00 void', '3 check 5700.00 issued'],
    '0.00',
  ]);
});

test('a check that was cashed is owed, whether that is said with the cancellation or after it', async () => {
  for (const steps of [[{ cashed: true }], [{}, { cashed: true }]]) {
    const [ledger] = await paid({ deposit: false });
    for (const more of steps) await ledger.cancel({ ...PAR_1, ...more, enteredAt: '2026-02-02' });
    expect([await paymentsOf(ledger), await owedBy(ledger), await untied(ledger, ...MONTHS)]).toEqual([
      ['1 check 5700.00 issued'],
      '5700.00',
      [],
    ]);
  }
});

test('pay that is cancelled before it goes is void, and nobody is sent anything', async () => {
  const ledger = await bankingLedger();
  await january(ledger);
  expect(await paymentsOf(ledger)).toEqual(['1 deposit 5700.00 unissued']);
  expect((await refusalOf(ledger.replace(PAR_1))).cause).toBe('the payment of PAR 1 has not gone out');
  await ledger.cancel({ ...PAR_1, enteredAt: '2026-01-30' });
  expect([(await bankFile(ledger, '2026-01-30')).sent, await paymentsOf(ledger)]).toEqual([
    [],
    ['1 deposit 5700.00 void'],
  ]);
});

test("a December check that is lost comes back in February for the same amount, and stays in December's year", async () => {
  const ledger = await bankingLedger({ deposit: false, employee: { fica: 'E', w4_credits: '', state_allowances: '' } });
  await pay(ledger, '2025-12-31', '2025-12-31');
  const [lost] = (await bankFile(ledger, '2025-12-31')).checks;
  const before = [await ledger.pars(), await ledger.balances()];
  const asked = { ...PAR_1, enteredAt: '2026-02-10' };
  expect(causesOf(await ledger.replace(asked))).toContain(`check ${lost.checkNumber} is void`);
  expect((await ledger.replace(asked)).status).toBe('unchanged');
  const { checks, sent } = await bankFile(ledger, '2026-02-10');
  expect([checks.map(({ net, checkNumber }) => [net, checkNumber]), sent]).toEqual([
    [[lost.net, String(Number(lost.checkNumber) + 1)]],
    [],
  ]);
  expect((await ledger.replace(asked)).status).toBe('unchanged');
  expect([await ledger.pars(), await ledger.balances()]).toEqual(before);
  expect(await paymentsOf(ledger)).toEqual([`1 check ${lost.net} void`, `1 check ${lost.net} issued`]);
  expect(await untied(ledger, '2025-12', ...MONTHS)).toEqual([]);
  expect(
    (await ledger.replace({ ...asked, key: 'lost again', checkNumber: 'A7' })).result.payments.map(
      ({ status }) => status,
    ),
  ).toEqual(['void', 'void', 'issued']);
});

test('a reversal debits the account that was paid, in a REVERSAL batch, and its reissue is paid whole', async () => {
  const [ledger] = await paid();
  const enteredAt = '2026-02-06';
  await ledger.add('bank', { account: '555', account_type: 'savings', prenote: 'N' }, { enteredAt });
  await ledger.cancel({ ...PAR_1, reverse: true, reissue: true, enteredAt });
  await january(ledger, enteredAt);
  const { entries } = await bankFile(ledger, '2026-01-30', enteredAt);
  expect(entries.map(({ description, code, account, amount }) => [description, code, account, amount])).toEqual([
    ['PAYROLL', '32', '555', '5700.00'],
    ['REVERSAL', '27', '1234567890', '-5700.00'],
  ]);
  expect([entries[1].effective, await paymentsOf(ledger), await owedBy(ledger)]).toEqual([
    '260206',
    ['1 deposit 5700.00 reversed', '3 deposit 5700.00 issued'],
    '0.00',
  ]);
  await ledger.bankReturns({ ...answers([entries[1], 'R01']), enteredAt: '2026-02-10' });
  expect([await owedBy(ledger), await untied(ledger, ...MONTHS)]).toEqual(['5700.00', []]);
});

test('after five banking days a reversal is refused, and one that waited too long is not sent', async () => {
  const [ledger] = await paid();
  expect(
    (await refusalOf(ledger.cancel({ ...PAR_1, reverse: true, enteredAt: '2026-02-07', dryRun: true }))).cause,
  ).toContain('until 2026-02-06');
  await ledger.cancel({ ...PAR_1, reverse: true, reissue: true, enteredAt: '2026-02-06' });
  await january(ledger, '2026-02-06');
  const late = await bankFile(ledger, '2026-01-30', '2026-02-09');
  expect([late.sent, late.warnings[0].cause.includes('NOT REVERSED'), await owedBy(ledger)]).toEqual([
    [],
    true,
    '0.00',
  ]);
});

test('a debt is repaid, taken from pay only under a plan, and written off, and the general ledger has each', async () => {
  const [ledger] = await paid();
  await ledger.cancel({ ...PAR_1, enteredAt: '2026-02-02' });
  const repaid = { employeeId: ID, amount: '700', enteredAt: '2026-02-03' };
  expect([(await ledger.repay(repaid)).result.balance, (await ledger.repay(repaid)).status]).toEqual([
    '5000.00',
    'unchanged',
  ]);
  expect((await refusalOf(ledger.repay({ ...repaid, amount: '5000.01' }))).code).toBe('not-enough-left');
  await pay(ledger, '2026-02-28', '2026-02-27');
  // January's 300.00 is owed back by the vendor, and February's is set against it.
  expect((await bankFile(ledger, '2026-02-27')).sent).toEqual(['PAYROLL 22 5700.00']);
  await ledger.repaymentPlan({ employeeId: ID, amount: '1000', enteredAt: '2026-03-01' });
  await pay(ledger, '2026-03-31', '2026-03-31');
  expect((await bankFile(ledger, '2026-03-31')).sent).toEqual(['PAYROLL 22 4700.00', 'PLAN 65270 22 300.00']);
  expect((await ledger.writeOff({ employeeId: ID, reason: 'given up', enteredAt: '2026-03-31' })).result.balance).toBe(
    '0.00',
  );
  expect([await booked(ledger, '2026-02'), await booked(ledger, '2026-03')]).toEqual([
    { N: '-5700.00', R: '5000.00', C: '700.00' },
    { S: '6000.00', L: '-300.00', N: '-4700.00', R: '-5000.00', W: '4000.00' },
  ]);
  const register = await reported(ledger, 'check-register', { month: '2026-02' });
  expect(register.map(({ note, deposit, other, net }) => [note, deposit, other, net])).toEqual([
    ['cancels PAR 1', null, '-5700.00', '-5700.00'],
    ['repayment', null, null, '0.00'],
    [null, '5700.00', null, '5700.00'],
  ]);
  expect(await untied(ledger, ...MONTHS)).toEqual([]);
});

test("a vendor is debited as far as others' credits cover, and the rest is carried to the next file", async () => {
  const [ledger] = await paid();
  const enteredAt = '2026-02-02';
  await ledger.cancel({ ...PAR_1, enteredAt });
  await ledger.add('employees', { separation_date: '2026-01-31' }, { enteredAt });
  await ledger.hire({ id: OTHER, employee: UNTAXED, enteredAt });
  await ledger.load('deductions', [{ employee_id: OTHER, gtn: '396', amount: '200' }], { enteredAt });
  await pay(ledger, '2026-02-28', '2026-02-27');
  expect((await bankFile(ledger, '2026-02-27')).sent).toEqual(['PLAN 65270 22 200.00', 'PLAN 65270 27 -200.00']);
  await pay(ledger, '2026-03-31', '2026-03-31');
  expect((await bankFile(ledger, '2026-03-31')).sent).toEqual(['PLAN 65270 22 200.00', 'PLAN 65270 27 -100.00']);
  expect(await untied(ledger, ...MONTHS)).toEqual([]);
});

test('a correction that the office settled with the vendor is not sent', async () => {
  const [ledger] = await paid();
  await ledger.cancel({ ...PAR_1, enteredAt: '2026-02-02' });
  await ledger.markSettled({ employeeId: ID, par: 2, enteredAt: '2026-02-02' });
  await pay(ledger, '2026-02-28', '2026-02-27');
  expect([(await bankFile(ledger, '2026-02-27')).sent[1], await untied(ledger, ...MONTHS)]).toEqual([
    'PLAN 65270 22 300.00',
    [],
  ]);
});

test('someone who has left is billed the net of what was overpaid, and retro is then settled', async () => {
  const ledger = await bankingLedger({ employee: { fica: 'E' } });
  await pay(ledger, '2026-02-28', '2026-02-27');
  const enteredAt = '2026-03-05';
  await ledger.add('employees', { separation_date: '2026-02-13' }, { enteredAt });
  await ledger.retro({ enteredAt });
  const [par] = (await ledger.billOverpayment({ employeeId: ID, enteredAt })).result.pars;
  // Ten of February's twenty weekdays, with 6.2% and 1.45% of them, and the employer's same.
  expect([par.payType, par.grosses.total, takenOn(par), par.net]).toEqual([
    'overpayment',
    '-3000.00',
    ['013 -186.00', '009 -43.50', '413 -186.00', '409 -43.50'],
    '-2770.50',
  ]);
  await ledger.retro({ enteredAt });
  expect([
    await ledger.waiting(),
    await owedBy(ledger),
    (await ledger.billOverpayment({ employeeId: ID })).status,
  ]).toEqual([[], '2770.50', 'unchanged']);
  expect(
    (await ledger.explain({ employeeId: ID, par: 2 })).rows.find(({ figure }) => figure === 'deductions.013').formula,
  ).toContain('overpaid');
  await ledger.repay({ employeeId: ID, amount: '770.50', enteredAt });
  await ledger.cancel({ employeeId: ID, par: 2, enteredAt });
  expect([await owedBy(ledger), (await paymentsOf(ledger)).at(-1), await untied(ledger, ...MONTHS)]).toEqual([
    '0.00',
    '3 deposit 770.50 unissued',
    [],
  ]);
});

test('dues that were written off are not refunded when the check that suspended them is cancelled', async () => {
  const ledger = await freshLedger();
  await ledger.load('gtn', 'gtn,name,priority,type,group,routine,shortfall,suspend\n777,Dues,990,D,M,flat,full,Y', {
    enteredAt: '2025-10-01',
  });
  await ledger.hire({ employee: UNTAXED, distributions: [{ rate: '100' }], enteredAt: '2025-10-01' });
  await ledger.add('deductions', { gtn: '777', amount: '150' }, { enteredAt: '2025-10-01' });
  await january(ledger);
  expect((await ledger.ageSuspense({ days: '30' })).result.writtenOff).toBe('150.00');
  await ledger.cancel(PAR_1);
  await ledger.add('deductions', { gtn: '777', amount: '*' });
  await ledger.pay('MO', '2026-02-28');
  expect([(await ledger.balances()).suspense, (await ledger.pars()).at(-1).net]).toEqual([[], '100.00']);
});

test('a lump sum that was withdrawn is queued again', async () => {
  const [ledger] = await paid();
  const asked = {
    file: [{ employee_id: ID }],
    from: '2026-01-01',
    to: '2026-01-31',
    percent: '2',
    periodEnd: '2026-02-28',
  };
  await ledger.lumpSum(asked);
  await ledger.withdraw({ batch: 'FT599' });
  expect([(await ledger.lumpSum(asked)).result.amount, (await ledger.lumpSum(asked)).result.amount]).toEqual([
    '120.00',
    '0.00',
  ]);
});

test('reconcile names the lines behind a difference', async () => {
  const [ledger, { id }] = await paid();
  inDatabase(ledger.folder, (db) => db.prepare("DELETE FROM cells WHERE projection = 'ucrs'").run());
  const [{ ok, ties }] = (await ledger.reconcile({ month: '2026-01' })).rows;
  expect([ok, ties.find(({ name }) => name === 'bank files').lines[0]]).toEqual([
    false,
    { of: `file ${id}`, pars: '0.00', other: '5700.00', difference: '-5700.00' },
  ]);
});

test('a return marks the payment, stops a closed account, and is taken once', async () => {
  const [ledger, { entries }] = await paid();
  const file = {
    ...answers([entries[0], 'R02'], [{ ...entries[0], trace: '999999990000001' }, 'R97']),
    enteredAt: '2026-02-03',
  };
  const { result } = await ledger.bankReturns(file);
  expect([
    result.lines.map(({ par }) => par),
    result.unmatched.map(({ code }) => code),
    (await ledger.record()).bankAccount,
  ]).toEqual([[1], ['R97'], null]);
  expect([(await ledger.bankReturns(file)).status, await paymentsOf(ledger)]).toEqual([
    'unchanged',
    ['1 deposit 5700.00 returned'],
  ]);
  await ledger.replace({ ...PAR_1, enteredAt: '2026-02-04' });
  expect((await bankFile(ledger, '2026-02-04')).checks.map(({ net }) => net)).toEqual(['5700.00']);
  expect(await untied(ledger, ...MONTHS)).toEqual([]);
});

test('a return is of the file that had its trace, though a later one has the same amount', async () => {
  const [ledger, first] = await paid();
  await pay(ledger, '2026-02-28', '2026-02-27');
  const second = await bankFile(ledger, '2026-02-27');
  expect([first, second].flatMap(({ entries }) => entries.map(({ trace }) => trace.slice(8)))).toEqual([
    '0000001',
    '0000002',
    '0000003',
    '0000004',
  ]);
  await ledger.bankReturns(answers([first.entries[0], 'R23']));
  expect([await paymentsOf(ledger), (await ledger.record()).bankAccount.account]).toEqual([
    ['1 deposit 5700.00 returned', '2 deposit 5700.00 issued'],
    '****7890',
  ]);
});

test('a deposit that comes back after its reissue was set off is owed to the employee', async () => {
  const [ledger, { entries }] = await paid();
  await ledger.cancel({ ...PAR_1, reissue: true, enteredAt: '2026-02-02' });
  await january(ledger, '2026-02-02');
  expect(causesOf(await ledger.bankReturns({ ...answers([entries[0], 'R03']), enteredAt: '2026-02-03' }))).toContain(
    'is owed 5700.00',
  );
  await ledger.replace({ ...PAR_1, enteredAt: '2026-02-04' });
  expect([(await bankFile(ledger, '2026-02-04')).checks.map(({ net }) => net), await owedBy(ledger)]).toEqual([
    ['5700.00'],
    '0.00',
  ]);
});

test.each([
  ['C01', '99887766', [BANK, '99887766', '22']],
  ['C02', '011000015', ['011000015', '1234567890', '22']],
  ['C03', '011000015   99887766', ['011000015', '99887766', '22']],
  ['C05', '32', [BANK, '1234567890', '32']],
  ['C06', `${'99887722'.padEnd(20)}32`, [BANK, '99887722', '32']],
  ['C07', `011000015${'99887766'.padEnd(17)}32`, ['011000015', '99887766', '32']],
  ['C04', 'SAMPLE PAT', [BANK, '1234567890', '22']],
  ['C02', '011000016', [BANK, '1234567890', '22']],
])('after notice %s with %s the next deposit goes to %j, with no prenote', async (code, corrected, where) => {
  const [ledger, { entries }] = await paid();
  const { result } = await ledger.bankReturns({ ...answers([entries[0], code, corrected]), enteredAt: '2026-02-03' });
  expect(JSON.stringify(result)).not.toMatch(/998877|1234567890/);
  await pay(ledger, '2026-02-28', '2026-02-27');
  const [{ routing, account, code: kind }] = (await bankFile(ledger, '2026-02-27')).entries;
  expect([[routing, account, kind], (await paymentsOf(ledger))[0]]).toEqual([where, '1 deposit 5700.00 issued']);
});

test('a file that is not NACHA, or is cut short, is refused', async () => {
  const [ledger, { entries }] = await paid();
  const cut = answers([entries[0], 'R02']).file.content.split('\r\n').slice(0, -1).join('\n');
  for (const [content, code] of [
    ['employee_id\n1', 'bad-file'],
    [cut, 'bad-rows'],
  ])
    expect((await refusalOf(ledger.bankReturns({ file: { content } }))).code).toBe(code);
});
