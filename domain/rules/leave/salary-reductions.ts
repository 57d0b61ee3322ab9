import type { Appointment, Distribution, Employee } from '../../records/employee/record.js';
import { REDUCTION_DOS } from '../../records/pay/furlough-lines.js';
import type { Tables } from '../../records/tables/tables.js';
import { type IsoDate, overlaps } from '../../values/calendar/dates.js';
import { earlier, later } from '../../values/collections.js';
import { dec, fraction, isZero, money, r2, written } from '../../values/decimal.js';
import { type Band, isBasePay, isStipend } from './furlough-bands.js';

type Unnumbered = Omit<Distribution, 'distribution'>;

/** SRB has the rate of the pay that it reduces and a share of its percent. SRS pays its rate as it stands, so that is the share. */
function reductionOf(
  line: Distribution,
  band: Band,
  tables: Tables,
): Pick<Distribution, 'dos' | 'rate' | 'percent'> | undefined {
  const dos = tables('dos').get(line.dos);
  const share = fraction(dec(band.reductionPercent));
  if (isBasePay(dos))
    return { dos: REDUCTION_DOS.base, rate: line.rate, percent: written(dec(line.percent).times(share).round(4), 4) };
  return isStipend(dos)
    ? { dos: REDUCTION_DOS.stipend, rate: money(r2(dec(line.rate).times(share))), percent: line.percent }
    : undefined;
}

/** The reductions that an appointment lacks for the furlough period, each with the distribution that it reduces. */
export function missingReductions(
  appointment: Appointment,
  employee: Employee,
  period: { readonly begin: IsoDate; readonly end: IsoDate },
  band: Band,
  tables: Tables,
): (Unnumbered & { readonly reduces: string })[] {
  const own = employee.distributions.filter((line) => line.appointment === appointment.appointment);
  return own.flatMap((line) => {
    const days = {
      begin: later(line.begin, period.begin),
      end: earlier(earlier(period.end, line.end), appointment.end),
    };
    const reduction = days.begin <= days.end ? reductionOf(line, band, tables) : undefined;
    if (!reduction || isZero(dec(reduction.percent)) || isZero(dec(reduction.rate))) return [];
    if (own.some((other) => other.dos === reduction.dos && other.fau === line.fau && overlaps(other, days))) return [];
    const { distribution: reduces, ...terms } = line;
    return { reduces, ...terms, ...reduction, ...days };
  });
}
