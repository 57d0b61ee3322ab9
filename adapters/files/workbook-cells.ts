import type { CellObject } from '@e965/xlsx';
import type { DecimalText } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { dec } from '../../domain/values/decimal.js';
import { NOT_CALCULATED } from '../../domain/values/fields/cell-errors.js';

/** What a workbook says of all its cells. */
export interface BookTraits {
  readonly from1904: boolean;
  /** The program that wrote it does not calculate, and stores 0 for a formula. */
  readonly uncalculated: boolean;
  /** An ods cell may have its format from its column, so the text that it shows is the guide. */
  readonly byShownText: boolean;
}

const ERRORS: Readonly<Record<number, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
};
const SECONDS_PER_DAY = 86_400;
const DAYS_TO_1970 = 25_569;
const DAYS_TO_1904 = 1462;
const LAST_DAY = 2_958_465;

interface Format {
  readonly percent: boolean;
  /** A whole number is padded with zeros to this many digits. */
  readonly digits: number;
  readonly date: boolean;
  /** A date whose parts stand apart, unlike `yyyymmdd`. */
  readonly spaced: boolean;
  /** Hours and minutes alone: on a 24-hour dial, or counting on past it. */
  readonly hours?: 'dial' | 'elapsed';
}

const formatOf = memoized((code: string): Format => {
  // What is quoted or escaped is only printed: 0"%" shows 5 as 5%.
  const bare = code.replace(/"[^"]*"|[\\_*]./g, ' ').toLowerCase();
  const parts = (
    bare
      .replace(/\[([hms]+)\]|\[[^\]]*\]/g, ' $1 ')
      .split(';')
      .find((part) => /[a-z]/.test(part)) ?? ''
  )
    .replace(/s[.,]0+/, 's')
    .match(/[a-z0#?%]+/g);
  const all = (pattern: RegExp): boolean => parts?.every((part) => pattern.test(part)) ?? false;
  const isHours = all(/^(hh?|mm?|ss?)$/) && parts?.[0]?.startsWith('h');
  return {
    percent: bare.includes('%'),
    digits: /^(0{2,32})(;|$)/.exec(bare.replace(/[- ]/g, ''))?.[1]?.length ?? 0,
    date: all(/^([ymdhs]+|e+|a+|am|pm|p)$/),
    spaced: all(/^(yy?|yyyy|m+|d+|hh?|ss?|e+|a+|am|pm|p)$/),
    hours: isHours ? (bare.includes('[h') ? 'elapsed' : 'dial') : undefined,
  };
}, 10_000);

/** Excel shows 15 digits; the rest of what it stores is the noise of binary fractions. */
function numberText(stored: string): string {
  const value = dec(stored as DecimalText).prec(15);
  // A longer number, such as an account's, has lost its last digits. In this form no column takes it.
  if (value.e >= 15) return value.toExponential().toUpperCase();
  const text = value.toFixed();
  // A fourth decimal keeps 1.234 from ever being read as a thousand.
  return /\.\d{3}$/.test(text) ? `${text}0` : text;
}

/** A cell that shows 5% holds 0.05, and one that shows an account's leading zeros holds none. */
function asShown(value: number, { percent, digits }: Pick<Format, 'percent' | 'digits'>): string {
  const text = numberText(String(value));
  if (!percent) return /^\d+$/.test(text) ? text.padStart(digits, '0') : text;
  const hundredfold = dec(text as DecimalText).times('100');
  return `${numberText(hundredfold.toFixed())}%`;
}

/** A workbook's times have no zone, and are stored to less than the second. */
function dateText(days: number, from1904: boolean): string {
  if (Math.abs(days) > LAST_DAY) return '########';
  const seconds = Math.round((days + (from1904 ? DAYS_TO_1904 : 0) - DAYS_TO_1970) * SECONDS_PER_DAY);
  return new Date(seconds * 1000).toISOString().slice(0, 19).replace('T00:00:00', '');
}

function durationText(days: number): string {
  const seconds = Math.round(Math.abs(days) * SECONDS_PER_DAY);
  const parts = [Math.floor(seconds / 60) % 60, ...(seconds % 60 > 0 ? [seconds % 60] : [])];
  return `${days < 0 ? '-' : ''}${Math.floor(seconds / 3600)}:${parts.map((part) => String(part).padStart(2, '0')).join(':')}`;
}

/** Arithmetic never gives empty text, so that is a writer's stand-in for a result. */
const isArithmetic = (formula: string): boolean =>
  /^(SUM|ROUND)\(|^[\d.]+$/.test(formula) || (/[-+*/]/.test(formula.slice(1)) && !/["'&]|\w\(/.test(formula));

function lacksResult({ t, v, f, F }: CellObject, book: BookTraits): boolean {
  if (f === undefined && F === undefined) return false;
  if (t === 'z' && !book.byShownText) return true;
  return (v ?? '') === '' ? t !== 'e' && isArithmetic(f ?? '') : v === 0 && t === 'n' && book.uncalculated;
}

function numberCellText(value: number, { z, w = '' }: CellObject, book: BookTraits): string {
  const format = formatOf(String(z ?? ''));
  if (book.byShownText) {
    if (/^(TRUE|FALSE)$/.test(w)) return w.toLowerCase();
    if (/^-?\d+:\d\d(:\d\d)?$/.test(w) && Math.floor(Math.abs(value) * 24 + 1e-6) === Math.abs(Number.parseInt(w, 10)))
      return durationText(value);
    if (format.date) return dateText(value, book.from1904);
    // Under 0"%" the number shown is the value itself.
    const shown = Math.abs(Number.parseFloat(w.replace(/[^\d.,]/g, '').replace(',', '.')));
    const percent = w.includes('%')
      ? Math.abs(shown - 100 * Math.abs(value)) <= Math.abs(shown - Math.abs(value)) || format.percent
      : w === '' && format.percent;
    return asShown(value, { percent, digits: /^0[\d -]+$/.test(w) ? w.replace(/\D/g, '').length : 0 });
  }
  // On a dial, 8 shows as 0:00 and 40 hours as 16:00; as a date, no column of hours takes either.
  if (format.hours === 'elapsed' || (format.hours === 'dial' && value >= 0 && value < 1)) return durationText(value);
  return format.date ? dateText(value, book.from1904) : asShown(value, format);
}

/** What is in the cell. Only a cell with nothing in it, or a formula that gives empty text, is blank. */
export function cellText(cell: CellObject, book: BookTraits): string {
  const { t, v } = cell;
  if (lacksResult(cell, book)) return NOT_CALCULATED;
  if (t === 'e' || (t === 'n' && !Number.isFinite(v))) return ERRORS[v as number] ?? '#ERROR!';
  return t === 'n' ? numberCellText(v as number, cell, book) : t === 'z' ? '' : String(v ?? '').trim();
}

/** The cell as release 0.1 read it, rightly or not. Stored idempotency keys were made from this, so it never changes. */
export function keyText({ t, v, z }: CellObject, from1904: boolean): string {
  if (t === 'e' || t === 'z' || (t === 'n' && !Number.isFinite(v))) return '';
  if (t !== 'n') return String(v ?? '').trim();
  const format = formatOf(String(z ?? ''));
  return format.spaced ? dateText(v as number, from1904) : asShown(v as number, format);
}
