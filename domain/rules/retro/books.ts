import type { Employee } from '../../records/employee/record.js';
import type { DataOf } from '../../records/log/events.js';
import type { PeriodPay } from '../../records/pay/balances.js';
import type { Par } from '../../records/pay/par.js';
import type { Waiting } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import type { Pricing } from '../earnings/payee.js';

/** A PAR that still stands, with the transactions that it paid as they were entered. */
export interface PastPay {
  readonly par: Par;
  readonly transactions: readonly Waiting[];
}

export interface ComputedPeriod extends Pick<PayPeriod, 'schedule' | 'end'> {
  /** Its compute ran before the employee was on record. */
  readonly beforeEntry: boolean;
}

/** What the ledger knows of one employee's pay from a day on. */
export interface Books extends Pricing {
  readonly from: IsoDate;
  /** In the order paid. */
  readonly pays: readonly PastPay[];
  readonly waiting: readonly Waiting[];
  readonly computed: readonly ComputedPeriod[];
  readonly periodPay: (periodEnd: IsoDate) => PeriodPay;
  /** Keyed pay that the office has said settles nothing, under `PAR 3` or `transaction 1412`. */
  readonly unrelated: ReadonlyMap<string, boolean>;
  /** Turnaround corrections, oldest first. */
  readonly rates: readonly DataOf<'RetroRateCorrected'>[];
  /** The office has asked for the periods from before the employee was entered. */
  readonly requested: boolean;
  readonly recordAt: (position: number) => Employee | undefined;
}
