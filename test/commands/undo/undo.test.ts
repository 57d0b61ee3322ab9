import { expect, test } from 'vitest';
import { BANK, bankingLedger, figuresOf, paymentsOf, untied } from '../../support/bank.js';
import { exported } from '../../support/files.js';
import { FAU, ID, OTHER, refusalOf } from '../../support/ledger.js';

const MONTHS = ['2025-02', '2026-01', '2026-02', '2026-03', '2026-04'];
const undo = (ledger, { position }, more = {}) => ledger.undo({ position, reason: 'a mistake', ...more });
const loading =
  (kind, ...rows) =>
  (ledger) =>
    ledger.import({ kind, file: rows.map((row) => ({ employee_id: ID, ...row })) });
const february = (ledger) => ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28' });
const raise = (percent) => (ledger) => ledger.rangeAdjust({ unit: 'SX', percent, effective: '2026-02-01' });
const bonus = loading('time', { code: 'FT', dos: 'BYN', period_end: '2026-02-28', amount: '100' });

async function afterJanuary() {
  const ledger = await bankingLedger({ employee: { fica: 'E', retirement: 'U', ssn: '111223333' } });
  await ledger.load('titles', 'title,unit,program,rate_lookup\n4722,SX,1,M');
  await ledger.add('appointments', { appointment: '10', leave_code: 'A' });
  await ledger.add('deductions', { gtn: '335', amount: '100', balance: '500' });
  await ledger.add('coverage', { plan_type: 'medical', plan: 'KN', effective: '2025-01-01' });
  await ledger.add('balances', { balance: 'pto', amount: '8' });
  await ledger.pay('MO', '2026-01-31');
  return ledger;
}

const WINDOW = { file: [{ employee_id: ID }], from: '2026-01-01', to: '2026-01-31' };
const COMMANDS = {
  'a hire': loading('employees', {
    employee_id: OTHER,
    name: 'SAMPLE,SAM',
    home_dept: '100100',
    pay_schedule: 'MO',
    hire_date: '2026-01-01',
  }),
  'a name and an SSN': loading('employees', { name: 'SAMPLE,SAM', ssn: '222334444' }),
  'a separation': loading('employees', { separation_date: '2026-01-15' }),
  'a dated schedule': loading('employees', { pay_schedule: 'BW', effective: '2026-03-01' }),
  'a backdated rate': loading('distributions', { distribution: '11', rate: '6500' }),
  'a dated rate': loading('distributions', { distribution: '11', rate: '6500', effective: '2026-02-10' }),
  'a new line': loading('distributions', {
    distribution: '21',
    appointment: '10',
    dos: 'REG',
    fau: FAU,
    rate: '100',
    begin: '2026-02-01',
  }),
  'a deleted line': loading('distributions', { distribution: '11', delete: 'Y' }),
  'an absence': loading('absences', { begin: '2026-02-09' }),
  'a declining balance': loading('deductions', { gtn: '335', balance: '900' }),
  'a stopped deduction': loading('deductions', { gtn: '396', amount: '*' }),
  'another plan': loading('coverage', { plan_type: 'medical', plan: 'HN', effective: '2026-03-01' }),
  'a dependent': loading('dependents', { dependent: '01', name: 'SAMPLE,KID', relationship: 'C' }),
  'another bank': loading('bank', { routing: '011000015', account: '42' }),
  'opening balances': loading(
    'balances',
    { balance: 'pto', amount: '40', year: '' },
    { balance: 'fwt', amount: '900', year: '2025' },
    { balance: '396', amount: '50', year: '2026' },
  ),
  'a time file': bonus,
  'a table': (ledger) => ledger.import({ kind: 'gtn', file: [{ gtn: '396', name: 'Renamed' }] }),
  'a new row': (ledger) => ledger.import({ kind: 'funds', file: [{ fund: '20001' }] }),
  'a range adjustment': raise('45'),
  'a lump sum': (ledger) => ledger.lumpSum({ ...WINDOW, percent: '2', periodEnd: '2026-02-28' }),
  'clearing PTO': (ledger) => ledger.clearPto({ begin: '2026-02-01' }),
  'a compute': february,
  'a compute a year back': (ledger) =>
    ledger.compute({ cycle: 'MO', periodEnd: '2025-01-31', checkDate: '2025-02-03' }),
  'a rush check': (ledger) => ledger.rushCheck({ employeeId: ID, periodEnd: '2026-02-28', checkDate: '2026-02-20' }),
};

test.each(Object.keys(COMMANDS))('%s is put back, and can be done again', async (name) => {
  const ledger = await afterJanuary();
  const before = await figuresOf(ledger, MONTHS);
  const done = await COMMANDS[name](ledger);
  const after = await figuresOf(ledger, MONTHS);
  expect(after).not.toEqual(before);
  const tried = await undo(ledger, done, { dryRun: true });
  const { result } = await undo(ledger, { position: done.position - 1 });
  expect([tried.result, result.changes.length > 0]).toEqual([result, true]);
  expect(await figuresOf(ledger, MONTHS)).toEqual(before);
  expect((await ledger.retro({ dryRun: true })).result.lines).toEqual([]);
  expect((await undo(ledger, done)).status).toBe('unchanged');
  await COMMANDS[name](ledger);
  const withoutPositions = (figures) =>
    JSON.stringify(figures, (key, value) => (/^(transaction|batch|position|enteredAt)$/.test(key) ? undefined : value));
  expect(withoutPositions(await figuresOf(ledger, MONTHS))).toBe(withoutPositions(after));
  expect([await untied(ledger, ...MONTHS), (await ledger.verify()).problem]).toEqual([[], null]);
});

test('45 keyed for 4.5 is undone, each commit names the other, and 4.5 is then paid', async () => {
  const ledger = await afterJanuary();
  const wrong = await raise('45')(ledger);
  const undone = await undo(ledger, wrong);
  expect(undone.result.changes).toContainEqual({
    employeeId: ID,
    field: 'distributions.12.rate',
    before: '8700.00',
    after: null,
  });
  const commits = (await ledger.history({ id: 'ledger' })).rows.slice(-2);
  expect(commits.map(({ undoneBy, undoes }) => [undoneBy, undoes])).toEqual([
    [undone.position, undefined],
    [undefined, wrong.position],
  ]);
  expect((await raise('4.5')(ledger)).result.warnings).toEqual([]);
  expect((await february(ledger)).result.totals.gross).toBe('6270.00');
});

test('an undone compute gives its transactions back under their numbers, and forgets its check date', async () => {
  const ledger = await afterJanuary();
  await bonus(ledger);
  await ledger.add('distributions', { distribution: '11', rate: '6300' });
  await ledger.retro();
  const waiting = await ledger.waiting();
  await undo(ledger, await ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28', checkDate: '2025-02-28' }));
  expect([await ledger.waiting(), (await paymentsOf(ledger))[1]]).toEqual([
    waiting,
    expect.stringMatching(/^2 deposit .* void$/),
  ]);
  const { checkDate, totals } = (await february(ledger)).result;
  expect([checkDate, totals.gross, (await ledger.retro()).result.lines]).toEqual(['2026-02-27', '6700.00', []]);
});

test('a later change to something else stands', async () => {
  const ledger = await afterJanuary();
  const renamed = await loading('employees', { name: 'SAMPLE,SAM' })(ledger);
  await ledger.add('employees', { state_extra: '5' });
  await february(ledger);
  await undo(ledger, renamed);
  expect(await ledger.record()).toMatchObject({ name: 'SAMPLE,PAT', stateExtra: '5.00' });
});

test('a raise that is undone takes its retro with it', async () => {
  const ledger = await afterJanuary();
  const raised = await COMMANDS['a backdated rate'](ledger);
  await ledger.retro();
  await undo(ledger, raised);
  expect([await ledger.waiting(), (await february(ledger)).result.totals.gross]).toEqual([[], '6000.00']);
});

test.each([
  ['pay that used a raise', raise('45'), february, /EmployeePaid at position \d+ \(compute\) is PAR 2/],
  [
    'a raise upon a raise',
    raise('45'),
    loading('distributions', { distribution: '12', rate: '1000' }),
    /DistributionSet .* builds on it/,
  ],
  ['a batch that was paid', bonus, february, /has paid some of it/],
  [
    'a bank file',
    february,
    (ledger) => exported(ledger, 'nacha', { checkDate: '2026-02-27' }),
    /bank file \d+ has taken PAR 2/,
  ],
  ['a later compute', february, (ledger) => ledger.pay('MO', '2026-03-31'), /is PAR 3/],
  [
    'an appointment of the hire',
    COMMANDS['a hire'],
    loading('bank', { employee_id: OTHER, routing: BANK, account: '7' }),
    /builds on it/,
  ],
  [
    'pay under a table row',
    (ledger) => ledger.import({ kind: 'fica', file: [{ year: '2026', oasdi_base: '1000' }] }),
    february,
    /is PAR 2/,
  ],
])('%s is in the way, and is named', async (_, first, second, named) => {
  const ledger = await afterJanuary();
  const done = await first(ledger);
  await second(ledger);
  const { code, faults } = await refusalOf(undo(ledger, done));
  expect([code, faults[0].cause]).toEqual(['cannot-be-undone', expect.stringMatching(named)]);
});

test('what is in the way can be undone first', async () => {
  const ledger = await afterJanuary();
  const before = await figuresOf(ledger, MONTHS);
  const done = [await raise('45')(ledger), await bonus(ledger), await february(ledger)];
  for (const each of done.reverse()) await undo(ledger, each);
  expect(await figuresOf(ledger, MONTHS)).toEqual(before);
});

test('it needs a reason and a commit that can be put back, and a key that was undone says so', async () => {
  const ledger = await afterJanuary();
  const keyed = () => ledger.import({ kind: 'funds', file: [{ fund: '20001' }], key: 'k' });
  const done = await keyed();
  const undone = await undo(ledger, done);
  const attempts = [
    ledger.undo({ position: done.position }),
    undo(ledger, { position: 1 }),
    undo(ledger, undone),
    undo(ledger, { position: 1e9 }),
  ];
  expect((await Promise.all(attempts.map(refusalOf))).map(({ code }) => code)).toEqual([
    'bad-value',
    'cannot-be-undone',
    'cannot-be-undone',
    'not-found',
  ]);
  expect((await keyed()).result.warnings[0].cause).toBe(`what this key did was undone at position ${undone.position}`);
});
