import { recordOn } from '../../domain/records/employee/dated.js';
import { isEmployed, withEmploymentBy } from '../../domain/records/employee/employment.js';
import { coverageOf, isEnrolled, isPlan, planOn } from '../../domain/records/employee/enrolment.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { Issue } from '../../domain/records/log/file-events.js';
import { deferralLimit, uncappedLimit } from '../../domain/rules/limits/deferral-limits.js';
import { addDays, type IsoDate, overlaps } from '../../domain/values/calendar/dates.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { decOrZero, least, ONE, written } from '../../domain/values/decimal.js';
import type { UcrsYear } from '../core/readers/ucrs-year.js';

/** The rules that a file is made by. An issued file comes back byte for byte, so a corrected rule is a new edition. */
export interface Edition {
  readonly isEmployed: typeof isEmployed;
  readonly planOn: typeof planOn;
  readonly isEnrolled: typeof isEnrolled;
  readonly serviceCredit: (year: UcrsYear) => DecimalText;
  readonly recordOn: typeof recordOn;
  readonly deferralLimit: typeof deferralLimit;
  /** The FSA file ends a deleted election, and leaves out what another period's file has carried. */
  readonly tracksElections: boolean;
}

export const FILE_EDITION = 2;

const CURRENT: Edition = {
  isEmployed,
  planOn,
  isEnrolled,
  recordOn: (employee, date) => withEmploymentBy(recordOn(employee, date), date),
  serviceCredit: (year) => year.serviceCredit,
  deferralLimit,
  tracksElections: true,
};

function firstPlanOn(employee: Employee, type: string, date: IsoDate): string | undefined {
  const coverage = coverageOf(employee, type);
  if (coverage?.futureEffective && coverage.futureEffective <= date) return coverage.futurePlan ?? coverage.plan;
  return coverage && coverage.effective <= date ? coverage.plan : undefined;
}

/** It knew one span of employment and one enrolment, and capped service credit by the month of the check. */
const FIRST: Edition = {
  isEmployed: ({ elements }, days) => overlaps({ begin: elements.hireDate, end: elements.separationDate }, days),
  planOn: firstPlanOn,
  isEnrolled(employee, type, month) {
    const { end, futureEffective, futurePlan, plan } = coverageOf(employee, type) ?? {};
    if (end === undefined || end > month.end) return isPlan(firstPlanOn(employee, type, month.end));
    return futureEffective !== undefined && futureEffective <= addDays(end, 1) && isPlan(futurePlan ?? plan);
  },
  serviceCredit: ({ months }) => written(least(decOrZero(months.at(-1)?.serviceCredit), ONE), 4),
  recordOn: (employee) => employee,
  deferralLimit: uncappedLimit,
  tracksElections: false,
};

export const editionOf = ({ edition }: Pick<Issue, 'edition'>): Edition => (edition === undefined ? FIRST : CURRENT);
