import { expect, test } from 'vitest';
import { APR, career, FEB, JAN, MAR, MAY } from '../../support/careers.js';
import { HOURLY, ID } from '../../support/ledger.js';

const retype = (rate) => (ledger) => ledger.add('distributions', { distribution: '11', rate });
const move = (pay_schedule, effective) => (ledger) => ledger.add('employees', { pay_schedule, effective });
const HOURLY_FROM_MARCH = {
  rate: retype('35.00'),
  schedule: move('BW', '2026-03-01'),
  code: (ledger) => ledger.add('appointments', { appointment: '10', rate_code: 'H', effective: '2026-03-01' }),
};

test.each([
  'rate schedule code',
  'rate code schedule',
  'schedule rate code',
  'schedule code rate',
  'code rate schedule',
  'code schedule rate',
])('an hourly rate typed over a salary holds from the change, entered as %s', async (order) => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  for (const step of order.split(' ')) await HOURLY_FROM_MARCH[step](ledger);
  await ledger.pay('BW', '2026-03-14');
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '6000.00', '2800.00'], []]);
});

test('that rate is read again when the rate code comes after a pay', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  for (const step of ['schedule', 'rate']) await HOURLY_FROM_MARCH[step](ledger);
  await ledger.pay('BW', '2026-03-14');
  await HOURLY_FROM_MARCH.code(ledger);
  await ledger.settle();
  await ledger.pay('BW', '2026-03-28');
  expect([await ledger.paidFor(FEB), await ledger.paidFor('2026-03-14')]).toEqual(['6000.00', '2800.00']);
});

test.each(['before', 'after'])(
  'a rate retyped %s a move back to the first schedule leaves the past alone',
  async (when) => {
    const ledger = await career();
    await ledger.months(JAN);
    for (const step of [move('SM', '2026-02-01'), retype('3100')]) await step(ledger);
    for (const end of ['2026-02-15', FEB]) await ledger.pay('SM', end);
    const steps = [retype('6400'), move('MO', '2026-03-01')];
    for (const step of when === 'before' ? steps : steps.reverse()) await step(ledger);
    await ledger.months(MAR);
    expect([await ledger.grosses(), (await ledger.settle({ employee: [ID] })).lines]).toEqual([
      ['6000.00', '3100.00', '3100.00', '6400.00'],
      [],
    ]);
  },
);

test('two rates retyped with no pay between each hold from their own change', async () => {
  const ledger = await career();
  await ledger.months(JAN);
  for (const step of [move('SM', '2026-02-01'), retype('3100'), retype('35.00'), HOURLY_FROM_MARCH.code])
    await step(ledger);
  for (const end of [FEB, '2026-03-15']) await ledger.pay('SM', end);
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['6000.00', '3100.00', '2800.00'], []]);
});

test('a reissue that has nothing to pay leaves its period to retro', async () => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  await ledger.add('absences', { begin: '2026-02-01', end: FEB });
  await ledger.settle();
  await ledger.months(MAR);
  await ledger.cancel({ employeeId: ID, par: 2, reissue: true });
  expect((await ledger.settle()).lines).toEqual([]);
  await ledger.months(FEB);
  await ledger.settle();
  expect(await ledger.queued()).toEqual([`LX ${FEB} REG 6000.00`]);
  await ledger.months(APR);
  await ledger.add('absences', { begin: '2026-02-01', delete: 'Y' });
  await ledger.settle();
  await ledger.months(FEB, MAY);
  expect([await ledger.paidFor(FEB), await ledger.queued()]).toEqual(['6000.00', []]);
});

test('reissued hours that a later compute pays are not raised twice', async () => {
  const ledger = await career({ ...HOURLY, distributions: [{ rate: '20' }] });
  await ledger.add('time', { code: 'TX', period_end: '2026-01-17', hours: '80' });
  await ledger.pay('BW', '2026-01-17');
  await retype('21')(ledger);
  await ledger.settle();
  await ledger.pay('BW', JAN);
  await ledger.cancel({ employeeId: ID, par: 1, reissue: true });
  for (const end of ['2026-02-14', '2026-01-17']) await ledger.pay('BW', end);
  await ledger.settle();
  expect(await ledger.queued()).toEqual(['RA 2026-01-17 REG -80.00']);
});

test('a reissue does not pay hours that automatic pay has come to cover', async () => {
  const ledger = await career({ ...HOURLY, distributions: [{ rate: '20' }] });
  await ledger.add('time', { code: 'TX', period_end: '2026-01-17', hours: '60' });
  await ledger.pay('BW', '2026-01-17');
  await ledger.add('appointments', { appointment: '10', time_code: 'R', effective: '2026-01-04' });
  await ledger.cancel({ employeeId: ID, par: 1, reissue: true });
  await ledger.pay('BW', '2026-01-17');
  expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['1200.00', '-1200.00', '1600.00'], []]);
});

test('a compressed difference that goes stale takes the rest of its periods along', async () => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  await retype('6300')(ledger);
  await ledger.add('absences', { begin: '2026-01-16', end: JAN });
  await ledger.settle({ limit: 1, payEnd: FEB });
  expect(await ledger.queued()).toEqual([`RX ${JAN} REG -3000.00`, `RA ${FEB} REG 450.00`]);
  await ledger.keyed('handDrawn', '300.00', FEB);
  expect(await ledger.queued()).toEqual([]);
});

test('a ledger verifies when a rehire comes between two other changes', async () => {
  const ledger = await career();
  for (const row of [{ separation_date: JAN }, { pay_schedule: 'BW', effective: '2026-01-04' }, { hire_date: MAR }])
    await ledger.add('employees', row);
  expect((await ledger.verify()).problem).toBeNull();
});

const overtime = (period_end, worked_on, hours, more = {}) => ({ code: 'TX', period_end, worked_on, hours, ...more });

test.each([
  // 800.00 + 160.00 over 48 hours; from Saturday, 160.00 + 1,400.00 over 48.
  ['Sunday', '0', '80.00'],
  ['Saturday', '6', '130.00'],
])('a workweek that begins on %s gives the overtime of a Saturday its rate', async (_, value, premium) => {
  const ledger = await career({ ...HOURLY, distributions: [{ rate: '20' }] });
  await ledger.load('parameters', [{ parameter: '903', value, name: 'First day of the workweek' }]);
  await ledger.add('time', [
    overtime('2026-01-17', '2026-01-05', '40'),
    overtime('2026-01-17', '2026-01-10', '8', { dos: 'OTP' }),
    overtime('2026-01-17', '2026-01-12', '40', { rate: '35' }),
  ]);
  await ledger.pay('BW', '2026-01-17');
  expect((await ledger.pars())[0].earnings.find(({ dos }) => dos === 'OTP').gross).toBe(premium);
});

test('late time at another rate reprices the overtime of its week', async () => {
  const ledger = await career({ ...HOURLY, distributions: [{ rate: '20' }] });
  await ledger.add('time', [
    overtime('2026-01-17', '2026-01-05', '24'),
    overtime('2026-01-17', '2026-01-10', '8', { dos: 'OTP' }),
  ]);
  await ledger.pay('BW', '2026-01-17');
  await ledger.add('time', overtime('2026-01-17', '2026-01-08', '16', { rate: '35' }));
  await ledger.pay('BW', JAN);
  await ledger.settle();
  // The regular rate goes from 20.00 to 25.00.
  expect(await ledger.queued()).toEqual(['RA 2026-01-17 OTP 20.00']);
});
