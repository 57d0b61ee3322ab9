import * as E from 'fp-ts/lib/Either.js';
import { existingDate, type IsoDate } from '../../values/calendar/dates.js';
import { type Instant, readInstant, sameTimeOn } from '../../values/calendar/instants.js';
import { type Card, digitsOf, fullYear } from './card.js';

/** Either one stamp for the whole change file, or each record's own. */
export type StampRule = { readonly forAll: Instant } | 'from each record';

const TIME = 'system entry time override';

const yearFirstDate = (text: string): IsoDate | undefined =>
  digitsOf(6)(text) === undefined
    ? undefined
    : existingDate(fullYear(text.slice(0, 2)), Number(text.slice(2, 4)), Number(text.slice(4)));

const timeOfDay = (text: string): string | undefined =>
  /^([01]\d|2[0-3])([0-5]\d)([0-5]\d)$/.exec(text)?.slice(1).join(':');

/** What PPP744's two overrides ask for. `runAt` is the moment of the run. */
export function readEntryStampCard(card: Card, runAt: Instant, zone: string): StampRule {
  const date = card.field('system entry date override', 12, 17, 'a date as YYMMDD, or nothing', yearFirstDate);
  const time = card.field(TIME, 18, 23, 'a time as HHMMSS, or nothing', timeOfDay);
  if (!date) return time ? 'from each record' : { forAll: runAt };
  if (!time) return { forAll: sameTimeOn(date, runAt, zone) };
  const stamp = readInstant(`${date}T${time}`, zone);
  if (E.isLeft(stamp))
    card.reject(TIME, stamp.left.cause, `leave the card blank, use --entered-at and ${stamp.left.remedy}`);
  return { forAll: E.isRight(stamp) ? stamp.right : runAt };
}
