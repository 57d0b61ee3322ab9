import type { Par } from '../../records/pay/par.js';
import type { Tables } from '../../records/tables/tables.js';
import { type Month, monthAt, weekdaysFrom } from '../../values/calendar/dates.js';
import { planYearOf } from '../../values/calendar/pay-periods.js';
import { compareText, groupBy } from '../../values/collections.js';
import { type Decimal, dec, divide, isPositive, isZero, sum, whole, ZERO } from '../../values/decimal.js';
import { byMonthEarned, extractMonthOf } from './months-earned.js';

/** CPS's codes for base pay, and the word that the shipped DOS table uses for them all. */
const BASE_PAY = ['AV', 'AM', 'AW', 'AX', 'HR', 'HD', 'BASE'];
/** Health sciences compensation counts toward FTE and not toward earnings. */
const FTE_ONLY = 'HY';
const LEAVE = 'LV';
/** Postdocs who are not employees. */
const NOT_EMPLOYED = ['3253', '3254'];
const FULL_TIME = '0.99';

export interface TitleEffort {
  readonly title: string;
  readonly earnings: Decimal;
  readonly fte: Decimal;
}

export interface Counted {
  /** The primary title first. */
  readonly titles: readonly [TitleEffort, ...TitleEffort[]];
  readonly fte: Decimal;
  readonly isFullTime: boolean;
}

/** What reaches CPS in a later fiscal year goes to its bucket for prior years, and belongs to no month. */
const isInTime = (par: Par, month: Month): boolean =>
  planYearOf(monthAt(extractMonthOf(par)).end) <= planYearOf(month.end);

/** One person in the headcount of the month earned. Nothing, unless base earnings come to more than zero. */
export function countedIn(month: Month, pars: readonly Par[], tables: Tables): Counted | undefined {
  const lines = pars
    .filter((par) => isInTime(par, month))
    .flatMap(({ earnings }) => earnings)
    .flatMap((line) => {
      const dos = tables('dos').get(line.dos);
      const fcp = dos?.fcp?.toUpperCase() ?? '';
      // Within automatic pay, leave is paid as base pay and its own line is empty.
      const isPaidLeave = dos?.routine === 'leave' && fcp === LEAVE && !isZero(dec(line.gross));
      const counts =
        (BASE_PAY.includes(fcp) || isPaidLeave || fcp === FTE_ONLY) &&
        line.rateCode !== 'B' &&
        !NOT_EMPLOYED.includes(line.title);
      const earned = counts && byMonthEarned(line).find(({ periodEnd }) => periodEnd.startsWith(month.name));
      if (!earned) return [];
      return {
        title: line.title,
        gross: fcp === FTE_ONLY ? ZERO : dec(earned.gross),
        days: dec(line.derivedPercent).times(whole(earned.weekdays)),
      };
    });
  // A share of a pay period becomes a share of the month, so that full time is 1 on every schedule.
  const fteOf = (some: typeof lines): Decimal =>
    divide(
      sum(some, ({ days }) => days),
      whole(weekdaysFrom(month.begin, month.end)),
      4,
    );
  const [primary, ...others] = Array.from(
    groupBy(lines, ({ title }) => title),
    ([title, own]) => ({
      title,
      earnings: sum(own, ({ gross }) => gross),
      fte: fteOf(own),
    }),
  ).sort((a, b) => b.earnings.cmp(a.earnings) || b.fte.cmp(a.fte) || compareText(a.title, b.title));
  if (!primary || !isPositive(sum(lines, ({ gross }) => gross))) return undefined;
  const fte = fteOf(lines);
  return { titles: [primary, ...others], fte, isFullTime: fte.gte(FULL_TIME) };
}
