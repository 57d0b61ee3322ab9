import { cutAtChanges, recordOn } from '../../records/employee/dated.js';
import type { Appointment, Distribution, Employee } from '../../records/employee/record.js';
import { appointmentOf, distributionOf } from '../../records/employee/record.js';
import { APPOINTMENT_TERMS } from '../../records/employee/timelines.js';
import type { Days } from '../../values/calendar/dates.js';
import { within } from '../../values/calendar/dates.js';
import type { Schedule } from '../../values/calendar/pay-periods.js';
import type { RateUnit } from '../../values/calendar/rate-units.js';
import { converted } from '../../values/calendar/rate-units.js';
import type { DecimalText } from '../../values/codecs.js';
import type { Decimal } from '../../values/decimal.js';
import { dec } from '../../values/decimal.js';
import type { Pricing } from './payee.js';
import { rateOf } from './rates.js';

/** Days over which a line's terms stay the same, with the line and its appointment as they then are. */
export interface Stretch extends Days {
  readonly schedule: Schedule;
  readonly appointment: Appointment;
  readonly distribution: Distribution;
}

const APPOINTMENT_FIELDS = [...APPOINTMENT_TERMS, 'title', 'leaveCode'];

export function stretchesOf(employee: Employee, line: Distribution, days: Days): Stretch[] {
  const paths = employee.timelines
    ? [
        'paySchedule',
        ...APPOINTMENT_FIELDS.map((field) => `appointments.${line.appointment}.${field}`),
        `distributions.${line.distribution}.rate`,
        `distributions.${line.distribution}.ratePer`,
      ]
    : [];
  return cutAtChanges(employee, paths, days).flatMap(({ begin, end }) => {
    const record = recordOn(employee, begin);
    const appointment = appointmentOf(record, line.appointment);
    const distribution = distributionOf(record, line.distribution) ?? line;
    return appointment ? { begin, end, schedule: record.elements.paySchedule, appointment, distribution } : [];
  });
}

/** The stretches of those days that lie inside a line's dates and its appointment's. */
export function stretchesWithin(employee: Employee, line: Distribution, days: Days): Stretch[] {
  const appointment = appointmentOf(employee, line.appointment);
  const own = appointment && within(within(days, line), appointment);
  return own && own.begin <= own.end ? stretchesOf(employee, line, own) : [];
}

/** A stretch's rate in a unit, and the inputs that say so when it had to be converted. */
export function rateIn(
  unit: RateUnit,
  { distribution }: Pick<Stretch, 'distribution'>,
  { employee, tables }: Pick<Pricing, 'employee' | 'tables'>,
): { rate: Decimal; inputs?: { keyedRate: DecimalText; ratePer: RateUnit } } {
  const own = rateOf(employee, distribution, tables);
  return own.per === unit
    ? { rate: dec(own.rate) }
    : { rate: converted(own, unit), inputs: { keyedRate: own.rate, ratePer: own.per } };
}
