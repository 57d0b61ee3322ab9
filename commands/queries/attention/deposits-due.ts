import * as E from 'fp-ts/lib/Either.js';
import type { Par } from '../../../domain/records/pay/par.js';
import { rowsOf } from '../../../domain/records/tables/tables.js';
import type { ComputeSummary } from '../../../domain/rules/compute/compute-summary.js';
import { type Deposit, depositsOf, type Liability, withCreditsCarried } from '../../../domain/rules/tax/deposits.js';
import { thresholdsFor } from '../../../domain/rules/tax/thresholds.js';
import { daysBetween, type IsoDate, monthAt } from '../../../domain/values/calendar/dates.js';
import { CYCLES } from '../../../domain/values/calendar/pay-periods.js';
import { quarterAt } from '../../../domain/values/calendar/quarters.js';
import type { DecimalText } from '../../../domain/values/codecs.js';
import { byText, groupBy } from '../../../domain/values/collections.js';
import { dec, money, sum } from '../../../domain/values/decimal.js';
import { invariant, type Outcome, refuse } from '../../../domain/values/refusal.js';
import { query } from '../../core/declarations.js';
import type { LogRecord } from '../../core/ports.js';
import { closingOf, entryOf } from '../../core/records.js';
import { isUndone, standingEntries, undoLinkOf } from '../../core/undone.js';
import type { View } from '../../core/view.js';

export interface DepositDueRow {
  readonly checkDate: IsoDate;
  /** Federal income tax, and both shares of Social Security and Medicare, before the quarter's rounding. */
  readonly liability: DecimalText;
  readonly due: IsoDate;
  readonly daysLeft: number;
  readonly rule: Deposit['rule'];
}

const FEDERAL_ROUTINES: readonly (string | undefined)[] = ['federal', 'oasdi', 'medicare'];
/** A longer commit is a mass change, and is not looked through for single payments. */
const LONGEST_COMMIT = 2000;
/** They hold no PAR, or none that a compute's totals lack. */
const PASSED_OVER: readonly string[] = ['import', 'compute', 'export'];

function taxOf(view: View, checkDate: IsoDate, lines: readonly { gtn: string; amount: DecimalText }[]): Liability {
  const federal = lines.filter(({ gtn }) => FEDERAL_ROUTINES.includes(view.tables('gtn').get(gtn)?.routine));
  return { checkDate, liability: sum(federal, ({ amount }) => dec(amount)) };
}

/** From each compute's control totals, so that none of its PARs is read. */
function* ofComputes(view: View, from: IsoDate): Iterable<Liability> {
  const subjects = CYCLES.flatMap((cycle) => [...view.log.everySubject(`run:${cycle}:`)]);
  for (const subject of subjects)
    for (const { position, data } of standingEntries(view, subject, ['ComputeCompleted'])) {
      if (data.checkDate < from) continue;
      const closing = view.commits.closingFrom(position);
      invariant(closing, 'a commit is closed');
      yield taxOf(view, data.checkDate, (closingOf(closing).data.result as ComputeSummary).totals.byGtn);
    }
}

function parsIn(view: View, closing: LogRecord, after: number): Par[] {
  const length = closing.position - after;
  if (length > LONGEST_COMMIT || PASSED_OVER.includes(closingOf(closing).data.command)) return [];
  const records = view.log.recordsAfter(after, length);
  const pays = records.filter(({ type, enteredAt }) => type === 'EmployeePaid' && enteredAt <= (view.cut.asOf ?? '~'));
  if (pays.length === 0 || records.some(({ type }) => type === 'ComputeCompleted')) return [];
  if (undoLinkOf(view, closing.position).undoes || isUndone(view, closing.position)) return [];
  return pays.map((record) => entryOf(record).data as Par);
}

/** Rush checks, cancellations and the like, in the commits recorded since a day. */
function* ofSinglePayments(view: View, since: IsoDate): Iterable<Liability> {
  let later: LogRecord | undefined;
  for (const closing of view.commits.closingsBack(view.cut.knownAt ?? view.log.lastRecord()?.position ?? 0)) {
    if (later)
      for (const { checkDate, deductions } of parsIn(view, later, closing.position))
        yield taxOf(view, checkDate, deductions);
    if (closing.recordedAt.slice(0, 10) < since) return;
    later = closing;
  }
}

function depositsIn(view: View, year: string, all: readonly Liability[]): Deposit[] {
  const days = Array.from(
    groupBy(all, ({ checkDate }) => checkDate),
    ([checkDate, parts]) => ({ checkDate, liability: sum(parts, ({ liability }) => liability) }),
  ).sort(byText(({ checkDate }) => checkDate));
  const quarters = groupBy(days, ({ checkDate }) => quarterAt(checkDate).name);
  return depositsOf(
    [...quarters.values()].flatMap(withCreditsCarried),
    rowsOf(view.tables, 'employer')[0]?.depositSchedule ?? 'semiweekly',
    dec(thresholdsFor(view.tables, year).nextDayDeposit),
  );
}

export const showDepositsDue = query({
  name: 'show deposits-due',
  summary: 'Federal tax deposits whose day has not passed, estimated quickly; report deposits has the figures to file',
  example: 'show deposits-due --as-of 2026-05-01',
  role: 'auditor',
  subsystem: 'HR',
  parameters: {},
  ask(_, { view, today }): Outcome<DepositDueRow[]> {
    if (view.isLimited)
      return refuse('forbidden', "deposits are the whole campus's", 'use a token that is not limited to departments');
    // A monthly depositor still owes for last month, and the year so far decides the rule.
    const from = `${monthAt(today(), -1).name.slice(0, 4)}-01-01` as IsoDate;
    const all = [...ofComputes(view, from), ...ofSinglePayments(view, monthAt(today(), -2).begin)];
    const years = groupBy(
      all.filter(({ checkDate }) => checkDate >= from),
      ({ checkDate }) => checkDate.slice(0, 4),
    );
    return E.right(
      [...years]
        .flatMap(([year, own]) => depositsIn(view, year, own))
        .filter(({ due }) => due >= today())
        .sort(byText(({ due, checkDate }) => `${due} ${checkDate}`))
        .map(({ checkDate, liability, due, rule }) => ({
          ...{ checkDate, liability: money(liability) },
          ...{ due, daysLeft: daysBetween(today(), due), rule },
        })),
    );
  },
});
