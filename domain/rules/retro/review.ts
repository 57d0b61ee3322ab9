import { periodKey } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, isZero, sum } from '../../values/decimal.js';
import { accountsOf, correctionsIn } from './accounts.js';
import type { Books } from './books.js';
import type { Difference } from './differences.js';
import { differencesIn } from './differences.js';
import type { Account } from './pools.js';

/** More than this is usually a conversion from another system, which paid them. */
const MOST_PERIODS_BEFORE_ENTRY = 3;

export interface Review {
  readonly accounts: readonly Account[];
  readonly differences: readonly Difference[];
  /** Listed, and paid only when the office asks for this employee. */
  readonly held: readonly Difference[];
}

export const amountOf = (differences: readonly Difference[]): Decimal => sum(differences, ({ amount }) => amount);

const isOwedFromBeforeEntry = ({ beforeEntry, state, pools }: Account): boolean =>
  beforeEntry &&
  state === 'computed' &&
  [...pools.values()].some(({ dueLines }) => dueLines.some(({ code }) => code === 'AU'));

/** Pay keyed for a period does not say that the other system left the rest of it unpaid. */
const wasPaidByRetro = ({ pools }: Account): boolean =>
  [...pools.values()].some(({ time }) => time.some(({ byRetro }) => byRetro));

export function reviewOf(books: Books, causes: readonly number[] = []): Review {
  const accounts = accountsOf(books);
  const all = accounts.flatMap((account) => differencesIn(account, books, causes));
  const early = accounts.filter(isOwedFromBeforeEntry);
  const isHeld = !books.requested && early.length > MOST_PERIODS_BEFORE_ENTRY;
  const unpaid = isHeld ? early.filter((account) => !wasPaidByRetro(account)) : [];
  const held = all.filter(({ account, amount }) => unpaid.includes(account) && !isZero(amount));
  return { accounts, differences: all.filter((each) => !held.includes(each)), held };
}

/** Whether the retro that waits is still what the accounts ask for: in all for its period, or line for line. */
export function isFresh(books: Books, { differences, held }: Review): boolean {
  const corrections = books.waiting.flatMap((item) => correctionsIn(item, books));
  return [...groupBy(corrections, ({ period }) => periodKey(period))].every(([period, own]) => {
    const asked = [...differences, ...held].filter(({ account }) => periodKey(account.period) === period);
    const amounts = asked.flatMap(({ transactions }) => transactions.map(({ amount }) => amount));
    return (
      sum(own, ({ amount }) => dec(amount)).eq(amountOf(asked)) || own.every(({ amount }) => amounts.includes(amount))
    );
  });
}
