import { expect, test } from 'vitest';
import { freshLedger, HOURLY, ID, messagesOf, OTHER, refusalOf } from '../../support/ledger.js';

const THIRD = '900000003';

test('a period is paid once, and late time waits for the next', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('time', { code: 'FT', dos: 'BYN', amount: '100', period_end: '2026-01-31' });
  const head = await ledger.head();
  for (const options of [{}, { checkDate: '2026-02-05' }, { enteredAt: '2026-02-01' }])
    expect(await ledger.pay('MO', '2026-01-31', options)).toMatchObject({ paid: 0, alreadyPaid: 1, events: 0 });
  expect(await ledger.head()).toBe(head);
  await ledger.pay('MO', '2026-02-28');
  await ledger.pay('MO', '2026-03-31');
  expect((await ledger.pars()).map(({ controlNumber, grosses }) => [controlNumber, grosses.total])).toEqual([
    [1, '5000.00'],
    [2, '5100.00'],
    [3, '5000.00'],
  ]);
});

test('a PAR holds 500 lines; an employee with more is named, and paid later without the others', async () => {
  const ledger = await freshLedger();
  const hours = (employee_id, count) =>
    Array(count).fill({ employee_id, code: 'TX', period_end: '2026-01-17', hours: '1' });
  for (const id of [ID, OTHER]) await ledger.hire({ ...HOURLY, id });
  // Overtime makes two lines of one transaction.
  await ledger.load('time', [...hours(ID, 499), { ...hours(ID, 1)[0], dos: 'OTP' }, ...hours(OTHER, 500)]);
  const first = await ledger.pay('BW', '2026-01-17', { checkDate: '2026-01-27' });
  expect([first.paid, first.totals.earningsLines, messagesOf(first.warnings)]).toEqual([1, 500, ['38005', 'L5006']]);
  expect(first.cannotBePaid).toEqual([
    {
      employeeId: ID,
      name: 'SAMPLE,PAT',
      faults: [expect.objectContaining({ cause: expect.stringContaining('501 earnings lines') })],
    },
  ]);
  await ledger.withdraw({ transaction: [(await ledger.waiting()).at(-1).transaction] });
  expect(await ledger.pay('BW', '2026-01-17')).toMatchObject({
    paid: 1,
    alreadyPaid: 1,
    checkDate: '2026-01-27',
    cannotBePaid: [],
  });
  expect((await ledger.showPar()).rows.map(({ employeeId, grosses }) => [employeeId, grosses.total])).toEqual([
    [ID, '7485.00'],
    [OTHER, '7500.00'],
  ]);
});

test.each([
  ['a negative gross', { distributions: [{ dos: 'SRB', percent: '0.1' }] }, /total gross is -500.00/],
  ['a plan that has no rate yet', { employee: { retirement: 'W' } }, /retirement code W has no rate/],
])('%s is named as the cause', async (_, person, cause) => {
  const ledger = await freshLedger();
  await ledger.hire(person);
  const { paid, cannotBePaid } = await ledger.pay('MO', '2010-01-31');
  expect([paid, cannotBePaid.map(({ faults }) => faults.map((fault) => fault.cause))]).toEqual([
    0,
    [[expect.stringMatching(cause)]],
  ]);
});

test('time whose distribution has become unclear since it was entered stops that pay', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  await ledger.add('time', { code: 'TX', period_end: '2026-01-17', hours: '8' });
  await ledger.hire({ ...HOURLY, distributions: [{ rate: '15' }, { rate: '16' }] });
  const { cannotBePaid } = await ledger.pay('BW', '2026-01-17');
  expect(cannotBePaid[0].faults[0].cause).toBe('distributions 11, 12 are all in effect');
});

test('the summary has control totals, the active but unpaid, and sharp changes; a dry run gives the same', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { fica: 'M' }, distributions: [{ rate: '1000' }] });
  await ledger.hire({ id: OTHER, appointment: { time_code: 'Z' } });
  await ledger.hire({ id: THIRD, employee: { separation_date: '2025-12-31' } });
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('time', { code: 'FT', dos: 'BYN', amount: '300', period_end: '2026-02-28' });
  const head = await ledger.head();
  const dry = await ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28', dryRun: true, key: 'february' });
  expect([dry.status, await ledger.head()]).toEqual(['dry-run', head]);
  const summary = await ledger.pay('MO', '2026-02-28', { key: 'february' });
  expect(dry.result).toEqual(summary);
  expect(summary).toEqual({
    cycle: 'MO',
    periodEnd: '2026-02-28',
    checkDate: '2026-02-27',
    paid: 1,
    alreadyPaid: 0,
    events: 2,
    // January's net was 1,000 less Medicare of 14.50.
    largestChanges: [
      { employeeId: ID, name: 'SAMPLE,PAT', par: 2, previousNet: '985.50', net: '1281.15', change: '295.65' },
    ],
    totals: {
      gross: '1300.00',
      deductions: '18.85',
      net: '1281.15',
      employerContributions: '18.85',
      earningsLines: 2,
      grosses: {
        total: '1300.00',
        fwt: '1300.00',
        state: '1300.00',
        oasdi: '0.00',
        medicare: '1300.00',
        retirement: '0.00',
      },
      byDos: [
        { dos: 'BYN', hours: '0.00', gross: '300.00' },
        { dos: 'REG', hours: '160.00', gross: '1000.00' },
      ],
      byGtn: [
        { gtn: '009', type: 'D', amount: '18.85' },
        { gtn: '409', type: 'C', amount: '18.85' },
      ],
    },
    cannotBePaid: [],
    activeUnpaid: [{ employeeId: OTHER, name: 'SAMPLE,PAT' }],
    sharpChanges: [{ employeeId: ID, name: 'SAMPLE,PAT', previousNet: '985.50', net: '1281.15' }],
    warnings: [],
  });
});

test('chosen employees are paid alone', async () => {
  const ledger = await freshLedger();
  for (const id of [ID, OTHER, THIRD]) await ledger.hire({ id });
  await ledger.pay('MO', '2026-01-31', { employee: [THIRD, ID] });
  expect((await ledger.showPar()).rows.map(({ employeeId }) => employeeId)).toEqual([ID, THIRD]);
  expect((await refusalOf(ledger.pay('MO', '2026-01-31', { employee: ['7'] }))).code).toBe('not-found');
});

test.each([
  ['BW', '2026-01-10', 'use 2026-01-03 or 2026-01-17'],
  ['MO', '2026-01-30', 'use 2025-12-31 or 2026-01-31'],
  ['SM', '2026-02-16', 'use 2026-02-15 or 2026-02-28'],
])('no %s period ends on %s', async (cycle, periodEnd, remedy) => {
  const ledger = await freshLedger();
  expect(await refusalOf(ledger.pay(cycle, periodEnd))).toMatchObject({ code: 'bad-value', remedy });
});

test('UCRS segments: two of plan 00, then each plan, with one for each buyback', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { retirement: 'W' }, distributions: [{ percent: '0.8' }] });
  await ledger.add('balances', [
    { balance: 'fwt', year: '2025', amount: '41000' },
    { balance: 'fwt', year: '2026', amount: '100' },
    { balance: '396', year: '2026', amount: '1000' },
  ]);
  const amounts = { 351: '100', 352: '20', '029': '7', 361: '50', 396: '200', 228: '400' };
  await ledger.add(
    'deductions',
    Object.entries(amounts).map(([gtn, amount]) => ({ gtn, amount })),
  );
  for (const end of ['2026-03-31', '2026-04-30', '2026-05-31']) await ledger.pay('MO', end);
  // Each pay: 4,000 less 280 of UCRP and 720 of reductions leaves 3,000 taxable.
  expect((await ledger.showUcrs({ month: '2026-05' })).rows).toEqual([
    {
      employeeId: ID,
      month: '2026-05',
      serviceCredit: '0.8000',
      segments: [
        { plan: '00', amount: '0.00', ytd: '6100.00' },
        { plan: '00', amount: '0.00', ytd: '41000.00' },
        { plan: '03', amount: '57.00', ytd: '114.00' },
        { plan: '05', amount: '400.00', ytd: '800.00' },
        { plan: '19', gtn: '351', amount: '100.00', ytd: '200.00' },
        { plan: '19', gtn: '352', amount: '20.00', ytd: '40.00' },
        { plan: '20', gtn: '029', amount: '7.00', ytd: '14.00' },
        { plan: '20', gtn: '361', amount: '50.00', ytd: '100.00' },
        { plan: '99', amount: '200.00', ytd: '1400.00' },
      ],
    },
  ]);
  expect((await ledger.showUcrs({ month: '2026-03' })).rows).toEqual([]);
});

test('GTN 006 moves money from plan 03 to plan 05, and a later mapping leaves recorded pay alone', async () => {
  const ledger = await freshLedger();
  await ledger.load('gtn', 'gtn,priority,name,type\n006,205,Redirected,D');
  await ledger.hire();
  await ledger.add('deductions', { gtn: '006', amount: '25' });
  await ledger.pay('MO', '2026-03-31');
  await ledger.load('ucrs-plans', 'plan,gtn,delete\n05,006,Y');
  await ledger.rebuild();
  const [{ segments }] = (await ledger.showUcrs({ month: '2026-04' })).rows;
  expect(segments.slice(2).map(({ plan, amount }) => [plan, amount])).toEqual([
    ['03', '-25.00'],
    ['05', '25.00'],
  ]);
});
