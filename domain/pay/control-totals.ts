import { byText } from '../collections.js';
import { add, type Decimal, dec, fraction, isZero, money, sum, written, ZERO } from '../decimal.js';
import { GROSS_NAMES, type GrossName } from './balances.js';
import type { Pay } from './pay-employee.js';

/** Gross less deductions is net. Employer contributions stand beside them. */
export interface ControlTotals {
  readonly gross: string;
  readonly deductions: string;
  readonly net: string;
  readonly employerContributions: string;
  readonly earningsLines: number;
  readonly grosses: Readonly<Record<GrossName, string>>;
  readonly byDos: readonly { readonly dos: string; readonly hours: string; readonly gross: string }[];
  readonly byGtn: readonly { readonly gtn: string; readonly type: string; readonly amount: string }[];
}

/** Adds up a compute one pay at a time, so that none has to be kept. */
export class RunningTotals {
  private net = ZERO;
  private lines = 0;
  private readonly grosses: Record<GrossName, Decimal> = {
    total: ZERO,
    fwt: ZERO,
    state: ZERO,
    oasdi: ZERO,
    medicare: ZERO,
    retirement: ZERO,
  };
  private readonly byDos = new Map<string, { hours: Decimal; gross: Decimal }>();
  private readonly byGtn = new Map<string, { type: string; amount: Decimal }>();

  include(pay: Pay): void {
    this.net = add(this.net, pay.net);
    this.lines += pay.lines.length;
    for (const name of GROSS_NAMES) this.grosses[name] = add(this.grosses[name], pay.grosses[name]);
    for (const { dos, hours, gross } of pay.lines) {
      const before = this.byDos.get(dos.dos);
      this.byDos.set(dos.dos, { hours: add(before?.hours ?? ZERO, hours), gross: add(before?.gross ?? ZERO, gross) });
    }
    for (const { gtn, amount, line } of pay.deductions)
      if (!isZero(amount))
        this.byGtn.set(gtn, { type: line.type, amount: add(this.byGtn.get(gtn)?.amount ?? ZERO, amount) });
  }

  totals(): ControlTotals {
    const ofGtns = (employers: boolean): string =>
      money(sum(this.byGtn.values(), ({ type, amount }) => ((type === 'C') === employers ? amount : ZERO)));
    const inOrder = <V>(totals: Map<string, V>): [string, V][] => [...totals].sort(byText(([code]) => code));
    return {
      gross: money(this.grosses.total),
      deductions: ofGtns(false),
      net: money(this.net),
      employerContributions: ofGtns(true),
      earningsLines: this.lines,
      grosses: Object.fromEntries(
        GROSS_NAMES.map((name) => [name, money(this.grosses[name])]),
      ) as ControlTotals['grosses'],
      byDos: inOrder(this.byDos).map(([dos, { hours, gross }]) => ({
        dos,
        hours: written(hours, 2),
        gross: money(gross),
      })),
      byGtn: inOrder(this.byGtn).map(([gtn, { type, amount }]) => ({ gtn, type, amount: money(amount) })),
    };
  }
}

export const movedSharply = (previousNet: string, net: Decimal, percent: string): boolean =>
  net
    .minus(dec(previousNet))
    .abs()
    .gt(fraction(dec(previousNet).times(dec(percent))));
