import { apportioned } from '../../records/pay/benefits.js';
import type { EarningsLine, Par } from '../../records/pay/par.js';
import type { Tables } from '../../records/tables/tables.js';
import { type IsoDate, weekdaysFrom } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { groupBy } from '../../values/collections.js';
import {
  type Decimal,
  dec,
  divide,
  fraction,
  isPositive,
  isZero,
  least,
  r2,
  sum,
  whole,
  ZERO,
} from '../../values/decimal.js';

export interface Window {
  readonly from: IsoDate;
  readonly to: IsoDate;
}

export type LumpSumTerms = Window & { readonly dos: string } & (
    | { readonly percent: DecimalText }
    | { readonly amount: DecimalText }
  );

export interface LumpSumShare {
  readonly title: string;
  readonly fau: string;
  readonly earnings: Decimal;
  readonly hours: Decimal;
  readonly amount: Decimal;
}

const grossOf = (lines: readonly EarningsLine[]): Decimal => sum(lines, ({ gross }) => dec(gross));

/**
 * A percent of the window's retirement-covered earnings, or a flat amount for full time in proportion to the hours.
 * It is charged where those earnings now stand, transfers counted.
 */
export function lumpSumOf(pars: readonly Par[], terms: LumpSumTerms, tables: Tables): LumpSumShare[] {
  const lines = pars
    .flatMap(({ earnings }) => earnings)
    .filter(
      ({ periodEnd, dos }) =>
        periodEnd >= terms.from &&
        periodEnd <= terms.to &&
        dos !== terms.dos &&
        tables('dos').get(dos)?.retirement === 'Y',
    );
  const hoursOf = (own: readonly EarningsLine[]): Decimal =>
    sum(own, ({ hours, derivedPercent }) => (isZero(dec(derivedPercent)) ? ZERO : dec(hours)));
  const fullTime = whole(Math.max(8 * weekdaysFrom(terms.from, terms.to), 1));
  const total =
    'percent' in terms
      ? r2(fraction(grossOf(lines).times(dec(terms.percent))))
      : divide(dec(terms.amount).times(least(hoursOf(lines), fullTime)), fullTime, 2);
  const sources = [...groupBy(lines, ({ title, fau }) => `${title} ${fau}`).values()].filter((own) =>
    isPositive(grossOf(own)),
  );
  if (!isPositive(total) || sources.length === 0) return [];
  const amounts = apportioned(total, sources.map(grossOf));
  return sources
    .map((own, index) => ({
      title: own[0].title,
      fau: own[0].fau,
      earnings: grossOf(own),
      hours: hoursOf(own),
      amount: amounts[index] ?? ZERO,
    }))
    .filter(({ amount }) => isPositive(amount));
}
