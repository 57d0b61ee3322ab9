import type { Waiting } from '../domain/records/time/transaction.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

/** The transactions that are entered and neither paid nor withdrawn. */
export const waiting: Projection<readonly Waiting[], 'TransactionEntered' | 'TransactionWithdrawn' | 'EmployeePaid'> = {
  name: 'waiting',
  version: 1,
  types: ['TransactionEntered', 'TransactionWithdrawn', 'EmployeePaid'],
  initial: [],
  partsOf: ({ type, data }) => (type === 'EmployeePaid' && data.transactions.length === 0 ? [] : ONLY_WHOLE),
  fold(transactions, { type, data, position }) {
    if (type === 'TransactionEntered') return [...transactions, { transaction: position, ...data }];
    const gone = type === 'EmployeePaid' ? data.transactions : [data.transaction];
    return transactions.filter(({ transaction }) => !gone.includes(transaction));
  },
};
