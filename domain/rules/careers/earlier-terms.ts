import type { Distribution, Employee } from '../../records/employee/record.js';
import type { Step, Timelines } from '../../records/employee/timelines.js';
import { withStep } from '../../records/employee/timelines.js';
import type { UndatedPay } from '../../records/employee/undated-pay.js';
import type { Tables } from '../../records/tables/tables.js';
import { ALWAYS, addDays } from '../../values/calendar/dates.js';
import { annualOf } from '../../values/calendar/rate-units.js';
import { groupBy } from '../../values/collections.js';
import type { DatedRate } from '../earnings/rates.js';
import { nearestUnit, unitsOver } from '../earnings/rates.js';
import { ratesFrom } from './carry-on.js';

function datedTerms(employee: Employee, { changes }: UndatedPay): Timelines {
  const timelines = { ...employee.timelines };
  for (const [path, own] of groupBy(employee.undated ?? [], (change) => change.path)) {
    let steps: readonly Step[] = [{ from: ALWAYS, value: own[0].was, position: 0 }];
    for (const { value, position } of own) {
      const through = changes.find((change) => change.position === position)?.through;
      steps = withStep(steps, { from: through ? addDays(through, 1) : ALWAYS, value, position, implied: true });
    }
    timelines[path] = (timelines[path] ?? []).filter(({ position }) => position > 0).reduce(withStep, steps);
  }
  return timelines;
}

/** A line keeps each rate for the unit in which it was paid. Today's is in the last of them, or in the one that followed. */
function ratesPaid(then: Employee, line: Distribution, { rates }: UndatedPay, tables: Tables): DatedRate[] {
  const units = unitsOver(then, { ...line, begin: ALWAYS, end: undefined }, tables);
  const paid = units.flatMap(({ from, per }, at) => {
    const own = rates[`${line.distribution} ${line.dos}`]?.findLast(
      ({ periodEnd }) => periodEnd >= from && periodEnd < (units[at + 1]?.from ?? '~'),
    );
    return own ? { from, per, rate: own.rate } : [];
  });
  const [last, latest] = [paid.at(-1), units.at(-1)];
  if (!last || !latest || units.length === 1) return [];
  const per = line.rate === last.rate ? last.per : nearestUnit(line.rate, annualOf(last), [last.per, latest.per]);
  const all =
    per === last.per ? paid.with(-1, { ...last, rate: line.rate }) : [...paid, { ...latest, rate: line.rate }];
  return ratesFrom(all, all[0]?.from ?? ALWAYS);
}

/**
 * An earlier release changed schedules and terms without dates. Each such change holds from the day after the last period
 * that had then been paid, and a line has the unit that it was paid in.
 */
export function withEarlierTerms(employee: Employee, paid: UndatedPay, tables: Tables): Employee {
  const then = { ...employee, undated: undefined, timelines: datedTerms({ ...employee, timelines: undefined }, paid) };
  const timelines: Record<string, readonly Step[]> = { ...datedTerms(employee, paid) };
  const distributions = employee.distributions.map((line) => {
    const rates = line.ratePer ? [] : ratesPaid(then, line, paid, tables);
    const stepsOf = (field: 'rate' | 'per'): Step[] =>
      rates.map((each) => ({ from: each.from, value: each[field], position: 0, implied: true }));
    if (rates.length > 1) {
      timelines[`distributions.${line.distribution}.rate`] = stepsOf('rate');
      timelines[`distributions.${line.distribution}.ratePer`] = stepsOf('per');
    }
    return rates.length > 0 ? { ...line, ratePer: rates.at(-1)?.per } : line;
  });
  return { ...employee, undated: undefined, timelines, distributions };
}
