import { recordOn } from '../../records/employee/dated.js';
import type { Employee } from '../../records/employee/record.js';
import { appointmentOf, isInEffect } from '../../records/employee/record.js';
import type { Tables } from '../../records/tables/tables.js';
import { addDays, type IsoDate, oneDay } from '../../values/calendar/dates.js';
import { annualOf } from '../../values/calendar/rate-units.js';
import type { Decimal } from '../../values/decimal.js';
import { dec, fraction, ONE, ZERO } from '../../values/decimal.js';
import { rateOn, ratesOf } from '../earnings/rates.js';

/** Someone's pay on one day, as annual amounts. */
interface Level {
  /** The full-time rate of each distribution in effect. */
  readonly rates: ReadonlyMap<string, Decimal>;
  /** What is paid without any time being reported. */
  readonly automatic: Decimal;
}

function levelOn(employee: Employee, date: IsoDate, tables: Tables): Level {
  const record = recordOn(employee, date);
  const rates = new Map<string, Decimal>();
  let automatic = ZERO;
  for (const line of record.distributions) {
    const appointment = appointmentOf(record, line.appointment);
    const isPay = tables('dos').get(line.dos)?.negative !== 'Y' && appointment?.withoutSalary !== 'Y';
    if (!isPay || !isInEffect(record, line, oneDay(date))) continue;
    const annual = annualOf(rateOn(ratesOf(employee, line, tables), date));
    rates.set(line.distribution, annual);
    if (appointment?.timeCode === 'R') automatic = automatic.plus(annual.times(dec(line.percent)));
  }
  return { rates, automatic };
}

/** Every day on which the pay can differ from that of the day before. */
const turningDays = (employee: Employee): IsoDate[] => [
  ...[...employee.appointments, ...employee.distributions].flatMap(({ begin, end }) =>
    end ? [begin, addDays(end, 1)] : [begin],
  ),
  ...Object.values(employee.timelines ?? {}).flatMap((steps) => steps.map(({ from }) => from)),
];

const highest = (amounts: Iterable<Decimal>): Decimal => [...amounts].reduce((a, b) => (a.gt(b) ? a : b), ZERO);

/**
 * Whether on any day a rate, or the automatic pay as a whole, is more than `percent` above what it was. A day that had
 * no pay is compared with the last that had, so ending one line and later adding another is a raise too.
 */
export function isRaise(before: Employee, after: Employee, percent: Decimal, tables: Tables): boolean {
  const days = [...new Set([...turningDays(before), ...turningDays(after)])].sort();
  const levels = days.map((day) => levelOn(before, day, tables));
  const exceeds = (now: Decimal, was: Decimal): boolean => now.gt(was.times(ONE.plus(fraction(percent))));
  let was = levels.find(({ rates }) => rates.size > 0) ?? { rates: new Map<string, Decimal>(), automatic: ZERO };
  return days.some((day, index) => {
    const old = levels[index];
    if (old?.rates.size) was = old;
    const { rates, automatic } = levelOn(after, day, tables);
    const top = highest(was.rates.values());
    return (
      exceeds(automatic, was.automatic) || [...rates].some(([line, rate]) => exceeds(rate, was.rates.get(line) ?? top))
    );
  });
}
