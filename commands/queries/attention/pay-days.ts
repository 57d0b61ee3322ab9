import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../../domain/records/log/events.js';
import { computeSubject, employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import { addDays, daysBetween, type IsoDate } from '../../../domain/values/calendar/dates.js';
import { CYCLES, type Cycle, defaultCheckDate, periodContaining } from '../../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { byText } from '../../../domain/values/collections.js';
import { dec, money, sum } from '../../../domain/values/decimal.js';
import { type Outcome, refuse } from '../../../domain/values/refusal.js';
import { storedName } from '../../../projections/cells.js';
import { holds } from '../../../projections/holds.js';
import { WHOLE } from '../../../projections/projection.js';
import { waiting } from '../../../projections/waiting.js';
import { type QueryContext, query } from '../../core/declarations.js';
import { choice, isoDate, optional } from '../../core/parameters.js';
import { runsIn } from '../../core/readers/computed.js';
import { openHolds, unpaidSinceRelease } from '../../core/readers/holds.js';
import { waitingRows } from '../../core/readers/waiting.js';
import { standingEntries } from '../../core/undone.js';
import type { View } from '../../core/view.js';
import { issuesOf } from '../../exports/issues.js';
import { quickView } from './quick-view.js';

export interface PayDayRow {
  readonly cycle: Cycle;
  readonly periodEnd: IsoDate;
  readonly checkDate: IsoDate;
  /** Until the check date, and negative after it. */
  readonly daysLeft: number;
  /** `open` until the period has ended. */
  readonly stage: 'open' | 'to compute' | 'to issue' | 'issued';
  /** Transactions entered for this cycle, through this period, and not paid. */
  readonly waiting: number;
  /** Employees on this schedule who are on hold. */
  readonly held: number;
  /** Employees whom its compute held, and who are released and still unpaid. */
  readonly released: number;
  /** The rest is the whole campus's: null for a caller who is limited to departments, and before a compute. */
  readonly run: number | null;
  readonly paid: number | null;
  /** Those whom its last run could not pay. */
  readonly notPaid: number | null;
  readonly net: DecimalText | null;
  /** The first bank file that was made after its last run. */
  readonly file: number | null;
}

type Completed = Entry<'ComputeCompleted'>;

/** How many records are read to find a schedule that has never been computed. */
const SAMPLED = 200;
/** No later run takes the place of an off-cycle one, so one that no bank file holds is listed for this long. */
const OFF_CYCLE_DAYS = 31;

/** A scan of the stored cells is several times faster than asking for each, but has only the present. */
function waitingIn(view: View): Waiting[] {
  if (view.cut.asOf !== undefined || view.cut.knownAt !== undefined) return [...waitingRows(view, undefined)];
  const all: Waiting[] = [];
  for (const [subject, state] of view.stored.statesOf(storedName(waiting), WHOLE))
    if (state !== '[]' && view.sees(subject)) all.push(...JSON.parse(state));
  return all;
}

class PayDays {
  private readonly view: View;
  private readonly campus: View;
  private readonly today: IsoDate;
  private readonly waiting: readonly Waiting[];
  private readonly onHold: readonly EmployeeId[];

  constructor(context: QueryContext) {
    const view = quickView(context);
    [this.view, this.campus, this.today] = [view, view.unlimited(), context.today()];
    this.waiting = waitingIn(view);
    this.onHold = view.employeeIds(holds).filter((id) => openHolds(view, id).length > 0);
  }

  /** Each cycle's last pay day until it is issued and has come, and its next. */
  coming(): PayDayRow[] {
    const inUse = this.schedulesInUse();
    return CYCLES.flatMap((cycle) => {
      const computed = this.lastComputed(cycle).map((end) => this.row(cycle, end));
      const next = this.nextEnd(cycle, computed[0]?.periodEnd, inUse);
      const isLive = ({ stage, daysLeft, released }: PayDayRow, at: number): boolean =>
        daysLeft >= 0 ||
        released > 0 ||
        (at === 0 && stage !== 'issued' && (cycle !== 'XX' || daysLeft >= -OFF_CYCLE_DAYS));
      return [...computed.filter(isLive), ...(next ? [this.row(cycle, next)] : [])];
    }).sort(byText(({ checkDate }) => checkDate));
  }

  row(cycle: Cycle, periodEnd: IsoDate): PayDayRow {
    const { view, today } = this;
    const runs = this.runsOf(cycle, periodEnd);
    const paying = runs.filter(({ data }) => data.paid > 0);
    const checkDate = paying[0]?.data.checkDate ?? defaultCheckDate(cycle, periodEnd);
    const files = paying.map((run) => this.fileOf(run));
    const isIssued = files.every((file) => file !== undefined);
    const last = view.isLimited ? undefined : runs.at(-1);
    return {
      cycle,
      periodEnd,
      checkDate,
      daysLeft: daysBetween(today, checkDate),
      stage: runs.some(isWhole) ? (isIssued ? 'issued' : 'to issue') : periodEnd < today ? 'to compute' : 'open',
      waiting: this.waiting.filter((item) => item.cycle === cycle && item.periodEnd <= periodEnd).length,
      held: this.onHold.filter((id) => view.employee(id)?.elements.paySchedule === cycle).length,
      released: [...new Set(runs.flatMap(({ data }) => data.held ?? []))].filter(
        (id) =>
          !this.onHold.includes(id) &&
          view.sees(employeeSubject(id)) &&
          unpaidSinceRelease(view, id).some(({ run }) => run.cycle === cycle && run.periodEnd === periodEnd),
      ).length,
      run: last ? (paying[0] ?? last).position : null,
      paid: last ? paying.reduce((count, { data }) => count + data.paid, 0) : null,
      notPaid: last?.data.notPaid ?? null,
      net: last ? money(sum(paying, ({ data }) => dec(data.net))) : null,
      file: (last && isIssued ? files.at(-1) : undefined) ?? null,
    };
  }

  private runsOf(cycle: Cycle, periodEnd: IsoDate): Completed[] {
    return standingEntries(this.campus, computeSubject(cycle, periodEnd), ['ComputeCompleted']);
  }

  private fileOf({ position, data: { checkDate } }: Completed): number | undefined {
    return issuesOf(this.campus, 'nacha').find(
      ({ data }) => data.position >= position && data.period !== null && checkDate.startsWith(data.period),
    )?.position;
  }

  /** The last two periods, latest first. */
  private lastComputed(cycle: Cycle): IsoDate[] {
    const prefix = computeSubject(cycle, '' as IsoDate);
    const ends =
      cycle === 'XX'
        ? Array.from(this.campus.log.everySubject(prefix), (subject) => subject.slice(prefix.length) as IsoDate)
        : runsIn(this.campus).flatMap((run) => (run.cycle === cycle ? run.periodEnd : []));
    const found: IsoDate[] = [];
    for (const end of new Set(ends.sort().reverse()))
      if (found.length < 2 && this.runsOf(cycle, end).some(isWhole)) found.push(end);
    return found;
  }

  private nextEnd(cycle: Cycle, last: IsoDate | undefined, inUse: ReadonlySet<string>): IsoDate | undefined {
    const entered = this.waiting.flatMap((item) => (item.cycle === cycle ? item.periodEnd : [])).sort();
    if (cycle === 'XX') return entered.findLast((end) => end !== last);
    if (last) return periodContaining(cycle, addDays(last, 1)).end;
    if (entered.length === 0 && !inUse.has(cycle)) return undefined;
    // The period before this one is still to be paid until its check date.
    const current = periodContaining(cycle, this.today);
    const before = addDays(current.begin, -1);
    return defaultCheckDate(cycle, before) >= this.today ? before : current.end;
  }

  private schedulesInUse(): Set<string> {
    const everyone = this.view.employeeIds();
    const step = Math.ceil(everyone.length / SAMPLED);
    const sample = everyone.filter((_, at) => at % step === 0);
    return new Set(sample.flatMap((id) => this.view.employee(id)?.elements.paySchedule ?? []));
  }
}

/** A run for a few named employees leaves the period to be computed. An off-cycle one has nobody else to pay. */
const isWhole = ({ data }: Completed): boolean => !data.only || data.cycle === 'XX';

export const showPayDays = query({
  name: 'show pay-days',
  summary: "Each cycle's next pay day, and how ready it is",
  example: 'show pay-days',
  role: 'auditor',
  subsystem: 'PI',
  parameters: {
    cycle: optional(choice('CYCLE', 'only this pay cycle', CYCLES)),
    periodEnd: optional(isoDate("only the cycle's period that has this day, however far off")),
  },
  ask({ cycle, periodEnd }, context): Outcome<PayDayRow[]> {
    if (periodEnd && !cycle) return refuse('usage', 'a period end needs its cycle', 'give --cycle');
    const days = new PayDays(context);
    return E.right(
      cycle && periodEnd
        ? [days.row(cycle, cycle === 'XX' ? periodEnd : periodContaining(cycle, periodEnd).end)]
        : days.coming().filter((row) => row.cycle === (cycle ?? row.cycle)),
    );
  },
});
