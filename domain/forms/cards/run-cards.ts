import * as E from 'fp-ts/lib/Either.js';
import type { Tables } from '../../records/tables/tables.js';
import { MOST_COMPRESSION_LIMIT } from '../../rules/retro/interest-and-compression.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { CYCLES, type Cycle, type Schedule } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { fau } from '../../values/fields/codes.js';
import { type Card, digitsOf, monthFirstDate } from './card.js';

const threeDigits = digitsOf(3);
const realBatch = (text: string): string | undefined => (text === '000' ? undefined : threeDigits(text));

/** PPP641 (UPAY931). */
export function readAccrualCard(card: Card): Partial<Record<Schedule, string>> {
  const batch = (schedule: Schedule, from: number, message: string): string | undefined =>
    card.field(
      `${schedule} batch number`,
      from,
      from + 2,
      'a batch number from 001 to 999, or nothing',
      realBatch,
      message,
    );
  const batches = {
    MO: batch('MO', 13, '64104'),
    BW: batch('BW', 17, '64105'),
    MA: batch('MA', 21, '64106'),
    SM: batch('SM', 25, '64107'),
  };
  if (card.faults.length === 0 && !Object.values(batches).some(Boolean))
    card.faults.push({
      column: '13-27 (batch numbers)',
      message: '64103',
      cause: 'not valid',
      remedy: 'punch at least one batch number',
    });
  return batches;
}

export interface RetroCard {
  readonly process: string | undefined;
  readonly reportOnly: boolean;
  readonly batch: string | undefined;
  readonly limit: DecimalText | undefined;
  readonly payEnd: IsoDate | undefined;
  readonly defaultFau: string | undefined;
}

/** PPP946 (UPAY880). */
export function readRetroCard(card: Card, tables: Tables): RetroCard {
  const known = (text: string): string | undefined => tables('retro-processes').get(text.trim())?.process;
  const process = card.field('process id', 12, 19, 'an id from the retro-processes table', known);
  const action = card.field('action code', 24, 24, 'T, R or nothing', (text) =>
    text === 'T' || text === 'R' ? text : undefined,
  );
  const batch = card.field('batch no', 25, 27, 'three digits', threeDigits);
  const limit = card.field('comp limit', 28, 30, 'three digits, or nothing', threeDigits) as DecimalText | undefined;
  const payEnd = card.field('pay end date', 31, 36, 'a date as MMDDYY', monthFirstDate(6));
  const defaultFau = card.field('default FAU', 37, 65, fau.expects, (text) =>
    E.toUnion(E.mapLeft(() => undefined)(fau.read(text, { decimalMark: '.', dateOrder: undefined, thisYear: 0 }))),
  );
  if (!process) card.reject('process id', 'is blank', 'punch an id from the retro-processes table, such as ALL');
  if (action !== 'R' && (batch ?? '000') === '000')
    card.reject('batch no', 'action T writes a batch', 'punch its number');
  if (Number(limit) > MOST_COMPRESSION_LIMIT)
    card.reject('comp limit', 'too high', `punch at most ${MOST_COMPRESSION_LIMIT}`, '94618');
  if (Number(limit) > 0 && !payEnd)
    card.reject('pay end date', 'compressed transactions need it', 'punch a date as MMDDYY');
  return { process, reportOnly: action === 'R', batch, limit, payEnd, defaultFau };
}

/** PPP561 (UPAY894). */
export function readAgingCard(card: Card): { days: string; batch: string | undefined } {
  const days = card.field('age retained', 12, 14, 'the days as three digits', threeDigits);
  const batch = card.field('DS batch header number', 15, 17, 'a batch number, or 000 for none', threeDigits);
  if (!days) card.reject('age retained', 'is blank', 'punch the days as three digits');
  if (!batch) card.reject('DS batch header number', 'is blank', 'punch a batch number, or 000 for none');
  return { days: days ?? '', batch };
}

const MODES: Readonly<Record<string, 'insert' | 'delete' | 'both'>> = { I: 'insert', D: 'delete', B: 'both' };

export interface InquiryRequest {
  readonly mode?: 'insert' | 'delete' | 'both' | undefined;
  readonly periodEnd?: IsoDate | undefined;
  readonly through?: IsoDate | undefined;
  readonly cycle?: Cycle | undefined;
  readonly retain?: string | undefined;
}

/** PPP465 (UPAY753). */
export function readInquiryCard(card: Card): InquiryRequest {
  const [FIRST, CYCLE, LAST] = ['pay cycle end date', 'pay cycle', 'ending pay cycle end date'];
  const mode = card.field('mode indicator', 12, 12, 'I, D, B or nothing', (text) => MODES[text]) ?? 'insert';
  const periodEnd = card.field(FIRST, 13, 20, 'a date as MMDDYYYY', monthFirstDate(8));
  const cycle = card.field(CYCLE, 21, 22, `one of ${CYCLES.join(', ')}`, (text) =>
    /^B[12]$/.test(text) ? 'BW' : CYCLES.find((each) => each === text),
  );
  const through = card.field(LAST, 23, 30, 'a date as MMDDYYYY', monthFirstDate(8));
  const retain = card.field('number of months to retain', 31, 32, '01 to 12', (text) =>
    /^(0[1-9]|1[0-2])$/.test(text) ? text : undefined,
  );
  if (!periodEnd && (mode !== 'insert' || through))
    card.reject(FIRST, 'is blank', 'punch the date to delete, or the first of the range');
  if (mode !== 'insert' && !cycle && !through)
    card.reject(CYCLE, 'is blank', 'punch the cycle, or the end of a range in columns 23-30');
  if (periodEnd && through && through < periodEnd)
    card.reject(LAST, 'the range ends before it begins', 'swap the two dates');
  return { mode, periodEnd, through, cycle, retain };
}
