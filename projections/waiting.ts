import type { PartTaken } from '../domain/records/pay/par.js';
import type { Waiting } from '../domain/records/time/transaction.js';
import type { DecimalText } from '../domain/values/codecs.js';
import { addWritten, negated } from '../domain/values/decimal.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

function restOf(item: Waiting, { corrects: taken, rest }: PartTaken): Waiting[] {
  if (!rest || !item.retro) return [];
  const corrects = item.retro.corrects.map((each, at) => {
    const less = (figure: 'amount' | 'hours' | 'percent', places: number): DecimalText =>
      addWritten(each[figure], negated(taken[at]?.[figure] ?? '0'), places);
    return { ...each, amount: less('amount', 2), hours: less('hours', 2), percent: less('percent', 4) };
  });
  return [{ ...item, ...rest, retro: { ...item.retro, corrects, partlyTaken: true } }];
}

const TYPES = ['TransactionEntered', 'TransactionWithdrawn', 'TransactionsRestored', 'EmployeePaid'] as const;

/** The transactions that are entered and neither paid nor withdrawn. */
export const waiting: Projection<readonly Waiting[], (typeof TYPES)[number]> = {
  name: 'waiting',
  version: 2,
  types: TYPES,
  initial: [],
  partsOf: ({ type, data }) => (type === 'EmployeePaid' && data.transactions.length === 0 ? [] : ONLY_WHOLE),
  fold(transactions, { type, data, position }) {
    if (type === 'TransactionEntered') return [...transactions, { transaction: position, ...data }];
    if (type === 'TransactionsRestored')
      return [
        ...new Map([...transactions, ...data.transactions].map((item) => [item.transaction, item])).values(),
      ].sort((a, b) => a.transaction - b.transaction);
    if (type === 'TransactionWithdrawn')
      return transactions.filter(({ transaction }) => transaction !== data.transaction);
    return transactions.flatMap((item) => {
      if (!data.transactions.includes(item.transaction)) return item;
      const part = data.partsTaken?.find(({ transaction }) => transaction === item.transaction);
      return part ? restOf(item, part) : [];
    });
  },
};
