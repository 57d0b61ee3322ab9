import type { DecimalText } from '../../domain/values/codecs.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import { dec, money, sum } from '../../domain/values/decimal.js';

export interface FauCost {
  readonly fau: string;
  readonly amount: DecimalText;
}

export const totalOf = (lines: readonly Pick<FauCost, 'amount'>[]): DecimalText =>
  money(sum(lines, ({ amount }) => dec(amount)));

export const costingOf = (lines: readonly FauCost[]): FauCost[] =>
  Array.from(
    groupBy(lines, ({ fau }) => fau),
    ([fau, own]) => ({ fau, amount: totalOf(own) }),
  ).sort(byText(({ fau }) => fau));
