import { eachGross } from '../../records/pay/balances.js';
import type { DeductionLine, Par } from '../../records/pay/par.js';
import { planAmounts, ucrsMappingOf } from '../../records/pay/ucrs-plans.js';
import type { Rule } from '../../records/pay/working.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, divide, isZero, least, money, sum, written, ZERO } from '../../values/decimal.js';
import { serviceCredit } from '../deductions/retirement.js';
import type { Earning } from '../earnings/earning.js';
import { cashOf, toEarningsLine, wagesOf } from '../earnings/earning.js';
import { premiumBases, toPremiumBase } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';
import { leaveOf } from '../leave/leave.js';

/** These follow the gross. A premium, or a deduction that was elected, does not. */
const WITH_GROSS: readonly Rule[] = [
  'federal',
  'federal-supplemental',
  'california',
  'california-low-income',
  'california-supplemental',
  'california-bonus',
  'oasdi',
  'medicare',
  'medicare-added',
  'retirement',
  'retirement-past-base',
  'retirement-employer',
];

/** Part of the gross of one PAR that was not owed. */
export interface Excess {
  readonly par: Par;
  readonly gross: Decimal;
}

/** Takes back pay that was not owed, with its share of the taxes and retirement contributions that came out of it. */
export function billedPar(blank: Par, lines: readonly Earning[], excesses: readonly Excess[], payee: Payee): Par {
  const shareOf = (figureOf: (par: Par) => Decimal): Decimal =>
    sum(excesses, ({ par, gross }) =>
      isZero(dec(par.grosses.total)) ? ZERO : divide(figureOf(par).times(gross), dec(par.grosses.total), 2),
    );
  const follows = ({ working: { rule } }: DeductionLine): boolean => WITH_GROSS.includes(rule);
  const kinds = new Map(
    excesses.flatMap(({ par }) => par.deductions.filter(follows).map(({ gtn, type }) => [gtn, type] as const)),
  );
  const deductions = Array.from(kinds, ([gtn, type]) => ({
    gtn,
    type,
    amount: shareOf((par) =>
      sum(par.deductions, (line) => (line.gtn === gtn && follows(line) ? dec(line.amount) : ZERO)),
    ).neg(),
  })).filter(({ amount }) => !isZero(amount));
  const taken = (...types: DeductionLine['type'][]): Decimal =>
    sum(deductions, ({ type, amount }) => (types.includes(type) ? amount : ZERO));
  const total = cashOf(lines);
  const taxable = wagesOf(lines).minus(taken('R'));
  // Pre-tax premiums are not given back, so wages fall by the whole gross where they were subject at all.
  const subject = (name: 'oasdi' | 'medicare'): Decimal =>
    sum(excesses, ({ par, gross }) => least(gross, dec(par.grosses[name]))).neg();
  const grosses = {
    total,
    fwt: taxable,
    state: taxable,
    oasdi: subject('oasdi'),
    medicare: subject('medicare'),
    retirement: shareOf((par) => dec(par.grosses.retirement)).neg(),
  };
  return {
    ...blank,
    receivable: true,
    net: money(total.minus(taken('R', 'D'))),
    grosses: eachGross((name) => money(grosses[name])),
    earnings: lines.map(toEarningsLine),
    deductions: deductions.map((line) => ({
      ...line,
      amount: money(line.amount),
      working: { rule: 'share-overpaid' },
    })),
    leave: leaveOf(lines, payee),
    premiumBase: [...premiumBases(lines)].map(toPremiumBase),
    transactions: [...new Set(lines.flatMap(({ transaction }) => transaction ?? []))],
    ucrs: {
      month: blank.ucrs.month,
      serviceCredit: written(serviceCredit(lines, payee), 4),
      plans: planAmounts(deductions, ucrsMappingOf(payee.tables)),
    },
  };
}
