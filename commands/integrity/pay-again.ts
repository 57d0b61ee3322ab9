import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import { computeSubject, employeeIdOf } from '../../domain/records/log/subjects.js';
import { isPaid } from '../../domain/records/pay/balances.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import type { Attempt } from '../../domain/rules/compute/compute-summary.js';
import { type PayRun, preparePayRun } from '../../domain/rules/deductions/pay-run.js';
import { adjustmentPar, ficaDifference } from '../../domain/rules/tax/fica-adjustment.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { checkedPay } from '../core/readers/checked-pay.js';
import { ranBeforeFor } from '../core/readers/computed.js';
import { holdsOf } from '../core/readers/holds.js';
import { payeeForPeriod } from '../core/readers/payee.js';
import type { Paid } from '../core/readers/pays.js';
import { yearsIn } from '../core/readers/tax-year.js';
import { standingEntries } from '../core/undone.js';
import type { View } from '../core/view.js';
import { asRushCheck, isRushedByDefault, rushAttempt } from '../corrections/rush-pay.js';

/** The PAR that the log gives, or why it gives none. */
export type Again = E.Either<string, Par>;

/** What one commit decided by, which is the same for all of its PARs. */
export class Then {
  readonly atStamp: View;
  readonly position: number;
  private prepared: { readonly run: Outcome<PayRun>; readonly ranBefore: true | EmployeeId[] } | undefined;

  constructor(
    readonly current: View,
    private readonly paid: Entry<'EmployeePaid'>,
  ) {
    this.atStamp = current.asOfStamp(paid.enteredAt, paid.recordedAt);
    this.position = paid.data.decidedAt;
  }

  get compute(): NonNullable<Then['prepared']> {
    const { cycle, periodEnd, checkDate } = this.paid.data;
    this.prepared ??= {
      run: preparePayRun({ cycle, periodEnd, checkDate }, this.atStamp.tables),
      ranBefore: ranBeforeFor(standingEntries(this.current, computeSubject(cycle, periodEnd), ['ComputeCompleted'])),
    };
    return this.prepared;
  }
}

const [NOTHING_DUE, PAID_BEFORE] = [E.left('nothing was due'), E.left('the period had been paid')];

function parIn({ pay, holds: [hold] = [], payee }: Attempt): Again {
  const [fault] = payee.findings.faults;
  if (pay) return E.right(pay.par);
  return hold ? E.left(`the employee was held: ${hold.cause}`) : fault ? E.left(fault.cause) : NOTHING_DUE;
}

function computedAgain(employeeId: EmployeeId, { current, atStamp, position, compute }: Then): Again {
  const { run, ranBefore } = compute;
  if (E.isLeft(run)) return E.left(run.left.cause);
  const isRerun = ranBefore === true || ranBefore.includes(employeeId);
  const payee = payeeForPeriod(employeeId, run.right, { view: current, tables: atStamp.tables }, isRerun);
  if (!payee) return NOTHING_DUE;
  if (isPaid(payee.periodPay(run.right.periodEnd), run.right.cycle)) return PAID_BEFORE;
  return parIn(checkedPay(payee, run.right, position, current, holdsOf(current, employeeId)));
}

function rushedAgain(employeeId: EmployeeId, par: Par, then: Then, isChosen: (item: Waiting) => boolean): Again {
  const periodEnd = par.inPlaceOfCompute && par.periodEnd;
  const attempt = rushAttempt({ employeeId, periodEnd, checkDate: par.checkDate, isChosen }, then);
  if (E.isLeft(attempt)) return E.left(attempt.left.cause);
  if (attempt.right.isDone) return PAID_BEFORE;
  return E.map((again: Par) => asRushCheck(again, periodEnd, par.checkNumber))(parIn(attempt.right));
}

function adjustedAgain(employeeId: EmployeeId, par: Par, { current: view }: Then): Again {
  const [year] = yearsIn({ view, employeeId, progress: () => undefined }, par.taxYear);
  const fica = view.tables('fica').get(par.taxYear);
  const difference = year && fica && ficaDifference(year, view.tables, fica, par.laterYear !== undefined);
  return difference ? E.right(adjustmentPar(par, difference, view.tables)) : NOTHING_DUE;
}

/**
 * Works a PAR out again by today's rules, in each way that its command could have. There is none for a PAR that is
 * keyed, or copied from the log.
 */
export function* payAgain({ subject, data: par }: Paid, then: Then): Iterable<Again> {
  const employeeId = employeeIdOf(subject);
  if (par.payType === 'current') yield computedAgain(employeeId, then);
  if (par.payType === 'adjustment') yield adjustedAgain(employeeId, par, then);
  if (par.payType !== 'rush') return;
  // A rush check records the transactions that it used up, and not which were asked for.
  yield rushedAgain(employeeId, par, then, ({ transaction }) => par.transactions.includes(transaction));
  yield rushedAgain(employeeId, par, then, isRushedByDefault);
}
