import { date, EMPLOYEE, name, type ReportFields, text } from '../../domain/forms/reports/form.js';
import { ADULT_RELATIONSHIPS } from '../../domain/records/employee/benefit-columns.js';
import { type Enrolments, enrolmentsOf, isEnrolled } from '../../domain/records/employee/enrolment.js';
import type { Dependent } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { PLAN_TYPES, type PlanType } from '../../domain/records/tables/benefit-plans.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy } from '../../domain/values/collections.js';
import { people } from '../core/readers/pays.js';
import type { Asking, Report } from './report.js';

interface Covered extends Enrolments, Pick<Dependent, 'dependent' | 'relationship' | 'birthDate' | 'ssn'> {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly homeDept: string;
  readonly department: string | undefined;
  readonly dependentName: string;
}

function* covered(
  asking: Asking,
  rule: Parameters<typeof enrolmentsOf>[3],
  wanted: (dependent: Dependent) => boolean,
): Iterable<Covered> {
  for (const { employeeId, employee, view } of people(asking))
    for (const own of employee.dependents?.filter(wanted) ?? []) {
      const plans = enrolmentsOf(employee, own, asking.month, rule);
      const { name, homeDept } = employee.elements;
      const { dependent, name: dependentName, relationship, birthDate, ssn } = own;
      const department = view.tables('departments').get(homeDept)?.name;
      if (plans)
        yield {
          employeeId,
          name,
          homeDept,
          department,
          dependent,
          dependentName,
          relationship,
          birthDate,
          ssn,
          ...plans,
        };
    }
}

const DEPENDENT: ReportFields = { dependent: text('No'), dependentName: name('Dependent'), relationship: text('Rel') };
const PLANS: ReportFields = {
  medical: date('Medical'),
  dental: date('Dental'),
  vision: date('Vision'),
  legal: date('Legal'),
};
const LISTED: ReportFields = {
  ...EMPLOYEE,
  homeDept: text('Dept', 6),
  ...DEPENDENT,
  birthDate: date('Born'),
  ...PLANS,
};

const ORDERS = {
  'employee name': { groups: [], fields: LISTED, keyOf: (row: Covered) => row.name.toUpperCase() },
  'home department': {
    groups: ['homeDept', 'department'],
    fields: { ...LISTED, department: name('Department') },
    keyOf: (row: Covered) => `${row.homeDept} ${row.name.toUpperCase()}`,
  },
};

export function otherChildren(order: keyof typeof ORDERS): Report {
  const { groups, fields, keyOf } = ORDERS[order];
  return {
    title: `Other child verification, by ${order}`,
    takes: ['month'],
    groups,
    fields,
    rows: (asking) =>
      [...covered(asking, 'beyondTheMonth', ({ relationship }) => relationship === 'O')].sort(byText(keyOf)),
  };
}

const listOf = ({ relationship }: Pick<Dependent, 'relationship'>): string =>
  ADULT_RELATIONSHIPS.some((adult) => adult === relationship) ? 'adults' : 'children';

export function missingSsns(order: keyof typeof ORDERS): Report {
  const { groups, fields, keyOf } = ORDERS[order];
  return {
    title: `Dependents missing SSNs, by ${order}`,
    takes: ['month', 'dependents'],
    groups: ['list', ...groups],
    fields: { list: text('List of', 8), ...fields },
    rows(asking) {
      const wanted = (dependent: Dependent): boolean =>
        !dependent.ssn && (asking.options.dependents ?? listOf(dependent)) === listOf(dependent);
      return Array.from(covered(asking, 'intoTheMonth', wanted), (row) => ({ ...row, list: listOf(row) })).sort(
        byText((row) => `${row.list} ${keyOf(row)}`),
      );
    },
  };
}

/** Across the whole campus, whoever is asking: a duplicate is one even if its twin is in another department. */
function dependentsBySsn(asking: Asking): Map<string, Covered[]> {
  const campus = { ...asking, view: asking.view.unlimited(), employeeId: undefined };
  return groupBy(
    covered(campus, 'beyondTheMonth', ({ ssn }) => ssn !== undefined),
    ({ ssn }) => (ssn ? asking.identityOf(ssn) : ''),
  );
}

const sharedPlans = (plans: readonly PlanType[], other: Covered): PlanType[] => plans.filter((type) => other[type]);

export const duplicateEmployees: Report = {
  title: 'Duplicate insurance coverage: employees',
  takes: ['month'],
  fields: {
    ...EMPLOYEE,
    ssn: text('SSN', 11),
    plans: text('In both', 30),
    dependentOf: text('Dependent of'),
    ...DEPENDENT,
  },
  *rows(asking) {
    const dependents = dependentsBySsn(asking);
    for (const { employeeId, employee } of people(asking)) {
      const ssn = employee.elements.ssn;
      const own = PLAN_TYPES.filter((type) => isEnrolled(employee, type, asking.month));
      for (const other of (ssn && own.length > 0 && dependents.get(asking.identityOf(ssn))) || []) {
        const plans = sharedPlans(own, other).join(', ');
        const { dependent, dependentName, relationship } = other;
        const whose = asking.maySee(employeeSubject(other.employeeId)) && {
          dependentOf: other.employeeId,
          dependent,
          dependentName,
          relationship,
        };
        if (plans)
          yield { employeeId, name: employee.elements.name, ssn: ssn && asking.mask(ssn, 'ssn'), plans, ...whose };
      }
    }
  },
};

export const duplicateDependents: Report = {
  title: 'Duplicate insurance coverage: dependents',
  takes: ['month'],
  groups: ['match', 'ssn'],
  fields: { match: text('Match'), ssn: text('SSN', 11), ...EMPLOYEE, ...DEPENDENT, plans: text('In both', 30) },
  *rows(asking) {
    let match = 0;
    for (const alike of dependentsBySsn(asking).values()) {
      const rows = alike.flatMap((one) => {
        const plans = sharedPlans(PLAN_TYPES, one).filter((type) =>
          alike.some((other) => other !== one && other[type]),
        );
        const isShown = plans.length > 0 && asking.view.sees(employeeSubject(one.employeeId));
        return isShown
          ? { ...one, ssn: one.ssn && asking.mask(one.ssn, 'ssn'), plans: plans.join(', '), match: String(match + 1) }
          : [];
      });
      match += Math.min(rows.length, 1);
      yield* rows;
    }
  },
};
