import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { accountsOf } from '../../domain/rules/retro/accounts.js';
import { ALWAYS } from '../../domain/values/calendar/dates.js';
import { refuse } from '../../domain/values/refusal.js';
import type { Decision, Result } from '../core/declarations.js';
import { command, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, list, number, optional, positional, toggle } from '../core/parameters.js';
import { booksOf } from '../core/readers/books.js';

export const markUnrelated = command({
  name: 'mark-unrelated',
  summary: 'Say that pay keyed by hand settles nothing that retro finds',
  example: 'mark-unrelated 900000012 --transaction 1412 --reason "A separate award"',
  role: 'operator',
  subsystem: 'TF',
  parameters: {
    employeeId: positional(employee('an employee')),
    transaction: optional(list(number('these LX, RX or RA transactions, waiting or paid'))),
    par: optional(list(number('these hand-drawn checks or overpayments'))),
    clear: toggle('say that it is related after all'),
  },
  *decide({ employeeId, transaction = [], par = [], clear }, { current, atStamp }): Decision<Result> {
    const record = current.employee(employeeId);
    if (!record) return refuseUnknownEmployee(employeeId);
    if (transaction.length + par.length === 0)
      return refuse(
        'usage',
        'it is not clear which pay is meant',
        'give --transaction or --par; show account names both',
      );
    const books = booksOf(current, atStamp.tables, employeeId, record, ALWAYS);
    const keyed = accountsOf(books).flatMap((account) => account.keyed);
    const asked = [...transaction.map((each) => `transaction ${each}`), ...par.map((each) => `PAR ${each}`)];
    const stray = asked.find((source) => !keyed.some((each) => each.source === source));
    if (stray)
      return refuse(
        'not-found',
        `${stray} is no pay of employee ${employeeId} that was keyed by hand and stands`,
        'name an LX, RX or RA by --transaction, and a hand-drawn check or overpayment by --par',
      );
    const changing = keyed.filter(
      ({ source, settles }) => asked.includes(source) && (settles === 'nothing') === Boolean(clear),
    );
    const [retroFrom] = changing.map(({ line }) => line.periodEnd).sort();
    if (!retroFrom) return E.right({ warnings: [] });
    const data = { pars: par.map(Number), transactions: transaction.map(Number), unrelated: !clear, retroFrom };
    yield { subject: employeeSubject(employeeId), type: 'KeyedPayMarked', data };
    return E.right({
      warnings: [{ employeeId, cause: 'this may change what past periods are owed', remedy: 'run retro' }],
    });
  },
});
