import * as E from 'fp-ts/lib/Either.js';
import { DELETE_COLUMN } from '../../domain/records/employee/line-columns.js';
import { DEPENDS_ON, isLedgersOwnMessage } from '../../domain/records/employee/references.js';
import { tableSubject } from '../../domain/records/log/subjects.js';
import { Findings } from '../../domain/records/tables/findings.js';
import {
  type AnyRow,
  rowKey,
  TABLES,
  type TableName,
  type TableRow,
  type Tables,
} from '../../domain/records/tables/tables.js';
import { checkTable, completeRow, type RowChange } from '../../domain/rules/edits/table-edits.js';
import type { FileColumns } from '../../domain/values/fields/columns.js';
import { applyPatch, changesTo, newRow } from '../../domain/values/fields/patches.js';
import { oneRowPerKey, type Patch, readRows } from '../../domain/values/fields/rows.js';
import { type Sheet, textRowsOf } from '../../domain/values/fields/sheet.js';
import { refuseRows } from '../../domain/values/refusal.js';
import { type CommandContext, type Decision, entryYearOf, type NewEvent } from '../core/declarations.js';
import { outOfOrder, refuseOutOfOrder } from '../core/stamp-guard.js';
import type { Imported } from './result.js';

export const tableColumns = (table: TableName): FileColumns => ({ ...TABLES[table], ...DELETE_COLUMN });

export interface TableLoad {
  readonly rows: number;
  readonly events: readonly NewEvent[];
  readonly changes: readonly RowChange[];
  /** The tables with the file loaded. */
  readonly tables: Tables;
  readonly findings: Findings;
}

/** What a file would do to a table. */
export function loadTable(
  table: TableName,
  sheet: Sheet,
  before: Tables,
  campus: string,
  entryYear: number,
): TableLoad {
  const findings = new Findings(before);
  const { faults } = findings;
  const columns = tableColumns(table);
  const stored = before(table) as ReadonlyMap<string, AnyRow>;
  const keyOf = (values: Patch): string => rowKey(table, values);
  const textRows = textRowsOf(sheet, columns, faults);
  const read = readRows(textRows, columns, sheet, entryYear, faults).map((row) => ({
    ...row,
    values: completeRow(table, row.values, entryYear, (values) => !stored.has(keyOf(values))),
  }));
  const after = new Map(stored);
  const events: NewEvent[] = [];
  const changes: RowChange[] = [];
  for (const { row, values: given, damaged } of oneRowPerKey(read, columns, faults)) {
    const { delete: deleted, ...values } = given;
    const key = keyOf(values);
    const old = stored.get(key);
    const faultsBefore = faults.length;
    const fields =
      deleted === 'Y'
        ? undefined
        : old
          ? changesTo(old, values)
          : newRow({ row, values }, TABLES[table], `the row ${key}`, faults);
    if (damaged || faults.length > faultsBefore || (fields ? Object.keys(fields).length === 0 : !old)) continue;
    const next = fields && applyPatch(old, fields);
    if (next) after.set(key, next);
    else after.delete(key);
    changes.push({ row, key, before: old, after: next });
    const subject = tableSubject(table);
    events.push(
      fields
        ? { subject, row, type: 'TableRowSet', data: { key, fields } }
        : { subject, row, type: 'TableRowDeleted', data: { key } },
    );
  }
  const tables = ((name: TableName) => (name === table ? after : before(name))) as Tables;
  checkTable(table, { changes: changes as RowChange<never>[], tables, campus, findings });
  return { rows: textRows.length, events, changes, tables, findings };
}

function checkDeletions<N extends TableName>(
  table: N,
  { changes, tables, findings }: TableLoad,
  context: CommandContext,
): void {
  const deleted = new Set(changes.filter(({ after }) => after === undefined));
  const reject = (change: RowChange, user: string, remedy: string): void => {
    findings.reject({ row: change.row, column: 'delete', value: 'Y' }, `${user} uses ${change.key}`, remedy);
    deleted.delete(change);
  };
  if (table === 'messages')
    for (const change of deleted)
      if (isLedgersOwnMessage(change.key)) reject(change, 'the ledger', 'give it severity 0 to silence it');
  const dependsOn = DEPENDS_ON[table];
  if (!dependsOn || deleted.size === 0) return;
  for (const employeeId of context.current.employeeIds()) {
    const employee = context.current.employee(employeeId);
    for (const change of deleted)
      if (employee && dependsOn(employee, change.before as TableRow<N>, tables))
        reject(change, `employee ${employeeId}`, 'change the records that use it first');
  }
}

/** `before` has what the same command has loaded so far. */
export function* importTable(
  table: TableName,
  sheet: Sheet,
  context: CommandContext,
  before: Tables = context.atStamp.tables,
): Decision<Imported> {
  const { campus, timeZone } = context.settings;
  const load = loadTable(table, sheet, before, campus, entryYearOf(context));
  checkDeletions(table, load, context);
  if (load.findings.faults.length > 0) {
    // Faults found against the table as it once was would mislead, when the stamp is what is wrong.
    const early = outOfOrder(context.current.log, tableSubject(table), context.stamp, timeZone);
    return early ? refuseOutOfOrder([early]) : refuseRows(sheet.name, load.findings.faults);
  }
  yield* load.events;
  return E.right({ kind: table, rows: load.rows, changed: load.events.length, warnings: load.findings.warnings });
}
