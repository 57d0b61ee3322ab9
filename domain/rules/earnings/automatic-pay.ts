import { absencesIn, employedDays } from '../../records/employee/employment.js';
import type { Absence, Appointment, Employee } from '../../records/employee/record.js';
import { chainOf, distributionOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { Working } from '../../records/pay/working.js';
import type { Days, Span } from '../../values/calendar/dates.js';
import { spanText, weekdaysAmong, within, without } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { UNIT_OF_SCHEDULE } from '../../values/calendar/rate-units.js';
import type { Decimal } from '../../values/decimal.js';
import { add, dec, divide, isZero, ONE, r2, sum, whole, written, ZERO } from '../../values/decimal.js';
import type { Earning, Measure } from './earning.js';
import { signedBy } from './earning.js';
import type { Pricing } from './payee.js';
import { rateCodeOf } from './rates.js';
import type { Stretch } from './stretches.js';
import { rateIn, stretchesWithin } from './stretches.js';

/** The weekdays that automatic pay covers. One of an absence counts for its percent paid. */
interface Covered {
  readonly days: Decimal;
  /** The share paid of the best-paid day. */
  readonly most: Decimal;
  readonly absences: readonly Absence[];
}

function coverageIn(employee: Employee, days: Days, leftOut: readonly Days[]): Covered {
  const employed = employedDays(employee, days).flatMap((span) =>
    without(span, leftOut).map((left) => within(span, left)),
  );
  const weekdaysOf = (span: Span): number => weekdaysAmong(employed.map((each) => within(each, span)));
  const absences = absencesIn(employee, days).filter((absence) => weekdaysOf(absence) > 0);
  const present = absences.reduce((left, absence) => left - weekdaysOf(absence), weekdaysOf(days));
  const shares = absences.map(({ percentPaid }) => dec(percentPaid));
  return {
    days: add(
      whole(present),
      sum(absences, (absence) => dec(absence.percentPaid).times(whole(weekdaysOf(absence)))),
    ),
    most: present > 0 ? ONE : shares.reduce((most, share) => (share.gt(most) ? share : most), ZERO),
    absences,
  };
}

function measure(stretch: Stretch, covered: Covered, period: PayPeriod, pricing: Pricing): Measure {
  const { appointment, distribution, begin, end } = stretch;
  const rateCode = rateCodeOf(appointment, distribution.dos, pricing.tables);
  const { rate, inputs: conversion } = rateIn(
    rateCode === 'H' ? 'hour' : UNIT_OF_SCHEDULE[period.schedule],
    stretch,
    pricing,
  );
  const facts = {
    coveredDays: covered.days.toFixed(),
    ...conversion,
    ...((begin > period.begin || end < period.end) && { from: begin, through: end }),
    ...(covered.absences.length > 0 && {
      absences: covered.absences.map((absence) => `${spanText(absence)} paid at ${absence.percentPaid}`).join('; '),
    }),
  };
  if (rateCode === 'B') {
    const working: Working = {
      rule: 'automatic-amount',
      ...facts,
      sharePaid: covered.most.eq(ONE) ? undefined : written(covered.most, 4),
    };
    return { rate, rateCode, hours: ZERO, percent: ZERO, gross: r2(rate.times(covered.most)), working };
  }
  const share = dec(distribution.percent);
  const inputs = { percent: distribution.percent, ...facts, weekdays: String(period.weekdays) };
  if (rateCode === 'H') {
    const hours = r2(share.times(covered.days).times('8'));
    const percent = divide(hours, period.workingHours, 4);
    return {
      rate,
      rateCode,
      hours,
      percent,
      gross: r2(rate.times(hours)),
      working: { rule: 'automatic-hourly', ...inputs },
    };
  }
  const weekdays = whole(period.weekdays);
  const percent = covered.days.eq(weekdays) ? share : divide(share.times(covered.days), weekdays, 4);
  const hours = r2(percent.times(period.workingHours));
  return {
    rate,
    rateCode,
    hours,
    percent,
    gross: r2(rate.times(percent)),
    working: { rule: 'automatic-salaried', ...inputs },
  };
}

export const isAutomatic = ({ timeCode, withoutSalary }: Appointment): boolean =>
  timeCode === 'R' && withoutSalary !== 'Y';

/** An amount is paid whole and once a period: by the last stretch of the last line that carries it on. */
function oncePerAmount(lines: readonly Earning[], employee: Employee): Earning[] {
  const amounts = lines.filter(({ rateCode }) => rateCode === 'B');
  const lastOfChain = (line: Earning): Earning | undefined => {
    const own = distributionOf(employee, line.distribution);
    const chain = own ? chainOf(employee, own) : [];
    return chain.flatMap(({ distribution }) => amounts.filter((each) => each.distribution === distribution)).at(-1);
  };
  const dropped = amounts.filter((line) => lastOfChain(line) !== line);
  const isDropped = (number: string | undefined): boolean =>
    dropped.some(({ distribution }) => distribution === number) &&
    !amounts.some((line) => line.distribution === number && !dropped.includes(line));
  return lines.filter(
    (line) => !dropped.includes(line) && !isDropped(distributionOf(employee, line.distribution)?.reduces),
  );
}

/** A line for each stretch of a distribution that is paid automatically, on this schedule, for a weekday of the period. */
export function automaticEarnings(pricing: Pricing, period: PayPeriod, leftOut: readonly Days[] = []): Earning[] {
  const { employee, employeeId } = pricing;
  const lines: Earning[] = [];
  for (const line of employee.distributions)
    for (const stretch of stretchesWithin(employee, line, period)) {
      const { appointment, distribution } = stretch;
      if (stretch.schedule !== period.schedule || !isAutomatic(appointment)) continue;
      const covered = coverageIn(employee, stretch, leftOut);
      const dos = isZero(covered.days) ? undefined : lookUp(pricing, 'dos', distribution.dos, { employeeId });
      if (!dos) continue;
      const figures = measure(stretch, covered, period, pricing);
      if (isZero(figures.gross) && isZero(figures.hours)) continue;
      lines.push({
        code: 'AU',
        dos,
        title: appointment.title,
        fau: distribution.fau,
        periodEnd: period.end,
        schedule: period.schedule,
        appointment,
        distribution: distribution.distribution,
        transaction: undefined,
        workStudy: distribution.workStudy,
        rate: figures.rate,
        rateCode: figures.rateCode,
        hours: figures.hours,
        percent: figures.percent,
        gross: signedBy(dos, figures.gross),
        rateAdjustment: false,
        coveredByAutomaticPay: false,
        working: figures.working,
      });
    }
  return lines.length > 1 ? oncePerAmount(lines, employee) : lines;
}
