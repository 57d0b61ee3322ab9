import type { Employee } from '../../../domain/records/employee/record.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Balances, PeriodPay, YearToDate } from '../../../domain/records/pay/balances.js';
import { Findings } from '../../../domain/records/tables/findings.js';
import type { Tables } from '../../../domain/records/tables/tables.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import type { Payee } from '../../../domain/rules/earnings/payee.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { balances, yearToDate } from '../../../projections/balances.js';
import { payPeriods } from '../../../projections/par-history.js';
import type { View } from '../view.js';

export function loadPayee(
  employeeId: EmployeeId,
  employee: Employee,
  due: readonly Waiting[],
  taxYear: string,
  states: Pick<View, 'state'>,
  tables: Tables,
): Payee {
  const subject = employeeSubject(employeeId);
  return {
    employeeId,
    employee,
    balances: states.state<Balances>(balances, subject),
    yearToDate: states.state<YearToDate>(yearToDate, subject, taxYear),
    due,
    periodPay: (periodEnd: IsoDate) => states.state<PeriodPay>(payPeriods, subject, periodEnd),
    tables,
    findings: new Findings(tables),
  };
}
