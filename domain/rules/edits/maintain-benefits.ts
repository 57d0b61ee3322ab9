import { BANK_COLUMNS, DEPENDENT_COLUMNS, FSA_COLUMNS } from '../../records/employee/benefit-columns.js';
import { isEmployed } from '../../records/employee/employment.js';
import type { EdbEvent } from '../../records/employee/events.js';
import { ABSENCE_COLUMNS } from '../../records/employee/line-columns.js';
import { deductionOf, type Employee } from '../../records/employee/record.js';
import { rowsOf } from '../../records/tables/tables.js';
import { IsoDate } from '../../values/calendar/dates.js';
import type { Columns } from '../../values/fields/columns.js';
import { newRow } from '../../values/fields/patches.js';
import { keyFieldsOf, type Patch } from '../../values/fields/rows.js';
import { ACTIONS } from './actions.js';
import type { Change, Maintain, Standing } from './maintenance.js';
import { changesBesideSecrets, withSecretsSealed } from './secrets.js';

interface Line {
  readonly event: 'Coverage' | 'Dependent' | 'FsaElection' | 'BankAccount' | 'Absence' | 'Order';
  readonly called: string;
  readonly columns: Columns;
  find(employee: Employee, key: Patch): object | undefined;
  /** Checks what a row changes, and gives the changes to make. */
  edit?(changes: Patch, change: Change, standing: Standing): Patch;
}

export const maintaining =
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
