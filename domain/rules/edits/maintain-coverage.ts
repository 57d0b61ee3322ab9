import { employeeAfter } from '../../records/employee/apply.js';
import { COVERAGE_COLUMNS } from '../../records/employee/benefit-columns.js';
import { CANCELLED_BY_POSTDOC, coverageOf } from '../../records/employee/enrolment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import { elementOf } from '../../records/employee/numbered-elements.js';
import type { Coverage } from '../../records/employee/record.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { fieldOf } from '../../values/fields/columns.js';
import type { Patch } from '../../values/fields/rows.js';
import { ACTIONS } from './actions.js';
import { maintaining } from './maintain-benefits.js';
import type { Maintain } from './maintenance.js';

const changeCoverage: Maintain = maintaining({
  event: 'Coverage',
  called: 'coverage',
  columns: COVERAGE_COLUMNS,
  find: (employee, { planType }) => coverageOf(employee, planType ?? undefined),
  edit(changes, change, { employee, tables, findings }) {
    for (const column of ['plan', 'future_plan'])
      if (changes[fieldOf(column)] === CANCELLED_BY_POSTDOC && elementOf(employee, 'benefitsLevel', tables) !== 'P')
        findings.reject(
          change.at(column),
          'plan code XC is open to postdocs only',
          'use XX or XD, or first give the employee benefits_level P',
        );
    // An enrolment after an end does not inherit that end.
    const end = coverageOf(employee, change.values.planType ?? undefined)?.end;
    return end && (changes.effective ?? '') > end && change.values.end === undefined
      ? { ...changes, end: null }
      : changes;
  },
});

/** Whether a row is about the future enrolment, which begins on `begins`, rather than the one before it. */
function isOfFuture(values: Patch, old: Coverage, begins: IsoDate, today: IsoDate): boolean {
  const { end, futureEffective: next, futurePlan: nextPlan, effective, plan } = values;
  if (effective !== undefined) return (effective ?? '') >= begins && (next === undefined || (next ?? '') > begins);
  if (next !== undefined)
    return (
      plan === undefined &&
      (next ?? '') > begins &&
      begins <= today &&
      ((next ?? '') > today || (nextPlan ?? old.futurePlan) !== old.futurePlan)
    );
  const isEnded = (end ?? '') >= begins && end !== old.end;
  return plan === undefined || plan === old.futurePlan
    ? isEnded || (begins <= today && (plan !== undefined || (values.coverage ?? old.coverage) !== old.coverage))
    : begins <= today && plan !== old.plan;
}

/** A row that is about a future enrolment first makes it the current one. */
export const maintainCoverage: Maintain = (change, standing) => {
  const { planType, end, futureEffective } = change.values;
  const old = coverageOf(standing.employee, planType ?? undefined);
  const begins = old?.futureEffective;
  if (!old || !begins) return changeCoverage(change, standing);
  if (!isOfFuture(change.values, old, begins, standing.entryDate)) {
    if (futureEffective === undefined && (end ?? '') >= begins && end !== old.end)
      standing.findings.warn(
        change.at('end'),
        `this ends the enrolment in ${old.plan} alone: the one from ${begins} goes on`,
        'to end that one, give plan_type and end alone',
      );
    return changeCoverage(change, standing);
  }
  const fields = {
    plan: old.futurePlan ?? old.plan,
    effective: begins,
    end: null,
    futureEffective: null,
    futurePlan: null,
  };
  const promotion: EdbEvent = {
    type: 'CoverageSet',
    data: { action: change.action ?? ACTIONS.otherEmployee, planType: old.planType, fields },
  };
  standing.findings.warn(
    change.at('plan_type'),
    `the enrolment in ${fields.plan} from ${begins} becomes the current one, and this row applies to it`,
    'none',
  );
  return [promotion, ...changeCoverage(change, { ...standing, employee: employeeAfter(standing.employee, promotion) })];
};
