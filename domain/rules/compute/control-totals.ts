import { eachGross, type GrossName } from '../../records/pay/balances.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText, groupBy } from '../../values/collections.js';
import { type Decimal, dec, isZero, money, sum, written } from '../../values/decimal.js';
import type { Pay } from './pay-employee.js';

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
interface Addend {
  readonly net: Decimal;
  readonly earningsLines: number;
  readonly gross: (name: GrossName) => Decimal;
  readonly byDos: readonly { readonly dos: string; readonly hours: Decimal; readonly gross: Decimal }[];
  readonly byGtn: readonly { readonly gtn: string; readonly type: string; readonly amount: Decimal }[];
}

const inGroups = <T>(items: readonly T[], codeOf: (item: T) => string): [string, [T, ...T[]]][] =>
  [...groupBy(items, codeOf)].sort(byText(([code]) => code));

function addUp(addends: readonly Addend[]): ControlTotals {
  const grosses = eachGross((name) => money(sum(addends, ({ gross }) => gross(name))));
  const byGtn = inGroups(
    addends.flatMap((each) => each.byGtn),
    ({ gtn }) => gtn,
  )
    .map(([gtn, group]) => ({ gtn, type: group[0].type, amount: sum(group, ({ amount }) => amount) }))
    .filter(({ amount }) => !isZero(amount));
  const ofGtns = (employers: boolean): DecimalText =>
    money(
      sum(
        byGtn.filter(({ type }) => (type === 'C') === employers),
        ({ amount }) => amount,
      ),
    );
  return {
    gross: grosses.total,
    deductions: ofGtns(false),
    net: money(sum(addends, ({ net }) => net)),
    employerContributions: ofGtns(true),
    earningsLines: addends.reduce((lines, { earningsLines }) => lines + earningsLines, 0),
    grosses,
    byDos: inGroups(
      addends.flatMap((each) => each.byDos),
      ({ dos }) => dos,
    ).map(([dos, group]) => ({
      dos,
      hours: written(
        sum(group, ({ hours }) => hours),
        2,
      ),
      gross: money(sum(group, ({ gross }) => gross)),
    })),
    byGtn: byGtn.map(({ gtn, type, amount }) => ({ gtn, type, amount: money(amount) })),
  };
}

export const totalsOfPays = (pays: readonly Pay[]): ControlTotals =>
  addUp(
    pays.map(({ net, lines, grosses, deductions }) => ({
      net,
      earningsLines: lines.length,
      gross: (name) => grosses[name],
      byDos: lines.map(({ dos, hours, gross }) => ({ dos: dos.dos, hours, gross })),
      byGtn: deductions.map(({ gtn, line, amount }) => ({ gtn, type: line.type, amount })),
    })),
  );

export const grandTotals = (totals: readonly ControlTotals[]): ControlTotals =>
  addUp(
    totals.map(({ net, earningsLines, grosses, byDos, byGtn }) => ({
      net: dec(net),
      earningsLines,
      gross: (name) => dec(grosses[name]),
      byDos: byDos.map(({ dos, hours, gross }) => ({ dos, hours: dec(hours), gross: dec(gross) })),
      byGtn: byGtn.map(({ gtn, type, amount }) => ({ gtn, type, amount: dec(amount) })),
    })),
  );
