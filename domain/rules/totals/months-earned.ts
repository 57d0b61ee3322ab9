import type { EarningsLine, Par } from '../../records/pay/par.js';
import { type IsoDate, monthAt, weekdaysFrom } from '../../values/calendar/dates.js';
import { periodContaining, type Schedule } from '../../values/calendar/pay-periods.js';
import type { DecimalText } from '../../values/codecs.js';
import { memoized } from '../../values/collections.js';
import { dec, divide, whole, written } from '../../values/decimal.js';

/** The part of an earnings line that was earned in one month. */
export type Earned = Pick<EarningsLine, 'periodEnd' | 'hours' | 'derivedPercent' | 'gross'> & {
  /** The weekdays of its period that lie in that month. */
  readonly weekdays: number;
};

interface Stretch {
  readonly periodEnd: IsoDate;
  readonly weekdays: number;
}

const stretchesOf = memoized((schedule: Schedule) =>
  memoized((periodEnd: IsoDate): readonly Stretch[] => {
    const { begin, end, weekdays } = periodContaining(schedule, periodEnd);
    const firstEnd = monthAt(begin).end;
    if (firstEnd >= end) return [{ periodEnd, weekdays }];
    const first = weekdaysFrom(begin, firstEnd);
    return [
      { periodEnd: firstEnd, weekdays: first },
      { periodEnd: end, weekdays: weekdays - first },
    ].filter((stretch) => stretch.weekdays > 0);
  }),
);

/** A period that spans two months is split by its working hours in each. The last part is rounded. */
export function byMonthEarned({ schedule, periodEnd, hours, derivedPercent, gross }: EarningsLine): Earned[] {
  const [first, last] = stretchesOf(schedule)(periodEnd) as [Stretch, Stretch?];
  if (!last) return [{ periodEnd: first.periodEnd, weekdays: first.weekdays, hours, derivedPercent, gross }];
  const split = (figure: DecimalText, places: number): [DecimalText, DecimalText] => {
    const part = divide(dec(figure).times(whole(last.weekdays)), whole(first.weekdays + last.weekdays), places);
    return [written(dec(figure).minus(part), places), written(part, places)];
  };
  const parts = { hours: split(hours, 2), derivedPercent: split(derivedPercent, 4), gross: split(gross, 2) };
  const earned = (stretch: Stretch, at: 0 | 1): Earned => ({
    ...stretch,
    hours: parts.hours[at],
    derivedPercent: parts.derivedPercent[at],
    gross: parts.gross[at],
  });
  return [earned(first, 0), earned(last, 1)];
}

/** The month whose CPS file has the PAR: that in which its period ends, or in which a correction is made. */
export const extractMonthOf = ({ payType, periodEnd, ucrs }: Par): string =>
  payType === 'current' || payType === 'rush' ? periodEnd.slice(0, 7) : ucrs.month;
