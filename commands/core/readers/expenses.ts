import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Expense, ExpenseRow } from '../../../projections/expenses.js';
import { expensesOf, paged } from '../../../projections/expenses.js';
import type { QueryContext } from '../declarations.js';
import { type Paid, paysIn } from './pays.js';

/** The keys are given over all that is known, and only then cut, so that a key means one line for ever and to everyone. */
export function describedIn<Own extends Expense>(
  month: string,
  { view: shown, progress }: Pick<QueryContext, 'view' | 'progress'>,
  describe: (paid: Paid) => Own[],
): (Own & ExpenseRow)[] {
  const view = shown.unlimited();
  const expenses: Own[] = [];
  for (const { pays } of paysIn({ view: view.narrowed({ asOf: undefined }), progress }, month))
    expenses.push(...pays.flatMap((paid) => describe(paid)));
  return paged(month, expenses).filter(
    ({ enteredAt, employeeId }) => enteredAt <= (view.cut.asOf ?? enteredAt) && shown.sees(employeeSubject(employeeId)),
  );
}

export const expensesIn = (month: string, context: Pick<QueryContext, 'view' | 'progress'>): ExpenseRow[] =>
  describedIn(month, context, expensesOf);
