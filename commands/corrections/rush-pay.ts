import * as E from 'fp-ts/lib/Either.js';
import { recordOn, scheduleEnding, scheduleOn } from '../../domain/records/employee/dated.js';
import { computeSubject, employeeSubject } from '../../domain/records/log/subjects.js';
import { isPaid } from '../../domain/records/pay/balances.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import type { Attempt } from '../../domain/rules/compute/compute-summary.js';
import { type PayRun, preparePayRun } from '../../domain/rules/deductions/pay-run.js';
import type { Payee } from '../../domain/rules/earnings/payee.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { waiting } from '../../projections/waiting.js';
import { type CommandContext, refuseUnknownEmployee } from '../core/declarations.js';
import { checkedPay } from '../core/readers/checked-pay.js';
import { ranBeforeFor } from '../core/readers/computed.js';
import { holdsOf } from '../core/readers/holds.js';
import { loadPayee, payeeForPeriod, withFreshRetro } from '../core/readers/payee.js';
import { standingEntries } from '../core/undone.js';

interface Rush {
  readonly employeeId: EmployeeId;
  /** The period whose whole pay it is. */
  readonly periodEnd: IsoDate | undefined;
  readonly checkDate: IsoDate;
  readonly isChosen: (item: Waiting) => boolean;
}

export const isRushedByDefault = ({ cycle }: Waiting): boolean => cycle !== 'XX';

/** A check beside the regular pay leaves the extra tax and suspense to that pay. */
export function besideRegularPay(payee: Payee): Payee {
  const { federalExtra: _federal, stateExtra: _state, ...elements } = payee.employee.elements;
  return { ...payee, employee: { ...payee.employee, elements }, balances: { ...payee.balances, suspense: [] } };
}

/** The pay of a rush check. With `isDone`, its period has been paid. */
export function rushAttempt(
  { employeeId, periodEnd, checkDate, isChosen }: Rush,
  { current, atStamp, position }: Pick<CommandContext, 'current' | 'atStamp' | 'position'>,
): Outcome<Attempt & { readonly run: PayRun; readonly isDone?: true }> {
  const record = current.employee(employeeId);
  if (!record) return refuseUnknownEmployee(employeeId);
  const cycle = periodEnd ? scheduleEnding(record, periodEnd) : scheduleOn(record, checkDate);
  const prepared = preparePayRun(
    { cycle, checkDate, periodEnd: periodEnd ?? periodContaining(cycle, checkDate).end },
    atStamp.tables,
  );
  if (E.isLeft(prepared)) return prepared;
  const run = periodEnd ? prepared.right : { ...prepared.right, transactionsOnly: true, monthlyShare: 'none' as const };
  const sources = { view: current, tables: atStamp.tables };
  const ranBefore = ranBeforeFor(standingEntries(current, computeSubject(cycle, run.periodEnd), ['ComputeCompleted']));
  const all = current.state<readonly Waiting[]>(waiting, employeeSubject(employeeId));
  const due = all.filter(isChosen).sort(byText((item) => item.periodEnd));
  const payee =
    (periodEnd && payeeForPeriod(employeeId, run, sources, ranBefore === true || ranBefore.includes(employeeId))) ||
    withFreshRetro({ ...loadPayee(employeeId, recordOn(record, checkDate), run.taxYear, sources), due }, sources);
  if (periodEnd && isPaid(payee.periodPay(periodEnd), cycle))
    return E.right({ run, payee, pay: undefined, isDone: true });
  const paying = periodEnd ? payee : besideRegularPay(payee);
  return E.right({ run, ...checkedPay(paying, run, position, current, holdsOf(current, employeeId)) });
}

export const asRushCheck = (par: Par, periodEnd: IsoDate | undefined, checkNumber: string | undefined): Par => ({
  ...par,
  payType: 'rush',
  checkNumber,
  inPlaceOfCompute: periodEnd && true,
});
