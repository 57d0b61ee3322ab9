import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { waiting } from '../../../projections/waiting.js';
import type { View } from '../view.js';

export type WaitingRow = Waiting & { readonly employeeId: EmployeeId };

export function* waitingRows(view: View, chosen: EmployeeId | undefined): Iterable<WaitingRow> {
  for (const employeeId of chosen === undefined ? view.employeeIds(waiting) : [chosen])
    for (const transaction of view.state<readonly Waiting[]>(waiting, employeeSubject(employeeId)))
      yield { employeeId, ...transaction };
}
