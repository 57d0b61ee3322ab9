import { byText, groupBy } from '../../domain/values/collections.js';
import { dec, money, sum } from '../../domain/values/decimal.js';

export interface FauCost {
  readonly fau: string;
  readonly amount: string;
}

export const totalOf = (lines: readonly Pick<FauCost, 'amount'>[]): string =>
  money(sum(lines, ({ amount }) => dec(amount)));

export const costingOf = (lines: readonly FauCost[]): FauCost[] =>
  Array.from(
    groupBy(lines, ({ fau }) => fau),
    ([fau, own]) => ({ fau, amount: totalOf(own) }),
  ).sort(byText(({ fau }) => fau));
