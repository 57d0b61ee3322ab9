import type { Employee } from '../../domain/records/employee/record.js';
import { DEPENDS_ON } from '../../domain/records/employee/references.js';
import type { Entry, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { isPayable } from '../../domain/records/pay/payments.js';
import type { AnyRow, TableName, Tables } from '../../domain/records/tables/tables.js';
import type { Origin } from '../../domain/rules/explain/figure.js';
import { figuresOf } from '../../domain/rules/explain/par-figures.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { memoized } from '../../domain/values/collections.js';
import { payPeriods } from '../../projections/par-history.js';
import type { CommandContext } from '../core/declarations.js';
import type { Paid } from '../core/readers/pays.js';
import { entryOf } from '../core/records.js';
import type { UndoRun } from './undoing.js';

type RowEntry = Entry<'TableRowSet' | 'TableRowDeleted'>;

/** Columns that no figure depends on. */
const WORDS = ['name', 'confidence'];

/** The first pay since the commit that stands and has one of these rows among its inputs. */
function payUnder(table: TableName, keys: ReadonlySet<string>, run: UndoRun): Paid | undefined {
  const { current } = run.context;
  const isRow = (origin: Origin): boolean => 'table' in origin && origin.table === table && keys.has(origin.key);
  for (const record of current.log.everyRecord(run.through, 'EmployeePaid')) {
    const paid = entryOf(record) as Paid;
    if (
      !isPayable(paid.data) ||
      !figuresOf(paid.data, current.tables).some(({ inputs }) => inputs.some(({ origins }) => origins.some(isRow)))
    )
      continue;
    const ofPeriod = current.entriesWithin(paid.subject, [[payPeriods, paid.data.periodEnd]], 'EmployeePaid');
    if (!ofPeriod.some(({ data }) => data.cancels === paid.data.controlNumber)) return paid;
  }
  return undefined;
}

/** By key: someone whose record uses a row that is to go. The commit's own employees are going back too. */
function usersOf(
  table: TableName,
  rows: ReadonlyMap<string, AnyRow>,
  spared: ReadonlySet<Subject>,
  { current }: CommandContext,
): Map<string, EmployeeId> {
  const users = new Map<string, EmployeeId>();
  const dependsOn =
    table === 'banks'
      ? (employee: Employee, row: AnyRow): boolean => employee.bankAccount?.routing === row.routing
      : (DEPENDS_ON[table] as ((employee: Employee, row: AnyRow, tables: Tables) => boolean) | undefined);
  const tables = ((name: TableName) =>
    name === table
      ? new Map([...current.tables(name)].filter(([key]) => !rows.has(key)))
      : current.tables(name)) as Tables;
  const without = memoized(tables) as Tables;
  for (const employeeId of dependsOn && rows.size > 0 ? current.employeeIds() : []) {
    const employee = spared.has(employeeSubject(employeeId)) ? undefined : current.employee(employeeId);
    for (const [key, row] of rows)
      if (employee && !users.has(key) && dependsOn?.(employee, row, without)) users.set(key, employeeId);
  }
  return users;
}

export function undoTable(
  subject: Subject,
  own: readonly RowEntry[],
  subjects: ReadonlySet<Subject>,
  run: UndoRun,
): LedgerEvent[] {
  const { context } = run;
  const table = subject.slice('table:'.length) as TableName;
  const keys = new Set(own.map(({ data }) => data.key));
  const [was, now] = [run.before, context.current].map(
    (view) => new Map(view.tables(table) as ReadonlyMap<string, AnyRow>),
  );
  for (const entry of run.later(subject, ['TableRowSet', 'TableRowDeleted']))
    if (keys.has(entry.data.key)) run.inTheWay(entry, `has changed row ${entry.data.key} again`);
  const changedIn = (key: string): string[] => {
    const [row, wanted] = [now?.get(key), was?.get(key)];
    return Object.keys({ ...row, ...wanted }).filter((field) => row?.[field] !== wanted?.[field]);
  };
  const figured = [...keys].filter((key) => changedIn(key).some((field) => !WORDS.includes(field)));
  const paid = figured.length > 0 ? payUnder(table, new Set(figured), run) : undefined;
  if (paid)
    run.inTheWay(
      paid,
      `is PAR ${paid.data.controlNumber}, which was figured with it`,
      `undo ${paid.position} first, or import the right rows`,
    );
  const users = usersOf(
    table,
    new Map([...(now ?? [])].filter(([key]) => keys.has(key) && !was?.has(key))),
    subjects,
    context,
  );
  return [...keys].flatMap((key): LedgerEvent[] => {
    const [row, wanted, employeeId] = [now?.get(key), was?.get(key), users.get(key)];
    // A bank that came with one employee's account stays for another's.
    if (employeeId && table === 'banks') return [];
    if (employeeId)
      run.obstacles.push({
        employeeId,
        cause: `the record uses row ${key} of ${table}`,
        remedy: 'change the records that use it first',
      });
    const changed = changedIn(key);
    for (const field of changed)
      run.changes.push({
        employeeId: null,
        field: `${table}.${key}.${field}`,
        before: row?.[field] ?? null,
        after: wanted?.[field] ?? null,
      });
    const fields = Object.fromEntries(changed.map((field) => [field, wanted?.[field] ?? null]));
    return [wanted ? { type: 'TableRowSet', data: { key, fields } } : { type: 'TableRowDeleted', data: { key } }];
  });
}
