import * as E from 'fp-ts/lib/Either.js';
import { DEPOSIT_TRANSACTIONS } from '../../domain/forms/layouts/transactions.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { Changes } from '../core/changes.js';
import { command, type Decision, type NewEvent, type Result, watching } from '../core/declarations.js';
import { output, positional, textFile } from '../core/parameters.js';
import { tabulated } from '../core/tabulated.js';
import { BankKeys } from './bank-keys.js';
import { placedIn, recordTransactions, refuseWithTheRest, transactionsIn } from './transaction-file.js';

export interface DepositLine {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly code: string;
  readonly bankKey: string | null;
  readonly routing: string | null;
  readonly accountType: string | null;
  /** `superseded` by a later transaction for the same employee, `unchanged`, `prenote` or `recorded`. */
  readonly outcome: string;
}

/** PPP111's control report. */
export interface DepositRun extends Result, Partial<Changes> {
  readonly read: number;
  readonly deposits: number;
  readonly paperChecks: number;
  readonly changed: number;
  readonly prenotes: number;
  readonly banksAdded: number;
  readonly lines: readonly DepositLine[];
}

const { deposit } = DEPOSIT_TRANSACTIONS;

export const directDeposit = command({
  name: 'direct-deposit',
  summary: 'Take SP and PD transactions: enrol employees in direct deposit, or go back to paper checks (PPP111)',
  example: 'direct-deposit transactions.txt --out transactions.tsv',
  role: 'operator',
  subsystem: 'EU',
  parameters: {
    file: positional(textFile('FILE', 'the transactions, as file layout direct-deposit has them')),
    out: output('write the tab-delimited file here'),
  },
  listsChanges: () => true,
  *decide({ file }, context): Decision<DepositRun> {
    const faults: Fault[] = [];
    const all = transactionsIn(file, Object.values(DEPOSIT_TRANSACTIONS), faults);
    for (const { row, layout, values } of all)
      for (const field of layout === deposit ? ['routing', 'account'] : [])
        if (!values[field])
          faults.push(placedIn(deposit)({ row: row + 1, column: field, cause: 'is blank', remedy: 'give it' }));
    const last = new Map(all.map((transaction) => [transaction.values.employeeId?.padStart(9, '0'), transaction]));
    const rows = Array.from(
      last.values(),
      ({ row, layout, values: { employeeId, routing, account, accountType, prenote } }) => {
        const own =
          layout === deposit ? { routing, account, account_type: accountType ?? 'C', prenote } : { delete: 'Y' };
        return [row, { employee_id: employeeId, ...own }] as const;
      },
    );
    const recorded = new Map<number, NewEvent>();
    const decision = recordTransactions('bank', rows, placedIn(deposit), context);
    if (faults.length > 0) return refuseWithTheRest(faults, decision);
    const outcome = yield* watching(decision, (event) => recorded.set((event.row ?? 0) - 1, event));
    if (E.isLeft(outcome)) return outcome;
    const banks = new BankKeys(context);
    const lines = all.map((transaction): DepositLine => {
      const { code, bankName, accountType = null } = transaction.values;
      const [employeeId, routing] = [
        transaction.values.employeeId?.padStart(9, '0') as EmployeeId,
        transaction.values.routing?.padStart(9, '0') ?? null,
      ];
      const event = recorded.get(transaction.row);
      const isLast = last.get(employeeId) === transaction;
      const prenotes = event?.type === 'BankAccountSet' && event.data.fields.prenote === 'Y';
      const outcome = !isLast ? 'superseded' : !event ? 'unchanged' : prenotes ? 'prenote' : 'recorded';
      const name = context.current.employee(employeeId)?.elements.name ?? '';
      const bankKey = isLast && routing ? banks.keyOf(routing, bankName) : null;
      return {
        employeeId,
        name,
        code: code ?? '',
        bankKey,
        routing,
        accountType: routing && (accountType ?? 'C'),
        outcome,
      };
    });
    yield* banks.events;
    const count = (field: 'code' | 'outcome', value: string): number =>
      lines.filter((line) => line[field] === value).length;
    return E.right({
      read: lines.length,
      deposits: count('code', 'SP'),
      paperChecks: count('code', 'PD'),
      changed: recorded.size,
      prenotes: count('outcome', 'prenote'),
      banksAdded: banks.events.length,
      lines,
      warnings: outcome.right.warnings,
    });
  },
  fileOf: (_, { lines }) =>
    tabulated(lines, ['employeeId', 'name', 'code', 'bankKey', 'routing', 'accountType', 'outcome']),
});
