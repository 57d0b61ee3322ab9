import {
  BANK_COLUMNS,
  COVERAGE_COLUMNS,
  DEPENDENT_COLUMNS,
  FSA_COLUMNS,
} from '../../domain/records/employee/benefit-columns.js';
import { elementAliases, elementColumns, ROW_COLUMNS } from '../../domain/records/employee/employee-columns.js';
import {
  ABSENCE_COLUMNS,
  APPOINTMENT_COLUMNS,
  DEDUCTION_COLUMNS,
  DELETE_COLUMN,
  DISTRIBUTION_COLUMNS,
  EFFECTIVE_COLUMN,
  OPENING_BALANCE_COLUMNS,
} from '../../domain/records/employee/line-columns.js';
import { ORDER_COLUMNS } from '../../domain/records/employee/order-columns.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { distributionOf } from '../../domain/records/employee/record.js';
import { rejectUnknownEmployee } from '../../domain/records/employee/references.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { maintainAppointment } from '../../domain/rules/edits/maintain-appointment.js';
import {
  maintainAbsence,
  maintainBankAccount,
  maintainDependent,
  maintainFsaElection,
} from '../../domain/rules/edits/maintain-benefits.js';
import { maintainCoverage } from '../../domain/rules/edits/maintain-coverage.js';
import { checkPlanLimitsAgree, maintainDeduction } from '../../domain/rules/edits/maintain-deduction.js';
import { maintainDistribution } from '../../domain/rules/edits/maintain-distribution.js';
import { maintainEmployee } from '../../domain/rules/edits/maintain-employee.js';
import { maintainOpeningBalance } from '../../domain/rules/edits/maintain-opening-balance.js';
import { maintainOrder } from '../../domain/rules/edits/maintain-order.js';
import type { Maintain, Standing } from '../../domain/rules/edits/maintenance.js';
import { byText, derived } from '../../domain/values/collections.js';
import type { FileColumns } from '../../domain/values/fields/columns.js';
import { Survey } from '../../domain/values/fields/conventions.js';
import { oneRowPerKey, placesIn, readCells } from '../../domain/values/fields/rows.js';
import { openTable, type Sheet } from '../../domain/values/fields/sheet.js';
import type { Fault } from '../../domain/values/refusal.js';
import { entryYearOf } from '../core/declarations.js';
import type { BatchContext, EdbFile, StampedChange } from './edb-batch.js';
import { type Batching, batchingOf } from './employee-batches.js';

const LINE_KINDS = {
  appointments: {
    columns: { ...APPOINTMENT_COLUMNS, ...DELETE_COLUMN, ...EFFECTIVE_COLUMN },
    maintain: maintainAppointment,
  },
  distributions: {
    columns: { ...DISTRIBUTION_COLUMNS, ...DELETE_COLUMN, ...EFFECTIVE_COLUMN },
    maintain: maintainDistribution as Maintain,
  },
  absences: { columns: { ...ABSENCE_COLUMNS, ...DELETE_COLUMN }, maintain: maintainAbsence },
  deductions: { columns: DEDUCTION_COLUMNS, maintain: maintainDeduction as Maintain },
  orders: { columns: { ...ORDER_COLUMNS, ...DELETE_COLUMN }, maintain: maintainOrder },
  balances: { columns: OPENING_BALANCE_COLUMNS, maintain: maintainOpeningBalance as Maintain },
  coverage: { columns: { ...COVERAGE_COLUMNS, ...DELETE_COLUMN }, maintain: maintainCoverage },
  dependents: { columns: { ...DEPENDENT_COLUMNS, ...DELETE_COLUMN }, maintain: maintainDependent },
  fsa: { columns: { ...FSA_COLUMNS, ...DELETE_COLUMN }, maintain: maintainFsaElection },
  bank: { columns: { ...BANK_COLUMNS, ...DELETE_COLUMN }, maintain: maintainBankAccount },
};

export type EdbKind = 'employees' | keyof typeof LINE_KINDS;
export const EDB_KINDS = ['employees', ...Object.keys(LINE_KINDS)] as EdbKind[];

const asRow = derived((own: FileColumns): FileColumns & typeof ROW_COLUMNS => ({
  employee_id: ROW_COLUMNS.employee_id,
  ...own,
  action: ROW_COLUMNS.action,
}));

const dated = derived((own: FileColumns): FileColumns => ({ ...own, ...EFFECTIVE_COLUMN }));

export const edbColumns = (kind: EdbKind, tables: Tables): FileColumns & typeof ROW_COLUMNS =>
  asRow(kind === 'employees' ? dated(elementColumns(tables)) : LINE_KINDS[kind].columns);

const isOnRecord = (standing: Standing<Employee | undefined>): standing is Standing => standing.employee !== undefined;

const ofKnownEmployee =
  (maintain: Maintain): Maintain<Employee | undefined> =>
  (change, standing) => {
    if (isOnRecord(standing)) return maintain(change, standing);
    rejectUnknownEmployee(standing.findings, change.at('employee_id'));
    return [];
  };

/** A file with one row for each employee, or for each line of one kind. `known` spares it the first pass. */
export function readEdbFile(
  kind: EdbKind,
  sheet: Sheet,
  context: BatchContext,
  known?: Batching,
): EdbFile & { readonly batching: Batching } {
  const { tables } = context.atStamp;
  const faults: Fault[] = [];
  const columns = edbColumns(kind, tables);
  const table = openTable(sheet, columns, faults, kind === 'employees' ? elementAliases(tables) : undefined);
  const batching = known ?? batchingOf(table?.rows ?? [], new Survey(columns, sheet, entryYearOf(context)), faults);
  return {
    kind,
    name: sheet.name,
    rows: batching.rows.reduce((sum, { length }) => sum + length, 0),
    faults,
    warnings: sheet.reading?.warnings,
    batching,
    batches: batching.rows.length,
    batchAt(index) {
      const found: { faults: Fault[]; warnings: Fault[] } = { faults: [], warnings: [] };
      const rows = table ? Array.from(batching.rows[index] ?? [], table.rowAt) : [];
      const read = readCells(rows, columns, batching.conventions, found.faults, found.warnings);
      const placeOf = placesIn(rows, columns);
      const changes = oneRowPerKey(read, columns, found.faults).map(
        ({ row, values: { employeeId, action, ...values } }): StampedChange => ({
          employeeId,
          stamp: context.stamp,
          row,
          rows: 1,
          values,
          action: action ?? undefined,
          at: (column) => placeOf(row, column),
        }),
      );
      return { changes, ...found };
    },
    maintain:
      kind === 'employees' ? maintainEmployee(elementColumns(tables)) : ofKnownEmployee(LINE_KINDS[kind].maintain),
    screen(changes, standing) {
      if (kind === 'deductions') checkPlanLimitsAgree(changes, standing);
      // Dated rows go last and in order of date, so that a line which they begin takes no number that another row names.
      const isNew = ({ values }: StampedChange): boolean =>
        kind === 'distributions' &&
        !(standing.employee && distributionOf(standing.employee, values.distribution ?? undefined));
      const orderOf = (change: StampedChange): string =>
        kind === 'absences'
          ? `${change.values.delete !== 'Y'} ${change.values.begin}`
          : `${!isNew(change)} ${change.values.effective ?? ''}`;
      return kind === 'absences' || changes.some(({ values }) => values.effective)
        ? changes.toSorted(byText(orderOf))
        : changes;
    },
  };
}
