import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { PeriodPay } from '../../../domain/records/pay/balances.js';
import { type Hold, isOpen } from '../../../domain/records/pay/holds.js';
import { Findings } from '../../../domain/records/tables/findings.js';
import { automaticEarnings } from '../../../domain/rules/earnings/automatic-pay.js';
import { periodContaining } from '../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import type { Fault } from '../../../domain/values/refusal.js';
import type { Run } from '../../../projections/computes.js';
import { holds } from '../../../projections/holds.js';
import { payPeriods } from '../../../projections/par-history.js';
import type { View } from '../view.js';
import { runsIn } from './computed.js';

export const holdsOf = (view: View, employeeId: EmployeeId): readonly Hold[] =>
  view.state<readonly Hold[]>(holds, employeeSubject(employeeId));

/** Each one's `hold` is the position that `HoldReleased` takes. */
export const openHolds = (view: View, employeeId: EmployeeId): Hold[] => holdsOf(view, employeeId).filter(isOpen);

/** The computes that held an employee, and have not paid them since. */
export const runsThatHeld = (view: View, employeeId: EmployeeId): Run[] =>
  runsIn(view).filter(
    ({ held, cycle, periodEnd }) =>
      held?.includes(employeeId) &&
      !view
        .state<PeriodPay>(payPeriods, employeeSubject(employeeId), periodEnd)
        .pars.some((par) => par.cycle === cycle && (par.paysPeriod || par.reopened)),
  );

export const rerunOf = ({ cycle, periodEnd }: Run): string => `compute --cycle ${cycle} --period-end ${periodEnd}`;

/** Reported time goes with any later pay, but automatic pay comes only from its own period's compute. */
export function unpaidSinceRelease(view: View, employeeId: EmployeeId): (Fault & { readonly run: Run })[] {
  const [employee, { tables }] = [view.employee(employeeId), view];
  if (!employee) return [];
  const pricing = { employeeId, employee, tables, findings: new Findings(tables) };
  return runsThatHeld(view, employeeId).flatMap((run) =>
    run.cycle !== 'XX' && automaticEarnings(pricing, periodContaining(run.cycle, run.periodEnd)).length > 0
      ? {
          run,
          employeeId,
          cause: `the period ending ${run.periodEnd} was held, and is still unpaid`,
          remedy: `run ${rerunOf(run)}`,
        }
      : [],
  );
}
