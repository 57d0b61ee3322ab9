import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { addWritten, dec, divide, fraction, money, r2, split, written } from '../../../domain/values/decimal.js';

const numerals = fc.stringMatching(/^-?[0-9]{1,12}(\.[0-9]{1,8})?$/);

test('reading and writing agree with big.js', () => {
  fc.assert(
    fc.property(numerals, numerals, (a, b) => {
      expect(written(dec(a), 8)).toBe(new Big(a).toFixed(8));
      expect(written(dec(a), 0)).toBe(new Big(a).toFixed());
      expect(written(dec(a).times(dec(b)).minus(dec(b)), 16)).toBe(new Big(a).times(b).minus(b).toFixed(16));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('adding stored figures and taking a percent agree with big.js, and change no decimal that was read', () => {
  const figures = fc.oneof(
    fc.stringMatching(/^[0-9]{1,12}\.[0-9]{2}$/),
    fc.stringMatching(/^[09]{1,4}\.[09]{2}$/),
    numerals,
  );
  fc.assert(
    fc.property(figures, figures, (a, b) => {
      const total = new Big(a).plus(b);
      expect(addWritten(a, b, 2)).toBe(total.round(2).eq(total) ? total.toFixed(2) : total.toFixed());
      expect(written(fraction(dec(a)), 10)).toBe(new Big(a).div(100).toFixed(10));
      expect(dec(a).eq(a)).toBe(true);
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test.each(['', '-', '.', '1.2.3', '1,000', 'ten', ' 1'])('%j is no decimal', (text) => {
  expect(() => dec(text)).toThrow();
});

test('a JavaScript number cannot enter the arithmetic', () => {
  expect(() => dec('1').plus(0.1)).toThrow();
});

test.each([
  ['0.005', '0.01'],
  ['-0.005', '-0.01'],
  ['2.675', '2.68'],
  ['-0.004', '0.00'],
])('%s rounds half away from zero to %s', (value, rounded) => {
  expect(money(r2(dec(value)))).toBe(rounded);
});

test('a quotient is rounded once', () => {
  expect(money(divide(dec('0.44999999999999999999999999'), dec('10'), 2))).toBe('0.04');
  expect(written(divide(dec('4769'), dec('80'), 4), 4)).toBe('59.6125');
});

test('13.50 splits 75/25 into 10.12 and 3.38', () => {
  expect(split(dec('13.50'), dec('0.25'), 2).map(money)).toEqual(['10.12', '3.38']);
});
