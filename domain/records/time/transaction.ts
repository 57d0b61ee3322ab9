import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { CYCLES } from '../../values/calendar/pay-periods.js';
import { DecimalText, literals } from '../../values/codecs.js';
import { dosCode, employeeId, fau, gtnCode, lineNumber, titleCode } from '../../values/fields/codes.js';
import { date, decimal, key, oneOf, text } from '../../values/fields/columns.js';
import { rateCode } from '../employee/line-columns.js';
import { LineReference } from '../pay/par.js';

const TRANSACTION_CODES = ['TX', 'TE', 'AP', 'LX', 'RX', 'FT', 'RA', 'LA', 'DS', 'RF'] as const;
export type TransactionCode = (typeof TRANSACTION_CODES)[number];

/** Signs are checked by code, so every number may have one here. */
export const TIME_COLUMNS = {
  employee_id: key(employeeId),
  code: key(oneOf(TRANSACTION_CODES)),
  period_end: key(date),
  cycle: oneOf(CYCLES),
  dos: dosCode,
  distribution: lineNumber,
  hours: decimal('hours', { places: 2, mostPlaces: 6, signed: true, most: '9999' }),
  percent: decimal('a share of full time, 0.5000 or 50% for half', {
    places: 4,
    signed: true,
    most: '1',
    percentSign: 'fraction',
  }),
  rate: decimal('a rate with up to 4 decimals', { places: 2, mostPlaces: 4, signed: true }),
  rate_code: rateCode,
  amount: decimal('dollars and cents', { places: 2, signed: true }),
  title: titleCode,
  fau,
  gtn: gtnCode,
  work_study: text(10),
} as const;

/** One paid period's difference, and the lines that it corrects. */
const Correction = t.type({
  periodEnd: IsoDate,
  /** Appointment, DOS and FAU: the pay that is compared as one. */
  pool: t.string,
  amount: DecimalText,
  hours: DecimalText,
  percent: DecimalText,
  paid: DecimalText,
  due: DecimalText,
  lines: t.array(LineReference),
});
export type Correction = t.TypeOf<typeof Correction>;

/** With it, the transaction's amount, hours and percent are paid as they stand, signs included. */
const RetroLink = t.intersection([
  /** `causes` are the positions of the backdated changes. Interest corrects nothing. */
  t.type({ causes: t.array(t.number), corrects: t.array(Correction) }),
  t.partial({ appointment: t.string, compressed: t.literal(true), interest: t.string }),
]);

export const Transaction = t.intersection([
  t.type({ code: literals(TRANSACTION_CODES), periodEnd: IsoDate, cycle: literals(CYCLES), batch: t.string }),
  t.partial({
    dos: t.string,
    distribution: t.string,
    hours: DecimalText,
    percent: DecimalText,
    rate: DecimalText,
    rateCode: literals(['A', 'H', 'B']),
    amount: DecimalText,
    title: t.string,
    fau: t.string,
    gtn: t.string,
    workStudy: t.string,
    /** Its distribution was already out of effect when it was named, so no other takes its place. */
    pinned: t.literal(true),
    retro: RetroLink,
  }),
]);
export type Transaction = t.TypeOf<typeof Transaction>;

/** A transaction's number is the position of the event that entered it. */
export type Waiting = Transaction & { readonly transaction: number };

export const isDeductionCode = (code: TransactionCode): boolean => code === 'DS' || code === 'RF';

export const TIME_EVENTS = {
  TimeFileReceived: t.type({ batch: t.string, file: t.string, transactions: t.number }),
  TransactionEntered: Transaction,
  TransactionWithdrawn: t.intersection([t.type({ transaction: t.number }), t.partial({ retro: t.literal(true) })]),
};
