import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { CYCLES, SCHEDULES } from '../../values/calendar/pay-periods.js';
import { DecimalText, EmployeeId, literals } from '../../values/codecs.js';
import { LEAVE_BALANCES } from '../tables/pay-tables.js';
import { Working } from './working.js';

export const MOST_EARNINGS_LINES = 500;

export const LineReference = t.type({ par: t.number, sequence: t.number });
export type LineReference = t.TypeOf<typeof LineReference>;

export const EarningsLine = t.intersection([
  t.type({
    sequence: t.number,
    code: t.string,
    dos: t.string,
    title: t.string,
    fau: t.string,
    rate: DecimalText,
    rateCode: literals(['A', 'H', 'B']),
    hours: DecimalText,
    percent: DecimalText,
    derivedPercent: DecimalText,
    gross: DecimalText,
    periodEnd: IsoDate,
    schedule: literals(SCHEDULES),
    working: Working,
  }),
  t.partial({
    appointment: t.string,
    distribution: t.string,
    transaction: t.number,
    rateAdjustment: t.literal(true),
    workStudy: t.string,
    workedOn: IsoDate,
    /** Its DOS does not count toward retirement gross. */
    uncovered: t.literal(true),
    /** It is taxed and not paid, so it is in every gross but the total. */
    imputed: t.literal(true),
    /** It is paid and not taxed. */
    untaxed: t.literal(true),
    /** Retro queued its transaction. */
    retro: t.literal(true),
    /** On a transfer: the benefits that move with it, and on its E1 line, the line that it draws on. */
    benefits: DecimalText,
    transferOf: LineReference,
  }),
]);
export type EarningsLine = t.TypeOf<typeof EarningsLine>;

/** What one order took of its GTN's amount, and how. */
export const OrderPart = t.intersection([
  t.type({ order: t.string, amount: DecimalText, inputs: t.record(t.string, t.union([t.string, t.undefined])) }),
  t.partial({ payee: t.string, arrears: DecimalText, declined: DecimalText }),
]);
export type OrderPart = t.TypeOf<typeof OrderPart>;

/** One GTN in one pay. Its amount may be zero, so that the PAR can say why nothing was taken. */
export const DeductionLine = t.intersection([
  t.type({ gtn: t.string, type: literals(['R', 'D', 'C']), amount: DecimalText, working: Working }),
  t.partial({
    /** What the declining balance falls by, and the change to each item of suspense. */
    declined: DecimalText,
    suspense: t.array(t.type({ since: IsoDate, amount: DecimalText })),
    orders: t.array(OrderPart),
    /** Anything that made the amount differ from its formula. */
    collection: t.record(t.string, t.union([t.string, t.undefined])),
  }),
]);
export type DeductionLine = t.TypeOf<typeof DeductionLine>;

/** `hours` is the change to the balance. */
export const LeavePosting = t.intersection([
  t.type({ balance: literals(LEAVE_BALANCES), hours: DecimalText, working: Working }),
  t.partial({ lost: DecimalText }),
]);
export type LeavePosting = t.TypeOf<typeof LeavePosting>;

export const PlanAmount = t.intersection([
  t.type({ plan: t.string, amount: DecimalText }),
  t.partial({ gtn: t.string }),
]);
export type PlanAmount = t.TypeOf<typeof PlanAmount>;

const Grosses = t.type({
  total: DecimalText,
  fwt: DecimalText,
  state: DecimalText,
  oasdi: DecimalText,
  medicare: DecimalText,
  retirement: DecimalText,
});

/** The last regular pay, the position that it was decided at, and the net that its cancellation brings back. */
const LastPay = t.intersection([
  t.type({ par: t.number, periodEnd: IsoDate, decidedAt: t.number }),
  t.partial({ netBefore: DecimalText }),
]);

const Measures = t.type({ amount: DecimalText, hours: DecimalText, percent: DecimalText });

/** What one pay took of a retro reduction that is taken in parts. */
const PartTaken = t.intersection([
  /** `corrects` is in the order of the transaction's own. */
  t.type({ transaction: t.number, corrects: t.array(Measures) }),
  t.partial({ rest: Measures }),
]);
export type PartTaken = t.TypeOf<typeof PartTaken>;

/** A Payroll Audit Record. It holds outcomes, so a replay needs no rule and no table. */
export const Par = t.intersection([
  t.type({
    controlNumber: t.number,
    payType: literals(['current', 'rush', 'hand-drawn', 'overpayment', 'cancellation', 'transfer', 'adjustment']),
    cycle: literals(CYCLES),
    periodEnd: IsoDate,
    checkDate: IsoDate,
    taxYear: t.string,
    planYear: t.string,
    /** The position of the log that the compute read. */
    decidedAt: t.number,
    homeDept: t.string,
    paySchedule: literals(SCHEDULES),
    net: DecimalText,
    grosses: Grosses,
    /** The inputs of the grosses. */
    grossInputs: t.record(t.string, t.union([t.string, t.undefined])),
    earnings: t.array(EarningsLine),
    deductions: t.array(DeductionLine),
    leave: t.array(LeavePosting),
    premiumBase: t.array(t.type({ periodEnd: IsoDate, gross: DecimalText, hours: DecimalText })),
    /** The waiting transactions that this pay used up. */
    transactions: t.array(t.number),
    ucrs: t.type({ month: t.string, serviceCredit: DecimalText, plans: t.array(PlanAmount) }),
  }),
  t.partial({
    /** The first day of the period, when there is automatic pay for it. */
    automaticFrom: IsoDate,
    checkNumber: t.string,
    /** A rush or hand-drawn check that stands for the period's compute. */
    inPlaceOfCompute: t.literal(true),
    /** On a cancellation: the control number reversed, and whether its period may be paid again. */
    cancels: t.number,
    reopens: t.literal(true),
    /** On a reissue and the cancellation before it: the position whose deductions and W-4 it keeps. */
    electionsAt: t.number,
    partsTaken: t.array(PartTaken),
    /** On an overpayment: the employee still has the money. Without it, the money has been repaid. */
    receivable: t.literal(true),
    /** It was made after its tax year: the income-tax `wages` that it leaves standing, and the `tax` not given back. */
    laterYear: t.type({ wages: DecimalText, tax: DecimalText }),
    /** On a FICA adjustment, and unchanged on its cancellation: what it changes on each check date. */
    ficaParts: t.array(t.type({ checkDate: IsoDate, changes: t.record(t.string, DecimalText) })),
    /** On a cancellation by undo, after which it is as if the pay had not been made: what the balances then held.
     * `zeros` names the totals, and the UCRS month, that stood at zero; any other that is zero again had not begun. */
    undoes: t.partial({ lastNet: DecimalText, lastPay: LastPay, paidThrough: IsoDate, zeros: t.array(t.string) }),
    /** Absent from pay that was made before the record had dates. */
    edition: t.number,
    /** It cancels pay without an edition, and so spreads its benefits as that did. */
    firstSpread: t.literal(true),
    /** When it unsettles the accounts of past periods: the first to look at again, and the causes. */
    retroFrom: IsoDate,
    retroCauses: t.array(t.number),
  }),
]);
export type Par = t.TypeOf<typeof Par>;

export const PAY_EDITION = 2;

export const paysPeriod = (par: Par): boolean => par.payType === 'current' || par.inPlaceOfCompute === true;

/** It keeps the check date of what it takes back, and counts from the day on which it is made. */
export const isCorrection = ({ payType }: Par): boolean =>
  payType === 'cancellation' || payType === 'overpayment' || payType === 'adjustment';

export const PAY_EVENTS = {
  EmployeePaid: Par,
  /** A cancellation that left its period closed is followed by a reissue after all. */
  PayReopened: t.intersection([
    t.type({ par: t.number, periodEnd: IsoDate }),
    t.partial({ electionsAt: t.number, retroFrom: IsoDate }),
  ]),
  ComputeCompleted: t.intersection([
    t.type({
      cycle: literals(CYCLES),
      periodEnd: IsoDate,
      checkDate: IsoDate,
      paid: t.number,
      notPaid: t.number,
      gross: DecimalText,
      net: DecimalText,
    }),
    /** `only` is those who were named, if the run was not for everyone. The period is not computed for the `held`. */
    t.partial({ only: t.array(EmployeeId), held: t.array(EmployeeId), edition: t.number }),
  ]),
};
