import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { holdAsFinding } from '../../domain/rules/checks/pay.js';
import { isZero, money } from '../../domain/values/decimal.js';
import { code } from '../../domain/values/fields/columns.js';
import { refuse } from '../../domain/values/refusal.js';
import { paymentMarks } from '../../projections/payment-marks.js';
import type { NewEvent } from '../core/declarations.js';
import { command, type Decision, entryDateOf, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, isoDate, list, number, optional, positional, value } from '../core/parameters.js';
import { openHolds } from '../core/readers/holds.js';
import { parShown } from '../core/readers/pars.js';
import { bookOf } from '../core/readers/payments.js';
import type { Payments } from './payment-result.js';
import { asRushCheck, isRushedByDefault, rushAttempt } from './rush-pay.js';

export const rushCheck = command({
  name: 'rush-check',
  summary: "Pay one person now: waiting transactions, or a period's whole pay ahead of its compute",
  example: 'rush-check 900000012 --transaction 1412 --check-number A000011',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    employeeId: positional(employee('an employee')),
    periodEnd: optional(isoDate("pay this period of the employee's schedule in full")),
    transaction: optional(list(number('pay only these transactions (default: all that wait, off-cycle ones aside)'))),
    checkDate: optional(isoDate('the date of the check (default: the day of entry)')),
    checkNumber: optional(value('NUMBER', 'the number of the check', code(12))),
  },
  *decide({ employeeId, periodEnd, transaction, checkDate: given, checkNumber }, context): Decision<Payments> {
    const { current } = context;
    if (periodEnd && transaction)
      return refuse(
        'usage',
        'a whole period takes all of its transactions',
        'give --period-end or --transaction, not both',
      );
    if (!current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
    const subject = employeeSubject(employeeId);
    const stray = transaction?.find((each) => {
      const entered = current.log.recordAt(Number(each));
      return entered?.type !== 'TransactionEntered' || entered.subject !== subject;
    });
    if (stray)
      return refuse(
        'not-found',
        `there is no transaction ${stray} of employee ${employeeId}`,
        'show waiting lists the numbers',
      );
    const checkDate = given ?? entryDateOf(context);
    const isChosen = (item: Waiting): boolean =>
      transaction?.includes(String(item.transaction)) ?? isRushedByDefault(item);
    const attempt = rushAttempt({ employeeId, periodEnd, checkDate, isChosen }, context);
    if (E.isLeft(attempt)) return attempt;
    const { run, payee, pay, holds } = attempt.right;
    const { faults, warnings } = payee.findings;
    const open = holds ? openHolds(current, employeeId).map((hold) => holdAsFinding(employeeId, hold)) : [];
    if (open.length > 0)
      return refuse(
        'cannot-be-paid',
        `employee ${employeeId} is held`,
        `check what is listed, then run release ${employeeId} --reason TEXT`,
        open,
      );
    // A refusal would record nothing, and leave no hold to release.
    if (holds) return E.right({ pars: [], warnings: holds });
    if (faults.length > 0)
      return refuse('cannot-be-paid', `employee ${employeeId} cannot be paid`, 'mend what is listed', faults);
    if (!pay)
      return E.right({
        pars: [],
        warnings: [
          ...warnings,
          { employeeId, cause: 'nothing is left to pay', remedy: 'see show par and show waiting' },
        ],
      });
    const par = asRushCheck(pay.par, periodEnd, checkNumber);
    const event: NewEvent = { subject, type: 'EmployeePaid', data: par };
    yield event;
    const payment =
      current.has(paymentMarks, subject) && bookOf(employeeId, context, [event]).paymentOf(par.controlNumber);
    if (payment && !isZero(payment.setOff))
      payee.findings.warn(
        { employeeId },
        `${money(payment.setOff)} of the net goes toward what the employee owes`,
        isZero(payment.amount) ? 'write no check' : `write the check for ${money(payment.amount)}`,
      );
    return E.right({ pars: [parShown(employeeId, par)], warnings: [...run.warnings, ...warnings] });
  },
});
