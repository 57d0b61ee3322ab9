import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { type Employee, unitOf } from '../../domain/records/employee/record.js';
import type { TableRow, Tables } from '../../domain/records/tables/tables.js';
import type { RetroTerms } from '../../domain/records/time/transaction.js';
import { INTEREST_DOS, isFederal, MOST_COMPRESSION_LIMIT } from '../../domain/rules/retro/interest-and-compression.js';
import { ALWAYS } from '../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { dec, money, sum } from '../../domain/values/decimal.js';
import { batchNumber, fau } from '../../domain/values/fields/codes.js';
import { code, count, percentage } from '../../domain/values/fields/columns.js';
import { type Fault, type Outcome, refuse, refuseRows } from '../../domain/values/refusal.js';
import { edb } from '../../projections/edb.js';
import { retroExposure } from '../../projections/retro-exposure.js';
import { waiting } from '../../projections/waiting.js';
import { Applied } from '../core/applied.js';
import { type CommandContext, type Decision, type Result, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, type Input, isoDate, list, optional, sheet, toggle, value } from '../core/parameters.js';
import { runsIn } from '../core/readers/computed.js';
import { sheetCommand } from '../core/sheet-command.js';
import { awardsOf } from './awards.js';
import type { AwardLine, RetroLine } from './retro-lines.js';
import { RetroRun } from './retro-run.js';
import { noSuchLine, readTurnaround } from './turnaround.js';

export interface RetroReport extends Result {
  readonly employees: number;
  /** After compression. */
  readonly transactions: number;
  readonly amount: DecimalText;
  readonly interest: DecimalText;
  readonly lines: readonly RetroLine[];
  /** Interest on RAs that were keyed by hand. It is part of `interest`. */
  readonly awards: readonly AwardLine[];
  /** Nothing was queued: the card asked for the reports alone. */
  readonly reportOnly?: true;
  /** Differences that pay keyed by hand has settled in full. */
  readonly settled: readonly RetroLine[];
  /** Differences that are queued only for `--employee`. */
  readonly held: readonly RetroLine[];
  /** Those whose accounts could not be worked out. The next run tries them again. */
  readonly exceptions: readonly Fault[];
}

const PARAMETERS = {
  employee: optional(
    list(employee('only these employees, with all of their history and any periods that were only listed')),
  ),
  process: optional(
    value('ID', 'a row of the retro-processes table, which picks the employees and the interest', code(8)),
  ),
  interest: optional(value('PERCENT', 'the annual rate of interest', percentage)),
  checkDate: optional(isoDate('the planned check date, up to which interest runs')),
  defaultFau: optional(value('FAU', 'the FAU that bears interest in place of a federal fund', fau)),
  replaceFederal: toggle('the default FAU also takes the RAs of a federal fund, as on the PPP946 card'),
  awards: optional(value('BATCH', 'a time batch whose keyed RAs earn interest even if they have been paid', code(12))),
  limit: optional(
    value(
      'N',
      `compress an employee's transactions when there are more than this (at most ${MOST_COMPRESSION_LIMIT})`,
      count(String(MOST_COMPRESSION_LIMIT)),
    ),
  ),
  payEnd: optional(isoDate('the period end of compressed transactions and of interest')),
  batch: optional(value('NNN', 'the batch number', batchNumber)),
  corrections: optional(sheet('turnaround corrections: employee_id, sequence, new_rate')),
};

type RetroInput = Partial<Input<typeof PARAMETERS>>;

function termsOf(
  input: RetroInput,
  group: TableRow<'retro-processes'> | undefined,
  tables: Tables,
): Outcome<RetroTerms> {
  const [percent, checkDate] = [input.interest ?? group?.interestPercent, input.checkDate ?? group?.checkDate];
  const { defaultFau, payEnd } = input;
  if (percent !== undefined && checkDate === undefined)
    return refuse('bad-value', 'interest runs to the planned check date, and there is none', 'give --check-date');
  if (defaultFau && isFederal(defaultFau, tables))
    return refuse('bad-value', `the default FAU ${defaultFau} is itself federal`, 'give another');
  if (percent !== undefined && !tables('dos').has(INTEREST_DOS))
    return refuse('missing-table', `the dos table lacks ${INTEREST_DOS}`, 'import it');
  if (input.awards && percent === undefined)
    return refuse('usage', '--awards names RAs that earn interest, and there is no rate', 'give --interest');
  if (input.replaceFederal && !defaultFau)
    return refuse('usage', '--replace-federal has no FAU to put in place', 'give --default-fau');
  return E.right({ percent, checkDate, payEnd, defaultFau, movesPay: input.replaceFederal || undefined });
}

const isIn = ({ unit, department }: TableRow<'retro-processes'>, employee: Employee, tables: Tables): boolean =>
  (department ?? employee.elements.homeDept) === employee.elements.homeDept &&
  (unit === undefined ||
    [ALWAYS, ...Object.values(employee.timelines ?? {}).flatMap((steps) => steps.map(({ from }) => from))].some(
      (day) => {
        const record = recordOn(employee, day);
        return record.appointments.some((appointment) => unitOf(tables, record, appointment) === unit);
      },
    ));

/** `among` keeps the run to some employees without naming them, so each gets what the campus's run would give. */
export function* decideRetro(
  input: RetroInput,
  context: CommandContext,
  among?: ReadonlySet<EmployeeId>,
): Decision<RetroReport> {
  const { current, atStamp, progress } = context;
  const { tables } = atStamp;
  const group = input.process === undefined ? undefined : tables('retro-processes').get(input.process);
  if (input.process && !group)
    return refuse('not-found', `there is no retro process ${input.process}`, 'import it into retro-processes');
  if (Number(input.limit ?? 0) > 0 && !input.payEnd)
    return refuse('usage', 'compressed transactions need a period end', 'give --pay-end');
  const terms = termsOf(input, group, tables);
  if (E.isLeft(terms)) return terms;
  if (input.awards && current.log.recordAt(Number(input.awards) || 0)?.type !== 'TimeFileReceived')
    return refuse('not-found', `there is no time batch ${input.awards}`, 'import time prints the number of its batch');
  const unknown = input.employee?.find((employeeId) => !current.employee(employeeId));
  if (unknown) return refuseUnknownEmployee(unknown);

  const fileFaults: Fault[] = [];
  const turnaround = readTurnaround(input.corrections, context, fileFaults);
  const run = new RetroRun({ ...input, unit: group?.unit }, terms.right, turnaround, context);
  const named = input.employee && [...new Set(input.employee)].sort();
  const swept = new Applied(current, { process: 'retro-sweep' });
  const sweep = !named && !swept.has('everyone') && runsIn(current).some(({ edition }) => edition === undefined);
  const awarded = (terms.right.percent && !named ? current.employeeIds(input.awards ? edb : waiting) : []).filter(
    (employeeId) => awardsOf(current, employeeId, input.awards).length > 0,
  );
  const exposed =
    fileFaults.length > 0
      ? []
      : (named ?? [...new Set([...current.employeeIds(sweep ? edb : retroExposure), ...awarded])].sort());
  for (const [index, employeeId] of exposed.entries()) {
    const record = among?.has(employeeId) === false ? undefined : current.employee(employeeId);
    if (record && (!group || isIn(group, record, tables)))
      yield* run.eventsOf(employeeId, record, { named: named !== undefined, sweep });
    progress('Retro', index + 1, exposed.length);
  }
  const faults =
    fileFaults.length > 0
      ? fileFaults
      : [...run.findings.faults, ...[...turnaround.rows.values()].flat().map(noSuchLine)];
  if (faults.length > 0) return refuseRows(input.corrections?.name ?? 'the run', faults);
  yield* turnaround.mark;
  if (sweep && !group?.unit && !group?.department) swept.add('everyone');
  yield* swept.events();
  const { employees, transactions, lines, awards, settled, held, exceptions } = run;
  return E.right({
    employees,
    transactions,
    amount: money(sum(lines, ({ amount }) => dec(amount))),
    interest: money(sum([...lines, ...awards], ({ interest }) => dec(interest))),
    lines,
    awards,
    settled,
    held,
    exceptions,
    warnings: run.findings.warnings,
  });
}

export const retro = sheetCommand({
  name: 'retro',
  summary: "Settle each past period's account: queue what is owed less what was paid (PPP930, PPP940, PPP946)",
  example: 'retro --interest 7 --check-date 2026-04-01 --dry-run',
  role: 'operator',
  subsystem: 'TF',
  campusWide: true,
  parameters: PARAMETERS,
  decide: decideRetro,
});
