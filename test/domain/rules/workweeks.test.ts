import { expect, test } from 'vitest';
import { given } from '../../support/pay-case.js';

const END = '2026-01-17';
const on = (workedOn, hours, more = {}) => ({ code: 'TX', periodEnd: END, workedOn, hours, ...more });
const hourly = (rate, time, paySchedule = 'BW') =>
  given({ employee: { paySchedule }, appointment: { rateCode: 'H', timeCode: 'Z' }, distributions: [{ rate }], time });

// The regular rate and its half are each rounded to the cent, so the last three differ by cents from one rounding.
test.each([
  ['29 CFR 778.110(a)', '12.00', [['40']], '6', '0.00', '36.00', '588.00'],
  ['29 CFR 778.110(b)', '6.00', [['40']], '6', '9.20', '18.60', '303.80'],
  ['DOL Fact Sheet 54', '9.00', [['24', '8.00'], ['16']], '8', '0.00', '34.00', '442.00'],
  ['MTAS-2088', '7.25', [['40']], '6', '19.20', '23.04', '375.74'],
  ['the Texas guide to 29 CFR 778.115', '10.00', [['32'], ['8', '8.00']], '12.5', '0.00', '60.63', '569.63'],
  ['half of a biweekly attendance bonus', '15.00', [['40']], '5', '50.00', '40.30', '765.30'],
])('the published week of %s', (_, rate, straight, overtime, bonus, premium, total) => {
  const { par } = hourly(rate, [
    ...straight.map(([hours, own]) => on('2026-01-05', hours, { rate: own })),
    on('2026-01-09', undefined, { code: 'FT', dos: 'STP', amount: bonus }),
    on('2026-01-10', overtime, { dos: 'OTP' }),
  ]).whenPaid('BW', END);
  expect([par.earnings.find(({ dos }) => dos === 'OTP').gross, par.grosses.total]).toEqual([premium, total]);
});

test('double time adds the whole regular rate', () => {
  hourly('20.00', [on('2026-01-05', '40', { rate: '31.00' }), on('2026-01-10', '4', { dos: 'OT2' })])
    .whenPaid('BW', END)
    // 1,320.00 over 44 hours is 30.00.
    .thenExpect({ lines: ['TX REG 40.00 1240.00', 'TX OTS 4.00 80.00', 'TX OT2 4.00 120.00'], warnings: [] });
});

test('a week across two periods has one regular rate', () => {
  hourly(
    '20.00',
    [
      on('2026-03-30', '16', { periodEnd: '2026-03-31', rate: '35.00' }),
      on('2026-04-01', '24', { periodEnd: '2026-04-30' }),
      on('2026-04-04', '8', { periodEnd: '2026-04-30', dos: 'OTP' }),
    ],
    'MO',
  )
    .whenPaid('MO', '2026-03-31')
    .whenPaid('MO', '2026-04-30')
    // 560.00 + 640.00 over 48 hours is 25.00.
    .thenExpect({ lines: ['TX REG 24.00 480.00', 'TX OTS 8.00 160.00', 'TX OTP 8.00 100.00'] });
});

test.each([
  ['50 and 30 hours are not averaged', [on('2026-01-05', '50'), on('2026-01-12', '30')], ['L3905']],
  ['40 and 40 hours need no overtime', [on('2026-01-05', '40'), on('2026-01-12', '40')], []],
  ['too little overtime is not enough', [on('2026-01-05', '45'), on('2026-01-10', '5', { dos: 'OTP' })], ['L3905']],
  ['enough overtime is', [on('2026-01-05', '40'), on('2026-01-10', '10', { dos: 'OTP' })], []],
])('the warning of a long week: %s', (_, time, warnings) => {
  hourly('20.00', time).whenPaid('BW', END).thenExpect({ warnings });
});
