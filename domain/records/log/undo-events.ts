import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { applyPatch } from '../../values/fields/patches.js';
import type { Employee } from '../employee/record.js';
import { Transaction } from '../time/transaction.js';

/** What an undo records beside the opposites of a commit's own events. */
export const UNDO_EVENTS = {
  /** The first and last positions of the commit that is put back. */
  CommitUndone: t.type({ from: t.number, through: t.number, command: t.string }),
  /** The run no longer counts as its period's compute. */
  ComputeUndone: t.type({ run: t.number }),
  /** They wait again, under their own numbers. */
  TransactionsRestored: t.type({
    transactions: t.array(t.intersection([Transaction, t.type({ transaction: t.number })])),
  }),
  /** The hire was a mistake. The history stays. */
  EmployeeRemoved: t.type({}),
  /** What the opposite changes cannot put back, such as the dates from which earlier values held. Null removes a part. */
  RecordRestored: t.intersection([
    t.type({ parts: t.UnknownRecord }),
    t.partial({ hireDate: IsoDate, separationDate: IsoDate, bankSetAt: t.number, retroFrom: IsoDate }),
  ]),
};

export function restored(
  employee: Employee,
  { parts, hireDate, separationDate, bankSetAt }: t.TypeOf<typeof UNDO_EVENTS.RecordRestored>,
): Employee {
  const { elements, bankAccount } = employee;
  return applyPatch<unknown>(
    { ...employee },
    {
      ...parts,
      ...(hireDate && {
        elements: applyPatch<unknown>(elements, { hireDate, separationDate: separationDate ?? null }),
      }),
      ...(bankAccount && bankSetAt && { bankAccount: { ...bankAccount, setAt: bankSetAt } }),
    },
  ) as unknown as Employee;
}
