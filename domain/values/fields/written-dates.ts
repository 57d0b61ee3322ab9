import * as E from 'fp-ts/lib/Either.js';
import { addDays, dateOf, existingDate, type IsoDate } from '../calendar/dates.js';
import { type Complaint, complain } from '../refusal.js';

/** Under `mixed` the file is refused, and each date is read as it would be alone, so that it makes no further faults. */
export type DateOrder = 'month first' | 'day first' | 'mixed';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const MIDNIGHT = /[T ](?:0?0:00(?::00(?:\.0+)?)?Z?|12:00(?::00)? ?AM)$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d{1,2})\2(\d{1,2})$/;
const COMPACT = /^(\d{4})()(\d{2})(\d{2})$/;
const YEAR_LAST = /^(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})$/;
const DAY_THEN_NAME = /^(?<day>\d{1,2})[- ](?<month>[a-z]{3,9})\.?,?[- ](?<year>\d{4}|\d{2})$/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})\.? (?<day>\d{1,2}),? (?<year>\d{4})$/i;
const EXCEL_SERIAL = /^\d{5}$/;
const EXCEL_DAY_ZERO = dateOf(1899, 12, 30);

export const isDayNumber = (text: string): boolean => EXCEL_SERIAL.test(text);

/** The order that a cell proves, if it proves one. One that is no date either way proves nothing. */
export function orderShownBy(text: string): 'month first' | 'day first' | undefined {
  const [, first, , second] = YEAR_LAST.exec(text.replace(MIDNIGHT, '')) ?? [];
  if (Number(first) > 12 === Number(second) > 12) return undefined;
  const order = Number(first) > 12 ? 'day first' : 'month first';
  return findDate(text.replace(MIDNIGHT, ''), order, 2099) && order;
}

/** For a cell that is another date in the other order: how it is read when nothing shows the order. */
export function orderAssumedFor(text: string): 'month first' | 'day first' | undefined {
  const [, first, mark, second] = YEAR_LAST.exec(text.replace(MIDNIGHT, '')) ?? [];
  if (!(Number(first) <= 12 && Number(second) <= 12) || Number(first) === Number(second)) return undefined;
  return mark === '.' ? 'day first' : 'month first';
}

/** A two-digit year is the latest one that is not after `latestYear`. */
export function fullYear(digits: string, latestYear: number): number {
  if (digits.length > 2) return Number(digits);
  return latestYear - ((latestYear - Number(digits)) % 100);
}

function findDate(text: string, order: DateOrder | undefined, latestYear: number): IsoDate | undefined {
  const iso = YEAR_FIRST.exec(text) ?? COMPACT.exec(text);
  if (iso) return existingDate(Number(iso[1]), Number(iso[3]), Number(iso[4]));
  if (isDayNumber(text)) return addDays(EXCEL_DAY_ZERO, Number(text));
  const [, first, mark, second, year] = YEAR_LAST.exec(text) ?? [];
  if (year !== undefined) {
    const dayFirst = order === undefined ? mark === '.' : order === 'day first';
    const [month, day] = dayFirst ? [second, first] : [first, second];
    return existingDate(fullYear(year, latestYear), Number(month), Number(day));
  }
  const named = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
  if (!named?.month || !named.year) return undefined;
  const start = named.month.toLowerCase();
  const month = MONTHS.findIndex((name) => name.startsWith(start)) + 1;
  return existingDate(fullYear(named.year, latestYear), month, Number(named.day));
}

export function readDate(
  written: string,
  order: DateOrder | undefined,
  latestYear: number,
): E.Either<Complaint, IsoDate> {
  const text = written.replace(MIDNIGHT, '');
  const date = findDate(text, order === 'mixed' ? orderShownBy(text) : order, latestYear);
  if (date) return E.right(date);
  return complain(
    orderShownBy(text) ? `not a date when read ${order}` : 'not a date that exists',
    'write it as YYYY-MM-DD',
  );
}

const CLOCK = /^(.+?),? (\d{1,2}):(\d{2}(?::\d{2})?) ?([AP]M)?$/i;

/** The date in a cell that may go on to a time of day. */
export const datePartOf = (written: string): string => CLOCK.exec(written)?.[1] ?? written;

/** A stamp as a spreadsheet shows it, such as `3/24/2015 2:30 PM`, in ISO 8601. What is ISO already is left alone. */
export function asIsoTime(
  written: string,
  order: DateOrder | undefined,
  latestYear: number,
): E.Either<Complaint, string> {
  const [, day = written, hour, rest, half] = CLOCK.exec(written) ?? [];
  if (hour === undefined && /^\d{4}-/.test(written)) return E.right(written);
  if (half !== undefined && Number(hour) > 12) return complain('not a time that exists', 'leave out AM or PM');
  const hours = half === undefined ? Number(hour) : (Number(hour) % 12) + (/p/i.test(half) ? 12 : 0);
  const time = hour === undefined ? '' : `T${String(hours).padStart(2, '0')}:${rest}`;
  return E.map((date: IsoDate) => `${date}${time}`)(readDate(day, order, latestYear));
}
