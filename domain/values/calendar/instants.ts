import * as E from 'fp-ts/lib/Either.js';
import { Temporal } from 'temporal-polyfill';
import { later, memoized } from '../collections.js';
import { type Complaint, complain } from '../refusal.js';
import type { IsoDate } from './dates.js';

/** A moment in UTC to the microsecond, `YYYY-MM-DDTHH:MM:SS.ffffffZ`. Text order is time order. */
export type Instant = string & { readonly moment: true };

/** The stamp of the shipped control tables, and the earliest there can be. */
export const EPOCH = '1970-01-01T00:00:00.000000Z' as Instant;

const ISO_8601 = /^(\d{4}-\d{2}-\d{2})(?:[T ](\d{2}:\d{2}(?::\d{2}(?:[.,]\d{1,9})?)?) ?(Z|[+-]\d{2}(?::?\d{2})?)?)?$/i;

const fromTemporal = (instant: Temporal.Instant): Instant => instant.toString({ fractionalSecondDigits: 6 }) as Instant;

const inZone = (instant: Instant, zone: string): Temporal.ZonedDateTime =>
  Temporal.Instant.from(instant).toZonedDateTimeISO(zone);

export const instantAt = (epochMilliseconds: number): Instant =>
  `${new Date(epochMilliseconds).toISOString().slice(0, -1)}000Z` as Instant;

/** Each commit gets a time of its own, so that a known-at time can never come to mean a later commit. */
export function nextRecordedAt(wallClock: Instant, last: Instant | undefined): Instant {
  if (last === undefined || wallClock > last) return wallClock;
  const [millisecond, micros] = [last.slice(0, -4), Number(last.slice(-4, -1)) + 1];
  return micros === 1000
    ? instantAt(Date.parse(`${millisecond}Z`) + 1)
    : (`${millisecond}${String(micros).padStart(3, '0')}Z` as Instant);
}

/** Time-zone arithmetic costs more than reading an employee, and a service is asked about the same times again and again. */
const byZone = <V>(compute: (text: string, zone: string) => V): ((zone: string) => (text: string) => V) =>
  memoized((zone: string) => memoized((text: string) => compute(text, zone), 1000));

const dateOfSecond = byZone(
  (second, zone) =>
    inZone(`${second}Z` as Instant, zone)
      .toPlainDate()
      .toString() as IsoDate,
);

export const localDate = (instant: Instant, zone: string): IsoDate => dateOfSecond(zone)(instant.slice(0, 19));

/** Only around New Year does the zone matter, and loading the zones is a tenth of a short command's time. */
export const localYear = (instant: Instant, zone: string): string =>
  (['12-31', '01-01'].includes(instant.slice(5, 10)) ? localDate(instant, zone) : instant).slice(0, 4);

/** For people: to the second, in the ledger's zone, and still valid as an `--as-of`. */
export const localTime = (instant: Instant, zone: string): string =>
  inZone(instant, zone).toString({ timeZoneName: 'never', smallestUnit: 'second' });

/** The same time of day as `instant`, on another date. */
export const sameTimeOn = (date: IsoDate, instant: Instant, zone: string): Instant =>
  fromTemporal(
    Temporal.PlainDate.from(date)
      .toZonedDateTime({ timeZone: zone, plainTime: inZone(instant, zone).toPlainTime() })
      .toInstant(),
  );

export function readZone(zone: string): E.Either<Complaint, string> {
  try {
    return E.right(inZone(EPOCH, zone).timeZoneId);
  } catch {
    return complain('there is no such time zone', 'give an IANA name such as America/Los_Angeles');
  }
}

function readLocalTime(local: Temporal.PlainDateTime, zone: string): E.Either<Complaint, Instant> {
  const first = local.toZonedDateTime(zone, { disambiguation: 'earlier' });
  const second = local.toZonedDateTime(zone, { disambiguation: 'later' });
  if (first.equals(second)) return E.right(fromTemporal(first.toInstant()));
  return complain(
    `daylight saving ${first.toPlainDateTime().equals(local) ? 'repeats' : 'skips'} that time in ${zone}`,
    `add an offset: ${local.toString()}${first.offset} or ${local.toString()}${second.offset}`,
  );
}

const [FIRST, LAST] = ['1900-01-01T00:00:00.000000Z' as Instant, '9999-12-31T23:59:59.999999Z' as Instant];

/** Dates sort and count only between these, and no entry lies outside them. Past 9999 the text grows a sign. */
const withinCalendar = (instant: Instant): Instant => (instant.startsWith('+') ? LAST : later(instant, FIRST));

function parseInstant(text: string, zone: string): E.Either<Complaint, Instant> {
  const unreadable = complain(
    'not a date or time that exists',
    'write ISO 8601, such as 2026-03-01, 2026-03-01T09:30 or 2026-03-01T09:30:00-08:00',
  );
  const [, date, time, offset] = ISO_8601.exec(text.trim()) ?? [];
  if (date === undefined) return unreadable;
  try {
    let read: E.Either<Complaint, Instant>;
    if (time === undefined) {
      const nextDay = Temporal.PlainDate.from(date).add({ days: 1 }).toZonedDateTime(zone);
      read = E.right(fromTemporal(nextDay.toInstant().subtract({ microseconds: 1 })));
    } else if (offset === undefined) read = readLocalTime(Temporal.PlainDateTime.from(`${date}T${time}`), zone);
    else read = E.right(fromTemporal(Temporal.Instant.from(`${date}T${time}${offset}`)));
    return E.map(withinCalendar)(read);
  } catch {
    return unreadable;
  }
}

const parsedIn = byZone(parseInstant);

/** Without an offset the time is in `zone`; a bare date is the end of that day there. */
export const readInstant = (text: string, zone: string): E.Either<Complaint, Instant> => parsedIn(zone)(text);
