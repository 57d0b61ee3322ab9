import { IVR_DEDUCTION, IVR_DEPENDENT, IVR_EMPLOYEE } from '../../domain/forms/layouts/ivr.js';
import { type Layout, line, type Values, written } from '../../domain/forms/layouts/layout.js';
import { deductionFor } from '../../domain/records/employee/dated.js';
import { elementOf } from '../../domain/records/employee/numbered-elements.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import { type Balances, gtnBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import { PLAN_TYPES } from '../../domain/records/tables/benefit-plans.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { isPrenoteDue } from '../../domain/rules/edits/prenotes.js';
import { limitsOf } from '../../domain/rules/limits/deferral-limits.js';
import { type IsoDate, oneDay } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { sentFilesIn } from '../core/readers/payments.js';
import { type Person, people } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import { editionOf } from './editions.js';
import type { Export, Making } from './export.js';
import { sentWithoutSsn } from './export.js';
import { issuesOf } from './issues.js';

/** What one extract makes of a person: the records' fields, each under what tells it from the person's others. */
type Extractor = (view: View, today: IsoDate, making: Making) => (person: Person) => (readonly [string, Values])[];

/** The last extract is made again from the log, so no history file has to be kept. */
function sinceLastExtract(name: string, summary: string, layout: Layout, extractor: Extractor): Export {
  return {
    summary,
    period: 'none',
    secrets: true,
    incremental: true,
    *records(making) {
      const { settings, today, createdAt } = making;
      const last = issuesOf(making.view, name).at(-1)?.data;
      const then = last && making.viewOf(last);
      const extractNow = extractor(making.view, today, making);
      const extractThen =
        last &&
        then &&
        extractor(then, localDate(last.createdAt as Instant, settings.timeZone), {
          ...making,
          edition: editionOf(last),
        });
      const stamp = { updatedOn: today, timestamp: createdAt.slice(0, -1).replace('T', '-').replaceAll(':', '.') };
      // The vendor keys a record by SSN, so a corrected one deletes the old record and adds another.
      const keyed = (extract: typeof extractNow | undefined, person: Person | undefined): Map<string, Values> => {
        const records = person && extract ? extract(person) : [];
        const employeeSsn = records.length > 0 && person ? making.open(person.employee.elements.ssn) : undefined;
        return new Map(
          records.map(([key, values]) => [
            `${employeeSsn} ${key}`,
            { ...values, location: settings.campus, employeeSsn },
          ]),
        );
      };
      const withoutSsn = new Set<EmployeeId>();
      for (const person of people(making)) {
        const { employeeId } = person;
        const view = last && making.viewOf(last, person.view);
        const employee = view?.employee(employeeId);
        const [was, now] = [
          keyed(extractThen, view && employee && { ...person, view, employee }),
          keyed(extractNow, person),
        ];
        for (const [key, values] of was)
          if (!now.has(key)) yield line(layout, { ...values, ...stamp, action: 'D' }, employeeId);
        for (const [key, values] of now) {
          const old = was.get(key);
          if (old && written(layout, old, employeeId) === written(layout, values, employeeId)) continue;
          if (!values.employeeSsn) withoutSsn.add(employeeId);
          yield line(layout, { ...values, ...stamp, action: old ? 'C' : 'A' }, employeeId);
        }
      }
      return sentWithoutSsn(withoutSsn);
    },
  };
}

export const ivrDependents: Export = sinceLastExtract(
  'ivr-dependents',
  'Dependents added, changed or deleted since the last extract (PPIIVR)',
  IVR_DEPENDENT,
  (_view, _today, { open }) =>
    ({ employee: { dependents = [] } }) =>
      dependents.map((dependent) => [dependent.dependent, { ...dependent, ssn: open(dependent.ssn) }]),
);

export const ivrEmployees: Export = sinceLastExtract(
  'ivr-employees',
  'Employees added or changed since the last extract (PPIIVR)',
  IVR_EMPLOYEE,
  (view, today, { edition }) => {
    const [{ tables }, sent] = [view, sentFilesIn(view)];
    return ({ employeeId, employee }) => {
      const { name, birthDate, hireDate, separationDate, homeDept, paySchedule, retirement, studentStatus } =
        employee.elements;
      const { bankAccount: account } = employee;
      const values = {
        ...{ employeeId, name, birthDate, hireDate, separationDate, homeDept, paySchedule, retirement, studentStatus },
        ...limitsOf(employee, today.slice(0, 4), tables, edition.deferralLimit),
        ...Object.fromEntries(PLAN_TYPES.map((type) => [`${type}Plan`, edition.planOn(employee, type, today)])),
        benefitsLevel: elementOf(employee, 'benefitsLevel', tables),
        prenoteStatus: account && (account.prenote === 'N' ? '0' : isPrenoteDue(account, sent) ? '1' : '2'),
        onlineStatement: elementOf(employee, 'onlineStatement', tables) ?? 'N',
      };
      return [['', values]];
    };
  },
);

export const ivrDeductions: Export = sinceLastExtract(
  'ivr-deductions',
  'Deferrals and buybacks, with their balances, that have changed since the last extract (PPIIVR)',
  IVR_DEDUCTION,
  ({ tables }, today) => {
    const gtns = rowsOf(tables, 'gtn').filter(({ ivrGroup }) => ivrGroup);
    return ({ employeeId, subject, employee, view }) => {
      const own = gtns.filter(({ gtn }) => deductionFor(employee, gtn, oneDay(today))?.amount);
      if (own.length === 0) return [];
      const { totals } = view.state<YearToDate>(yearToDate, subject, today.slice(0, 4));
      return own.map(({ gtn, ivrGroup: group }) => {
        const { amount, balance: entered } = deductionOf(employee, gtn) ?? {};
        const balance = entered && view.state<Balances>(balances, subject).declining[gtnBalance(gtn)];
        return [gtn, { employeeId, group, gtn, amount, balance, yearToDate: totals[gtnBalance(gtn)] }];
      });
    };
  },
);
