import * as E from 'fp-ts/lib/Either.js';
import { employeeIdIn, employeeSubject } from '../../domain/records/log/subjects.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isKeyedByHand } from '../../domain/records/time/transaction.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { code } from '../../domain/values/fields/columns.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { retroExposure } from '../../projections/retro-exposure.js';
import { waiting } from '../../projections/waiting.js';
import type { NewEvent } from '../core/declarations.js';
import { command, type Decision, type Result, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, list, number, optional, positional, toggle, value } from '../core/parameters.js';
import { type WaitingRow, waitingRows } from '../core/readers/waiting.js';
import type { View } from '../core/view.js';
import { givingBack } from './give-back.js';

export interface Withdrawn extends Result {
  readonly withdrawn: readonly WaitingRow[];
}

/** Nothing, if it is withdrawn already. */
function byNumber(transaction: number, owner: EmployeeId | undefined, view: View): Outcome<WaitingRow[]> {
  const record = view.log.recordAt(transaction);
  const employeeId =
    record?.type === 'TransactionEntered' && view.sees(record.subject) ? employeeIdIn(record.subject) : undefined;
  if (employeeId === undefined || (owner ?? employeeId) !== employeeId)
    return refuse(
      'not-found',
      `there is no transaction ${transaction}${owner ? ` of employee ${owner}` : ''}`,
      'show waiting lists the numbers',
    );
  const subject = employeeSubject(employeeId);
  const isWaiting = view.state<readonly Waiting[]>(waiting, subject).some((item) => item.transaction === transaction);
  const paid = isWaiting
    ? undefined
    : view.entries(subject, ['EmployeePaid']).find(({ data }) => data.transactions.includes(transaction));
  if (paid)
    return refuse(
      'already-paid',
      `transaction ${transaction} was paid on PAR ${paid.data.controlNumber} of employee ${employeeId}`,
      'cancel that PAR, or offset it with a new transaction: RX for pay, RF for a deduction, LA for leave',
    );
  return E.right([...waitingRows(view, employeeId)].filter((row) => row.transaction === transaction));
}

const isTimeFile = (batch: string, view: View): boolean =>
  /^\d+$/.test(batch) && view.log.recordAt(Number(batch))?.type === 'TimeFileReceived';

function byBatch(batch: string, employeeId: EmployeeId | undefined, view: View): Outcome<WaitingRow[]> {
  if (/^\d+$/.test(batch) && !isTimeFile(batch, view))
    return refuse('not-found', `there is no batch ${batch}`, 'show waiting lists the batches');
  return E.right([...waitingRows(view, employeeId)].filter((row) => row.batch === batch));
}

export function withdrawing(view: View, employeeId: EmployeeId, item: Waiting): NewEvent[] {
  const subject = employeeSubject(employeeId);
  // Keyed pay may have settled a difference, which is then owed again.
  const retroFrom = isKeyedByHand(item) && view.has(retroExposure, subject) ? item.periodEnd : undefined;
  const data = { transaction: item.transaction, retro: item.retro && true, retroFrom } as const;
  return [{ subject, type: 'TransactionWithdrawn', data }, ...givingBack(view, employeeId, item)];
}

export const withdraw = command({
  name: 'withdraw',
  summary: 'Withdraw waiting transactions before a compute pays them',
  example: 'withdraw --transaction 1412 --reason "keyed twice"',
  role: 'operator',
  subsystem: 'TF',
  departmental: true,
  parameters: {
    employeeId: positional(optional(employee('only this employee'))),
    transaction: optional(list(number('these transactions'))),
    batch: optional(value('BATCH', 'what still waits of this batch', code(12))),
    all: toggle('everything that waits for the employee'),
  },
  *decide({ employeeId, transaction, batch, all }, { current }): Decision<Withdrawn> {
    if ([transaction, batch, all].filter(Boolean).length !== 1 || (all && employeeId === undefined))
      return refuse(
        'usage',
        'it is not clear what to withdraw',
        'give one of --transaction, --batch, or an employee with --all',
      );
    if (employeeId !== undefined && !current.employee(employeeId)) return refuseUnknownEmployee(employeeId);
    const found = transaction
      ? E.traverseArray((each: string) => byNumber(Number(each), employeeId, current))([...new Set(transaction)])
      : E.map((rows: WaitingRow[]) => [rows])(
          batch ? byBatch(batch, employeeId, current) : E.right([...waitingRows(current, employeeId)]),
        );
    if (E.isLeft(found)) return found;
    const withdrawn = found.right.flat();
    const queued = current.isLimited && withdrawn.find(({ batch: own }) => !isTimeFile(own, current));
    if (queued)
      return refuse(
        'forbidden',
        `transaction ${queued.transaction} was queued by the campus, and came in no time file`,
        'ask the campus office to withdraw it',
      );
    for (const { employeeId: owner, ...item } of withdrawn) yield* withdrawing(current, owner, item);
    return E.right({ withdrawn, warnings: [] });
  },
});
