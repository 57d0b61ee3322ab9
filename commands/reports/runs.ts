import { employeeSubject, LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import { localDate } from '../../domain/values/calendar/instants.js';
import { EmployeeId } from '../../domain/values/codecs.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { wholeResult } from '../core/long-results.js';
import type { LogRecord } from '../core/ports.js';
import { isUndone } from '../core/undone.js';
import type { View } from '../core/view.js';
import type { Asking } from './report.js';

export interface Run {
  /** Of the record that closed its commit. */
  readonly position: number;
  readonly closing: LogRecord;
  /** Its first event, which has the command's stamp. */
  readonly first: LogRecord;
}

/** The commits of a command, or of the card that does the same, that lie within the view. Oldest first. */
function runsOf({ log, commits, cut }: View, command: string, program?: string): Run[] {
  return commits.closingsOf(command, program).flatMap((closing) => {
    const before = log.lastRecordOf(LEDGER_SUBJECT, { asOf: closing.enteredAt, knownAt: closing.position - 1 });
    const first = log.recordAt((before?.position ?? 0) + 1) ?? closing;
    const isWithin =
      closing.position <= (cut.knownAt ?? closing.position) && first.enteredAt <= (cut.asOf ?? first.enteredAt);
    return isWithin ? { position: closing.position, closing, first } : [];
  });
}

/** The results of the runs that a report asks for, as they were recorded. */
export function* resultsAskedFor<R>(
  { view, options, settings }: Asking,
  command: string,
  program?: string,
): Iterable<R & { run: number }> {
  const all = runsOf(view, command, program);
  const { run, month } = options;
  const asked = all.filter(({ position, first }) =>
    run === undefined
      ? localDate(first.enteredAt, settings.timeZone).startsWith(month ?? '') && !isUndone(view, position)
      : position === Number(run),
  );
  if (run !== undefined && asked.length === 0)
    orThrow(refuse('not-found', `no ${command} ended at position ${run}`, 'history ledger lists the commits'));
  for (const { position, closing } of month ? asked : asked.slice(-1))
    yield { ...(wholeResult(view.log, closing) as R), run: position };
}

export const seenIn = <Line extends { readonly employeeId?: string | undefined }>(
  view: View,
  lines: readonly Line[],
): (Line & { employeeId: EmployeeId })[] =>
  lines.filter(
    (line): line is Line & { employeeId: EmployeeId } =>
      EmployeeId.is(line.employeeId) && view.sees(employeeSubject(line.employeeId)),
  );
