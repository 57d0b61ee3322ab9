import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isSameTransaction } from '../../domain/records/time/transaction.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { NewEvent } from '../core/declarations.js';
import { parsOf } from '../core/readers/pars.js';
import type { View } from '../core/view.js';

const PROCESS_TYPES = ['TransactionEntered', 'SuspenseAged', 'FurloughAccrued'] as const;

/** What a process used up to queue a transaction, for when that is withdrawn or its pay cancelled. */
export function givingBack(view: View, employeeId: EmployeeId, { transaction, ...entered }: Waiting): NewEvent[] {
  if (!entered.batch.startsWith(entered.code) || (entered.code !== 'DS' && entered.code !== 'LA')) return [];
  const subject = employeeSubject(employeeId);
  const entries = view.entries(subject, PROCESS_TYPES).filter(({ position }) => position <= transaction);
  // A reissue enters a copy, so the process is found by what it queued.
  const commits = entries.flatMap(({ type, data, recordedAt }) =>
    type === 'TransactionEntered' && isSameTransaction(data, entered) ? recordedAt : [],
  );
  const origin = entries.findLast(
    ({ type, recordedAt }) => type !== 'TransactionEntered' && commits.includes(recordedAt),
  );
  if (origin?.type === 'SuspenseAged') {
    const queued = entries.filter(
      ({ type, recordedAt }) => type === 'TransactionEntered' && recordedAt === origin.recordedAt,
    );
    const own = queued.findIndex(({ position }) => position === transaction);
    const item =
      origin.data.billed[own] ??
      origin.data.billed.find(({ gtn, amount }) => gtn === entered.gtn && amount === entered.amount);
    return item ? [{ subject, type: 'SuspenseRestored', data: { transaction, items: [item] } }] : [];
  }
  if (origin?.type !== 'FurloughAccrued') return [];
  const pars = parsOf(view, employeeId);
  const lines = origin.data.lines.flatMap(({ par, sequence }) => {
    const periodEnd = pars.find(({ data }) => data.controlNumber === par)?.data.periodEnd;
    return periodEnd ? { par, sequence, periodEnd } : [];
  });
  return [{ subject, type: 'FurloughRestored', data: { transaction, lines } }];
}
