import { expect, test } from 'vitest';
import { APR, career, causesOf, FEB, JAN, MAR, MAY } from '../../support/careers.js';
import { exported } from '../../support/files.js';

/** What each PAR took under a GTN. */
const taken = async (ledger, wanted) =>
  (await ledger.pars()).map(({ deductions }) => deductions.find(({ gtn }) => gtn === wanted)?.amount ?? '-').join(' ');
const MONTHS = [JAN, FEB, MAR, APR, MAY];

test.each([
  ['has dates', [{ amount: '50', begin: '2026-02-10', end: '2026-03-05' }], '- 50.00 50.00 - -'],
  ['changes from a day', [{ amount: '50' }, { amount: '70', begin: '2026-04-01' }], '50.00 50.00 50.00 70.00 70.00'],
  ['starts again', [{ amount: '50', end: JAN }, { begin: '2026-04-01' }], '50.00 - - 50.00 50.00'],
  [
    'changes twice, out of order',
    [{ amount: '50' }, { amount: '70', begin: '2026-04-01' }, { amount: '60', begin: '2026-03-01' }],
    '50.00 50.00 60.00 70.00 70.00',
  ],
  [
    'starts again, and its first end is corrected',
    [{ amount: '50', end: JAN }, { begin: '2026-04-01' }, { end: FEB }],
    '50.00 50.00 - 50.00 50.00',
  ],
])('a deduction that %s', async (_, rows, expected) => {
  const ledger = await career();
  for (const row of rows) await ledger.add('deductions', { gtn: '371', ...row });
  await ledger.months(...MONTHS);
  expect(await taken(ledger, '371')).toBe(expected);
});

test.each([
  [{ amount: '50', end: JAN }, { amount: '60' }, 'GTN 371 ended on 2026-01-31, so no later pay takes this'],
  [
    { amount: '70', begin: '2026-06-01' },
    { amount: '50', begin: '2026-03-01' },
    'this replaces the 70.00 that was to be taken from 2026-06-01',
  ],
])('after %j, %j is a warning', async (first, second, cause) => {
  const ledger = await career();
  await ledger.add('deductions', { gtn: '371', ...first });
  expect(causesOf(await ledger.add('deductions', { gtn: '371', ...second }))).toEqual([cause]);
});

test('the IVR extract has only the deferrals that are running', async () => {
  const ledger = await career({ employee: { ssn: '000-10-0001' } });
  await ledger.add('deductions', [
    { gtn: '228', amount: '100', end: JAN },
    { gtn: '229', amount: '5', begin: '2099-01-01' },
    { gtn: '396', amount: '100', begin: '2026-01-01' },
  ]);
  expect((await exported(ledger, 'ivr-deductions')).lines).toEqual([expect.stringContaining('396')]);
});

// The fortnight to February 28 is paid on March 11, and is March's first.
test.each([
  [
    'BW',
    'MO',
    '2026-03-01',
    [
      ['BW', FEB],
      ['MO', MAR],
      ['MO', APR],
    ],
    '150.00 150.00 300.00',
  ],
  [
    'MO',
    'SM',
    '2026-03-16',
    [
      ['MO', MAR],
      ['SM', MAR],
      ['SM', '2026-04-15'],
    ],
    '300.00 - 150.00',
  ],
  [
    'MO',
    'SM',
    '2026-03-16',
    [
      ['SM', MAR],
      ['MO', MAR],
      ['SM', '2026-04-15'],
    ],
    '150.00 150.00 150.00',
  ],
])('a monthly amount is taken once when %s turns %s on %s: %j', async (before, after, effective, runs, expected) => {
  const ledger = await career({ employee: { pay_schedule: before } });
  await ledger.add('deductions', { gtn: '371', amount: '300' });
  await ledger.add('employees', { pay_schedule: after, effective });
  for (const [cycle, end] of runs) await ledger.pay(cycle, end);
  expect(await taken(ledger, '371')).toBe(expected);
});

const HN = { plan: 'HN', effective: '2020-01-01' };
const KN_AFTER_A_GAP = { ...HN, end: JAN, future_effective: '2026-03-01', future_plan: 'KN' };
test.each([
  ['is not on record', [], 'xxxxx'],
  ['begins in March', [{ ...HN, effective: '2026-03-10' }], '--xxx'],
  ['has a gap before a future plan', [KN_AFTER_A_GAP], 'x-xxx'],
  [
    'has a gap before a new enrolment',
    [
      { ...HN, end: JAN },
      { plan: 'KN', effective: '2026-04-01' },
    ],
    'x--xx',
  ],
  ['changes plan', [HN, { plan: 'KN', effective: '2026-04-01' }], 'xxxxx'],
  ['is waived from April', [HN, { future_effective: '2026-04-01', future_plan: 'XX' }], 'xxx--'],
  ['ends once the future plan has begun', [KN_AFTER_A_GAP, { end: APR }], 'x-xx-'],
  ['ends in a row that names that plan', [KN_AFTER_A_GAP, { plan: 'KN', end: APR }], 'x-xx-'],
  ['ends in a row that names its date', [KN_AFTER_A_GAP, { plan: 'KN', effective: '2026-03-01', end: APR }], 'x-xx-'],
  ['is waived once the future plan has begun', [KN_AFTER_A_GAP, { plan: 'XX' }], 'x----'],
  ['is waived from a day after that', [KN_AFTER_A_GAP, { plan: 'XX', effective: '2026-05-01' }], 'x-xx-'],
])('premiums follow coverage that %s', async (_, rows, months) => {
  const ledger = await career();
  await ledger.add('deductions', { gtn: '206', amount: '300' });
  for (const row of rows) await ledger.add('coverage', { plan_type: 'medical', ...row });
  const again = rows.length > 0 && (await ledger.add('coverage', { plan_type: 'medical', ...rows.at(-1) })).changed;
  await ledger.months(...MONTHS);
  expect([(await taken(ledger, '206')).replaceAll('300.00', 'x').replaceAll(' ', ''), again || 0]).toEqual([months, 0]);
});

test('an end that names the earlier enrolment says that the future one goes on', async () => {
  const ledger = await career();
  await ledger.add('coverage', { plan_type: 'medical', ...KN_AFTER_A_GAP });
  expect(causesOf(await ledger.add('coverage', { plan_type: 'medical', ...HN, end: APR }))).toEqual([
    'this ends the enrolment in HN alone: the one from 2026-03-01 goes on',
  ]);
});

test('the record shows the enrolments before the latest', async () => {
  const ledger = await career();
  for (const row of [HN, { plan: 'KN', effective: '2026-04-01' }])
    await ledger.add('coverage', { plan_type: 'medical', ...row });
  const { formerCoverage, coverage } = await ledger.record();
  expect([...formerCoverage, ...coverage].map(({ plan, effective, end }) => [plan, effective, end])).toEqual([
    ['HN', '2020-01-01', MAR],
    ['KN', '2026-04-01', null],
  ]);
});

const election = (year, amount, more = {}) => ({
  plan: 'health-fsa',
  year,
  election: amount,
  effective: `${year}-01-01`,
  ...more,
});
// December's work is paid on January 2.
test.each([
  ['a new election', [election('2026', '250')], '100.00 100.00 100.00 50.00 -'],
  ['one that ends early', [election('2026', '1200', { end: '2026-01-15' })], '100.00 100.00 100.00 - -'],
  ['one that begins late', [election('2026', '1200', { effective: '2026-02-01' })], '100.00 - - 100.00 100.00'],
  ['none', [], '100.00 - - - -'],
])('an FSA goes into a new year with %s', async (_, rows, expected) => {
  const ledger = await career();
  await ledger.add('deductions', { gtn: '335', amount: '100' });
  await ledger.add('fsa', [election('2025', '1200'), ...rows]);
  await ledger.months('2025-11-30', '2025-12-31', JAN, FEB, MAR);
  expect(await taken(ledger, '335')).toBe(expected);
});
