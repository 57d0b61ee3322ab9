import * as E from 'fp-ts/lib/Either.js';
import { elementColumns, STANDARD_COLUMNS } from '../../../domain/records/employee/employee-columns.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { fieldOf } from '../../../domain/values/fields/columns.js';
import { orThrow } from '../../../domain/values/refusal.js';
import { hiddenPars } from '../../../projections/par-history.js';
import { ucrs } from '../../../projections/ucrs.js';
import { type Query, type QueryContext, query } from '../../core/declarations.js';
import type { Input, ParameterSet } from '../../core/parameters.js';
import { forEach } from '../../core/readers/everyone.js';
import { parShown, parsOf } from '../../core/readers/pars.js';
import type { View } from '../../core/view.js';
import { activity } from '../audit/activity.js';
import { showBalances } from '../show-balances.js';
import { showEmployee } from '../show-employee.js';
import { showPayments } from '../show-payments.js';
import { showUcrs } from '../show-ucrs.js';
import { EXTRACT_TABLES, type ExtractTable, type ExtractTableName } from './tables.js';

/** Fields that the table has no column for are left out. */
export type ExtractRow = readonly [table: ExtractTableName, fields: object];

/** An extract is made of the queries' own answers, so it has their masks and their limits. */
const rowsOf = <P extends ParameterSet, Row>(
  asked: Query<P, Row>,
  context: QueryContext,
  input: Partial<Input<P>> = {},
): Iterable<Row> => orThrow(asked.ask(input as Input<P>, context));

function* records(context: QueryContext): Iterable<ExtractRow> {
  const added = Object.keys(elementColumns(context.view.tables)).filter((name) => !(name in STANDARD_COLUMNS));
  for (const row of rowsOf(showEmployee, context)) {
    const { employeeId, bankAccount, appointments, distributions } = row;
    yield ['employees', { ...row, ...bankAccount }];
    for (const element of added)
      if (row[fieldOf(element)]) yield ['elements', { employeeId, element, value: row[fieldOf(element)] }];
    for (const line of appointments) yield ['appointments', { employeeId, ...line }];
    for (const line of distributions) yield ['distributions', { employeeId, ...line }];
  }
}

function* pay(employeeId: EmployeeId, view: View): Iterable<ExtractRow> {
  const hidden = view.state<readonly number[]>(hiddenPars, employeeSubject(employeeId));
  for (const { data, ...stamps } of parsOf(view, employeeId)) {
    const { earnings, deductions, grosses, ...shown } = parShown(employeeId, data);
    const key = { employeeId, par: data.controlNumber };
    const counted = { gross: grosses.total, month: data.ucrs.month, taxYear: data.taxYear };
    yield ['pars', { ...key, ...shown, ...grosses, ...counted, ...stamps, hidden: Number(hidden.includes(key.par)) }];
    for (const line of earnings) yield ['earnings', { ...key, ...line, imputed: Number(line.imputed ?? false) }];
    for (const line of deductions)
      yield ['deductions', { ...key, ...line, name: view.tables('gtn').get(line.gtn)?.name }];
  }
}

function* balances(context: QueryContext): Iterable<ExtractRow> {
  for (const { employeeId, hours, ytd, declining, suspense, planYears } of rowsOf(showBalances, context)) {
    const listed = (kind: string, amounts: object, year?: string): ExtractRow[] =>
      Object.entries(amounts).map(([balance, amount]) => ['balances', { employeeId, kind, balance, year, amount }]);
    yield* listed('hours', hours);
    for (const [year, totals] of Object.entries(ytd)) yield* listed('ytd', totals, year);
    yield* listed('declining', declining);
    for (const { gtn, amount } of suspense) yield* listed('suspense', { [gtn]: amount });
    for (const [year, retirement] of Object.entries(planYears)) yield* listed('plan-year', { retirement }, year);
  }
}

function* descriptions({ view, settings, today, caller }: QueryContext): Iterable<ExtractRow> {
  const position = view.cut.knownAt ?? view.log.lastRecord()?.position ?? 0;
  const [hash, departments] = [view.log.recordAt(position)?.hash, caller?.departments?.join(' ')];
  yield ['about', { ...settings, asOf: view.cut.asOf, day: today(), position, hash, departments }];
  for (const [tableName, { about, columns }] of Object.entries<ExtractTable>(EXTRACT_TABLES)) {
    yield ['columns', { tableName, meaning: about }];
    for (const [columnName, [, meaning]] of Object.entries(columns))
      yield ['columns', { tableName, columnName, meaning }];
  }
}

function* everything(context: QueryContext): Iterable<ExtractRow> {
  const { view } = context;
  yield* descriptions(context);
  yield* records(context);
  yield* forEach(undefined, context, (employeeId) => pay(employeeId, view));
  yield* balances(context);
  for (const month of view.partsOf(ucrs))
    for (const { employeeId, segments } of rowsOf(showUcrs, context, { month }))
      for (const segment of segments) yield ['ucrs', { employeeId, month, ...segment }];
  for (const row of rowsOf(showPayments, context)) yield ['payments', row];
  for (const row of rowsOf(activity, context)) yield ['activity', row];
}

export const extraction = query({
  name: 'extract',
  summary: 'Write the ledger, as of any time, to a SQLite file of flat tables with its secrets masked',
  example: 'extract --out 2025.sqlite --as-of 2025-12-31',
  role: 'auditor',
  subsystem: 'HD',
  also: ['EI', 'PI'],
  parameters: {},
  ask: (_, context) => E.right(everything(context)),
});
