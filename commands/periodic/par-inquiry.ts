import * as E from 'fp-ts/lib/Either.js';
import type { InquiryRequest } from '../../domain/forms/cards/run-cards.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { PeriodPay } from '../../domain/records/pay/balances.js';
import { dateOf, type IsoDate, monthOf, yearOf } from '../../domain/values/calendar/dates.js';
import { CYCLES } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { count } from '../../domain/values/fields/columns.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { hiddenPars, payPeriods } from '../../projections/par-history.js';
import { type CommandContext, command, type Decision, entryDateOf, type Result } from '../core/declarations.js';
import { choice, isoDate, optional, value } from '../core/parameters.js';

export interface InquiryChange extends Result {
  readonly deleted: number;
  readonly inserted: number;
}

/** A period without a cycle is named if any of its cycles is. */
const isNamed = (
  { periodEnd, through = periodEnd, cycle }: InquiryRequest,
  end: string,
  of: string | undefined = cycle,
): boolean => periodEnd !== undefined && end >= periodEnd && end <= (through ?? periodEnd) && (cycle ?? of) === of;

/** Whether a PAR is to be shown, or undefined where the request says nothing of it. */
function verdictOf(
  request: InquiryRequest,
  today: IsoDate,
  latest: string | undefined,
): (end: string, of?: string) => boolean | undefined {
  const { mode = 'insert', retain } = request;
  const oldestKept = retain === undefined ? '' : dateOf(yearOf(today), monthOf(today) - Number(retain), 1);
  return (end, of) => {
    if (end < oldestKept) return false;
    if (isNamed(request, end, of)) return mode === 'insert';
    // PPS inserts the PAR file that the run is given, which is the latest.
    return mode === 'both' && end === latest ? true : undefined;
  };
}

function nothingNamed({ periodEnd, through, cycle }: InquiryRequest): Fault {
  const when = through ? `from ${periodEnd} through ${through}` : `on ${periodEnd}`;
  return {
    cause: `no ${cycle ? `${cycle} ` : ''}PAR has a period that ends ${when}`,
    remedy: 'check the dates and the cycle against show computes',
  };
}

export function* decideInquiry(request: InquiryRequest, context: CommandContext): Decision<InquiryChange> {
  const { current } = context;
  const periodEnds = current.partsOf(payPeriods);
  const verdict = verdictOf(request, entryDateOf(context), periodEnds.toSorted().at(-1));
  let matched = request.periodEnd === undefined;
  const wanted = new Map<EmployeeId, Map<number, boolean>>();
  for (const [index, periodEnd] of periodEnds.entries()) {
    for (const employeeId of verdict(periodEnd) === undefined ? [] : current.employeeIds(payPeriods, periodEnd))
      for (const { cycle, controlNumber } of current.state<PeriodPay>(
        payPeriods,
        employeeSubject(employeeId),
        periodEnd,
      ).pars) {
        matched ||= isNamed(request, periodEnd, cycle);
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
  return E.right({ deleted, inserted, warnings: matched ? [] : [nothingNamed(request)] });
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
