import * as t from 'io-ts';
import { IsoDate, yearMonthOf } from '../../values/calendar/dates.js';
import { DecimalText } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import type { Par } from './par.js';

/** The period end is there so that the PAR can be found without reading any other. */
const ofPar = { par: t.number, periodEnd: IsoDate };
/** A negative amount takes back an earlier one. */
const Settlement = t.type({ amount: DecimalText, date: IsoDate });

/** What becomes of the money after its PAR. A bank file issues payments without an event for each. */
export const PAYMENT_EVENTS = {
  /** A check is void, or a deposit has come back, and another payment takes its place. */
  PaymentReplaced: t.intersection([
    t.type({ ...ofPar, date: IsoDate, byCheck: t.boolean }),
    t.partial({ checkNumber: t.string }),
  ]),
  /** The bank has sent back what `file` held for the PAR: its deposit, or the reversal of it. */
  PaymentReturned: t.intersection([
    t.type({ ...ofPar, date: IsoDate, file: t.number }),
    t.partial({ code: t.string, trace: t.string }),
  ]),
  /** The employee has the money of a PAR that is cancelled, though no deposit shows it. */
  PaymentCashed: t.type({ ...ofPar, date: IsoDate }),
  /** `by` is the last day on which a bank file may take it. */
  ReversalOrdered: t.type({ ...ofPar, by: IsoDate }),
  /** The office has settled a correction with its vendors itself, so no bank file sends it. */
  VendorsSettled: t.type(ofPar),
  ReceivableRepaid: Settlement,
  ReceivableWrittenOff: Settlement,
  /** The most that each regular pay gives toward what is owed. Zero ends the plan. */
  RepaymentPlanSet: t.type({ amount: DecimalText }),
};
export type PaymentEventType = keyof typeof PAYMENT_EVENTS;
export const PAYMENT_EVENT_TYPES = Object.keys(PAYMENT_EVENTS) as PaymentEventType[];

export type PaymentStatus = 'unissued' | 'issued' | 'void' | 'returned' | 'reversed';
export type PaymentMethod = 'deposit' | 'check';

/** An issued bank file, as far as payments go. */
export interface BankFile {
  readonly id: number;
  /** It holds nothing that was recorded after this position. */
  readonly position: number;
  /** A check date, or a month. */
  readonly period: string;
  readonly day: IsoDate;
  /** The first edition sent each PAR's whole net, and nothing else. */
  readonly isFirstEdition: boolean;
}

/** The check or deposit that carries a PAR's net. */
export interface Payment {
  readonly par: number;
  readonly periodEnd: IsoDate;
  /** A `refund` gives back what was repaid of an overpayment that is then cancelled, or FICA that was not due. */
  readonly kind: 'pay' | 'replacement' | 'refund';
  /** It is not deposited, whatever account the employee has. */
  readonly byCheck: boolean;
  date: IsoDate;
  amount: Decimal;
  /** The part of the net that went toward what the employee owed. */
  setOff: Decimal;
  status: PaymentStatus;
  /** Known once it is issued. */
  method?: PaymentMethod | undefined;
  checkNumber?: string | undefined;
  file?: BankFile | undefined;
  /** After a return: what a replacement is to pay. */
  toReplace: Decimal;
  returnCode?: string | undefined;
  reversal?: { readonly by: IsoDate; file?: BankFile; date?: IsoDate; lapsedIn?: BankFile } | undefined;
}

const FLOWS = ['net', 'sent', 'back', 'payable', 'receivable', 'writtenOff'] as const;
/** Always, net = sent − back + payable − receivable − writtenOff. The last three are changes. */
export type Flows = Readonly<Record<(typeof FLOWS)[number], Decimal>>;

export interface Movement extends Flows {
  readonly kind:
    | 'pay'
    | 'cancellation'
    | 'overpayment'
    | 'adjustment'
    | 'void'
    | 'replacement'
    | 'return'
    | 'cashed'
    | 'reversal'
    | 'reversal returned'
    | 'repayment'
    | 'write-off';
  readonly par: number | undefined;
  readonly date: IsoDate;
  /** The month whose books it is in. */
  readonly month: string;
  readonly payment: Payment | undefined;
}

export type When = Pick<Movement, 'date' | 'month'>;
export const whenOn = (date: IsoDate): When => ({ date, month: yearMonthOf(date) });
export const whenOf = ({ checkDate, ucrs }: Par): When => ({ date: checkDate, month: ucrs.month });

/** A check date selects what is dated that day. A month has all that is in its books. */
export const isIn = ({ date, month }: When, period: string): boolean =>
  month === period || (date === period && period.startsWith(month));

/** Its check was written as it was recorded, so nothing waits for a bank file of its date. */
export const isWritten = (par: Par): boolean =>
  par.payType === 'hand-drawn' || (par.payType === 'rush' && par.checkNumber !== undefined);

/** It pays the employee, where other PARs take back or move pay. */
export const isPayable = ({ payType }: Par): boolean =>
  payType === 'current' || payType === 'rush' || payType === 'hand-drawn';
