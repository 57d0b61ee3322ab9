import { recordOn } from '../../records/employee/dated.js';
import { appointmentOf, type Employee } from '../../records/employee/record.js';
import { type DeductionLine, type Par, paysPeriod } from '../../records/pay/par.js';
import { figureIn } from '../../records/pay/working.js';
import type { Tables } from '../../records/tables/tables.js';
import { monthlyShareOf, periodContaining } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { add, atLeastZero, type Decimal, dec, isZero, least, sum, ZERO } from '../../values/decimal.js';
import { contributionOn, ratesFor } from '../deductions/retirement.js';

export interface Shortfall {
  readonly retirementGross: Decimal;
  /** The part of that which the PAR did not count toward the compensation limit. */
  readonly newlyCovered: Decimal;
  readonly due: Decimal;
  readonly taken: Decimal;
  /** What went to another plan, such as the DCP, and so pays nothing of what is due. */
  readonly elsewhere: Decimal;
}

/**
 * What today's retirement code and rates would have taken from a PAR, beside what it took or put in suspense.
 * `counted` is the retirement gross of its plan year so far.
 */
export function shortfallOn(par: Par, employee: Employee, counted: Decimal, tables: Tables): Shortfall {
  const covered = par.earnings.filter(({ uncovered }) => !uncovered);
  const record = recordOn(employee, par.periodEnd);
  const rates = ratesFor(record, appointmentOf(record, covered[0]?.appointment), par.periodEnd, tables);
  const { retirement, compensationLimit } = par.grossInputs;
  const earned = rates && retirement === 'N' ? sum(covered, ({ gross }) => dec(gross)) : ZERO;
  const newlyCovered = compensationLimit
    ? least(earned, atLeastZero(dec(compensationLimit as DecimalText).minus(counted)))
    : earned;
  const retirementGross = add(dec(par.grosses.retirement), newlyCovered);
  const all = par.deductions.filter(
    ({ gtn, type }) => type !== 'C' && tables('gtn').get(gtn)?.routine === 'retirement',
  );
  const own = all.filter(({ gtn }) => gtn === (rates?.gtn ?? gtn));
  const takenBy = (lines: readonly DeductionLine[]): Decimal =>
    sum(lines, ({ amount, suspense = [] }) =>
      add(
        dec(amount),
        sum(suspense, (item) => dec(item.amount)),
      ),
    );
  const share =
    paysPeriod(par) && par.cycle === par.paySchedule
      ? monthlyShareOf(periodContaining(par.paySchedule, par.periodEnd))
      : 'none';
  const pastBase = sum(all, ({ working }) => figureIn(working, 'pastBase'));
  const due = rates && !isZero(retirementGross) ? contributionOn(retirementGross, pastBase, rates, share) : ZERO;
  return { retirementGross, newlyCovered, due, taken: takenBy(own), elsewhere: takenBy(all).minus(takenBy(own)) };
}
