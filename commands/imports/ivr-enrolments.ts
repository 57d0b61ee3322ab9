import { ENROLMENT_TRANSACTION } from '../../domain/forms/layouts/transactions.js';
import { groupBy } from '../../domain/values/collections.js';
import { type Fault, refuseRows } from '../../domain/values/refusal.js';
import { command, type Decision } from '../core/declarations.js';
import { positional, textFile } from '../core/parameters.js';
import type { Imported } from './result.js';
import { placedIn, recordTransactions, transactionsIn } from './transaction-file.js';

const COLUMNS: Readonly<Record<string, string>> = { G: 'amount', U: 'limit', D: 'balance' };
const place = placedIn(ENROLMENT_TRANSACTION, { limit: 'amount', balance: 'amount' });

export const ivrEnrolments = command({
  name: 'ivr-enrolments',
  summary: "Take the day's X1 transactions: 457(b) and other enrolments, limits and buyback balances (PPESTEDB)",
  example: 'ivr-enrolments daily.txt',
  role: 'operator',
  subsystem: 'EU',
  parameters: { file: positional(textFile('FILE', 'the transactions, as file layout ivr-enrolments has them')) },
  listsChanges: () => true,
  *decide({ file }, context): Decision<Imported> {
    const faults: Fault[] = [];
    const all = transactionsIn(file, [ENROLMENT_TRANSACTION], faults);
    for (const { row, values } of all)
      if (!COLUMNS[values.balanceType ?? ''])
        faults.push(
          place({
            row: row + 1,
            column: 'balanceType',
            value: values.balanceType ?? '',
            cause: 'not valid',
            remedy: 'use G, U or D',
          }),
        );
    if (faults.length > 0) return refuseRows('the transaction file', faults);
    // Of two for one balance, the later is the employee's last word.
    const groups = groupBy(all, ({ values }) => `${values.employeeId} ${values.gtn} ${values.balanceType}`);
    const rows = Array.from(groups.values(), (group) => {
      const { row, values } = group.at(-1) ?? group[0];
      const amount = values.amount === '0.00' ? '*' : values.amount;
      return [
        row,
        { employee_id: values.employeeId, gtn: values.gtn, [COLUMNS[values.balanceType ?? ''] ?? '']: amount },
      ] as const;
    });
    return yield* recordTransactions('deductions', rows, place, context);
  },
});
