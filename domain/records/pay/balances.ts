import type { IsoDate } from '../../values/calendar/dates.js';
import type { Schedule } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { memoized } from '../../values/collections.js';
import { LEAVE_BALANCES, type LeaveBalance } from '../tables/pay-tables.js';

export const GROSS_NAMES = ['total', 'fwt', 'state', 'oasdi', 'medicare', 'retirement'] as const;
export type GrossName = (typeof GROSS_NAMES)[number];

export const GROSS_MEANINGS: Readonly<Record<GrossName, string>> = {
  total: 'all pay',
  fwt: 'pay subject to federal withholding',
  state: 'pay subject to California withholding',
  oasdi: 'pay subject to Social Security tax',
  medicare: 'pay subject to Medicare tax',
  retirement: 'pay that counts for retirement',
};

export type GtnBalance = `gtn:${string}`;
type OrderBalance = `order:${string}`;
type PlanYearBalance = `planYear:${string}`;
export type YearlyName = GrossName | 'supplemental' | GtnBalance;
export type CarriedName = LeaveBalance | PlanYearBalance;

export type Amounts<Name extends string> = { readonly [K in Name]?: DecimalText };

/** Running totals by name. Each includes its opening amount, which is also kept so that it can be corrected. */
export interface Totals<Name extends string> {
  readonly totals: Amounts<Name>;
  readonly openings: Amounts<Name>;
}

/** One tax year: the grosses, supplemental pay, and each GTN under `gtnBalance`. */
export type YearToDate = Totals<YearlyName>;

export interface SuspenseItem {
  readonly gtn: string;
  readonly since: IsoDate;
  readonly amount: DecimalText;
}

export interface PaidDays {
  readonly schedule: Schedule;
  readonly begin: IsoDate;
  readonly end: IsoDate;
}

/** What carries from one pay to the next. `totals` has leave hours and, under `planYearBalance`, retirement gross. */
export interface Balances extends Totals<CarriedName> {
  /** What is left to collect, under `gtnBalance` or `orderBalance`. */
  readonly declining: Amounts<GtnBalance | OrderBalance>;
  /** Oldest first. */
  readonly suspense: readonly SuspenseItem[];
  readonly lastControlNumber: number;
  /** The net of the last regular pay on the employee's own schedule. */
  readonly lastNet?: DecimalText;
  /** That pay, the position that it was decided at, and the net that its cancellation brings back. */
  readonly lastPay?: {
    readonly par: number;
    readonly periodEnd: IsoDate;
    readonly decidedAt: number;
    readonly netBefore?: DecimalText;
  };
  /** The latest period end of any earnings line. */
  readonly paidThrough?: IsoDate;
  /** The stretches for which automatic pay was made. */
  readonly paidDays: readonly PaidDays[];
}

export const isLeaveBalance = (name: string): name is LeaveBalance =>
  LEAVE_BALANCES.some((balance) => balance === name);

// Bare numbers as keys would make these objects sparse arrays, which are slow to copy and parse. Each name is
// kept, since one that is joined afresh is slow to look up.

export const gtnBalance = memoized((gtn: string): GtnBalance => `gtn:${gtn}`, 1000);
export const orderBalance = (order: string): OrderBalance => `order:${order}`;
export const planYearBalance = (year: string | number): PlanYearBalance => `planYear:${year}`;

export const amountsIn = <Name extends string>(amounts: Amounts<Name>): [Name, DecimalText][] =>
  Object.entries(amounts) as [Name, DecimalText][];

/** The numbers and amounts that were stored under one of the prefixes above. */
export const amountsUnder = (named: (id: string) => string, amounts: Amounts<string>): [string, DecimalText][] =>
  amountsIn(amounts)
    .filter(([name]) => name.startsWith(named('')))
    .map(([name, amount]) => [name.slice(named('').length), amount]);

/** The name under which a row of the balances file is kept. */
export const openingName = (balance: string, year: string | undefined): string =>
  balance === 'plan_year' ? planYearBalance(year ?? '') : /^\d/.test(balance) ? gtnBalance(balance) : balance;

export interface PeriodPar {
  readonly cycle: string;
  readonly controlNumber: number;
  /** While one has this, that cycle's compute passes the employee over. */
  readonly paysPeriod: boolean;
  readonly handDrawn?: true;
  /** It was cancelled, for its period to be paid again. */
  readonly reopened?: { readonly electionsAt?: number };
}

/** What one pay period holds for one employee. */
export interface PeriodPay {
  /** The PARs with this period end. */
  readonly pars: readonly PeriodPar[];
  /** Pay earned in the period that counts toward the overtime regular rate, whenever it was paid. */
  readonly premiumBase?: { readonly gross: DecimalText; readonly hours: DecimalText };
  /** All that was paid for it, by schedule and DOS, as in `MO REG`. */
  readonly earned?: Amounts<string>;
  /** The part of that which was late pay or drawn by hand, by schedule. */
  readonly late?: Amounts<Schedule>;
}

export const isPaid = ({ pars }: PeriodPay, cycle: string): boolean =>
  pars.some((par) => par.cycle === cycle && par.paysPeriod);

export const eachGross = <V>(figureOf: (name: GrossName) => V): Record<GrossName, V> =>
  Object.fromEntries(GROSS_NAMES.map((name) => [name, figureOf(name)])) as Record<GrossName, V>;

/** The cancelled pay of a period that waits to be paid again. */
export const reopenedIn = (period: PeriodPay, cycle: string): PeriodPar | undefined =>
  isPaid(period, cycle) ? undefined : period.pars.findLast((par) => par.cycle === cycle && par.reopened);
