import { expect, test } from 'vitest';
import { reported } from '../../support/files.js';
import { freshLedger, HOURLY, ID, OTHER } from '../../support/ledger.js';
import { loadOldYears } from '../../support/old-years.js';

const counted = async (ledger, month = '2026-01', options = {}) =>
  (await reported(ledger, 'headcount-detail', { month, ...options })).map(({ title, time, fte, earnings }) =>
    [title, time, fte, earnings].join(' '),
  );

const line = (appointment, rate, percent, dos = 'REG') => ({ appointment, rate, percent, dos });

test.each([
  ['.99 is full time', [line('10', '1000', '0.99')], ['4722 full-time 0.9900 990.00']],
  ['less is part time', [line('10', '1000', '0.9899')], ['4722 part-time 0.9899 989.90']],
  [
    'the primary title has the most earnings, and FTE adds up over titles',
    [line('10', '1000', '0.6'), line('20', '2000', '0.4')],
    ['7236 full-time 1.0000 1400.00'],
  ],
  ['or else the most FTE', [line('10', '2000', '0.25'), line('20', '1000', '0.5')], ['7236 part-time 0.7500 1000.00']],
  [
    'or else the lowest number',
    [line('20', '1000', '0.5'), line('10', '1000', '0.5')],
    ['4722 full-time 1.0000 1000.00'],
  ],
  [
    'health sciences pay adds FTE and no earnings',
    [line('10', '1000', '0.5'), line('10', '9000', '0.5', 'HST')],
    ['4722 full-time 1.0000 500.00'],
  ],
  ['and alone it does not count', [line('10', '9000', '1', 'HST')], []],
  [
    'a salary reduction takes no FTE',
    [line('10', '1000', '1'), line('10', '1000', '0.1', 'SRB')],
    ['4722 full-time 1.0000 1000.00'],
  ],
  ['pay by agreement does not count', [line('10', '1000', '1', 'BYA')], []],
  ['nor does a postdoc who is not an employee', [line('30', '1000', '1')], []],
])('%s', async (_, lines, expected) => {
  const ledger = await freshLedger();
  await ledger.load('titles', 'title,name\n3253,Postdoc fellow');
  await ledger.hire({ distributions: [{ end: '1999-12-31' }] });
  const begin = '2020-01-01';
  await ledger.add(
    'appointments',
    [
      ['20', '7236'],
      ['30', '3253'],
    ].map(([appointment, title]) => ({ appointment, title, begin, rate_code: 'A', time_code: 'R' })),
  );
  await ledger.add(
    'distributions',
    lines.map((own, at) => ({ ...own, distribution: `4${at}`, fau: '3-404918--19900--1', begin })),
  );
  expect((await ledger.pay('MO', '2026-01-31')).paid).toBe(1);
  expect(await counted(ledger)).toEqual(expected);
});

test('biweekly pay counts in the months in which it was earned', async () => {
  const ledger = await freshLedger();
  await loadOldYears(ledger);
  await ledger.hire(HOURLY);
  await ledger.add('time', { code: 'TX', period_end: '2009-09-05', hours: '80' });
  await ledger.pay('BW', '2009-09-05');
  // 6 of August's 21 weekdays, and 4 of September's 22.
  expect([await counted(ledger, '2009-08'), await counted(ledger, '2009-09')]).toEqual([
    ['4722 part-time 0.2857 720.00'],
    ['4722 part-time 0.1818 480.00'],
  ]);
});

test('adjustments go to the month earned, if they come within its fiscal year', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ rate: '1000' }] });
  await ledger.pay('MO', '2026-01-31');
  const january = await ledger.head();
  const reduce = async (periodEnd) => {
    await ledger.add('time', { code: 'RX', period_end: '2026-01-31', percent: '0.25' }, { key: periodEnd });
    await ledger.pay('MO', periodEnd);
  };
  await reduce('2026-03-31');
  await reduce('2026-07-31');
  const whole = ['4722 full-time 1.0000 1000.00'];
  expect(await counted(ledger)).toEqual(['4722 part-time 0.7500 750.00']);
  expect([
    await counted(ledger, '2026-01', { paidBy: '2026-03-01' }),
    await counted(ledger, '2026-01', { knownAt: january }),
  ]).toEqual([whole, whole]);
  // Nothing had been recorded when the snapshot froze.
  expect(await counted(ledger, '2026-01', { frozen: true })).toEqual([]);
});

test('the summary counts each person once, systemwide staff apart', async () => {
  const ledger = await freshLedger();
  await ledger.load('departments', 'department,location_indicator\n100200,P');
  await ledger.load('titles', 'title,program,cto\n4722,1,B15');
  await ledger.hire();
  await ledger.hire({
    id: OTHER,
    employee: { home_dept: '100200' },
    appointment: { title: '7236' },
    distributions: [{ percent: '0.5' }],
  });
  await ledger.pay('MO', '2026-01-31');
  const summary = async () =>
    (await reported(ledger, 'headcount', { month: '2026-01' })).map((row) => Object.values(row).join(' '));
  const systemwide = 'UCOP None Other-Unknown 0 1 1 0.5000 2500.00';
  expect(await summary()).toEqual(['03 1 B15 1 0 1 1.0000 5000.00', systemwide]);
});

test('someone whose pay was cancelled is not counted', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-12-01' });
  await ledger.pay('MO', '2026-01-31', { enteredAt: '2026-01-28' });
  await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-02-03' });
  expect([await counted(ledger), await counted(ledger, '2026-01', { asOf: '2026-02-01' })]).toEqual([
    [],
    ['4722 full-time 1.0000 5000.00'],
  ]);
});
