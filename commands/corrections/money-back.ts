import * as E from 'fp-ts/lib/Either.js';
import { type Par, paysPeriod } from '../../domain/records/pay/par.js';
import { bankingDaysAfter } from '../../domain/values/calendar/banking-days.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { isPositive, money, ZERO } from '../../domain/values/decimal.js';
import type { Fault, Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { entryDateOf } from '../core/declarations.js';
import { bookOf } from '../core/readers/payments.js';
import type { Paid } from '../core/readers/pays.js';

/** NACHA: a reversal must reach the receiving bank within this many banking days after settlement. */
const DAYS_TO_REVERSE = 5;

export interface MoneyBack {
  readonly reverse?: boolean | undefined;
  readonly cashed?: boolean | undefined;
}

/** What `--cashed` and `--reverse` record. Both also apply to one made earlier. */
export function ordersFor(
  employeeId: EmployeeId,
  { subject, data: { controlNumber: par, periodEnd } }: Paid,
  { reverse, cashed }: MoneyBack,
  context: CommandContext,
): Outcome<NewEvent[]> {
  if (!reverse && !cashed) return E.right([]);
  if (reverse && cashed)
    return refuse('usage', '--reverse is for a deposit, and --cashed for a check', 'give one of them');
  const book = bookOf(employeeId, context);
  const [payment, date] = [book.paymentOf(par), entryDateOf(context)];
  const isCancelled = book.cancellations.has(par);
  if (cashed) {
    if (payment?.method === 'deposit' && payment.status !== 'issued')
      return refuse('bad-value', `the deposit of PAR ${par} has come back`, 'leave out --cashed');
    const isNews = payment && payment.method !== 'deposit' && (!isCancelled || payment.status === 'void');
    return E.right(isNews ? [{ subject, type: 'PaymentCashed', data: { par, periodEnd, date } }] : []);
  }
  if (payment?.reversal) return E.right([]);
  if (payment?.method !== 'deposit' || payment.status !== 'issued')
    return refuse(
      'bad-value',
      `no deposit of PAR ${par} is at the bank, so there is nothing to reverse`,
      'leave out --reverse',
    );
  const by = bankingDaysAfter(payment.date, DAYS_TO_REVERSE);
  if (date > by)
    return refuse(
      'bad-value',
      `the deposit of ${payment.date} could be reversed until ${by}`,
      'cancel without --reverse; the employee then owes it',
    );
  if (isCancelled && book.debts.of(par)?.left.gte(payment.amount) !== true)
    return refuse(
      'not-enough-left',
      `some of PAR ${par} has been repaid or set off, and a reversal is of the whole deposit`,
      'leave out --reverse; show receivables has what is still owed',
    );
  return E.right([{ subject, type: 'ReversalOrdered', data: { par, periodEnd, by } }]);
}

/** A cancellation takes back the whole pay, and a billed overpayment has taken back some of it already. */
export function billedTwice(employeeId: EmployeeId, original: Par, others: readonly Par[]): Fault[] {
  if (!paysPeriod(original)) return [];
  return others
    .filter(
      ({ receivable, earnings }) => receivable && earnings.some(({ periodEnd }) => periodEnd === original.periodEnd),
    )
    .map(({ controlNumber }) => ({
      employeeId,
      cause: `overpayment PAR ${controlNumber} bills some of the same pay, which is now owed twice`,
      remedy: `cancel ${employeeId} --par ${controlNumber}, and run retro`,
    }));
}

/** What a cancellation's events leave the office to do about the money. */
export function moneyWarnings(
  employeeId: EmployeeId,
  par: number,
  events: readonly NewEvent[],
  context: CommandContext,
): Fault[] {
  const book = bookOf(employeeId, context, events);
  const [payment, owed] = [book.paymentOf(par), book.debts.of(par)?.left ?? ZERO];
  const warning = (cause: string, remedy: string): Fault[] => [{ employeeId, cause, remedy }];
  if (payment?.reversal && !payment.reversal.file && !payment.reversal.lapsedIn)
    return warning(
      `the employee owes ${money(owed)} until the deposit of PAR ${par} is reversed`,
      `send a bank file by ${payment.reversal.by}, and tell the employee before it settles`,
    );
  const isLate = book.cancellations.get(par)?.laterYear !== undefined;
  // A closed year's tax is owed even for a payment that never went, and has its own warning.
  if (isPositive(owed) && !(isLate && payment?.status === 'void'))
    return warning(
      `the money of PAR ${par} has gone out, so the employee owes ${money(owed)}: a receivable`,
      `${isLate ? '' : 'a reissue is set off against it; otherwise '}use cancel --reverse, repay, repayment-plan or write-off`,
    );
  return payment?.status === 'void' && payment.method === 'check'
    ? warning(
        `check ${payment.checkNumber ?? `of PAR ${par}`} is void`,
        'have the bank stop it; if it has been cashed, cancel again with --cashed',
      )
    : [];
}
