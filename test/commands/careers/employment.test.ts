import { expect, test } from 'vitest';
import { career, causesOf, FEB, JAN, MAR } from '../../support/careers.js';
import { exported } from '../../support/files.js';
import { refusalOf, takenOn } from '../../support/ledger.js';

const spans = async (ledger) => (await ledger.record()).employment.map(({ begin, end }) => `${begin} ${end ?? 'on'}`);
const FIRST = `1992-01-01 ${JAN}`;
const [LEFT, BACK] = [{ separation_date: JAN }, { hire_date: '2026-05-01' }];

test.each([
  ['the rehire comes before the separation', [BACK, LEFT], [FIRST, '2026-05-01 on']],
  ['both come in one row', [{ ...LEFT, ...BACK }], [FIRST, '2026-05-01 on']],
  ['the date of the rehire is corrected', [LEFT, BACK, { hire_date: '2026-04-16' }], [FIRST, '2026-04-16 on']],
  ['the separation is loaded again', [LEFT, BACK, LEFT], [FIRST, '2026-05-01 on']],
  ['the rehire is taken back', [LEFT, BACK, { hire_date: '1992-01-01', ...LEFT }], [FIRST]],
  ['the rehire has an end', [LEFT, { ...BACK, separation_date: '2026-06-30' }], [FIRST, '2026-05-01 2026-06-30']],
  ['nobody left and the hire date is corrected', [{ hire_date: '1993-01-01' }], ['1993-01-01 on']],
])('January stays paid when %s', async (_, rows, expected) => {
  const ledger = await career();
  await ledger.months(JAN);
  for (const row of rows) await ledger.add('employees', row);
  expect([await spans(ledger), (await ledger.settle()).lines]).toEqual([expected, []]);
});

test('a hire date that closes the break says that the break will be paid', async () => {
  const ledger = await career();
  for (const row of [LEFT, BACK]) await ledger.add('employees', row);
  const { warnings } = await ledger.add('employees', { hire_date: '1992-01-01' });
  expect(warnings.map(({ cause, remedy }) => [cause, remedy.split(';')[0]])).toEqual([
    ['the employment is now from 1992-01-01', 'the days between the employments will be paid'],
  ]);
});

// 7 weekdays to January 9 and 5 from the 26th, of 22.
test('two spans in one month are both paid, and take one monthly amount', async () => {
  const ledger = await career({ employee: { separation_date: '2026-01-09' } });
  await ledger.add('employees', { hire_date: '2026-01-26' });
  await ledger.add('deductions', { gtn: '371', amount: '50' });
  await ledger.months(JAN);
  expect((await ledger.pars()).map((par) => [par.grosses.total, takenOn(par)])).toEqual([['3273.00', ['371 50.00']]]);
});

test('a schedule that comes with a rehire holds from the rehire', async () => {
  const ledger = await career({ employee: LEFT });
  await ledger.months(JAN, FEB, MAR);
  await ledger.add('employees', { hire_date: '2026-03-15', pay_schedule: 'BW' });
  await ledger.pay('BW', '2026-03-28');
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '2769.23'], []]);
});

test.each(['cps-employees', 'ucrs-employees'])('%s gives each month the span of its time', async (name) => {
  const ledger = await career({ employee: LEFT });
  await ledger.months(JAN);
  await ledger.add('employees', BACK);
  await ledger.months('2026-05-31');
  const has = async (month) => {
    const { text } = await exported(ledger, name, { month });
    return [text.includes('1992010120260131'), text.includes('20260501        ')];
  };
  expect([await has('2026-01'), await has('2026-06')]).toEqual([
    [true, false],
    [false, true],
  ]);
});

test('an absence after leaving is a warning, and two that overlap are refused', async () => {
  const ledger = await career({ employee: LEFT });
  expect(causesOf(await ledger.add('absences', { begin: '2026-02-02', end: FEB }))).toEqual([
    'the employee has left by then, so it changes no pay',
  ]);
  const { faults } = await refusalOf(ledger.add('absences', { begin: '2026-01-05' }));
  expect(faults.map(({ cause }) => cause)).toEqual([
    'the absences from 2026-01-05 and 2026-02-02 to 2026-02-28 overlap',
  ]);
});
