import { expect, test } from 'vitest';
import { career, causesOf, FEB, JAN, line, MAR } from '../../support/careers.js';

const MARCH_14 = '2026-03-14';
const retype = (ledger, rate) => ledger.add('distributions', { distribution: '11', rate });
const moveTo = (ledger, pay_schedule) => ledger.add('employees', { pay_schedule });

// 72,000 a year is 6,000.00, 3,000.00 or 2,769.23 a period. 40.00 an hour is 83,520 a year.
test.each([
  ['72000', 'year', 'MO', MAR, '6000.00'],
  ['6000', 'month', 'SM', MAR, '3000.00'],
  ['3000', 'half-month', 'BW', MARCH_14, '2769.23'],
  ['3000', 'biweek', 'MO', MAR, '6500.00'],
  ['40', 'hour', 'BW', MARCH_14, '3212.31'],
  ['3000', undefined, 'BW', MARCH_14, '3000.00'],
])('%s per %s on %s', async (rate, rate_per, pay_schedule, end, gross) => {
  const ledger = await career({ employee: { pay_schedule }, distributions: [{ rate, rate_per }] });
  await ledger.pay(pay_schedule, end);
  expect(await ledger.grosses()).toEqual([gross]);
});

test('a stipend is converted with the schedule, and a salary with the rate code', async () => {
  const ledger = await career({ distributions: [{ rate: '6000' }, { dos: 'STP', rate: '260' }] });
  await ledger.months(FEB);
  await moveTo(ledger, 'BW');
  await ledger.add('appointments', { appointment: '10', rate_code: 'H' });
  await ledger.pay('BW', MARCH_14);
  // 72,000 / 2,088 = 34.4828, for 80 hours; 3,120 / 26.
  expect((await ledger.pars())[1].earnings.map(({ gross }) => gross)).toEqual(['2758.62', '120.00']);
});

test('a line that carries another on inherits its unit', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  await moveTo(ledger, 'BW');
  await ledger.add('distributions', { distribution: '11', percent: '0.5', effective: '2026-03-15' });
  await ledger.pay('BW', '2026-03-28');
  expect([(await ledger.record()).distributions.map(({ ratePer }) => ratePer), await ledger.grosses()]).toEqual([
    ['month', 'month'],
    ['6000.00', '1384.62'],
  ]);
});

test.each(['rate schedule', 'schedule rate'])('a rate retyped for a new schedule holds from it: %s', async (order) => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  const causes = [];
  for (const step of order.split(' '))
    causes.push(...causesOf(await (step === 'rate' ? retype(ledger, '2800') : moveTo(ledger, 'BW'))));
  await ledger.pay('BW', MARCH_14);
  expect([causes.at(-1), await ledger.grosses(), (await ledger.settle()).lines]).toEqual([
    expect.stringMatching(/read as .*2800\.00 a biweek/),
    ['6000.00', '6000.00', '2800.00'],
    [],
  ]);
});

test.each(['rate schedule', 'schedule rate'])('one retyped in the old unit corrects the line: %s', async (order) => {
  const ledger = await career();
  await ledger.months(FEB);
  for (const step of order.split(' ')) await (step === 'rate' ? retype(ledger, '6500') : moveTo(ledger, 'BW'));
  await ledger.pay('BW', MARCH_14);
  await ledger.settle();
  expect([await ledger.paidFor(MARCH_14), await ledger.queued()]).toEqual(['3000.00', [`RA ${FEB} REG 500.00`]]);
});

const ORDERS = [
  'rate schedule code',
  'rate code schedule',
  'schedule rate code',
  'schedule code rate',
  'code rate schedule',
  'code schedule rate',
];
test.each(
  ORDERS.flatMap((order) => [
    [order, undefined],
    [order, '2026-03-01'],
  ]),
)('a job turns hourly at 35.00, entered as %s, effective %s', async (order, effective) => {
  const ledger = await career();
  await ledger.months(FEB);
  const steps = {
    rate: () => ledger.add('distributions', { distribution: '11', rate: '35', effective }),
    schedule: () => ledger.add('employees', { pay_schedule: 'BW', effective }),
    code: () => ledger.add('appointments', { appointment: '10', rate_code: 'H', effective }),
  };
  for (const step of order.split(' ')) await steps[step]();
  await ledger.pay('BW', MARCH_14);
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '2800.00'], []]);
});

test('a rate that was paid in the wrong unit is read again when the rate code arrives', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  await moveTo(ledger, 'BW');
  await retype(ledger, '35');
  await ledger.pay('BW', MARCH_14);
  await ledger.add('appointments', { appointment: '10', rate_code: 'H', effective: '2026-03-01' });
  await ledger.settle();
  await ledger.pay('BW', '2026-03-28');
  expect([await ledger.paidFor(FEB), await ledger.paidFor(MARCH_14)]).toEqual(['6000.00', '2800.00']);
});

test.each(
  [
    ['MO', '6200', '2026-04-30'],
    ['SM', '3050', MAR],
  ].flatMap((terms) => ['rate schedule', 'schedule rate'].map((order) => [order, ...terms])),
)('a second move, entered as %s, to %s at %s leaves both earlier rates', async (order, schedule, rate, end) => {
  const ledger = await career();
  await ledger.months(FEB);
  await moveTo(ledger, 'BW');
  await retype(ledger, '2800');
  await ledger.pay('BW', MARCH_14);
  for (const step of order.split(' ')) await (step === 'rate' ? retype(ledger, rate) : moveTo(ledger, schedule));
  await ledger.pay(schedule, end);
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '2800.00', `${rate}.00`], []]);
});

test('a new line that is keyed for a change of schedule, before that change, is in the new unit', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  await ledger.add('distributions', [{ distribution: '11', end: FEB }, line('12', '2800', '2026-03-01')]);
  await moveTo(ledger, 'BW');
  await ledger.pay('BW', MARCH_14);
  expect(await ledger.grosses()).toEqual(['6000.00', '2800.00']);
});
