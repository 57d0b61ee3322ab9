import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { waiting } from '../../projections/waiting.js';
import { query } from '../core/declarations.js';
import type { View } from '../core/view.js';
import { ONE_OR_ALL } from '../core/readers/everyone.js';

export type WaitingRow = Waiting & { readonly employeeId: string };

export function* waitingRows(view: View, chosen: string | undefined): Iterable<WaitingRow> {
  for (const employeeId of chosen === undefined ? view.employeeIds(waiting) : [chosen])
    for (const transaction of view.state<readonly Waiting[]>(waiting, employeeSubject(employeeId)))
      yield { employeeId, ...transaction };
}

export const showWaiting = query({
  name: 'show waiting',
  summary: 'Transactions that wait for a compute',
  example: 'show waiting --as-of 2025-12-11',
  role: 'auditor',
  subsystem: 'TF',
  inEmployeeOrder: true,
  parameters: ONE_OR_ALL,
  ask: ({ employeeId }, { view }) => E.right(waitingRows(view, employeeId)),
});
