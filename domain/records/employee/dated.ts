import type { Days } from '../../values/calendar/dates.js';
import { addDays, type IsoDate } from '../../values/calendar/dates.js';
import type { PayPeriod, Schedule } from '../../values/calendar/pay-periods.js';
import { periodContaining } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import { applyPatch } from '../../values/fields/patches.js';
import type { Deduction, Employee } from './record.js';
import { deductionOf } from './record.js';
import type { Step } from './timelines.js';
import { stepOn, stepShown } from './timelines.js';

type Line = Readonly<Record<string, unknown>>;

function resolved(employee: Employee, pick: (steps: readonly Step[]) => Step | undefined): Employee {
  const values = Object.entries(employee.timelines ?? {}).map(([path, steps]) => {
    const dot = path.lastIndexOf('.') + 1;
    return { prefix: path.slice(0, dot), field: path.slice(dot), value: pick(steps)?.value ?? null };
  });
  const byLine = groupBy(values, ({ prefix }) => prefix);
  const patched = <L extends Line>(line: L, prefix: string): L => {
    const own = byLine.get(prefix)?.map(({ field, value }) => [field, value]);
    return own ? (applyPatch<unknown>(line, Object.fromEntries(own)) as L) : line;
  };
  return {
    ...employee,
    elements: patched(employee.elements, ''),
    appointments: employee.appointments.map((line) => patched(line, `appointments.${line.appointment}.`)),
    distributions: employee.distributions.map((line) => patched(line, `distributions.${line.distribution}.`)),
    deductions: employee.deductions.map((line) => patched(line, `deductions.${line.gtn}.`)),
  };
}

/** The record as it holds on a day. It keeps its timelines, so it can be asked about another. */
export const recordOn = (employee: Employee, date: IsoDate): Employee =>
  employee.timelines ? resolved(employee, (steps) => stepOn(steps, date)) : employee;

/** The record without the changes that are dated for later. */
export const recordShown = (employee: Employee, today: IsoDate): Employee =>
  employee.timelines ? resolved(employee, (steps) => stepShown(steps, today)) : employee;

/** Cuts days wherever one of the fields changes. */
export function cutAtChanges({ timelines }: Employee, paths: readonly string[], days: Days): Days[] {
  if (!timelines) return [days];
  const changes = paths.flatMap((path) =>
    (timelines[path] ?? []).filter(({ value }, at, steps) => value !== steps[at - 1]?.value).map(({ from }) => from),
  );
  const begins = [days.begin, ...new Set(changes.filter((from) => from > days.begin && from <= days.end))].sort();
  return begins.map((begin, at) => {
    const next = begins[at + 1];
    return { begin, end: next ? addDays(next, -1) : days.end };
  });
}

export const scheduleOn = (employee: Employee, date: IsoDate): Schedule =>
  (stepOn(employee.timelines?.paySchedule, date)?.value as Schedule | undefined) ?? employee.elements.paySchedule;

export const schedulesEver = (employee: Employee): Schedule[] => [
  ...new Set(employee.timelines?.paySchedule?.map(({ value }) => value as Schedule) ?? [employee.elements.paySchedule]),
];

/** The days of a period on which the employee is on its schedule. Each day belongs to one schedule. */
export const daysOnSchedule = (employee: Employee, period: PayPeriod): Days[] =>
  cutAtChanges(employee, ['paySchedule'], period).filter(
    ({ begin }) => scheduleOn(employee, begin) === period.schedule,
  );

/** The schedule of the employee's own period that ends on a date, or else the one that holds on it. */
export function scheduleEnding(employee: Employee, date: IsoDate): Schedule {
  const current = scheduleOn(employee, date);
  const ends = (schedule: Schedule): boolean => {
    const period = periodContaining(schedule, date);
    return period.end === date && daysOnSchedule(employee, period).length > 0;
  };
  return ends(current) ? current : (schedulesEver(employee).find(ends) ?? current);
}

/** The election that holds for some days: the last one to have begun by their end, unless it is over. */
export function deductionFor(employee: Employee, gtn: string, days: Days): Deduction | undefined {
  // A pay asks about every GTN, and most people have few.
  if (!employee.timelines && !deductionOf(employee, gtn)) return undefined;
  const versions = employee.timelines?.[`deductions.${gtn}.begin`]?.map(({ from }) =>
    deductionOf(recordOn(employee, from), gtn),
  ) ?? [deductionOf(employee, gtn)];
  const begun = versions.findLast((each) => each && (each.begin ?? days.end) <= days.end);
  return begun && (begun.end ?? days.begin) >= days.begin ? begun : undefined;
}

/** On its schedule in a period, or from the day after it. */
export const isOnScheduleAround = (employee: Employee, period: PayPeriod): boolean =>
  employee.timelines?.paySchedule
    ? daysOnSchedule(employee, { ...period, end: addDays(period.end, 1) }).length > 0
    : employee.elements.paySchedule === period.schedule;
