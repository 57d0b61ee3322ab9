import type { Days } from '../../values/calendar/dates.js';
import { addDays, type IsoDate, type Month } from '../../values/calendar/dates.js';
import { later } from '../../values/collections.js';
import { PLAN_TYPES, type PlanType } from '../tables/benefit-plans.js';
import type { Coverage, Dependent, Employee } from './record.js';

/** Opted out, de-enrolled, and cancelled by a postdoc: no coverage and no premium. */
export const CANCELLED_BY_POSTDOC = 'XC';
const NO_PLAN = ['XX', 'XD', CANCELLED_BY_POSTDOC];

export const coverageOf = (employee: Employee, type: string | undefined): Coverage | undefined =>
  employee.coverage?.find(({ planType }) => planType === type);

/** The enrolment that had last begun by a day. A future one becomes the current one on its date. */
function enrolmentBy(employee: Employee, type: string, date: IsoDate): Coverage | undefined {
  const entered = [...(employee.formerCoverage ?? []), ...(employee.coverage ?? [])].findLast(
    ({ planType, effective }) => planType === type && effective <= date,
  );
  if (!entered?.futureEffective || entered.futureEffective > date) return entered;
  const { planType, plan, coverage, futureEffective, futurePlan } = entered;
  return { planType, plan: futurePlan ?? plan, coverage, effective: futureEffective };
}

export const isPlan = (code: string | undefined): boolean => code !== undefined && !NO_PLAN.includes(code);

/** The one answer to "covered?": the code in force on a day, which may be one that waives coverage. */
export function planOn(employee: Employee, type: string, date: IsoDate): string | undefined {
  const enrolment = enrolmentBy(employee, type, date);
  return enrolment && (enrolment.end ?? date) >= date ? enrolment.plan : undefined;
}

/** A premium is owed for days of which one is covered, unless coverage is waived by their end. */
export function owesPremium(employee: Employee, type: string, { begin, end }: Days): boolean {
  if (!coverageOf(employee, type)) return true;
  const last = enrolmentBy(employee, type, end);
  return isPlan(last && planOn(employee, type, later(begin, last.effective)));
}

/** Coverage that ends in the month counts only if another enrolment follows it without a break, as PPS has it. */
export function isEnrolled(employee: Employee, type: PlanType, month: Month): boolean {
  const first = enrolmentBy(employee, type, month.begin);
  const last = enrolmentBy(employee, type, month.end);
  const hasBreak =
    first?.futureEffective && first.end && first.futureEffective > addDays(first.end, 1) && first.end <= month.end;
  return !hasBreak && isPlan(planOn(employee, type, last?.end === month.end ? addDays(month.end, 1) : month.end));
}

/** Which of a dependent's own dates keep an enrolment current. PPS's programs differ. */
const DEPENDENT_RULES = {
  /** PPP881 and PPP882. */
  beyondTheMonth: (_begin, end, month) => end === undefined || end > month.end,
  /** PPP883. */
  intoTheMonth: (_begin, end, month) => end === undefined || end >= month.begin,
  /** PPP711. */
  duringTheMonth: (begin, end, month) => begin <= month.end && (end === undefined || end >= month.begin),
} satisfies Record<string, (begin: IsoDate, end: IsoDate | undefined, month: Month) => boolean>;

export type Enrolments = Partial<Record<PlanType, IsoDate>>;

/** The effective date of each plan in which both the employee and the dependent are enrolled. */
export function enrolmentsOf(
  employee: Employee,
  dependent: Dependent,
  month: Month,
  rule: keyof typeof DEPENDENT_RULES,
  enrolled: typeof isEnrolled = isEnrolled,
): Enrolments | undefined {
  const current = PLAN_TYPES.flatMap((type) => {
    const begin = dependent[`${type}Begin`];
    const counts = begin && DEPENDENT_RULES[rule](begin, dependent[`${type}End`], month);
    return counts && enrolled(employee, type, month) ? [[type, begin]] : [];
  });
  return current.length > 0 ? Object.fromEntries(current) : undefined;
}
