import { test } from 'vitest';
import { given } from '../../support/pay-case.js';

const END = '2026-01-17';
const hourly = (rate, ...time) =>
  given({
    employee: { paySchedule: 'BW' },
    appointment: { rateCode: 'H', timeCode: 'Z' },
    distributions: [{ rate }],
    time: time.map((own) => ({ code: 'TX', periodEnd: END, ...own })),
  }).whenPaid('BW', END);

test('48 hours at 15.00, 8 of them overtime, and 8 on call at 3.75 give a premium of 62.56', () => {
  hourly(
    '15.00',
    { hours: '40.00' },
    { dos: 'OTP', hours: '8.00' },
    { dos: 'TOC', hours: '8.00', rate: '3.75' },
  ).thenExpect({
    lines: ['TX REG 40.00 600.00', 'TX OTS 8.00 120.00', 'TX OTP 8.00 62.56', 'TX TOC 8.00 30.00'],
  });
});

test('a rate adjustment on overtime is the difference as keyed, and earns no premium of its own', () => {
  hourly('15.00', { hours: '40.00' }, { code: 'RA', dos: 'OTP', hours: '8.00', rate: '0.50' }).thenExpect({
    lines: ['TX REG 40.00 600.00', 'RA OTP 8.00 4.00'],
  });
});
