import { byText, groupBy } from '../../values/collections.js';
import { type Decimal, dec, isZero, money, sum } from '../../values/decimal.js';
import type { TableRow, Tables } from '../tables/tables.js';
import type { PlanAmount } from './par.js';

export type UcrsMapping = ReadonlyMap<string, readonly TableRow<'ucrs-plans'>[]>;

export const ucrsMappingOf = (tables: Tables): UcrsMapping => groupBy(tables('ucrs-plans').values(), ({ gtn }) => gtn);

interface Segment {
  readonly plan: string;
  readonly gtn?: string | undefined;
}

export const segmentKey = ({ plan, gtn }: Segment): string => `${plan} ${gtn ?? ''}`;

/** One amount for each segment, ascending, with none that is zero. */
function totalsOf(parts: readonly (Segment & { amount: Decimal })[]): PlanAmount[] {
  if (parts.length === 0) return [];
  return [...groupBy(parts, segmentKey).values()]
    .map((group) => ({ plan: group[0].plan, gtn: group[0].gtn, amount: sum(group, ({ amount }) => amount) }))
    .filter(({ amount }) => !isZero(amount))
    .sort(byText(segmentKey))
    .map(({ plan, gtn, amount }) => (gtn ? { plan, gtn, amount: money(amount) } : { plan, amount: money(amount) }));
}

export const sumPlans = (amounts: readonly PlanAmount[]): PlanAmount[] =>
  totalsOf(amounts.map((part) => ({ ...part, amount: dec(part.amount) })));

export function planAmounts(
  deductions: readonly { gtn: string; amount: Decimal }[],
  mapping: UcrsMapping,
): PlanAmount[] {
  const parts = [];
  for (const { gtn, amount } of deductions)
    for (const { plan, effect, byGtn } of mapping.get(gtn) ?? [])
      parts.push({ plan, gtn: byGtn === 'Y' ? gtn : undefined, amount: effect === 'add' ? amount : amount.neg() });
  return totalsOf(parts);
}
