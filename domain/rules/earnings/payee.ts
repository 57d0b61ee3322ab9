import type { Employee } from '../../records/employee/record.js';
import type { Balances, PeriodPay, YearToDate } from '../../records/pay/balances.js';
import type { Findings } from '../../records/tables/findings.js';
import type { Tables } from '../../records/tables/tables.js';
import type { Waiting } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { EmployeeId } from '../../values/codecs.js';

/** All that the ledger knows which bears on one employee's pay. */
export interface Payee {
  readonly employeeId: EmployeeId;
  readonly employee: Employee;
  readonly balances: Balances;
  /** For the tax year of the check. */
  readonly yearToDate: YearToDate;
  /** The transactions that this compute is to take, oldest first. */
  readonly due: readonly Waiting[];
  readonly periodPay: (periodEnd: IsoDate) => PeriodPay;
  readonly tables: Tables;
  /** A fault here means that the employee cannot be paid. */
  readonly findings: Findings;
}
