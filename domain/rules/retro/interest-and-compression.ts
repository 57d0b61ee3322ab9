import type { Tables } from '../../records/tables/tables.js';
import type { RetroTerms } from '../../records/time/transaction.js';
import { daysBetween, type IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import { dec, decOrZero, divide, isPositive, money, sum, whole, written } from '../../values/decimal.js';
import { fundOf } from '../../values/fields/codes.js';
import type { Payee } from '../earnings/payee.js';
import type { Difference, RetroTransaction } from './differences.js';

export const INTEREST_DOS = 'LTX';
export const MOST_COMPRESSION_LIMIT = 500;
const PERCENT_DAYS_A_YEAR = whole(36_500);

export const isFederal = (fau: string, tables: Tables): boolean => tables('funds').get(fundOf(fau))?.federal === 'Y';

const offFederalFunds = (fau: string, { defaultFau }: RetroTerms, tables: Tables): string =>
  isFederal(fau, tables) ? (defaultFau ?? fau) : fau;

/** Pay that came late, and the days between which it was owed. Without `until` that is the planned check date. */
export interface LatePay extends Pick<RetroTransaction, 'amount' | 'periodEnd' | 'title' | 'fau'> {
  readonly since: IsoDate | undefined;
  readonly until?: IsoDate | undefined;
  readonly causes: readonly number[];
  readonly award?: number;
}

/** Nothing, unless it is owed to the employee. Federal funds cannot bear it. */
export function interestOn(late: LatePay, terms: RetroTerms, tables: Tables): RetroTransaction[] {
  const { amount, periodEnd, title, fau, since, causes, award } = late;
  const { percent, checkDate, payEnd } = terms;
  if (!percent || !checkDate || !since) return [];
  const days = daysBetween(since, late.until ?? checkDate);
  const interest = divide(dec(amount).times(dec(percent)).times(whole(days)), PERCENT_DAYS_A_YEAR, 2);
  if (days <= 0 || !isPositive(interest)) return [];
  return [
    {
      code: 'FT',
      periodEnd: payEnd ?? periodEnd,
      dos: INTEREST_DOS,
      title,
      fau: offFederalFunds(fau, terms, tables),
      amount: money(interest),
      retro: {
        causes: [...causes],
        corrects: [],
        interest: `${amount} at ${percent}% for ${days} days`,
        terms,
        award,
        compressed: payEnd && true,
      },
    },
  ];
}

/** A difference's transactions as a run's terms have them, and the interest on its RA. */
export function onTerms(
  { transactions, checkDate: since }: Difference,
  terms: RetroTerms | undefined,
  tables: Tables,
): Record<'transactions' | 'interest', readonly RetroTransaction[]> {
  if (!terms) return { transactions, interest: [] };
  return {
    transactions: transactions.map((each) => ({
      ...each,
      fau: terms.movesPay && each.code === 'RA' ? offFederalFunds(each.fau, terms, tables) : each.fau,
      retro: { ...each.retro, terms },
    })),
    interest: transactions.flatMap((each) =>
      each.code === 'RA' ? interestOn({ ...each, since, causes: each.retro.causes }, terms, tables) : [],
    ),
  };
}

/** Interest that was figured to another day than that of the check which pays it. */
export function warnOfInterestDate({ due, employeeId, findings }: Payee, checkDate: IsoDate): void {
  const planned = due
    .map(({ retro }) => (retro?.interest ? retro.terms?.checkDate : undefined))
    .find((date) => date !== undefined && date !== checkDate);
  if (planned)
    findings.warn(
      { employeeId },
      `the interest was figured to a check date of ${planned}, and this check is dated ${checkDate}`,
      `run retro --check-date ${checkDate} before this compute; if it has been recorded, undo it first`,
    );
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
    each.code === 'RA' || (each.retro.interest && each.retro.award === undefined)
      ? [
          each.code,
          each.fau,
          each.title,
          each.dos,
          each.rateCode,
          each.workStudy,
          JSON.stringify(each.retro.terms),
        ].join('|')
      : each,
  );
  return Array.from(groups.values(), (group) => combined(group, periodEnd));
}
