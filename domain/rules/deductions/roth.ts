import type { DeferralPlan, Gtn } from '../../records/tables/gtn-edits.js';
import type { Decimal } from '../../values/decimal.js';
import { add, atLeastZero, dec, decOrZero, isZero, money, sum, ZERO } from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import { deferralLimit, takenUnder } from '../limits/deferral-limits.js';
import type { Collected, Due } from './collection.js';
import type { PayRun } from './pay-run.js';

/** The most that may be deferred before tax in a year, for someone whose catch-up must be Roth. */
function preTaxCeiling(
  plan: DeferralPlan,
  { employee, tables, lastYear }: Payee,
  { taxYear }: PayRun,
): Decimal | undefined {
  const row = tables('deferral-limits').get(taxYear);
  const limit = row?.rothCatchUpOver && deferralLimit(plan, employee, taxYear, tables);
  // A limit of the employee's own is a special catch-up, which the rule does not reach.
  if (!row?.rothCatchUpOver || !limit || limit.source === 'own' || limit.amount.lte(row.limit)) return undefined;
  return decOrZero(lastYear().totals.oasdi).gt(row.rothCatchUpOver) ? dec(row.limit) : undefined;
}

/** Moves a high earner's deferrals past the ordinary limit to the plan's Roth GTNs, in the course of one pay. */
export class RothCatchUp {
  private readonly moved = new Map<string, Decimal>();

  constructor(
    private readonly payee: Payee,
    private readonly run: PayRun,
  ) {}

  /** What a deferral GTN asks for, given what was elected under it and the GTNs that are taken already. */
  dueUnder(gtn: Gtn, plan: DeferralPlan, elected: Due | undefined, taken: readonly Collected[]): Due | undefined {
    const { payee, run } = this;
    if (gtn.roth === 'Y') {
      const moved = this.moved.get(gtn.gtn);
      return moved
        ? {
            amount: add(elected?.amount ?? ZERO, moved),
            working: { rule: 'no-own-amount', ...elected?.working, fromPreTax: money(moved) },
          }
        : elected;
    }
    const ceiling = elected && preTaxCeiling(plan, payee, run);
    if (!elected || !ceiling) return elected;
    const roths = run.gtns.filter((each) => each.limit === plan && each.roth === 'Y');
    const preTax = run.gtnsOfPlan[plan].filter((number) => !roths.some((each) => each.gtn === number));
    const before = add(
      takenUnder(preTax, payee.yearToDate),
      sum(taken, (each) => (preTax.includes(each.gtn) ? each.amount : ZERO)),
    );
    const over = atLeastZero(elected.amount.minus(atLeastZero(ceiling.minus(before))));
    if (isZero(over)) return elected;
    const roth = roths.find(({ routine }) => routine === gtn.routine) ?? roths[0];
    if (roth) this.moved.set(roth.gtn, add(this.moved.get(roth.gtn) ?? ZERO, over));
    else
      payee.findings.warn(
        { employeeId: payee.employeeId },
        `the catch-up of ${money(over)} must be Roth, and the ${plan} has no Roth GTN, so it is not taken`,
        'import one',
      );
    return { amount: elected.amount.minus(over), working: { ...elected.working, toRoth: money(over) } };
  }
}
