import { type Decimal, divide, fraction, whole, written } from '../../../../domain/values/decimal.js';

/** Whether an amount differs from a positive one, either way, by more than a percent of that. */
export const isOver = (from: Decimal, to: Decimal, percent: Decimal): boolean =>
  to
    .minus(from)
    .abs()
    .gt(from.times(fraction(percent)));

export const percentChange = (from: Decimal, to: Decimal): string =>
  `${to.gt(from) ? 'up' : 'down'} ${written(divide(to.minus(from).abs().times(whole(100)), from, 1), 1)}%`;
