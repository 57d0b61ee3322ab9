import type { IsoDate } from '../../values/calendar/dates.js';
import type { Schedule } from '../../values/calendar/pay-periods.js';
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

type Amounts = Readonly<Record<string, string>>;

/** Running totals by name. Each includes its opening amount, which is also kept so that it can be corrected. */
export interface Totals {
  readonly totals: Amounts;
  readonly openings: Amounts;
}

/** One tax year: the grosses, supplemental pay, and each GTN under `gtnBalance`. */
export type YearToDate = Totals;

export interface SuspenseItem {
  readonly gtn: string;
  readonly since: IsoDate;
  readonly amount: string;
}

export interface PaidDays {
  readonly schedule: Schedule;
  readonly begin: IsoDate;
  readonly end: IsoDate;
}

/** What carries from one pay to the next. `totals` has leave hours and, under `planYearBalance`, retirement gross. */
export interface Balances extends Totals {
  /** What is left to collect, under `gtnBalance`. */
  readonly declining: Amounts;
  /** Oldest first. */
  readonly suspense: readonly SuspenseItem[];
  readonly lastControlNumber: number;
  /** The net of the last regular pay on the employee's own schedule. */
  readonly lastNet?: string;
  /** The latest period end of any earnings line. */
  readonly paidThrough?: IsoDate;
  /** The stretches for which automatic pay was made. */
  readonly paidDays: readonly PaidDays[];
}

export const isLeaveBalance = (name: string): name is LeaveBalance =>
  LEAVE_BALANCES.some((balance) => balance === name);

// Bare numbers as keys would make these objects sparse arrays, which are slow to copy and parse.
export const gtnBalance = (gtn: string): string => `gtn:${gtn}`;
export const planYearBalance = (year: string | number): string => `planYear:${year}`;

/** The numbers and amounts that were stored under one of the prefixes above. */
export const amountsUnder = (named: (id: string) => string, amounts: Amounts): [string, string][] =>
  Object.entries(amounts)
    .filter(([name]) => name.startsWith(named('')))
    .map(([name, amount]) => [name.slice(named('').length), amount]);

/** The name under which a row of the balances file is kept. */
export const openingName = (balance: string, year: string | undefined): string =>
  balance === 'plan_year' ? planYearBalance(year ?? '') : /^\d/.test(balance) ? gtnBalance(balance) : balance;

/** What one pay period holds for one employee. */
export interface PeriodPay {
  /** The PARs with this period end. While one has `paysPeriod`, that cycle's compute passes the employee over. */
  readonly pars: readonly { readonly cycle: string; readonly controlNumber: number; readonly paysPeriod: boolean }[];
  /** Pay earned in the period that counts toward the overtime regular rate, whenever it was paid. */
  readonly premiumBase?: { readonly gross: string; readonly hours: string };
}

export const isPaid = ({ pars }: PeriodPay, cycle: string): boolean =>
  pars.some((par) => par.cycle === cycle && par.paysPeriod);
