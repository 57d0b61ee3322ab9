import { expect, test } from 'vitest';
import { career, causesOf } from '../../support/careers.js';
import { HOURLY } from '../../support/ledger.js';

const END = '2026-01-17';
const hourly = () => career({ ...HOURLY, distributions: [{ rate: '20' }] });
const time = (worked_on, hours, more = {}) => ({ code: 'TX', period_end: END, worked_on, hours, ...more });

test("time is paid at its day's rate", async () => {
  const ledger = await hourly();
  await ledger.add('distributions', { distribution: '11', rate: '25', effective: '2026-01-14' });
  await ledger.add('time', [time('2026-01-13', '10'), time('2026-01-14', '2')]);
  await ledger.pay('BW', END);
  expect(await ledger.grosses()).toEqual(['250.00']);
});

// Sunday the 11th ends the week of the 5th only where weeks begin on Monday: (1,200 + 200) / 50 = 28.00.
test.each([
  ['Sunday', [], '100.00'],
  ['Monday', [{ parameter: '903', value: '1' }], '140.00'],
])('overtime goes by a workweek that begins on %s', async (_, parameters, premium) => {
  const ledger = await hourly();
  if (parameters.length > 0) await ledger.load('parameters', parameters);
  await ledger.add('time', [time('2026-01-05', '40', { rate: '30' }), time('2026-01-11', '10', { dos: 'OTP' })]);
  await ledger.pay('BW', END);
  expect((await ledger.pars())[0].earnings.find(({ dos }) => dos === 'OTP').gross).toBe(premium);
});

test('double time adds the whole regular rate', async () => {
  const ledger = await hourly();
  await ledger.add('time', [time('2026-01-05', '40'), time('2026-01-10', '4', { dos: 'OT2' })]);
  await ledger.pay('BW', END);
  expect(await ledger.grosses()).toEqual(['960.00']);
});

test('a week of 50 hours without overtime is a warning, though the other has 30', async () => {
  const ledger = await hourly();
  await ledger.add('time', [time('2026-01-05', '50'), time('2026-01-12', '30')]);
  expect(causesOf(await ledger.pay('BW', END))).toEqual([
    expect.stringContaining('the week of 2026-01-04 has 50.00 hours worked and 0.00 of overtime'),
  ]);
});
