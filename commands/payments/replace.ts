import * as E from 'fp-ts/lib/Either.js';
import type { Payment } from '../../domain/records/pay/payments.js';
import { isZero } from '../../domain/values/decimal.js';
import { code } from '../../domain/values/fields/columns.js';
import type { Complaint, Fault, Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import type { PaymentBook } from '../../projections/payments.js';
import { markOnce, REPEATED } from '../core/applied.js';
import type { Decision, NewEvent, Result } from '../core/declarations.js';
import { command, entryDateOf } from '../core/declarations.js';
import { employee, isoDate, number, optional, positional, toggle, value } from '../core/parameters.js';
import { findPar } from '../core/readers/pars.js';
import type { PaymentRow } from '../core/readers/payments.js';
import { bookOf, paymentRows, sentFilesIn } from '../core/readers/payments.js';
import { personIn } from '../core/readers/pays.js';

export interface Replaced extends Result {
  /** Those of the PAR, as they now stand. */
  readonly payments: readonly PaymentRow[];
}

function whyNot(
  payment: Payment | undefined,
  par: number,
  book: PaymentBook,
  returned: boolean,
): Complaint | undefined {
  if (!payment || isZero(payment.amount))
    return { cause: `PAR ${par} has no check or deposit`, remedy: 'see show payments' };
  const { status, method, toReplace } = payment;
  if (status === 'unissued')
    return {
      cause: `the payment of PAR ${par} has not gone out`,
      remedy: `export nacha --check-date ${payment.date} issues it`,
    };
  if (status === 'returned' ? isZero(toReplace) : book.cancellations.has(par))
    return {
      cause: `PAR ${par} is cancelled, and nothing is owed on it`,
      remedy: 'cancel --reissue lets it be paid again',
    };
  if (status === 'issued' && method === 'deposit' && !returned)
    return {
      cause: `the deposit of PAR ${par} has not come back`,
      remedy: "take the bank's file with bank-returns, or give --returned if the bank has said so another way",
    };
  return undefined;
}

export const replace = command({
  name: 'replace',
  summary: 'Pay a lost check or a returned deposit again. Wages, tax and tax year do not move',
  example: 'replace 900000012 --par 3 --reason "lost in the mail"',
  role: 'operator',
  subsystem: 'OR',
  parameters: {
    employeeId: positional(employee('an employee')),
    par: number("the PAR's control number"),
    checkDate: optional(isoDate('the date of the new payment (default: the day of entry)')),
    checkNumber: optional(
      value('NUMBER', 'the number of a check written now; without it, the next bank file pays', code(12)),
    ),
    byCheck: toggle('pay a returned deposit by check, whatever account is on record'),
    returned: toggle('the deposit has come back, and no return file says so'),
  },
  *decide({ employeeId, par: given, checkDate, checkNumber, byCheck, returned = false }, context): Decision<Replaced> {
    const { current } = context;
    const found = findPar(current, employeeId, given);
    if (E.isLeft(found)) return found;
    const {
      subject,
      data: { controlNumber: par, periodEnd },
    } = found.right;
    const [book, today] = [bookOf(employeeId, context), entryDateOf(context)];
    const answer = (after: PaymentBook, warning: Fault): Outcome<Replaced> => {
      const rows = personIn(current, employeeId).flatMap((person) => paymentRows(person, after, sentFilesIn(current)));
      return E.right({ payments: rows.filter((row) => row.par === par), warnings: [warning] });
    };
    const payment = book.paymentOf(par);
    if (payment?.kind === 'replacement' && payment.status === 'unissued')
      return answer(book, {
        employeeId,
        cause: `PAR ${par} has been replaced already`,
        remedy: 'the next bank file pays it',
      });
    const complaint = whyNot(payment, par, book, returned);
    if (complaint || !payment) return refuse('bad-value', complaint?.cause ?? '', complaint?.remedy ?? '');
    // A replacement that has gone out is voided in its turn only by a request that cannot be a retry.
    const mark = markOnce(
      'replace',
      [employeeId, par, checkNumber, book.payments.filter((each) => each.status === 'returned').length],
      context,
    );
    if (!mark && payment.kind === 'replacement' && payment.status === 'issued' && !returned)
      return answer(book, REPEATED);
    if (checkDate && checkDate < payment.date && checkDate < today)
      return refuse(
        'bad-value',
        `${checkDate} is before ${payment.date}, the date of the payment that it replaces`,
        'give the date of the new payment',
      );
    if (checkNumber && book.payments.some((each) => each.par === par && each.checkNumber === checkNumber))
      return refuse(
        'bad-value',
        `check ${checkNumber} has been written for PAR ${par} already, and the bank is to stop it`,
        'give the number of the new check',
      );
    const events: NewEvent[] = [];
    if (payment.status === 'issued' && payment.method === 'deposit')
      events.push({
        subject,
        type: 'PaymentReturned',
        data: { par, periodEnd, date: today, file: payment.file?.id ?? 0 },
      });
    const data = {
      par,
      periodEnd,
      date: checkDate ?? today,
      checkNumber,
      byCheck: Boolean(byCheck || checkNumber) || payment.method === 'check',
    };
    events.push({ subject, type: 'PaymentReplaced', data });
    yield* [...(mark ?? []), ...events];
    const next = checkNumber
      ? 'none'
      : `export nacha --check-date ${data.date} pays the replacement, as any later bank file does`;
    return answer(
      bookOf(employeeId, context, events),
      payment.method === 'check'
        ? {
            employeeId,
            cause: `check ${payment.checkNumber ?? `of PAR ${par}`} is void: have the bank stop it`,
            remedy: next,
          }
        : { employeeId, cause: `the returned deposit of PAR ${par} is to be paid again`, remedy: next },
    );
  },
});
