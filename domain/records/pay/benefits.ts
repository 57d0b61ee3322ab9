import {
  add,
  type Decimal,
  dec,
  decOrZero,
  divide,
  isNegative,
  isPositive,
  isZero,
  sum,
  ZERO,
} from '../../values/decimal.js';
import type { Par } from './par.js';

const CENT = dec('0.01');

/** In proportion to the weights. Every part but the first that has a weight is rounded, and that one takes the rest. */
export function apportioned(amount: Decimal, weights: readonly Decimal[], places = 2): Decimal[] {
  const total = sum(weights, (weight) => weight);
  const first = isZero(total) ? 0 : weights.findIndex((weight) => !isZero(weight));
  const parts = weights.map((weight, index) =>
    index === first || isZero(total) ? ZERO : divide(amount.times(weight), total, places),
  );
  return parts.with(first, amount.minus(sum(parts, (part) => part)));
}

/** In proportion to the weights, and each within a cent of its exact share. The opposite amount gives the opposite parts. */
export function byLargestRemainder(amount: Decimal, weights: readonly Decimal[]): Decimal[] {
  const total = sum(weights, (weight) => weight);
  if (isZero(total) || weights.length === 1) return apportioned(amount, weights);
  if (isNegative(amount)) return byLargestRemainder(amount.neg(), weights).map((part) => part.neg());
  if (isNegative(total))
    return byLargestRemainder(
      amount,
      weights.map((weight) => weight.neg()),
    );
  const shares = weights.map((weight) => {
    const [exact, nearest] = [amount.times(weight), divide(amount.times(weight), total, 2)];
    const part = nearest.times(total).gt(exact) ? nearest.minus(CENT) : nearest;
    return { part, remainder: exact.minus(part.times(total)) };
  });
  let left = amount.minus(sum(shares, ({ part }) => part));
  for (const share of shares.toSorted((a, b) => b.remainder.cmp(a.remainder))) {
    if (!isPositive(left)) break;
    [share.part, left] = [share.part.plus(CENT), left.minus(CENT)];
  }
  return shares.map(({ part }) => part);
}

/** Each of the employer's contributions over the lines: retirement by covered gross, the rest by gross. */
export function contributionsByLine({
  earnings,
  deductions,
  edition,
  firstSpread,
}: Par): { gtn: string; parts: Decimal[] }[] {
  // General ledger files that have been issued rest on the first edition's spread.
  const spread = edition === undefined || firstSpread ? apportioned : byLargestRemainder;
  return deductions.flatMap(({ gtn, type, amount, working }) => {
    if (type !== 'C' || earnings.length === 0) return [];
    const weights = earnings.map(({ gross, uncovered }) =>
      uncovered && working.rule === 'retirement-employer' ? ZERO : dec(gross),
    );
    return { gtn, parts: spread(dec(amount), weights) };
  });
}

/** All the benefits of each line, with those that a transfer has moved. */
export function benefitsByLine(par: Par): Decimal[] {
  const contributions = contributionsByLine(par);
  return par.earnings.map((line, index) =>
    add(
      decOrZero(line.benefits),
      sum(contributions, ({ parts }) => parts[index] ?? ZERO),
    ),
  );
}
