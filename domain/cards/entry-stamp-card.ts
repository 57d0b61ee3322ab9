import * as E from 'fp-ts/lib/Either.js';
import { existingDate, type IsoDate } from '../calendar/dates.js';
import { type Instant, readInstant, sameTimeOn } from '../calendar/instants.js';
import type { Fault } from '../refusal.js';

export const ENTRY_STAMP_CARD = 'PPP744-SPEC';

/** Either one stamp for the whole change file, or each record's own. */
export type StampRule = { readonly forAll: Instant } | 'from each record';

const DATE = { column: '12-17 (system entry date override)', from: 11, to: 17 };
const TIME = { column: '18-23 (system entry time override)', from: 17, to: 23 };
/** No stamp is before 1970, so the two-digit years run from there. */
const FIRST_YEAR = 1970;

const pairs = (field: string): number[] | undefined =>
  /^\d{6}$/.test(field) ? field.match(/../g)?.map(Number) : undefined;

function dateIn(field: string): IsoDate | undefined {
  const [year, month = 0, day = 0] = pairs(field) ?? [];
  return year === undefined ? undefined : existingDate(FIRST_YEAR + ((year + 30) % 100), month, day);
}

function timeIn(field: string): string | undefined {
  const [hour, minute = 0, second = 0] = pairs(field) ?? [];
  return hour !== undefined && hour < 24 && minute < 60 && second < 60 ? field.match(/../g)?.join(':') : undefined;
}

/** What the card's two overrides ask for. `runAt` is the moment of the run. */
export function readEntryStampCard(card: string, runAt: Instant, zone: string): E.Either<Fault[], StampRule> {
  const [dateField, timeField] = [card.slice(DATE.from, DATE.to).trimEnd(), card.slice(TIME.from, TIME.to).trimEnd()];
  const [date, time] = [dateIn(dateField), timeIn(timeField)];
  const rest = card.slice(TIME.to, 72).trim();
  const faults: Fault[] = [];
  if (dateField && !date)
    faults.push({
      column: DATE.column,
      value: dateField,
      cause: 'not a date',
      remedy: 'punch YYMMDD, or leave it blank',
    });
  if (timeField && !time)
    faults.push({
      column: TIME.column,
      value: timeField,
      cause: 'not a time',
      remedy: 'punch HHMMSS, or leave it blank',
    });
  if (rest)
    faults.push({ column: '24-72', value: rest, cause: 'the card has no field here', remedy: 'leave it blank' });
  if (faults.length > 0) return E.left(faults);
  if (!date) return E.right(time ? 'from each record' : { forAll: runAt });
  if (!time) return E.right({ forAll: sameTimeOn(date, runAt, zone) });
  const stamp = readInstant(`${date}T${time}`, zone);
  if (E.isRight(stamp)) return E.right({ forAll: stamp.right });
  const { cause, remedy } = stamp.left;
  return E.left([
    { column: TIME.column, value: timeField, cause, remedy: `leave the card blank, use --entered-at and ${remedy}` },
  ]);
}
