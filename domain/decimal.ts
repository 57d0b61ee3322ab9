import Big from 'big.js';

export type Decimal = Big;

// A constructor of our own, so that strict mode neither affects nor depends on other users of big.js.
const Exact = Big();
Exact.strict = true;
Exact.RM = Big.roundHalfUp;

export const dec = (text: string): Decimal => new Exact(text);
export const whole = (count: number): Decimal => new Exact(String(count));

export const ZERO: Decimal = dec('0');
export const ONE: Decimal = dec('1');
const HALF = dec('0.5');
const HUNDREDTH = dec('0.01');

export const decOrZero = (text: string | undefined): Decimal => (text === undefined ? ZERO : dec(text));

/** r2, r4 and r6 round half away from zero. */
export const r2 = (value: Decimal): Decimal => value.round(2);
export const r4 = (value: Decimal): Decimal => value.round(4);
export const r6 = (value: Decimal): Decimal => value.round(6);

/** Divides straight to the places wanted, so that a quotient is rounded once. */
export function divide(dividend: Decimal, divisor: Decimal, places: number): Decimal {
  Exact.DP = places;
  return dividend.div(divisor);
}

export const half = (value: Decimal): Decimal => r2(value.times(HALF));
export const fraction = (percent: Decimal): Decimal => percent.times(HUNDREDTH);

export const isZero = (value: Decimal): boolean => value.c[0] === 0;
export const isNegative = (value: Decimal): boolean => value.s < 0 && !isZero(value);
export const isPositive = (value: Decimal): boolean => value.s > 0 && !isZero(value);
export const least = (a: Decimal, b: Decimal): Decimal => (a.lte(b) ? a : b);
export const atLeastZero = (value: Decimal): Decimal => (value.s < 0 ? ZERO : value);

export const add = (a: Decimal, b: Decimal): Decimal => (isZero(b) ? a : isZero(a) ? b : a.plus(b));
export const subtract = (a: Decimal, b: Decimal): Decimal => (isZero(b) ? a : a.minus(b));

export function sum<T>(items: Iterable<T>, amountOf: (item: T) => Decimal): Decimal {
  let total = ZERO;
  for (const item of items) total = add(total, amountOf(item));
  return total;
}

/** Two parts that sum to the whole: the last is rounded and the first takes the rest. */
export function split(amount: Decimal, lastShare: Decimal, places: number): [Decimal, Decimal] {
  const last = amount.times(lastShare).round(places);
  return [amount.minus(last), last];
}

export const placesOf = (value: Decimal): number => Math.max(0, value.c.length - value.e - 1);

/** Plain notation with at least `places` decimals. It never rounds: rounding is a payroll rule, not a format. */
export const written = (value: Decimal, places: number): string => value.toFixed(Math.max(places, placesOf(value)));
export const money = (value: Decimal): string => written(value, 2);

/** Adds two stored figures, the first of which may not exist yet. */
export const addWritten = (total: string | undefined, change: string, places: number): string =>
  total === undefined ? change : written(dec(total).plus(change), places);
