import { addDays, type IsoDate, type Month } from '../../values/calendar/dates.js';
import { PLAN_TYPES, type PlanType } from '../tables/benefit-plans.js';
import type { Coverage, Dependent, Employee } from './record.js';

/** Opted out, de-enrolled, and cancelled by a postdoc: no coverage and no premium. */
export const CANCELLED_BY_POSTDOC = 'XC';
const NO_PLAN = ['XX', 'XD', CANCELLED_BY_POSTDOC];

export const coverageOf = (employee: Employee, type: string | undefined): Coverage | undefined =>
  employee.coverage?.find(({ planType }) => planType === type);

/** The code that has taken effect by a date, whether or not it has since ended. */
export function planOn(coverage: Coverage | undefined, date: IsoDate): string | undefined {
  if (!coverage) return undefined;
  const { plan, effective, futurePlan, futureEffective } = coverage;
  if (futureEffective !== undefined && futureEffective <= date) return futurePlan ?? plan;
  return effective <= date ? plan : undefined;
}

const isPlan = (code: string | undefined): boolean => code !== undefined && !NO_PLAN.includes(code);

export const waives = (employee: Employee, type: string | undefined, date: IsoDate): boolean =>
  NO_PLAN.includes(planOn(coverageOf(employee, type), date) ?? '');

/** Coverage that ends in the month or before counts only if a future enrolment follows it without a break. */
export function isEnrolled(employee: Employee, type: PlanType, month: Month): boolean {
  const coverage = coverageOf(employee, type);
  if (!coverage) return false;
  const { end, futureEffective, futurePlan = coverage.plan } = coverage;
  if (end === undefined || end > month.end) return isPlan(planOn(coverage, month.end));
  return futureEffective !== undefined && futureEffective <= addDays(end, 1) && isPlan(futurePlan);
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
): Enrolments | undefined {
  const current = PLAN_TYPES.flatMap((type) => {
    const begin = dependent[`${type}Begin`];
    const counts = begin && DEPENDENT_RULES[rule](begin, dependent[`${type}End`], month);
    return counts && isEnrolled(employee, type, month) ? [[type, begin]] : [];
  });
  return current.length > 0 ? Object.fromEntries(current) : undefined;
}
