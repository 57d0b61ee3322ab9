import { expect, test } from 'vitest';
import { FAU, freshLedger, HOURLY, linesOf, messagesOf, takenOn } from '../../support/ledger.js';
import { loadOldYears, useDcpFund } from '../../support/old-years.js';

// January 2026 has 22 weekdays. A line reads: code, DOS, hours, derived percent, gross.
const CASES = {
  'a full month': { lines: ['AU REG 176.00 1.0000 5000.00'] },
  'a raise on the 15th: 10 and 12 of 22 days': {
    distributions: [{ end: '2026-01-14' }, { begin: '2026-01-15', rate: '5500' }],
    lines: ['AU REG 79.99 0.4545 2272.50', 'AU REG 96.01 0.5455 3000.25'],
  },
  'half time, hired on the 26th: 5 of 22 days': {
    employee: { hire_date: '2026-01-26' },
    distributions: [{ percent: '0.5' }],
    lines: ['AU REG 19.99 0.1136 568.00'],
  },
  'an appointment that ends on the 9th: 7 days': {
    appointment: { end: '2026-01-09' },
    lines: ['AU REG 56.00 0.3182 1591.00'],
  },
  'hourly at 60%': {
    appointment: { rate_code: 'H' },
    distributions: [{ rate: '21.3333', percent: '0.6' }],
    lines: ['AU REG 105.60 0.6000 2252.80'],
  },
  'by agreement, for one covered day': {
    appointment: { rate_code: 'B' },
    distributions: [{ rate: '750', percent: '0.1', begin: '2026-01-30' }],
    lines: ['AU REG 0.00 0.0000 750.00'],
  },
  'MA pays the month': {
    employee: { pay_schedule: 'MA' },
    run: ['MA', '2026-01-31'],
    lines: ['AU REG 176.00 1.0000 5000.00'],
  },
  'SM, separated on the 20th: 3 of 11 days': {
    employee: { pay_schedule: 'SM', separation_date: '2026-01-20' },
    run: ['SM', '2026-01-31'],
    lines: ['AU REG 24.00 0.2727 1363.50'],
  },
  'salary reductions have positive hours, negative gross and no time': {
    distributions: [{}, { dos: 'SRB', percent: '0.07' }, { dos: 'SRS', rate: '17.50' }],
    lines: ['AU REG 176.00 1.0000 5000.00', 'AU SRB 12.32 0.0000 -350.00', 'AU SRS 0.00 0.0000 -17.50'],
  },
  'hours on a salary are paid at rate / 174; leave on TE is not paid again': {
    time: [
      { code: 'AP', hours: '10' },
      { code: 'TE', dos: 'VAC', hours: '8' },
      { code: 'LX', dos: 'SKL', hours: '4' },
    ],
    lines: [
      'AU REG 176.00 1.0000 5000.00',
      'AP REG 10.00 0.0568 287.36',
      'TE VAC 8.00 0.0000 0.00',
      'LX SKL 4.00 0.0000 0.00',
    ],
  },
  'a rate of its own is hourly beside hours, unless its code is A': {
    time: [
      { code: 'AP', hours: '2', rate: '40' },
      { code: 'AP', hours: '2', rate: '3480', rate_code: 'A' },
      { code: 'AP', percent: '10%', rate: '20', rate_code: 'H' },
    ],
    lines: [
      'AU REG 176.00 1.0000 5000.00',
      'AP REG 2.00 0.0114 80.00',
      'AP REG 2.00 0.0114 40.00',
      'AP REG 17.60 0.1000 352.00',
    ],
  },
  'late pay takes its percent from its own period (60 and 40 of 160 hours)': {
    time: [
      { code: 'LX', period_end: '2004-02-29', hours: '60', rate: '28' },
      { code: 'LX', period_end: '2004-02-29', dos: 'HST', hours: '40', rate: '10' },
    ],
    lines: ['AU REG 176.00 1.0000 5000.00', 'LX REG 60.00 0.3750 1680.00', 'LX HST 40.00 0.2500 400.00'],
  },
  'overtime counts as time once (20 of 176 hours)': {
    time: [{ code: 'AP', period_end: '2004-01-31', dos: 'OTP', hours: '20', rate: '30' }],
    lines: ['AU REG 176.00 1.0000 5000.00', 'AP OTS 20.00 0.1136 600.00', 'AP OTP 20.00 0.0000 300.00'],
  },
  'a flat amount, a rate difference and a reduction': {
    time: [
      { code: 'RX', percent: '0.25' },
      { code: 'FT', dos: 'BYN', amount: '873.97' },
      { code: 'RA', period_end: '2025-12-31', percent: '1', rate: '200' },
    ],
    lines: [
      'AU REG 176.00 1.0000 5000.00',
      'RA REG 184.00 0.0000 200.00',
      'FT BYN 0.00 0.0000 873.97',
      'RX REG -44.00 -0.2500 -1250.00',
    ],
  },
  '48 hours at 15.00, 8 of them overtime, and 8 on call at 3.75': {
    ...HOURLY,
    run: ['BW', '2026-01-17'],
    time: [
      { code: 'TX', hours: '40' },
      { code: 'TX', dos: 'OTP', hours: '8' },
      { code: 'TX', dos: 'TOC', hours: '8', rate: '3.75' },
    ],
    lines: [
      'TX REG 40.00 0.5000 600.00',
      'TX OTS 8.00 0.1000 120.00',
      'TX OTP 8.00 0.0000 62.56',
      'TX TOC 8.00 0.0000 30.00',
    ],
  },
  'leave is paid to time code Z': {
    ...HOURLY,
    run: ['BW', '2026-01-17'],
    time: [
      { code: 'TX', dos: 'VAC', hours: '8' },
      { code: 'LX', dos: 'SKL', hours: '4' },
      { code: 'TX', dos: 'CTA', hours: '3' },
    ],
    lines: ['TX VAC 8.00 0.1000 120.00', 'LX SKL 4.00 0.0500 60.00', 'TX CTA 3.00 0.0000 0.00'],
  },
};

test.each(Object.entries(CASES))('%s', async (_, { run = ['MO', '2026-01-31'], time = [], lines, ...person }) => {
  const ledger = await freshLedger();
  await ledger.hire(person);
  if (time.length > 0)
    await ledger.add(
      'time',
      time.map((row) => ({ period_end: run[1], ...row })),
    );
  await ledger.pay(...run);
  expect((await ledger.pars()).map(linesOf)).toEqual([lines]);
});

test('overtime reported late is averaged with what its period already paid', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  const period_end = '2026-01-17';
  await ledger.add('time', [
    { code: 'TX', period_end, hours: '40' },
    { code: 'TX', period_end, dos: 'TOC', hours: '8', rate: '3.75' },
  ]);
  await ledger.pay('BW', period_end);
  await ledger.add('time', [
    { code: 'LX', period_end, dos: 'OTP', hours: '8' },
    { code: 'TX', period_end: '2026-01-31', hours: '10', rate: '99' },
  ]);
  await ledger.pay('BW', '2026-01-31');
  expect(linesOf((await ledger.pars())[1])).toEqual([
    'LX OTS 8.00 0.1000 120.00',
    'LX OTP 8.00 0.0000 62.56',
    'TX REG 10.00 0.1250 990.00',
  ]);
});

test('a reduction waits, whole, until there is gross to cover it, and the oldest goes first', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  await ledger.add('time', [
    { code: 'RX', period_end: '2026-01-03', hours: '8' },
    { code: 'RX', period_end: '2025-12-20', hours: '6' },
    { code: 'TX', period_end: '2026-01-17', hours: '10' },
    { code: 'TX', period_end: '2026-01-31', hours: '8' },
  ]);
  const results = [
    await ledger.pay('BW', '2026-01-03'),
    await ledger.pay('BW', '2026-01-17'),
    await ledger.pay('BW', '2026-01-31'),
  ];
  expect(results.map(({ warnings }) => messagesOf(warnings))).toEqual([['L3902', 'L3902'], ['L3902'], []]);
  expect((await ledger.pars()).map((par) => [par.net, ...linesOf(par)])).toEqual([
    ['60.00', 'TX REG 10.00 0.1250 150.00', 'RX REG -6.00 -0.0750 -90.00'],
    ['0.00', 'TX REG 8.00 0.1000 120.00', 'RX REG -8.00 -0.1000 -120.00'],
  ]);
});

test('days paid on one schedule are not paid again on another', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ end: '2026-02-28' }, { begin: '2026-03-01', rate: '2300' }] });
  await ledger.pay('MO', '2026-02-28');
  await ledger.add('employees', { pay_schedule: 'BW' });
  const again = await ledger.pay('BW', '2026-02-28');
  await ledger.pay('BW', '2026-03-14');
  expect([again.paid, messagesOf(again.warnings)]).toEqual([0, ['L3903']]);
  expect((await ledger.pars()).map(({ grosses }) => grosses.total)).toEqual(['5000.00', '2300.00']);
});

test('an appointment without salary pays nothing', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { without_salary: 'Y' } });
  expect((await ledger.pay('MO', '2026-01-31')).paid).toBe(0);
});

test("PPS's printed current-pay PAR: a monthly employee in a biweekly compute, with a work-study split", async () => {
  const ledger = await freshLedger();
  await loadOldYears(ledger);
  await useDcpFund(ledger, '214');
  // The printed PAR has no employer's FICA.
  await ledger.load('gtn', 'gtn,delete\n413,Y\n409,Y');
  await ledger.hire({
    employee: {
      fica: 'E',
      retirement: 'U',
      federal_status: 'married',
      federal_allowances: '5',
      state_status: 'married',
      state_allowances: '2',
      state_itemized: '3',
    },
  });
  const late = { code: 'AP', cycle: 'BW', period_end: '2002-02-10' };
  await ledger.add('time', [
    { code: 'RA', cycle: 'BW', period_end: '1994-05-31', rate: '100', percent: '0.01' },
    { ...late, rate: '4769', percent: '0.25' },
    { ...late, dos: 'VAC', rate: '59.6125', hours: '10' },
    { ...late, rate: '13.50', hours: '1', fau: '3-401920--19900--1', work_study: 'F' },
  ]);
  await ledger.pay('BW', '2004-02-28');
  const [par] = await ledger.pars();
  expect(par.earnings.map(({ fau, gross, hours }) => `${fau} ${gross} ${hours}`)).toEqual([
    `${FAU} 1.00 1.76`,
    `${FAU} 1192.25 20.00`,
    `${FAU} 0.00 10.00`,
    '3-401920--23492--1 10.12 0.75',
    '3-401920--19900--1 3.38 0.25',
  ]);
  expect(par.grosses).toEqual({
    total: '1206.75',
    fwt: '1182.61',
    state: '1182.61',
    oasdi: '1206.75',
    medicare: '1206.75',
    retirement: '1206.75',
  });
  expect(takenOn(par, { taxes: true })).toEqual(['013 74.82', '009 17.50', '214 24.14']);
  expect([par.checkDate, par.net, par.sumGrosses, par.deductionSum]).toEqual([
    '2004-03-10',
    '1090.29',
    '7192.22',
    '116.46',
  ]);
});

test("a distribution's work-study plan splits its pay", async () => {
  const ledger = await freshLedger();
  await ledger.load('work-study', 'plan,fund,percent\nP,20000,60');
  await ledger.hire({ distributions: [{ rate: '1000.01', work_study: 'P' }] });
  await ledger.pay('MO', '2026-01-31');
  const [{ earnings }] = await ledger.pars();
  expect(earnings.map(({ fau, gross, hours, derivedPercent }) => [fau, gross, hours, derivedPercent])).toEqual([
    ['3-404918--20000--1', '600.01', '105.60', '0.6000'],
    [FAU, '400.00', '70.40', '0.4000'],
  ]);
});
