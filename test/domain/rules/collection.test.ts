import { test } from 'vitest';
import { given } from '../../support/pay-case.js';

const [JANUARY, FEBRUARY] = ['2026-01-31', '2026-02-28'];
const oneTime = (code, gtn, amount) => ({ code, gtn, amount, periodEnd: JANUARY });

test('a declining balance counts what this pay has taken before it turns to suspense', () => {
  // January's 100 covers none of the dues. February takes its own 150, which leaves 50 of the 200 for suspense.
  given({
    distributions: [{ rate: '100.00', end: JANUARY }, { begin: '2026-02-01' }],
    deductions: { 371: { amount: '150.00', balance: '200.00' } },
  })
    .whenPaid('MO', JANUARY)
    .thenExpect({ taken: [], warnings: ['L4001'] })
    .whenPaid('MO', FEBRUARY)
    .thenExpect({ taken: ['371 200.00'], warnings: [] })
    .whenPaid('MO', '2026-03-31')
    .thenExpect({ taken: [] });
});

test.each([
  ['a refund makes room under a declining balance', { balance: '40.00' }, [oneTime('RF', '361', '25.00')], '40.00'],
  ['a refund makes room under a limit', { limit: '60.00' }, [oneTime('RF', '361', '25.00')], '60.00'],
  [
    'a one-time deduction goes past a declining balance',
    { balance: '40.00' },
    [oneTime('DS', '361', '70.00')],
    '110.00',
  ],
  ['a one-time deduction goes past a limit', { limit: '60.00' }, [oneTime('DS', '361', '70.00')], '130.00'],
])('of 100.00 a month, %s', (_, bounds, time, net) => {
  given({ deductions: { 361: { amount: '100.00', ...bounds } }, time })
    .whenPaid('MO', JANUARY)
    .thenExpect({ taken: [`361 ${net}`] });
});

test.each([
  ['partial', '361', ['361 100.00'], '0.00'],
  ['full', '371', [], '100.00'],
])('a %s GTN of 150.00 on pay of 100.00', (_, gtn, taken, net) => {
  given({ distributions: [{ rate: '100.00' }], deductions: { [gtn]: { amount: '150.00' } } })
    .whenPaid('MO', JANUARY)
    .thenExpect({ taken, net, warnings: ['L4001'] });
});
