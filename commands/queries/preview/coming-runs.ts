import { daysOnSchedule, schedulesEver } from '../../../domain/records/employee/dated.js';
import type { Employee } from '../../../domain/records/employee/record.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import { isPaid, type PeriodPay } from '../../../domain/records/pay/balances.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import { addDays, type IsoDate } from '../../../domain/values/calendar/dates.js';
import {
  type Cycle,
  type PayPeriod,
  PERIODS_A_YEAR,
  periodContaining,
  periodsOver,
  type Schedule,
} from '../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { payPeriods } from '../../../projections/par-history.js';
import { waiting } from '../../../projections/waiting.js';
import { runsIn } from '../../core/readers/computed.js';
import type { View } from '../../core/view.js';

export interface ComingRun {
  readonly cycle: Cycle;
  readonly periodEnd: IsoDate;
}

/** The ledger without a change, and with it. */
export interface Both<T> {
  readonly without: T;
  readonly with: T;
}

const latest = (days: readonly (IsoDate | undefined)[]): IsoDate | undefined =>
  days
    .flatMap((day) => day ?? [])
    .sort()
    .at(-1);

/** A year of the periods that no compute has yet run for the employee. A schedule that never ran starts today. */
function openPeriods(employeeId: EmployeeId, schedule: Schedule, view: View, today: IsoDate): PayPeriod[] {
  const ran = runsIn(view).filter(({ cycle, only }) => cycle === schedule && only?.includes(employeeId) !== false);
  const last = latest(ran.map(({ periodEnd }) => periodEnd));
  const { begin } = periodContaining(schedule, last ? addDays(last, 1) : today);
  const isOpen = ({ end }: PayPeriod): boolean =>
    !isPaid(view.state<PeriodPay>(payPeriods, employeeSubject(employeeId), end), schedule);
  return [...periodsOver(schedule, { begin, end: addDays(begin, 366) })]
    .filter(isOpen)
    .slice(0, PERIODS_A_YEAR[schedule]);
}

/** The transactions that the change enters. */
function enteredFor(employeeId: EmployeeId, views: Both<View>): Waiting[] {
  const waitingIn = (view: View): readonly Waiting[] => view.state(waiting, employeeSubject(employeeId));
  const old = new Set(waitingIn(views.without).map(({ transaction }) => transaction));
  return waitingIn(views.with).filter(({ transaction }) => !old.has(transaction));
}

/** The next compute of each schedule that the employee is then on, and those that follow up to a hire, new time or `through`. */
export function comingRuns(
  employeeId: EmployeeId,
  views: Both<View>,
  today: IsoDate,
  through: IsoDate | undefined,
): ComingRun[] {
  const records = [views.without, views.with].flatMap((view): Employee | [] => view.employee(employeeId) ?? []);
  const periods = [...new Set(records.flatMap(schedulesEver))]
    .flatMap((schedule) => openPeriods(employeeId, schedule, views.without, today))
    .filter((period) => records.some((record) => daysOnSchedule(record, period).length > 0));
  const [firstEnd] = periods.map(({ end }) => end).sort();
  const entered = enteredFor(employeeId, views);
  const lastEnd = (isOffCycle: boolean): IsoDate | undefined =>
    latest(entered.filter(({ cycle }) => (cycle === 'XX') === isOffCycle).map(({ periodEnd }) => periodEnd));
  const horizon = latest([firstEnd, through, lastEnd(false), records.at(-1)?.elements.hireDate]) ?? today;
  const offCycle = lastEnd(true);
  return [
    ...periods
      .filter(({ begin }) => begin <= horizon)
      .map(({ schedule, end }) => ({ cycle: schedule, periodEnd: end })),
    ...(offCycle ? [{ cycle: 'XX' as const, periodEnd: offCycle }] : []),
  ];
}
