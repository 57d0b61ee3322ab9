import { expect, test } from 'vitest';
import { APR, career, causesOf, FEB, JAN, line, MAR, MAY, total, withCareerShorthands } from '../../support/careers.js';
import { exported } from '../../support/files.js';
import { freshLedger, HOURLY, ID, linesOf, OTHER, takenOn } from '../../support/ledger.js';

const BIWEEKLY_AT_20 = { ...HOURLY, distributions: [{ rate: '20' }] };
const raiseOn = (ledger, effective, rate) => ledger.add('distributions', { distribution: '11', effective, rate });

const TO_HOURLY = {
  schedule: (ledger, dated) => ledger.add('employees', { pay_schedule: 'BW', ...dated }),
  code: (ledger, dated) => ledger.add('appointments', { appointment: '10', rate_code: 'H', ...dated }),
  lines: (ledger) => ledger.add('distributions', [{ distribution: '11', end: FEB }, line('12', '34.48', '2026-03-01')]),
};
test.each(
  ['schedule code lines', 'code schedule lines', 'lines code schedule', 'schedule lines code'].flatMap((order) => [
    [order, {}],
    [order, { effective: '2026-03-01' }],
  ]),
)('a salaried job turns hourly from March 1, entered as %s with %j', async (order, dated) => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  for (const form of order.split(' ')) await TO_HOURLY[form](ledger, dated);
  expect((await ledger.settle()).lines).toEqual([]);
  await ledger.pay('BW', '2026-03-14');
  expect(await ledger.grosses()).toEqual(['6000.00', '6000.00', '2758.40']);
});

test.each([
  ['in one row', [{ hire_date: '2026-05-01', separation_date: '*' }]],
  ['with the separation left as it is', [{ hire_date: '2026-05-01' }]],
  ['with the separation cleared first', [{ separation_date: '*' }, { hire_date: '2026-05-01' }]],
])('a rehire %s leaves the earlier employment paid', async (_, rows) => {
  const ledger = await career();
  await ledger.months(JAN);
  await ledger.add('employees', { separation_date: JAN });
  await ledger.months(FEB, MAR);
  for (const row of rows) await ledger.add('employees', row);
  await ledger.settle();
  await ledger.months(APR, MAY);
  expect([await ledger.grosses(), (await ledger.record()).employment]).toEqual([
    ['6000.00', '6000.00'],
    [
      { begin: '1992-01-01', end: JAN },
      { begin: '2026-05-01', end: null },
    ],
  ]);
});

test('a change of schedule and nothing else converts the rate, and says from when', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  expect(causesOf(await ledger.add('employees', { pay_schedule: 'BW' }))).toEqual([
    'this holds from 2026-03-01',
    'the rate of distribution 11 is read as 6000.00 a month, and is paid as 2769.23 a biweek from 2026-03-01',
  ]);
  await ledger.pay('BW', '2026-03-14');
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '2769.23'], []]);
});

test.each(['retro rerun february', 'retro february rerun', 'rerun retro february'])(
  'someone hired on January 16 and entered after its compute is paid for it once: %s',
  async (order) => {
    const ledger = withCareerShorthands(await freshLedger());
    await ledger.months(JAN);
    await ledger.hire({ employee: { hire_date: '2026-01-16' }, distributions: [{ rate: '6000' }] });
    const steps = { retro: () => ledger.settle(), rerun: () => ledger.months(JAN), february: () => ledger.months(FEB) };
    for (const step of order.split(' ')) await steps[step]();
    const january = (await ledger.pars()).flatMap(linesOf).filter((each) => each.endsWith(' 3000.00'));
    expect([january, total(await ledger.grosses()), (await ledger.settle()).lines]).toEqual([
      [`${order.startsWith('retro') ? 'LX' : 'AU'} REG 88.00 0.5000 3000.00`],
      '9000.00',
      [],
    ]);
  },
);

test('cancelling a period that retro has reduced gives the reduction back', async () => {
  const ledger = await career();
  await ledger.months(JAN);
  await ledger.add('absences', { begin: '2026-01-16', end: JAN });
  await ledger.settle();
  await ledger.months(FEB);
  await ledger.cancel({ employeeId: ID, par: 1 });
  expect([(await ledger.settle()).exceptions, await ledger.queued()]).toEqual([[], [`LX ${JAN} REG 3000.00`]]);
  await ledger.months(MAR);
  expect([await ledger.paidFor(JAN), (await ledger.settle()).lines]).toEqual(['0.00', []]);
});

test('an overpayment that is repaid is not taken back again', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  await ledger.add('employees', { separation_date: '2026-02-13' });
  await ledger.settle();
  expect(await ledger.queued()).toEqual([`RX ${FEB} REG -3000.00`]);
  await ledger.keyed('overpayment', '3000.00', FEB);
  await ledger.add('time', { code: 'AP', dos: 'TRM', period_end: MAR, hours: '100' });
  await ledger.months(MAR);
  const { lines, settled } = await ledger.settle();
  expect([(await ledger.grosses()).at(-1), lines, settled.map((each) => [each.settled, each.settledBy])]).toEqual([
    '3448.28',
    [],
    [['-3000.00', ['PAR 2']]],
  ]);
});

test('a raise reaches a period that a hand-drawn check paid', async () => {
  const ledger = await career();
  await ledger.keyed('handDrawn', '6000.00', JAN, { inPlaceOf: JAN });
  await ledger.months(JAN);
  expect((await ledger.settle()).lines).toEqual([]);
  await raiseOn(ledger, '2026-01-01', '6300');
  await ledger.settle();
  expect(await ledger.queued()).toEqual([`RA ${JAN} REG 300.00`]);
});

test.each(['before', 'after'])('a keyed RA, entered %s retro, settles the raise for good', async (when) => {
  const ledger = await career();
  await ledger.months(JAN);
  await raiseOn(ledger, '2026-01-01', '6300');
  if (when === 'after') await ledger.settle();
  await ledger.add('time', { code: 'RA', period_end: JAN, amount: '300' });
  await ledger.settle();
  await ledger.months(FEB);
  await ledger.settle({ employee: [ID] });
  expect([await ledger.paidFor(JAN), await ledger.queued()]).toEqual(['6300.00', []]);
});

test.each([
  ['in its own compute', [], ['0.00', '6000.00']],
  ['after it was paid', [JAN], ['6000.00', '0.00']],
])('an RX of all 176 hours of January, %s, takes what January paid', async (_, paid, grosses) => {
  const ledger = await career();
  await ledger.months(...paid);
  await ledger.add('time', { code: 'RX', period_end: JAN, hours: '176' });
  await ledger.months(JAN, FEB);
  expect([await ledger.grosses(), (await ledger.settle({ employee: [ID] })).lines]).toEqual([grosses, []]);
});

// Seven of the period's ten weekdays are in October: 56 hours at 0.90 more.
test.each([undefined, '11'])(
  'hours that span a raise are shared by weekdays, under distribution %s',
  async (distribution) => {
    const paid = async (isLate) => {
      const ledger = await career(BIWEEKLY_AT_20);
      await ledger.add('time', { code: 'TX', period_end: '2026-10-10', hours: '80', distribution });
      if (isLate) await ledger.pay('BW', '2026-10-10');
      await ledger.add('distributions', [{ distribution: '11', end: '2026-09-30' }, line('12', '20.90', '2026-10-01')]);
      await ledger.pay('BW', '2026-10-10');
      await ledger.settle();
      return [await ledger.grosses(), await ledger.queued()];
    };
    expect([await paid(true), await paid(false)]).toEqual([
      [['1600.00'], ['RA 2026-10-10 REG 50.40']],
      [['1650.40'], []],
    ]);
  },
);

test('overtime takes the regular rate of its own workweek', async () => {
  const ledger = await career(BIWEEKLY_AT_20);
  const time = (worked_on, hours, rate, dos = 'REG') => ({
    code: 'TX',
    period_end: '2026-01-17',
    worked_on,
    hours,
    rate,
    dos,
  });
  await ledger.add('time', [
    time('2026-01-05', '40', '30'),
    time('2026-01-10', '10', '30', 'OTP'),
    time('2026-01-12', '40'),
  ]);
  expect((await ledger.pay('BW', '2026-01-17')).warnings).toEqual([]);
  expect((await ledger.pars())[0].earnings.map(({ dos, gross }) => `${dos} ${gross}`)).toEqual([
    'REG 1200.00',
    'OTS 300.00',
    'OTP 150.00',
    'REG 800.00',
  ]);
});

const MEDICAL = [
  { gtn: '206', amount: '300' },
  { gtn: '207', amount: '900' },
];
const covered = (more) => ({ plan_type: 'medical', plan: 'HN', effective: '2020-01-01', ...more });

test('premiums are not taken again from a payout in the month after leaving', async () => {
  const ledger = await career({ employee: { separation_date: '2026-01-15' } });
  await ledger.add('deductions', MEDICAL);
  await ledger.add('time', { code: 'AP', dos: 'TRM', period_end: FEB, hours: '40' });
  await ledger.months(JAN, FEB);
  expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([['206 300.00', '207 900.00'], []]);
});

test('premiums stop with coverage, and start again with a future plan, which CPS is told of', async () => {
  const ledger = await career();
  await ledger.add('deductions', MEDICAL);
  await ledger.add('coverage', covered({ end: JAN }));
  await ledger.add('dependents', {
    dependent: '01',
    name: 'SAMPLE,KIM',
    relationship: 'S',
    medical_begin: '2020-01-01',
  });
  await ledger.months(JAN, FEB);
  await ledger.add('coverage', { plan_type: 'medical', future_effective: '2026-03-01', future_plan: 'KN' });
  await ledger.months(MAR);
  expect((await ledger.pars()).map((par) => takenOn(par).length)).toEqual([2, 0, 2]);
  const told = async (month) => [
    (await exported(ledger, 'cps-employees', { month })).text.includes('KN'),
    (await exported(ledger, 'cps-dependents', { month })).text.includes('SAMPLE,KIM'),
  ];
  expect([await told('2026-02'), await told('2026-05')]).toEqual([
    [false, false],
    [true, true],
  ]);
});

test('an FSA stops at its election', async () => {
  const ledger = await career();
  await ledger.add('deductions', { gtn: '335', amount: '400' });
  await ledger.add('fsa', { plan: 'health-fsa', year: '2026', election: '500', effective: '2026-01-01' });
  await ledger.months(JAN, FEB, MAR);
  expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([['335 400.00'], ['335 100.00'], []]);
});

// An MCB of 72,000 is in the band of 7%.
test.each([
  ['is cut to half', [{ distribution: '11', percent: '0.5' }], '2790.00', '2790.00'],
  [
    'is cut to half from February',
    [{ distribution: '11', percent: '0.5', effective: '2026-02-01' }],
    '5580.00',
    '2790.00',
  ],
  ['is raised', [{ distribution: '11', rate: '7000' }], '6510.00', '6510.00'],
  ['ends', [{ distribution: '11', end: JAN }], '5580.00', '0.00'],
  [
    'ends, and another begins later',
    [{ distribution: '11', end: '2025-12-31' }, line('21', '7000', '2026-01-01')],
    '6510.00',
    '6510.00',
  ],
])('a salary reduction follows a base line that %s', async (_, rows, january, february) => {
  const ledger = await career({ employee: { mcb: '72000' } });
  await ledger.reduceSalaries({ unit: 'CX', begin: '2026-01-01', end: FEB });
  await ledger.months(JAN);
  for (const row of rows) await ledger.add('distributions', row);
  await ledger.settle();
  await ledger.add('time', { code: 'FT', dos: 'BYN', period_end: '2026-02-27', amount: '9000', distribution: '11' });
  await ledger.months(FEB);
  expect([await ledger.paidFor(JAN), await ledger.paidFor(FEB)]).toEqual([january, february]);
});

test('twelve full months earn twelve months of service credit, and late pay earns no period more than its length', async () => {
  const ledger = await career({ employee: { retirement: 'U' } });
  await ledger.hire({ id: OTHER, employee: { retirement: 'U' }, distributions: [{ percent: '0.5' }] });
  const ends = Array.from({ length: 12 }, (_, month) =>
    new Date(Date.UTC(2026, month + 1, 0)).toISOString().slice(0, 10),
  );
  await ledger.months(JAN, FEB);
  await ledger.load(
    'time',
    [ID, OTHER].map((employee_id) => ({ employee_id, code: 'LX', period_end: JAN, percent: '0.75' })),
  );
  await ledger.months(...ends.slice(2));
  const credit = async (employeeId) => {
    const months = [...ends.map((end) => end.slice(0, 7)), '2027-01'];
    const rows = await Promise.all(months.map((month) => ledger.showUcrs({ employeeId, month })));
    return total(rows.flatMap((each) => each.rows.map(({ serviceCredit }) => serviceCredit)));
  };
  expect([await credit(ID), await credit(OTHER)]).toEqual(['12.00', '6.50']);
});
