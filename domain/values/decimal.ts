import Big from 'big.js';
import type { DecimalText } from './codecs.js';
import { memoized } from './collections.js';

export type Decimal = Big;

// A constructor of our own, so that strict mode neither affects nor depends on other users of big.js.
const Exact = Big();
Exact.strict = true;
Exact.RM = Big.roundHalfUp;

export const ZERO: Decimal = new Exact('0');

const CODE_OF = { minus: 45, point: 46, zero: 48 };

/** Reads plain decimals digit by digit, at several times the speed of the parser in big.js, which gets the rest. */
function parsed(text: DecimalText): Decimal {
  const start = text.charCodeAt(0) === CODE_OF.minus ? 1 : 0;
  const digits: number[] = [];
  let point = text.length;
  let first = -1;
  let zeros = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - CODE_OF.zero;
    if (digit > 0 && digit <= 9) {
      if (first < 0) first = at;
      else for (; zeros > 0; zeros--) digits.push(0);
      zeros = 0;
      digits.push(digit);
    } else if (digit === 0) zeros++;
    else if (text.charCodeAt(at) === CODE_OF.point && point === text.length) point = at;
    else return new Exact(text);
  }
  if (first < 0) return zeros > 0 ? ZERO : new Exact(text);
  const value = new Exact(ZERO);
  value.s = start === 0 ? 1 : -1;
  value.e = first < point ? point - first - 1 : point - first;
  value.c = digits;
  return value;
}

/** Most of the figures that a run reads are the same few rates and limits. Nothing ever changes a decimal. */
export const dec: (text: DecimalText) => Decimal = memoized(parsed, 500);

export const whole = (count: number): Decimal => dec(`${count}`);

export const ONE: Decimal = dec('1');
const HALF = dec('0.5');

export const decOrZero = (text: DecimalText | null | undefined): Decimal =>
  text === undefined || text === null ? ZERO : dec(text);

/** All rounding, that of `divide` included, is half away from zero. */
export const r2 = (value: Decimal): Decimal => value.round(2);
export const r6 = (value: Decimal): Decimal => value.round(6);

/** Divides straight to the places wanted, so that a quotient is rounded once. */
export function divide(dividend: Decimal, divisor: Decimal, places: number): Decimal {
  Exact.DP = places;
  return dividend.div(divisor);
}

export const half = (value: Decimal): Decimal => r2(value.times(HALF));

/** Moves the point, which is quicker than multiplying. */
export function fraction(percent: Decimal): Decimal {
  const share = new Exact(percent);
  if (!isZero(share)) share.e -= 2;
  return share;
}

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
export function written(value: Decimal, places: number): DecimalText {
  // As in `dec`, this is for speed: it is `toFixed` without the copying.
  const { c: digits, e: exponent } = value;
  const last = -Math.max(places, placesOf(value));
  const codes = isNegative(value) ? [CODE_OF.minus] : [];
  for (let power = Math.max(exponent, 0); power >= last; power--) {
    const index = exponent - power;
    if (power === -1) codes.push(CODE_OF.point);
    codes.push(CODE_OF.zero + (index >= 0 && index < digits.length ? (digits[index] as number) : 0));
  }
  return String.fromCharCode(...codes) as DecimalText;
}

export const money = (value: Decimal): DecimalText => written(value, 2);

const isInColumns = (text: string, places: number): boolean =>
  text.charCodeAt(0) !== CODE_OF.minus && text.charCodeAt(text.length - places - 1) === CODE_OF.point;

const digitAt = (text: string, at: number): number => (at < 0 ? 0 : text.charCodeAt(at) - CODE_OF.zero);

/** As on paper, from the right. */
function addColumns(a: string, b: string, places: number): DecimalText {
  const width = Math.max(a.length, b.length) + 1;
  const codes = new Array<number>(width);
  for (let column = 1, carry = 0; column <= width; column++) {
    if (column === places + 1) codes[width - column] = CODE_OF.point;
    else {
      const total = digitAt(a, a.length - column) + digitAt(b, b.length - column) + carry;
      carry = total > 9 ? 1 : 0;
      codes[width - column] = CODE_OF.zero + total - 10 * carry;
    }
  }
  let first = 0;
  while (codes[first] === CODE_OF.zero && codes[first + 1] !== CODE_OF.point) first++;
  return String.fromCharCode(...codes).slice(first) as DecimalText;
}

/** Adds two stored figures, the first of which may not exist yet. Each PAR does so to some twenty balances. */
export function addWritten(total: DecimalText | undefined, change: DecimalText, places: number): DecimalText {
  if (total === undefined) return change;
  return isInColumns(total, places) && isInColumns(change, places)
    ? addColumns(total, change, places)
    : written(parsed(total).plus(parsed(change)), places);
}

/** The opposite of a stored figure, with the same decimals. */
export const negated = (figure: DecimalText): DecimalText =>
  (figure.startsWith('-') ? figure.slice(1) : /[1-9]/.test(figure) ? `-${figure}` : figure) as DecimalText;
