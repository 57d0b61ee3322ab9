import { employeeAfter } from '../../records/employee/apply.js';
import {
  BANK_COLUMNS,
  COVERAGE_COLUMNS,
  DEPENDENT_COLUMNS,
  FSA_COLUMNS,
} from '../../records/employee/benefit-columns.js';
import { isEmployed } from '../../records/employee/employment.js';
import { CANCELLED_BY_POSTDOC, coverageOf } from '../../records/employee/enrolment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import { ABSENCE_COLUMNS } from '../../records/employee/line-columns.js';
import { elementOf } from '../../records/employee/numbered-elements.js';
import { deductionOf, type Employee } from '../../records/employee/record.js';
import { rowsOf } from '../../records/tables/tables.js';
import { IsoDate } from '../../values/calendar/dates.js';
import { type Columns, fieldOf } from '../../values/fields/columns.js';
import { newRow } from '../../values/fields/patches.js';
import { keyFieldsOf, type Patch } from '../../values/fields/rows.js';
import { ACTIONS } from './actions.js';
import type { Change, Maintain, Standing } from './maintenance.js';
import { changesBesideSecrets, withSecretsSealed } from './secrets.js';

interface Line {
  readonly event: 'Coverage' | 'Dependent' | 'FsaElection' | 'BankAccount' | 'Absence';
  readonly called: string;
  readonly columns: Columns;
  find(employee: Employee, key: Patch): object | undefined;
  /** Checks what a row changes, and gives the changes to make. */
  edit?(changes: Patch, change: Change, standing: Standing): Patch;
}

const maintaining =
  ({ event, called, columns, find, edit }: Line): Maintain =>
  (change, standing) => {
    const { delete: deleted, ...values } = change.values;
    const keyFields = keyFieldsOf(columns);
    const key = Object.fromEntries(keyFields.map((field) => [field, values[field] ?? '']));
    const before = find(standing.employee, key);
    const data = { action: change.action ?? ACTIONS.otherEmployee, ...key };
    if (deleted === 'Y') return before ? [{ type: `${event}Deleted`, data } as EdbEvent] : [];
    const changes = before
      ? changesBesideSecrets(before, values, standing.secrets)
      : newRow(
          { row: change.row, values },
          columns,
          [called, ...Object.values(key)].join(' '),
          standing.findings.faults,
        );
    const own = Object.fromEntries(Object.entries(changes).filter(([field]) => !keyFields.includes(field)));
    if (Object.keys(own).length === 0) return [];
    const fields = withSecretsSealed(edit?.(own, change, standing) ?? own, columns, standing.secrets);
    return [{ type: `${event}Set`, data: { ...data, fields } } as EdbEvent];
  };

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
    return changes;
  },
});

/** A row that ends a future enrolment, or replaces one that has begun, first makes it the current one. */
export const maintainCoverage: Maintain = (change, standing) => {
  const { planType, end, futureEffective: next, futurePlan: nextPlan, effective, plan } = change.values;
  const old = coverageOf(standing.employee, planType ?? undefined);
  const begins = old?.futureEffective;
  if (!old || !begins || effective !== undefined || plan !== undefined) return changeCoverage(change, standing);
  const isEnded = next === undefined && (end ?? '') >= begins && end !== old.end;
  const isReplaced =
    (next ?? '') > begins &&
    begins <= standing.entryDate &&
    ((next ?? '') > standing.entryDate || (nextPlan ?? old.futurePlan) !== old.futurePlan);
  if (!isEnded && !isReplaced) return changeCoverage(change, standing);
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

export const maintainAbsence: Maintain = maintaining({
  event: 'Absence',
  called: 'the absence from',
  columns: ABSENCE_COLUMNS,
  find: ({ absences }, key) => absences?.find(({ begin }) => begin === key.begin),
  edit(changes, change, { employee, findings }) {
    const { begin } = change.values;
    if (IsoDate.is(begin) && !isEmployed(employee, { begin }))
      findings.warn(
        change.at('begin'),
        'the employee has left by then, so it changes no pay',
        'check the date and the id',
      );
    return changes;
  },
});

export const maintainDependent: Maintain = maintaining({
  event: 'Dependent',
  called: 'dependent',
  columns: DEPENDENT_COLUMNS,
  find: ({ dependents }, key) => dependents?.find(({ dependent }) => dependent === key.dependent),
});

export const maintainFsaElection: Maintain = maintaining({
  event: 'FsaElection',
  called: 'the election',
  columns: FSA_COLUMNS,
  find: ({ fsaElections }, key) => fsaElections?.find(({ plan, year }) => plan === key.plan && year === key.year),
  edit(changes, change, { employee, tables, findings }) {
    const gtns = rowsOf(tables, 'gtn').flatMap(({ gtn, benefit }) => (benefit === change.values.plan ? gtn : []));
    if (changes.election && !gtns.some((gtn) => deductionOf(employee, gtn)?.amount))
      findings.warn(
        change.at('election'),
        'an election takes nothing from pay by itself',
        `import the monthly amount as a deduction under GTN ${gtns.join(' or ')}`,
      );
    return changes;
  },
});

export const maintainBankAccount: Maintain = maintaining({
  event: 'BankAccount',
  called: 'the account',
  columns: BANK_COLUMNS,
  find: ({ bankAccount }) => bankAccount,
  // Another account is prenoted afresh, unless its own row says not to.
  edit: (changes, { values }) =>
    changes.routing || changes.account || changes.accountType
      ? { ...changes, prenote: values.prenote ?? 'Y' }
      : changes,
});
