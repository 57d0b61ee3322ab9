import * as E from 'fp-ts/lib/Either.js';
import type { DecimalText } from '../codecs.js';
import { type Decimal, dec, divide, whole, ZERO } from '../decimal.js';
import { type Complaint, complain } from '../refusal.js';

/** A file's decimal mark: `unclear` when no cell shows it, `mixed` when cells show both. */
export type DecimalMark = '.' | ',' | 'unclear' | 'mixed';

export interface WrittenNumber {
  readonly value: Decimal;
  readonly percentSign: boolean;
}

const PLAIN = /^-?\d{1,15}(\.(\d{1,2}|\d{4,15}))?$/;
/** One mark before exactly three digits: `1,234` is a thousand to some and a little over one to others. */
const EITHER_WAY = /^[1-9]\d{0,2}[.,]\d{3}$/;
const WITH_POINT = /^(\d{1,15}|[1-9]\d{0,2}([, ']\d{3}){1,4})?(\.\d{0,20})?$/;
const WITH_COMMA = /^(\d{1,15}|[1-9]\d{0,2}([. ']\d{3}){1,4})?(,\d{0,20})?$/;
/** How the accounting format shows zero. A dash alone may as well mean that there is no value. */
const ACCOUNTING_ZERO = /^\$ *[-\u2013\u2014]$|^[-\u2013\u2014] *\$$/;
const DURATION = /^(-?)(\d{1,4}):([0-5]\d)(?::([0-5]\d))?$/;

function undress(text: string): { digits: string; negative: boolean; percentSign: boolean } {
  let digits = text
    .replace(/\u2212/g, '-')
    .replace(/\u2019/g, "'")
    .replace(/\$|\bUSD\b/, '')
    .trim();
  const percentSign = digits.endsWith('%');
  if (percentSign) digits = digits.slice(0, -1).trim();
  const signed = /^(?:\((.*)\)|-(.*)|(.*)-)$/.exec(digits);
  digits = signed ? (signed[1] ?? signed[2] ?? signed[3] ?? '') : digits.replace(/^\+/, '');
  return { digits: digits.trim(), negative: signed !== null, percentSign };
}

/** The decimal mark that a cell proves, if it proves one. */
export function markShownBy(text: string): '.' | ',' | undefined {
  if (PLAIN.test(text)) return text.includes('.') ? '.' : undefined;
  const { digits } = undress(text);
  if (EITHER_WAY.test(digits)) return undefined;
  const point = WITH_POINT.test(digits);
  return point === WITH_COMMA.test(digits) ? undefined : point ? '.' : ',';
}

/** Read with a decimal point, though some write a thousand so. */
export function mayBeThousands(text: string): boolean {
  if (PLAIN.test(text)) return false;
  const { digits } = undress(text);
  return EITHER_WAY.test(digits) && digits.includes('.');
}

/** `7:30` is 7.5 hours. Time is kept to the hundredth of an hour. */
export function readDuration(text: string): E.Either<Complaint, WrittenNumber> | undefined {
  const [, sign, hours, minutes, seconds = '0'] = DURATION.exec(text) ?? [];
  if (hours === undefined) return undefined;
  const value = divide(whole(3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)), whole(3600), 2);
  return E.right({ value: sign ? value.neg() : value, percentSign: false });
}

export function readNumber(text: string, fileMark: DecimalMark): E.Either<Complaint, WrittenNumber> {
  if (PLAIN.test(text)) return E.right({ value: dec(text as DecimalText), percentSign: false });
  if (ACCOUNTING_ZERO.test(text)) return E.right({ value: ZERO, percentSign: false });
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(text))
    return complain('a date or a time of day, not a number', 'format the cell as a number, or as [h]:mm for hours');
  const { digits, negative, percentSign } = undress(text);
  if (!/\d/.test(digits) || !(WITH_POINT.test(digits) || WITH_COMMA.test(digits)))
    return complain('not a number', 'write it in digits, such as 1234.50');
  const mark = EITHER_WAY.test(digits) ? fileMark : (markShownBy(text) ?? '.');
  if (fileMark === 'mixed' && mark !== '.')
    return complain(
      'some numbers here have a decimal point and others a decimal comma',
      'write all of them with a point',
    );
  if (mark === 'unclear')
    return complain(
      'the file does not show whether this mark sets off thousands or decimals',
      'leave out the thousands mark, or give a fourth decimal',
    );
  const [units = '', decimals = ''] = digits.split(mark);
  const value = dec(`${negative ? '-' : ''}0${units.replace(/\D/g, '')}.${decimals}0` as DecimalText);
  return E.right({ value, percentSign });
}
