import * as E from 'fp-ts/lib/Either.js';
import { UNRECORDED } from '../../domain/records/employee/apply.js';
import { scheduleEnding } from '../../domain/records/employee/dated.js';
import { lookUp, rejectUnknownEmployee, workStudyPlan } from '../../domain/records/employee/references.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject, timeFileSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { Findings } from '../../domain/records/tables/findings.js';
import {
  isDeductionCode,
  TIME_COLUMNS,
  type Transaction,
  type Waiting,
} from '../../domain/records/time/transaction.js';
import type { Earning } from '../../domain/rules/earnings/earning.js';
import { pinnedIfMeant, type TransactionContext } from '../../domain/rules/earnings/funding.js';
import { paidBefore, withOvertime } from '../../domain/rules/earnings/overtime.js';
import type { Payee } from '../../domain/rules/earnings/payee.js';
import { reportedEarnings } from '../../domain/rules/earnings/reported-time.js';
import { warnOfLongFortnights, warnOfLongWeeks } from '../../domain/rules/earnings/workweeks.js';
import { checkLeaveBalance, checkTransaction } from '../../domain/rules/edits/transaction-edits.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy } from '../../domain/values/collections.js';
import { decOrZero, sum } from '../../domain/values/decimal.js';
import { applyPatch } from '../../domain/values/fields/patches.js';
import type { ReadRow } from '../../domain/values/fields/rows.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Place, refuseRows } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { waiting } from '../../projections/waiting.js';
import type { CommandContext, Decision, NewEvent } from '../core/declarations.js';
import { loadPayee } from '../core/readers/payee.js';
import { readTable } from '../core/readers/read-table.js';
import { standingEntries } from '../core/undone.js';
import type { Imported } from './result.js';
import { type EnteredRow, TimeChecks } from './time-checks.js';

interface TimeFile {
  readonly batch: string;
  readonly findings: Findings;
  readonly checks: TimeChecks;
  readonly placeOf: (row: number, column: string) => Place;
}

function transactionOf(
  { values, damaged }: ReadRow<typeof TIME_COLUMNS>,
  batch: string,
  context: TransactionContext,
): Transaction | undefined {
  const { at, findings, employee } = context;
  if (damaged) {
    for (const table of ['dos', 'gtn'] as const) if (values[table]) lookUp(context, table, values[table], at(table));
    return undefined;
  }
  const faultsBefore = findings.faults.length;
  const workStudy = values.workStudy ? workStudyPlan(context, values.workStudy, at('work_study')) : null;
  const given = {
    ...values,
    employeeId: null,
    workStudy,
    cycle: values.cycle ?? scheduleEnding(employee, values.periodEnd),
    batch,
  };
  const transaction = pinnedIfMeant(applyPatch<string>(undefined, given) as unknown as Transaction, employee);
  checkTransaction(transaction, context);
  return findings.faults.length === faultsBefore ? transaction : undefined;
}

function* eventsOf(
  employeeId: EmployeeId,
  rows: readonly ReadRow<typeof TIME_COLUMNS>[],
  file: TimeFile,
  { current, atStamp }: CommandContext,
): Iterable<NewEvent> {
  const { findings, placeOf } = file;
  const employee = current.employee(employeeId);
  if (!employee) {
    for (const { row } of rows) rejectUnknownEmployee(findings, placeOf(row, 'employee_id'));
    return;
  }
  const { tables } = atStamp;
  const subject = employeeSubject(employeeId);
  const { totals } = current.state<Balances>(balances, subject);
  const expected = {
    vacation: decOrZero(totals.vacation),
    sick: decOrZero(totals.sick),
    comp: decOrZero(totals.comp),
    pto: decOrZero(totals.pto),
  };
  // What already waits has had its warnings; it only counts against the balances.
  const unheard = { employee, tables, findings: new Findings(tables), at: () => ({}) };
  const earlier = current.state<readonly Waiting[]>(waiting, subject);
  for (const item of earlier) checkLeaveBalance(item, expected, unheard);
  const beside = [
    ...earlier,
    ...rows.map(({ values }) => applyPatch<string>(undefined, values) as unknown as Transaction),
  ];
  const accepted: EnteredRow[] = [];
  const warnedBefore = findings.warnings.length;
  for (const read of rows) {
    const context = { employee, tables, findings, beside, at: (column: string) => placeOf(read.row, column) };
    const transaction = transactionOf(read, file.batch, context);
    if (!transaction) continue;
    checkLeaveBalance(transaction, expected, context);
    accepted.push({ row: read.row, transaction });
    if (findings.faults.length === 0) yield { subject, row: read.row, type: 'TransactionEntered', data: transaction };
  }
  file.checks.check(employeeId, employee, accepted, earlier);
  findings.nameHeld(employeeId, warnedBefore);
  const entered = accepted.map(({ transaction }) => transaction);
  const mayBeLong = entered.some(({ workedOn }) => workedOn) || sum(entered, ({ hours }) => decOrZero(hours)).gt('80');
  if (mayBeLong)
    checkHours(entered, earlier, { ...loadPayee(employeeId, employee, '', { view: current, tables }), findings });
}

/** The compute warns of a long week too, but by then the time sheet has been filed. */
function checkHours(entered: readonly Transaction[], earlier: readonly Transaction[], payee: Payee): void {
  const quiet = { ...payee, findings: new Findings(payee.tables), at: () => ({}) };
  const paid = paidBefore(payee);
  const linesOf = (all: readonly Transaction[]): readonly Earning[] => {
    const timed = all.filter(({ code }) => code !== 'LA' && !isDeductionCode(code));
    return withOvertime(
      timed.flatMap((each) => reportedEarnings({ ...each, transaction: UNRECORDED }, quiet)),
      paid,
      quiet,
    );
  };
  const lines = linesOf(entered);
  warnOfLongWeeks(
    lines,
    (days) => [...linesOf(earlier.filter(({ workedOn }) => workedOn)), ...paid.ofDays(days)],
    payee,
  );
  warnOfLongFortnights(lines, payee);
}

export function* importTime(sheet: Sheet, context: CommandContext): Decision<Imported> {
  const findings = new Findings(context.atStamp.tables);
  const { faults, warnings } = findings;
  const { rows, count, placeOf } = readTable(sheet, TIME_COLUMNS, context, faults);
  const summary = { kind: 'time', rows: count, changed: 0, warnings };
  // The content is the rows as read, so saving the file another way or sorting it does not make it new.
  const content = rows.map(({ values }) => JSON.stringify(values)).sort();
  const { vault } = context;
  const subjects = vault.keyIds.map((keyId) => timeFileSubject(vault.digest(content.join('\n'), keyId).slice(0, 32)));
  const subject = subjects.at(-1) as Subject;
  const earlier = subjects.flatMap((each) => standingEntries(context.current, each, ['TimeFileReceived'])).at(-1);
  // A department must not learn whether a guess at an outsider's time has come in.
  const isRepeat = earlier && rows.every(({ values }) => context.current.sees(employeeSubject(values.employeeId)));
  if (faults.length === 0 && isRepeat && context.key === undefined) {
    findings.warn(
      {},
      `these transactions came in on ${localTime(earlier.recordedAt, context.settings.timeZone)} as batch ${earlier.data.batch}, and are not recorded again`,
      'if they are meant to be paid twice, or were withdrawn, give a new --key',
    );
    return E.right(summary);
  }
  if (faults.length === 0 && rows.length === 0) return E.right(summary);
  const batch = String(context.position + 1);
  yield { subject, type: 'TimeFileReceived', data: { batch, file: sheet.name, transactions: rows.length } };
  const file = { batch, findings, placeOf, checks: new TimeChecks(findings, context) };
  const employees = groupBy(rows, ({ values }) => values.employeeId);
  let done = 0;
  for (const [employeeId, own] of employees) {
    yield* eventsOf(employeeId, own, file, context);
    context.progress('Importing time', ++done, employees.size);
  }
  file.checks.finish();
  return faults.length > 0 ? refuseRows(sheet.name, faults) : E.right({ ...summary, changed: rows.length, batch });
}
