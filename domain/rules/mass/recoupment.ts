import { recordOn } from '../../records/employee/dated.js';
import { appointmentOf, type Employee } from '../../records/employee/record.js';
import { type Par, paysPeriod } from '../../records/pay/par.js';
import { figureIn } from '../../records/pay/working.js';
import type { Tables } from '../../records/tables/tables.js';
import { monthlyShareOf, periodContaining } from '../../values/calendar/pay-periods.js';
import { add, type Decimal, dec, isZero, sum, ZERO } from '../../values/decimal.js';
import { contributionOn, ratesFor } from '../deductions/retirement.js';

export interface Shortfall {
  readonly retirementGross: Decimal;
  readonly due: Decimal;
  readonly taken: Decimal;
}

/** What today's retirement code and rates would have taken from a PAR, beside what it took or put in suspense. */
export function shortfallOn(par: Par, employee: Employee, tables: Tables): Shortfall {
  const covered = par.earnings.filter(({ uncovered }) => !uncovered);
  const retirementGross =
    par.grossInputs.retirement === 'N' ? sum(covered, ({ gross }) => dec(gross)) : dec(par.grosses.retirement);
  const own = par.deductions.filter(
    ({ gtn, type }) => type !== 'C' && tables('gtn').get(gtn)?.routine === 'retirement',
  );
  const taken = sum(own, ({ amount, suspense = [] }) =>
    add(
      dec(amount),
      sum(suspense, (item) => dec(item.amount)),
    ),
  );
  const record = recordOn(employee, par.periodEnd);
  const rates = ratesFor(record, appointmentOf(record, covered[0]?.appointment), par.periodEnd, tables);
  const share =
    paysPeriod(par) && par.cycle === par.paySchedule
      ? monthlyShareOf(periodContaining(par.paySchedule, par.periodEnd))
      : 'none';
  const pastBase = sum(own, ({ working }) => figureIn(working, 'pastBase'));
  const due = rates && !isZero(retirementGross) ? contributionOn(retirementGross, pastBase, rates, share) : ZERO;
  return { retirementGross, due, taken };
}
