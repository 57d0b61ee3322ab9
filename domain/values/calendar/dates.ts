import { branded } from '../codecs.js';
import { earlier, later } from '../collections.js';

/** A calendar day, `YYYY-MM-DD`. It has no zone, and text order is date order. */
export type IsoDate = string & { readonly calendarDay: true };

const MS_PER_DAY = 86_400_000;

export const IsoDate = branded<IsoDate>('date', /^\d{4}-\d{2}-\d{2}$/);

export const yearOf = (date: IsoDate): number => Number(date.slice(0, 4));
export const monthOf = (date: IsoDate): number => Number(date.slice(5, 7));
export const dayOf = (date: IsoDate): number => Number(date.slice(8, 10));
export const yearMonthOf = (date: IsoDate): string => date.slice(0, 7);

const twoDigits = (number: number): string => (number < 10 ? `0${number}` : String(number));

const dayNumber = (date: IsoDate): number => Date.UTC(yearOf(date), monthOf(date) - 1, dayOf(date)) / MS_PER_DAY;

/** A month or day out of range carries over, so day 0 is the last day of the month before. */
export function dateOf(year: number, month: number, day: number): IsoDate {
  const date = new Date(Date.UTC(year, month - 1, day));
  return `${date.getUTCFullYear()}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}` as IsoDate;
}

export function existingDate(year: number, month: number, day: number): IsoDate | undefined {
  if (year < 1900 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return undefined;
  const date = dateOf(year, month, day);
  return dayOf(date) === day ? date : undefined;
}

export const addDays = (date: IsoDate, days: number): IsoDate =>
  dateOf(yearOf(date), monthOf(date), dayOf(date) + days);

export const daysBetween = (from: IsoDate, to: IsoDate): number => dayNumber(to) - dayNumber(from);

export const modulo = (value: number, base: number): number => ((value % base) + base) % base;

/** 0 is Sunday. */
export const dayOfWeek = (date: IsoDate): number => modulo(dayNumber(date) + 4, 7);

export const isWeekday = (date: IsoDate): boolean => dayOfWeek(date) % 6 !== 0;

/** Both ends count. */
export function weekdaysFrom(begin: IsoDate, end: IsoDate): number {
  const days = daysBetween(begin, end) + 1;
  if (days <= 0) return 0;
  const first = dayOfWeek(begin);
  let weekdays = Math.floor(days / 7) * 5;
  for (let day = 0; day < days % 7; day++) if (((first + day) % 7) % 6 !== 0) weekdays++;
  return weekdays;
}

/** Days from `begin` through `end`, or without end. */
export interface Span {
  readonly begin: IsoDate;
  readonly end?: IsoDate | undefined;
}

export const overlaps = (a: Span, b: Span): boolean =>
  (b.end === undefined || a.begin <= b.end) && (a.end === undefined || b.begin <= a.end);

export interface Month {
  /** `YYYY-MM`. */
  readonly name: string;
  readonly begin: IsoDate;
  readonly end: IsoDate;
}

/** The month that a date or a `YYYY-MM` is in, or one some months after it. */
export function monthAt(date: string, monthsLater = 0): Month {
  const [year, month] = [yearOf(date as IsoDate), monthOf(date as IsoDate) + monthsLater];
  const begin = dateOf(year, month, 1);
  return { name: yearMonthOf(begin), begin, end: dateOf(year, month + 1, 0) };
}

/** Before any date that a file can give. */
export const ALWAYS = dateOf(1900, 1, 1);

/** A span that has an end. It is empty when that comes before its beginning. */
export interface Days {
  readonly begin: IsoDate;
  readonly end: IsoDate;
}

export const oneDay = (date: IsoDate): Days => ({ begin: date, end: date });

export const within = (days: Days, span: Span): Days => ({
  begin: later(days.begin, span.begin),
  end: earlier(days.end, span.end),
});

export const weekdaysIn = ({ begin, end }: Days): number => weekdaysFrom(begin, end);

/** What is left of a span without some others, in order. */
export const without = (span: Span, others: readonly Span[]): Span[] =>
  others.reduce<Span[]>(
    (left, other) =>
      left.flatMap((each) =>
        overlaps(each, other)
          ? [
              ...(each.begin < other.begin ? [{ begin: each.begin, end: addDays(other.begin, -1) }] : []),
              ...(other.end && (each.end === undefined || each.end > other.end)
                ? [{ begin: addDays(other.end, 1), end: each.end }]
                : []),
            ]
          : each,
      ),
    [span],
  );

export const spanText = ({ begin, end }: Span): string => (end ? `${begin} to ${end}` : `from ${begin}`);

export const weekdaysAmong = (spans: readonly Days[]): number =>
  spans.reduce((count, days) => count + weekdaysIn(days), 0);
