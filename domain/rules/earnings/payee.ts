import type { Employee } from '../../records/employee/record.js';
import type { Balances, PeriodPay, YearToDate } from '../../records/pay/balances.js';
import type { EarningsLine, Par } from '../../records/pay/par.js';
import type { Findings } from '../../records/tables/findings.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Waiting } from '../../records/time/transaction.js';
import type { Days, IsoDate } from '../../values/calendar/dates.js';
import type { EmployeeId } from '../../values/codecs.js';

/** What it takes to price time. */
export interface Pricing {
  readonly employeeId: EmployeeId;
  readonly employee: Employee;
  readonly tables: Tables;
  /** A fault here means that the employee cannot be paid. */
  readonly findings: Findings;
}

/** All that the ledger knows which bears on one employee's pay. The record is the one that holds for that pay. */
export interface Payee extends Pricing {
  readonly balances: Balances;
  /** For the tax year of the check. */
  readonly yearToDate: YearToDate;
  readonly lastYear: () => YearToDate;
  /** The last regular pay, unless it is cancelled. */
  readonly lastRegularPay: () => Par | undefined;
  /** The transactions that this compute is to take, oldest first. */
  readonly due: readonly Waiting[];
  readonly periodPay: (periodEnd: IsoDate) => PeriodPay;
  /** The lines already paid for the periods that have any of these days. */
  readonly paidLines: (days: Days) => readonly EarningsLine[];
  /** The positions of the changes that retro has yet to look at. */
  readonly unreviewed: () => readonly number[];
  /** The period's compute has run before, and did not pay the employee. */
  readonly wasPassedOver?: boolean;
  /** On a reissue: the position whose deductions and W-4 the record has been given. */
  readonly electionsAt?: number | undefined;
  /** Gathers the days of past periods whose accounts this pay leaves for retro to settle. */
  readonly unsettled: IsoDate[];
}
