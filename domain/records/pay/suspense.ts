import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText, groupBy } from '../../values/collections.js';
import { type Decimal, dec, isPositive, isZero, least, money, sum } from '../../values/decimal.js';
import type { SuspenseItem } from './balances.js';

const keyOf = ({ since, gtn }: SuspenseItem): string => `${since} ${gtn}`;
const totalOf = (items: readonly SuspenseItem[]): Decimal => sum(items, ({ amount }) => dec(amount));

/** An item goes below zero when the pay that suspended it is cancelled after it was collected. */
export const withSuspense = (items: readonly SuspenseItem[], changes: readonly SuspenseItem[]): SuspenseItem[] =>
  [...groupBy([...items, ...changes], keyOf).values()]
    .map((group) => ({ gtn: group[0].gtn, since: group[0].since, amount: money(totalOf(group)) }))
    .filter(({ amount }) => !isZero(dec(amount)))
    .sort(byText(keyOf));

/** The changes that collecting `amount` makes to one GTN's items, oldest first. */
export function drawnFrom(items: readonly SuspenseItem[], amount: Decimal): { since: IsoDate; amount: DecimalText }[] {
  if (isZero(amount)) return [];
  const settlesAll = amount.eq(totalOf(items));
  let left = amount;
  return items.flatMap((item) => {
    const drawn = settlesAll ? dec(item.amount) : least(left, dec(item.amount));
    if (!settlesAll && !isPositive(drawn)) return [];
    left = left.minus(drawn);
    return { since: item.since, amount: money(drawn.neg()) };
  });
}
