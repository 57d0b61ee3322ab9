import type { Result } from '../../commands/core/declarations.js';
import type { EntryReference } from '../../commands/core/entry-reference.js';
import type { Payments } from '../../commands/corrections/payment-result.js';
import type { Imported, Review, ReviewedField } from '../../commands/imports/result.js';
import type { Undone } from '../../commands/undo/undo.js';
import { isCheck } from '../../domain/rules/checks/pay.js';
import type { ComputeSummary } from '../../domain/rules/compute/compute-summary.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import { words } from '../../domain/values/fields/words.js';
import { counted } from '../../domain/values/refusal.js';
import { changesText } from './present-changes.js';
import { parRecord } from './present-records.js';
import { type Cell, fieldColumns, pairs, section, table, wholeTable } from './tables.js';

const changeTable = (changes: readonly ReviewedField[]): Iterable<string> =>
  table(changes, {
    field: ({ field }) => field,
    before: ({ before }) => before ?? '(none)',
    after: ({ after }) => after ?? '(none)',
  });

function* reviewText(
  { employeeId, enteredAt, previousEntry, nextEntry, atStamp, today }: Review,
  zone: string,
): Iterable<string> {
  const named = (entry: EntryReference | null): string =>
    entry
      ? `${entry.type} #${entry.position}, entered ${localTime(entry.enteredAt, zone)} by ${entry.actor}`
      : '(none)';
  yield* ['', `Review: employee ${employeeId}, inserted at ${localTime(enteredAt, zone)}`];
  yield* [`  entry before  ${named(previousEntry)}`, `  entry after   ${named(nextEntry)}`];
  yield* section('The record at that stamp', changeTable(atStamp));
  yield* section(
    "Today's record",
    today.length > 0 ? changeTable(today) : ['unchanged: later entries override the insertion'],
  );
}

export function* importText(imported: Imported, zone: string): Iterable<string> {
  const { kind, rows, changed, batch, review = [] } = imported;
  yield `${kind}: ${counted(rows, 'row')} read, ${changed} with changes${batch ? `, batch ${batch}` : ''}`;
  yield* changesText(imported);
  for (const each of review) yield* reviewText(each, zone);
}

const MOST_CHECKS = 20;

export function* computeText(summary: ComputeSummary): Iterable<string> {
  const { cycle, periodEnd, checkDate, paid, alreadyPaid, totals, cannotBePaid, activeUnpaid, sharpChanges } = summary;
  const { held = [], warnings } = summary;
  yield `${cycle} period ending ${periodEnd}, check date ${checkDate}: ${paid} paid, ${alreadyPaid} paid before, ${cannotBePaid.length} cannot be paid${held.length > 0 ? `, ${held.length} held` : ''}`;
  const holds = held.flatMap(({ employeeId, name, holds }) => holds.map(({ cause }) => ({ employeeId, name, cause })));
  yield* section('Held (release them, then run this compute again)', wholeTable(holds));
  const causes = cannotBePaid.flatMap(({ employeeId, name, faults }) =>
    faults.map(({ cause }) => ({ employeeId, name, cause })),
  );
  yield* section('Cannot be paid (mend the cause, then run this compute again)', wholeTable(causes));
  const checks = warnings.filter((each) => isCheck(each) && !each.hold && !each.cause.startsWith('NOT PAID'));
  yield* section('To check, worst first', [
    ...table(checks.slice(0, MOST_CHECKS), fieldColumns('employeeId', 'message', 'cause')),
    ...(checks.length > MOST_CHECKS ? [`and ${checks.length - MOST_CHECKS} more. --json lists every one.`] : []),
  ]);
  if (paid > 0) {
    yield* section(
      'Control totals',
      table([totals], fieldColumns('gross', 'deductions', 'net', 'employerContributions', 'earningsLines')),
    );
    yield* section('By DOS', wholeTable(totals.byDos));
    yield* section('By GTN', wholeTable(totals.byGtn));
  }
  yield* section('Active but unpaid', wholeTable(activeUnpaid));
  yield* section('Net pay moved sharply', wholeTable(sharpChanges));
}

export function* paymentsText({ pars }: Payments): Iterable<string> {
  if (pars.length === 0) yield 'No PAR was made.';
  for (const par of pars) yield* parRecord(par);
}

/** Any other report: its figures, then each of its lists under its name. */
export function* reportText({ warnings: _warnings, ...report }: Result): Iterable<string> {
  const fields = Object.entries(report).filter(([name]) => name !== 'events');
  const figures = fields.filter(([, value]) => !Array.isArray(value));
  const lists = fields.filter((field): field is [string, object[]] => Array.isArray(field[1]));
  yield* figures.length > 0
    ? pairs(Object.fromEntries(figures) as Record<string, Cell>)
    : [counted(lists[0]?.[1].length ?? 0, 'line')];
  for (const [name, rows] of lists)
    yield* section(
      words(name).replace(/^./, (first) => first.toUpperCase()),
      wholeTable(rows),
    );
}

const MOST_PUT_BACK = 40;

export function* undoText({ command, from, through, changes }: Undone): Iterable<string> {
  const employees = new Set(changes.flatMap(({ employeeId }) => employeeId ?? []));
  yield `${command}, positions ${from} to ${through}: ${counted(changes.length, 'change')} put back${employees.size > 0 ? `, for ${counted(employees.size, 'employee')}` : ''}`;
  yield* section(
    'Put back',
    table(changes.slice(0, MOST_PUT_BACK), {
      employee: ({ employeeId }) => employeeId,
      field: ({ field }) => field,
      now: ({ before }) => before ?? '(none)',
      'after the undo': ({ after }) => after ?? '(none)',
    }),
  );
  if (changes.length > MOST_PUT_BACK) yield `and ${changes.length - MOST_PUT_BACK} more; --json has them all`;
}
