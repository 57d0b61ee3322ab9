import { eachGross, type GrossName } from '../../records/pay/balances.js';
import type { Par } from '../../records/pay/par.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText, groupBy } from '../../values/collections.js';
import { addWritten, dec, isZero } from '../../values/decimal.js';

/** Gross less deductions is net. Employer contributions stand beside them. */
export interface ControlTotals {
  readonly gross: DecimalText;
  readonly deductions: DecimalText;
  readonly net: DecimalText;
  readonly employerContributions: DecimalText;
  readonly earningsLines: number;
  readonly grosses: Readonly<Record<GrossName, DecimalText>>;
  readonly byDos: readonly { readonly dos: string; readonly hours: DecimalText; readonly gross: DecimalText }[];
  readonly byGtn: readonly { readonly gtn: string; readonly type: string; readonly amount: DecimalText }[];
}

/** One pay, or the totals of many. */
type Addend = Pick<ControlTotals, 'net' | 'earningsLines' | 'grosses' | 'byDos' | 'byGtn'>;

const total = <T>(items: readonly T[], figureOf: (item: T) => DecimalText): DecimalText =>
  items.reduce<DecimalText>((soFar, item) => addWritten(soFar, figureOf(item), 2), '0.00');

const inGroups = <T>(items: readonly T[], codeOf: (item: T) => string): [string, [T, ...T[]]][] =>
  [...groupBy(items, codeOf)].sort(byText(([code]) => code));

export function grandTotals(addends: readonly Addend[]): ControlTotals {
  const grosses = eachGross((name) => total(addends, (each) => each.grosses[name]));
  const byGtn = inGroups(
    addends.flatMap((each) => each.byGtn),
    ({ gtn }) => gtn,
  )
    .map(([gtn, group]) => ({ gtn, type: group[0].type, amount: total(group, ({ amount }) => amount) }))
    .filter(({ amount }) => !isZero(dec(amount)));
  const ofGtns = (employers: boolean): DecimalText =>
    total(
      byGtn.filter(({ type }) => (type === 'C') === employers),
      ({ amount }) => amount,
    );
  return {
    gross: grosses.total,
    deductions: ofGtns(false),
    net: total(addends, ({ net }) => net),
    employerContributions: ofGtns(true),
    earningsLines: addends.reduce((lines, { earningsLines }) => lines + earningsLines, 0),
    grosses,
    byDos: inGroups(
      addends.flatMap((each) => each.byDos),
      ({ dos }) => dos,
    ).map(([dos, group]) => ({
      dos,
      hours: total(group, ({ hours }) => hours),
      gross: total(group, ({ gross }) => gross),
    })),
    byGtn,
  };
}

export const totalsOfPars = (pars: readonly Par[]): ControlTotals =>
  grandTotals(
    pars.map(({ net, earnings, grosses, deductions }) => ({
      net,
      earningsLines: earnings.length,
      grosses,
      byDos: earnings,
      byGtn: deductions,
    })),
  );
