import { cutAtChanges, recordOn } from '../../records/employee/dated.js';
import type { Appointment, Distribution, Employee } from '../../records/employee/record.js';
import { appointmentOf, distributionOf } from '../../records/employee/record.js';
import type { Tables } from '../../records/tables/tables.js';
import { ALWAYS, dateOf, type IsoDate } from '../../values/calendar/dates.js';
import type { Rate, RateUnit } from '../../values/calendar/rate-units.js';
import { annualOf, UNIT_OF_SCHEDULE } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import { invariant } from '../../values/refusal.js';

/** A line's rate from a day on. */
export interface DatedRate extends Rate {
  readonly from: IsoDate;
}

export const rateCodeOf = (appointment: Appointment, dos: string, tables: Tables): Appointment['rateCode'] =>
  tables('dos').get(dos)?.routine === 'amount' ? 'B' : appointment.rateCode;

/** The unit that the schedule and the rate code give a line on a day. */
export function unitInForce(employee: Employee, line: Distribution, date: IsoDate, tables: Tables): RateUnit {
  const record = recordOn(employee, date);
  const appointment = appointmentOf(record, line.appointment);
  const isHourly = appointment && rateCodeOf(appointment, line.dos, tables) === 'H';
  return isHourly ? 'hour' : UNIT_OF_SCHEDULE[record.elements.paySchedule];
}

export const rateOf = (employee: Employee, line: Distribution, tables: Tables): Rate => ({
  rate: line.rate,
  per: line.ratePer ?? unitInForce(employee, line, line.begin, tables),
});

/** A line has more than one when its rate was typed over at a change of schedule or rate code. */
export function ratesOf(employee: Employee, line: Distribution, tables: Tables): DatedRate[] {
  const days = employee.timelines?.[`distributions.${line.distribution}.rate`]?.map(({ from }) => from) ?? [ALWAYS];
  return days.map((from) => ({
    from,
    ...rateOf(employee, distributionOf(recordOn(employee, from), line.distribution) ?? line, tables),
  }));
}

export function rateOn(rates: readonly DatedRate[], date: IsoDate): DatedRate {
  const rate = rates.findLast(({ from }) => from <= date);
  invariant(rate, 'a line has a rate from the start');
  return rate;
}

/** The units in force over a line's days, each with its first day there. */
export function unitsOver(employee: Employee, line: Distribution, tables: Tables): Pick<DatedRate, 'from' | 'per'>[] {
  const paths = ['paySchedule', `appointments.${line.appointment}.rateCode`];
  return cutAtChanges(employee, paths, { begin: line.begin, end: line.end ?? dateOf(9999, 1, 1) })
    .map(({ begin: from }) => ({ from, per: unitInForce(employee, line, from, tables) }))
    .filter(({ per }, at, all) => per !== all[at - 1]?.per);
}

/** The first of the units in which a rate comes nearest to an annual amount. */
export function nearestUnit(rate: DecimalText, annual: Decimal, units: readonly [RateUnit, ...RateUnit[]]): RateUnit {
  const distance = (per: RateUnit): Decimal => annualOf({ rate, per }).minus(annual).abs();
  return units.reduce((best, per) => (distance(per).lt(distance(best)) ? per : best));
}
