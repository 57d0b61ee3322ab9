import { add, type Decimal, dec, divide, isZero, sum, ZERO } from '../../values/decimal.js';
import type { Par } from './par.js';

/** In proportion to the weights. Every part but the first that has a weight is rounded, and that one takes the rest. */
export function apportioned(amount: Decimal, weights: readonly Decimal[], places = 2): Decimal[] {
  const total = sum(weights, (weight) => weight);
  const first = isZero(total) ? 0 : weights.findIndex((weight) => !isZero(weight));
  const parts = weights.map((weight, index) =>
    index === first || isZero(total) ? ZERO : divide(amount.times(weight), total, places),
  );
  return parts.with(first, amount.minus(sum(parts, (part) => part)));
}

/** The employer's contributions on each line: retirement by covered gross, the rest by gross. */
export function benefitsByLine({ earnings, deductions }: Par): Decimal[] {
  let benefits = earnings.map((line) => (line.benefits === undefined ? ZERO : dec(line.benefits)));
  if (earnings.length === 0) return benefits;
  for (const { type, amount, working } of deductions) {
    if (type !== 'C') continue;
    const weights = earnings.map(({ gross, uncovered }) =>
      uncovered && working.rule === 'retirement-employer' ? ZERO : dec(gross),
    );
    const parts = apportioned(dec(amount), weights);
    benefits = benefits.map((sofar, index) => add(sofar, parts[index] ?? ZERO));
  }
  return benefits;
}
