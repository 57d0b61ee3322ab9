import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { CYCLES, SCHEDULES } from '../../values/calendar/pay-periods.js';
import { DecimalText, literals } from '../../values/codecs.js';
import {
  dosCode,
  employeeId,
  fau,
  gtnCode,
  lineNumber,
  SCHEDULE_MEANINGS,
  titleCode,
} from '../../values/fields/codes.js';
import { about, coded, date, decimal, type FileColumns, flag, key, text } from '../../values/fields/columns.js';
import { rateCode } from '../employee/line-columns.js';
import { LineReference } from '../pay/par.js';

const TRANSACTION_CODES = ['TX', 'TE', 'AP', 'LX', 'RX', 'FT', 'RA', 'LA', 'DS', 'RF'] as const;
export type TransactionCode = (typeof TRANSACTION_CODES)[number];

const transactionCode = coded<TransactionCode>({
  TX: 'time worked under time code Z; give hours, percent or amount',
  TE: 'an exception under time code R, usually leave taken; give hours, percent or amount',
  AP: 'additional pay; give hours, percent or amount',
  LX: 'late pay for an earlier period; give hours, percent or amount',
  RX: 'a reduction of pay; give hours, percent or amount, with or without a minus sign',
  FT: 'a flat amount of pay; give amount',
  RA: 'a rate difference, which can be negative; give rate with hours or percent, or give amount',
  LA: 'a leave adjustment in the direction of its DOS; give dos and hours, negative to reverse it',
  DS: 'a one-time deduction; give gtn and amount',
  RF: 'a refund of a deduction; give gtn and amount',
});

/** Signs are checked by code, so every number may have one here. */
export const TIME_COLUMNS = {
  employee_id: about("The employee's number", key(employeeId)),
  code: about('The kind of transaction', key(transactionCode)),
  period_end: about('The last day of the pay period that it belongs to', key(date)),
  worked_on: about(
    "The day of the work. It is then paid at that day's rate, and overtime is figured by workweek",
    date,
  ),
  cycle: about(
    "The compute that pays it; blank for the employee's own schedule",
    coded({ ...SCHEDULE_MEANINGS, XX: 'off cycle, withheld at the supplemental rates' }),
  ),
  dos: about("The kind of pay or leave, from the dos table; blank for the distribution's", dosCode),
  distribution: about('The distribution that supplies what is left blank; needed if several are in effect', lineNumber),
  hours: about(
    'Hours worked, taken or adjusted',
    decimal('hours', { places: 2, mostPlaces: 6, signed: true, most: '9999' }),
  ),
  percent: about(
    "A share of the period's working hours",
    decimal('a share of full time, 0.5000 or 50% for half', {
      places: 4,
      signed: true,
      most: '1',
      percentSign: 'fraction',
    }),
  ),
  rate: about(
    "Dollars, per what rate_code says; blank for the distribution's. On RA, the difference in rate",
    decimal('a rate with up to 4 decimals', { places: 2, mostPlaces: 4, signed: true }),
  ),
  rate_code: about("What rate is per; blank means H with hours, and otherwise the appointment's", rateCode),
  amount: about('Dollars to pay, deduct or refund', decimal('dollars and cents', { places: 2, signed: true })),
  title: about("The job title; blank for the appointment's", titleCode),
  fau: about("The account that is charged; blank for the distribution's", fau),
  gtn: about('The deduction of a DS or RF, from the gtn table', gtnCode),
  work_study: about('The plan that shares the cost, from the work-study table', text(10)),
  unrelated: about('Y on an LX, RX or RA that settles nothing that retro finds', flag),
} as const satisfies FileColumns;

/** One paid period's difference, and the lines that it corrects. */
const Correction = t.intersection([
  t.type({
    periodEnd: IsoDate,
    /** Appointment, DOS and FAU: the pay that is compared as one. */
    pool: t.string,
    amount: DecimalText,
    hours: DecimalText,
    percent: DecimalText,
    paid: DecimalText,
    due: DecimalText,
    lines: t.array(LineReference),
  }),
  /** `rate` is the one that the pool is paid at afterwards. */
  t.partial({ schedule: literals(SCHEDULES), rate: DecimalText }),
]);
export type Correction = t.TypeOf<typeof Correction>;

/** What a run of retro was asked for, which a later run keeps unless it is told otherwise. */
const RetroTerms = t.partial({
  /** The annual rate of interest, which runs to the planned check date. */
  percent: DecimalText,
  checkDate: IsoDate,
  /** The period end of interest. */
  payEnd: IsoDate,
  defaultFau: t.string,
  /** The default FAU also takes the RAs, and not only their interest. */
  movesPay: t.literal(true),
});
export type RetroTerms = t.TypeOf<typeof RetroTerms>;

/** With it, the transaction's amount, hours and percent are paid as they stand, signs included. */
const RetroLink = t.intersection([
  /** `causes` are the positions of the backdated changes. Interest corrects nothing. */
  t.type({ causes: t.array(t.number), corrects: t.array(Correction) }),
  t.partial({
    appointment: t.string,
    compressed: t.literal(true),
    interest: t.string,
    terms: RetroTerms,
    /** On interest: the RA keyed by hand that earned it. */
    award: t.number,
    /** What pay keyed by hand had settled of it, in words. */
    settled: t.string,
    /** While it waits: an earlier pay took some of it, and its figures are what is left. */
    partlyTaken: t.literal(true),
  }),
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
    workedOn: IsoDate,
    /** On the copy that a reissue enters: the position at which the office entered it. */
    firstEntered: t.number,
    unrelated: literals(['Y', 'N']),
    /** It pays out whatever the balance of its DOS is by the end of the pay. */
    wholeBalance: t.literal(true),
    retro: RetroLink,
    /** On a DS from suspense: when the debt first went uncollected. */
    since: IsoDate,
  }),
]);
export type Transaction = t.TypeOf<typeof Transaction>;

/** A transaction's number is the position of the event that entered it. */
export type Waiting = Transaction & { readonly transaction: number };

export const isDeductionCode = (code: TransactionCode): boolean => code === 'DS' || code === 'RF';

/** Pay that corrects a period by hand. It can settle a difference, and never makes one. */
export const isKeyedByHand = ({ code, retro }: { readonly code: string; readonly retro?: unknown }): boolean =>
  !retro && (code === 'LX' || code === 'RX' || code === 'RA');

export const TIME_EVENTS = {
  TimeFileReceived: t.type({ batch: t.string, file: t.string, transactions: t.number }),
  TransactionEntered: Transaction,
  TransactionWithdrawn: t.intersection([
    t.type({ transaction: t.number }),
    t.partial({ retro: t.literal(true), retroFrom: IsoDate }),
  ]),
};

/** A copy that a reissue entered is the same as its original. */
export const isSameTransaction = (a: Transaction, b: Transaction): boolean =>
  (['code', 'periodEnd', 'batch', 'dos', 'fau', 'title', 'gtn', 'amount', 'hours'] as const).every(
    (field) => a[field] === b[field],
  );
