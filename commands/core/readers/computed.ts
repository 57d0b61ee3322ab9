import { daysOnSchedule, schedulesEver } from '../../../domain/records/employee/dated.js';
import type { Employee } from '../../../domain/records/employee/record.js';
import { stepOn } from '../../../domain/records/employee/timelines.js';
import type { Entry, Stamps } from '../../../domain/records/log/events.js';
import type { Subject } from '../../../domain/records/log/subjects.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Balances } from '../../../domain/records/pay/balances.js';
import type { ComputedPeriod } from '../../../domain/rules/retro/books.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import type { Schedule } from '../../../domain/values/calendar/pay-periods.js';
import { periodContaining } from '../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { derived, groupBy, later, memoized } from '../../../domain/values/collections.js';
import { balances } from '../../../projections/balances.js';
import { storedName } from '../../../projections/cells.js';
import type { Run } from '../../../projections/computes.js';
import { computes } from '../../../projections/computes.js';
import { WHOLE } from '../../../projections/projection.js';
import type { View } from '../view.js';

/** The runs of the regular computes that a view knows. */
export const runsIn = derived(({ stored, cut }: View): readonly Run[] => {
  const isKnown = ({ enteredAt, position }: Pick<Stamps, 'enteredAt' | 'position'>): boolean =>
    enteredAt <= (cut.asOf ?? enteredAt) && position <= (cut.knownAt ?? position);
  return [...stored.statesOf(storedName(computes), WHOLE)]
    .flatMap(([, state]): Run[] => JSON.parse(state))
    .filter((run) => isKnown(run) && !(run.undone && isKnown(run.undone)));
});

const runsBySchedule = derived((view: View) => groupBy(runsIn(view), ({ cycle }) => cycle));

/** The runs that were for an employee, on any schedule that the employee has had. */
const runsFor = (view: View, employeeId: EmployeeId, employee: Employee): (Run & { readonly schedule: Schedule })[] =>
  schedulesEver(employee).flatMap((schedule) =>
    (runsBySchedule(view).get(schedule) ?? []).flatMap((run) =>
      run.only?.includes(employeeId) === false || run.held?.includes(employeeId) ? [] : { ...run, schedule },
    ),
  );

export const computedFor = (view: View, employeeId: EmployeeId, employee: Employee, from: IsoDate): ComputedPeriod[] =>
  runsFor(view, employeeId, employee).flatMap(({ schedule, periodEnd: end, position }) =>
    end >= from ? { schedule, end, beforeEntry: position < employee.since } : [],
  );

const lastComputed = derived((view: View) =>
  memoized((schedule: Schedule) =>
    runsBySchedule(view)
      .get(schedule)
      ?.map(({ periodEnd }) => periodEnd)
      .sort()
      .at(-1),
  ),
);

/** A change to any day through this one may change what a period is owed. */
export function closedThrough(
  view: View,
  subject: Subject,
  employee: Employee,
  states: Pick<View, 'state'> = view,
): IsoDate | undefined {
  let through = states.state<Balances>(balances, subject).paidThrough;
  for (const end of schedulesEver(employee).map(lastComputed(view))) if (end) through = later(end, through);
  return through;
}

/** The last period that was computed for the employee's schedule while they were on record in it, or paid another way. */
export function computedThrough(view: View, employeeId: EmployeeId, employee: Employee): IsoDate | undefined {
  const own = runsFor(view, employeeId, employee).filter(({ schedule, periodEnd, position }) =>
    daysOnSchedule(employee, periodContaining(schedule, periodEnd)).some(
      ({ begin }) => position > Math.max(employee.since, stepOn(employee.timelines?.paySchedule, begin)?.position ?? 0),
    ),
  );
  const { lastPay } = view.state<Balances>(balances, employeeSubject(employeeId));
  return [...own, ...(lastPay ? [lastPay] : [])]
    .map(({ periodEnd }) => periodEnd)
    .sort()
    .at(-1);
}

/** Those for whom a period has been computed: everyone, or some. */
export const ranBeforeFor = (runs: readonly Entry<'ComputeCompleted'>[]): true | EmployeeId[] =>
  runs.some(({ data }) => !data.only) || runs.flatMap(({ data }) => data.only ?? []);
