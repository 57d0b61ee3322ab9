import * as E from 'fp-ts/lib/Either.js';
import type { InquiryRequest } from '../../domain/forms/cards/run-cards.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { PeriodPay } from '../../domain/records/pay/balances.js';
import { dateOf, type IsoDate, monthOf, yearOf } from '../../domain/values/calendar/dates.js';
import { CYCLES } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { count } from '../../domain/values/fields/columns.js';
import { refuse } from '../../domain/values/refusal.js';
import { hiddenPars, payPeriods } from '../../projections/par-history.js';
import { type CommandContext, command, type Decision, entryDateOf, type Result } from '../core/declarations.js';
import { choice, isoDate, optional, value } from '../core/parameters.js';

export interface InquiryChange extends Result {
  readonly deleted: number;
  readonly inserted: number;
}

/** Whether a PAR is to be shown, or undefined where the request says nothing of it. */
function verdictOf(
  { mode = 'insert', periodEnd, through = periodEnd, cycle, retain }: InquiryRequest,
  today: IsoDate,
): (end: string, of?: string) => boolean | undefined {
  const oldestKept = retain === undefined ? '' : dateOf(yearOf(today), monthOf(today) - Number(retain), 1);
  return (end, of = cycle) => {
    if (end < oldestKept) return false;
    const isNamed =
      periodEnd === undefined || (end >= periodEnd && end <= (through ?? periodEnd) && (cycle ?? of) === of);
    // Deleting a cycle and inserting it again from the log leaves it shown.
    return isNamed ? mode !== 'delete' : undefined;
  };
}

export function* decideInquiry(request: InquiryRequest, context: CommandContext): Decision<InquiryChange> {
  const { current } = context;
  const verdict = verdictOf(request, entryDateOf(context));
  const wanted = new Map<EmployeeId, Map<number, boolean>>();
  const withHidden = current.employeeIds(hiddenPars);
  const periodEnds = current.partsOf(payPeriods);
  for (const [index, periodEnd] of periodEnds.entries()) {
    const shown = verdict(periodEnd);
    // Only those with hidden PARs can have any to put back.
    for (const employeeId of shown === undefined ? [] : shown ? withHidden : current.employeeIds(payPeriods, periodEnd))
      for (const { cycle, controlNumber } of current.state<PeriodPay>(
        payPeriods,
        employeeSubject(employeeId),
        periodEnd,
      ).pars) {
        const own = verdict(periodEnd, cycle);
        if (own !== undefined)
          wanted.set(employeeId, (wanted.get(employeeId) ?? new Map<number, boolean>()).set(controlNumber, own));
      }
    context.progress('PAR inquiry', index + 1, periodEnds.length);
  }
  let [deleted, inserted] = [0, 0];
  for (const [employeeId, verdicts] of wanted) {
    const subject = employeeSubject(employeeId);
    const hidden = current.state<readonly number[]>(hiddenPars, subject);
    const changing = (to: boolean): number[] =>
      [...verdicts].flatMap(([number, shown]) => (shown === to && hidden.includes(number) === to ? number : []));
    const [hide, restore] = [changing(false), changing(true)];
    if (hide.length > 0) yield { subject, type: 'ParsHidden', data: { controlNumbers: hide } };
    if (restore.length > 0) yield { subject, type: 'ParsRestored', data: { controlNumbers: restore } };
    deleted += hide.length;
    inserted += restore.length;
  }
  return E.right({ deleted, inserted, warnings: [] });
}

export const parInquiry = command({
  name: 'par-inquiry',
  summary: 'Take PARs out of show par, or put them back. The log and the balances keep everything (PPP465)',
  example: 'par-inquiry --mode delete --period-end 2025-01-31 --cycle MO',
  role: 'operator',
  subsystem: 'PI',
  campusWide: true,
  parameters: {
    mode: optional(choice('MODE', 'what to do (default insert)', ['insert', 'delete', 'both'])),
    periodEnd: optional(isoDate('the period end, or the first of a range')),
    through: optional(isoDate('the last period end of the range')),
    cycle: optional(choice('CYCLE', 'the pay cycle', CYCLES)),
    retain: optional(
      value('N', 'also delete what is older than this many whole months before the current one (1 to 12)', count('12')),
    ),
  },
  *decide(request, context): Decision<InquiryChange> {
    const { mode = 'insert', periodEnd, through, cycle, retain } = request;
    if (mode !== 'insert' && !(periodEnd && (cycle || through)))
      return refuse('usage', 'it is not clear what to delete', 'give --period-end with --cycle or --through');
    if (through && !(periodEnd && periodEnd <= through))
      return refuse('bad-value', '--through ends a range that --period-end begins', 'give both, in that order');
    if (retain === '0') return refuse('bad-value', '--retain 0 is not a number of months', 'give 1 to 12');
    return yield* decideInquiry(request, context);
  },
});
