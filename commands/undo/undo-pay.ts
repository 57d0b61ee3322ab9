import type { Entry, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdOf, employeeSubject, fileSubject } from '../../domain/records/log/subjects.js';
import type { Balances, YearToDate } from '../../domain/records/pay/balances.js';
import { amountsIn } from '../../domain/records/pay/balances.js';
import { isWritten, PAYMENT_EVENT_TYPES } from '../../domain/records/pay/payments.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isSameTransaction } from '../../domain/records/time/transaction.js';
import { transactionText } from '../../domain/rules/checks/time.js';
import { negativeOf, standing } from '../../domain/rules/corrections/cancellation.js';
import { ALWAYS, yearMonthOf } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { derived, memoized } from '../../domain/values/collections.js';
import { dec, isZero } from '../../domain/values/decimal.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { payPeriods } from '../../projections/par-history.js';
import { retroExposure } from '../../projections/retro-exposure.js';
import type { UcrsMonth } from '../../projections/ucrs.js';
import { ucrs } from '../../projections/ucrs.js';
import { waiting } from '../../projections/waiting.js';
import { entryDateOf } from '../core/declarations.js';
import { readerOf } from '../core/readers/payments.js';
import type { Paid } from '../core/readers/pays.js';
import { occasionFor } from '../corrections/payment-result.js';
import type { Link } from '../exports/vendors.js';
import { amountFor } from '../exports/vendors.js';
import { withdrawing } from '../pay/withdraw.js';
import type { UndoRun } from './undoing.js';

/** The month that has the original, unless a file for it has gone since. */
const monthFor = derived((run: UndoRun) =>
  memoized((month: string): string => {
    const files = ['ucrs', 'general-ledger'].flatMap((name) => run.later(fileSubject(name), ['FileIssued']));
    return files.some(({ data }) => data.period?.startsWith(month)) ? yearMonthOf(entryDateOf(run.context)) : month;
  }),
);

/** Retro's own transactions come back only if retro has not worked the account out again since. */
export function restoring(subject: Subject, numbers: readonly number[], run: UndoRun): LedgerEvent[] {
  if (numbers.length === 0) return [];
  const items = run.before
    .state<readonly Waiting[]>(waiting, subject)
    .filter(({ transaction }) => numbers.includes(transaction));
  const isRedone =
    items.some(({ retro }) => retro) &&
    run
      .later(subject, ['TransactionEntered', 'RetroReviewed'])
      .some(({ type, data }) => type === 'RetroReviewed' || data.retro);
  const transactions = items.filter(({ retro }) => !(retro && isRedone));
  const employeeId = employeeIdOf(subject);
  for (const item of transactions)
    run.changes.push({ employeeId, field: `waiting.${item.transaction}`, before: null, after: transactionText(item) });
  const events: LedgerEvent[] =
    transactions.length > 0 ? [{ type: 'TransactionsRestored', data: { transactions } }] : [];
  if (!isRedone) return events;
  run.warnings.push({
    employeeId,
    cause: 'retro has run since, so its earlier transactions are not put back',
    remedy: 'run retro again',
  });
  const [retroFrom = ALWAYS] = items
    .flatMap(({ retro }) => retro?.corrects ?? [])
    .map(({ periodEnd }) => periodEnd)
    .sort();
  return [...events, { type: 'RetroExposed', data: { retroFrom } }];
}

/** Cancels the commit's PARs as if they had not been made. */
export function undoPay(employeeId: EmployeeId, own: readonly Paid[], run: UndoRun): LedgerEvent[] {
  const { context } = run;
  const { current } = context;
  const subject = employeeSubject(employeeId);
  const later = current
    .entriesSince(
      subject,
      payPeriods,
      own.map(({ data }) => data.periodEnd),
      ['EmployeePaid', ...PAYMENT_EVENT_TYPES],
    )
    .filter(({ position }) => position > run.through);
  const pays = later.filter((entry) => entry.type === 'EmployeePaid');
  const left = own.filter(({ data }) => !pays.some((paid) => paid.data.cancels === data.controlNumber));
  for (const { data } of own.filter((paid) => !left.includes(paid)))
    run.warnings.push({
      employeeId,
      cause: `PAR ${data.controlNumber} was cancelled before, and is left so`,
      remedy: `to pay its period again: cancel ${employeeId} --par ${data.controlNumber} --reissue`,
    });
  if (left.length === 0) return [];
  const numbers = left.map(({ data }) => data.controlNumber);
  for (const paid of standing(pays))
    run.inTheWay(
      paid,
      `is PAR ${paid.data.controlNumber}, which was figured on its balances`,
      `undo ${paid.position}, or cancel that PAR, first`,
    );
  for (const entry of later) {
    const isMoved =
      entry.type === 'EmployeePaid' &&
      entry.data.earnings.some(({ transferOf }) => numbers.includes(transferOf?.par ?? 0));
    if (isMoved) run.inTheWay(entry, 'has moved some of its expense', 'cancel the PAR instead');
    else if (entry.type === 'PaymentReplaced' && numbers.includes(entry.data.par))
      run.inTheWay(entry, 'has replaced its check', 'cancel the PAR instead');
  }
  const book = readerOf(current)(context.settings).around({ employeeId, subject, view: current }, left);
  const { lastNet, lastPay, paidThrough, totals } = run.before.state<Balances>(balances, subject);
  const occasion = occasionFor(employeeId, context);
  const cancellations = left.toReversed().map(({ data }, at): LedgerEvent => {
    const { controlNumber: par, net } = data;
    const [file, payment] = [book.remitted.get(par), book.paymentOf(par)];
    // Of a check by hand, a later file takes only the vendors' shares.
    const hasShare = (link: Link): boolean => !isZero(amountFor(data, link));
    if (file && (payment?.file || !isWritten(data) || rowsOf(current.tables, 'ngo').some(hasShare)))
      run.obstacles.push({
        employeeId,
        cause: `bank file ${file.id} has taken PAR ${par}`,
        remedy: 'cancel each PAR that is wrong, which follows its money',
      });
    else if (payment?.status === 'issued')
      run.warnings.push({
        employeeId,
        cause: `check ${payment.checkNumber ?? `of PAR ${par}`} is void`,
        remedy: 'have the bank stop it',
      });
    run.changes.push({ employeeId, field: `pars.${par}.net`, before: net, after: null });
    const then = amountsIn({ ...totals, ...run.before.state<YearToDate>(yearToDate, subject, data.taxYear).totals });
    const zeros = [
      ...then.flatMap(([name, total]) => (isZero(dec(total)) ? name : [])),
      ...(run.before.state<UcrsMonth>(ucrs, subject, data.ucrs.month).serviceCredit ? [data.ucrs.month] : []),
    ];
    const negative = negativeOf(data, { ...occasion, month: monthFor(run)(data.ucrs.month) });
    return {
      type: 'EmployeePaid',
      data: {
        ...negative,
        controlNumber: negative.controlNumber + at,
        payType: 'cancellation',
        cancels: par,
        undoes: { lastNet, lastPay, paidThrough, zeros },
        retroFrom: data.payType === 'current' || !current.has(retroExposure, subject) ? undefined : data.periodEnd,
      },
    };
  });
  return [
    ...cancellations,
    ...restoring(
      subject,
      left.flatMap(({ data }) => data.transactions),
      run,
    ),
  ];
}

/** Withdraws what the commit queued, or the copy of it that a reissue has entered. */
export function undoTransactions(
  employeeId: EmployeeId,
  own: readonly Entry<'TransactionEntered'>[],
  run: UndoRun,
): LedgerEvent[] {
  const { current } = run.context;
  const subject = employeeSubject(employeeId);
  const later = run.later(subject, ['TransactionEntered', 'EmployeePaid', 'PayReopened']);
  const reissues = later.flatMap(({ type, recordedAt }) => (type === 'TransactionEntered' ? [] : recordedAt));
  const copies = later.filter(
    (entry) =>
      entry.type === 'TransactionEntered' &&
      reissues.includes(entry.recordedAt) &&
      own.some(({ data }) => isSameTransaction(data, entry.data)),
  );
  const numbers = new Set([...own, ...copies].map(({ position }) => position));
  const paid = standing(later.filter((entry) => entry.type === 'EmployeePaid')).find(({ data }) =>
    data.transactions.some((number) => numbers.has(number)),
  );
  if (paid)
    run.inTheWay(
      paid,
      `is PAR ${paid.data.controlNumber}, which has paid some of it`,
      `undo ${paid.position} or cancel that PAR first; or withdraw what still waits`,
    );
  return current
    .state<readonly Waiting[]>(waiting, subject)
    .filter(({ transaction }) => numbers.has(transaction))
    .flatMap((item) => {
      run.changes.push({
        employeeId,
        field: `waiting.${item.transaction}`,
        before: transactionText(item),
        after: null,
      });
      return withdrawing(current, employeeId, item) as LedgerEvent[];
    });
}
