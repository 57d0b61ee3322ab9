import { isEmployed } from '../../../domain/records/employee/employment.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Hold } from '../../../domain/records/pay/holds.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import { checkPay, holdsOn } from '../../../domain/rules/checks/pay.js';
import type { Attempt } from '../../../domain/rules/compute/compute-summary.js';
import { payEmployee } from '../../../domain/rules/compute/pay-employee.js';
import type { PayRun } from '../../../domain/rules/deductions/pay-run.js';
import type { Payee } from '../../../domain/rules/earnings/payee.js';
import { waiting } from '../../../projections/waiting.js';
import type { View } from '../view.js';

/** One employee's pay, unless a check refuses it or they are held. */
export function checkedPay(
  payee: Payee,
  run: PayRun,
  decidedAt: number,
  states: Pick<View, 'state'>,
  known: readonly Hold[],
): Attempt {
  const { employeeId, employee, findings } = payee;
  const pay = payEmployee(payee, run, decidedAt);
  checkPay(payee, pay, run, () => states.state<readonly Waiting[]>(waiting, employeeSubject(employeeId)));
  if (findings.faults.length > 0) return { payee, pay: undefined };
  if (known.length === 0 && !findings.warnings.some(({ hold }) => hold)) return { payee, pay };
  const holds = holdsOn(payee, known);
  const isNews = holds.length > known.filter(({ released }) => released === undefined).length;
  // An old hold on someone who has left, and is owed nothing, must not fail every strict compute.
  const matters = pay !== undefined || isNews || (run.period !== undefined && isEmployed(employee, run.period));
  return holds.length > 0 && matters ? { payee, pay: undefined, holds } : { payee, pay };
}
