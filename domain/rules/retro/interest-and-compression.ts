import type { Tables } from '../../records/tables/tables.js';
import { daysBetween, type IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import { dec, decOrZero, divide, isPositive, money, sum, whole, written } from '../../values/decimal.js';
import { fundOf } from '../../values/fields/codes.js';
import type { Difference, RetroTransaction } from './differences.js';

export const INTEREST_DOS = 'LTX';
export const MOST_COMPRESSION_LIMIT = 500;
const PERCENT_DAYS_A_YEAR = whole(36_500);

export interface InterestTerms {
  readonly percent: DecimalText;
  /** The planned check date. */
  readonly checkDate: IsoDate;
  readonly defaultFau: string | undefined;
}

export const isFederal = (fau: string, tables: Tables): boolean => tables('funds').get(fundOf(fau))?.federal === 'Y';

/** Interest on a difference's RA, if it is owed to the employee. Federal funds cannot bear it. */
export function interestOn(
  { transactions, checkDate }: Difference,
  terms: InterestTerms,
  tables: Tables,
): RetroTransaction[] {
  return transactions.flatMap(({ code, amount, periodEnd, title, fau, retro }) => {
    const days = checkDate === undefined ? 0 : daysBetween(checkDate, terms.checkDate);
    const interest = divide(dec(amount).times(dec(terms.percent)).times(whole(days)), PERCENT_DAYS_A_YEAR, 2);
    if (code !== 'RA' || days <= 0 || !isPositive(interest)) return [];
    return {
      code: 'FT',
      periodEnd,
      dos: INTEREST_DOS,
      title,
      fau: isFederal(fau, tables) ? (terms.defaultFau ?? fau) : fau,
      amount: money(interest),
      retro: { causes: retro.causes, corrects: [], interest: `${amount} at ${terms.percent}% for ${days} days` },
    };
  });
}

function combined(group: readonly [RetroTransaction, ...RetroTransaction[]], periodEnd: IsoDate): RetroTransaction {
  const [first] = group;
  if (group.length === 1) return first;
  const total = (field: 'amount' | 'hours' | 'percent', places: number): DecimalText =>
    written(
      sum(group, (each) => decOrZero(each[field])),
      places,
    );
  return {
    ...first,
    periodEnd,
    rate: group.every(({ rate }) => rate === first.rate) ? first.rate : undefined,
    hours: total('hours', 2),
    percent: total('percent', 4),
    amount: total('amount', 2),
    retro: {
      ...first.retro,
      corrects: group.flatMap(({ retro }) => retro.corrects),
      settled: group.flatMap(({ retro }) => retro.settled ?? []).join(', ') || undefined,
      interest: first.retro.interest && group.map(({ retro }) => retro.interest).join('; '),
      compressed: true,
    },
  };
}

/** Above the limit, one employee's RAs and interest are joined on FAU, title, DOS and rate type. Time keeps its periods. */
export function compressed(
  transactions: readonly RetroTransaction[],
  limit: number,
  periodEnd: IsoDate | undefined,
): readonly RetroTransaction[] {
  if (limit === 0 || transactions.length <= limit || periodEnd === undefined) return transactions;
  const groups = groupBy(transactions, (each) =>
    each.code === 'RA' || each.retro.interest
      ? [each.code, each.fau, each.title, each.dos, each.rateCode, each.workStudy].join('|')
      : each,
  );
  return Array.from(groups.values(), (group) => combined(group, periodEnd));
}
