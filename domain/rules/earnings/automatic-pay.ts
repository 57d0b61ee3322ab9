import { type Appointment, appointmentOf, type Distribution, type Employee } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { PaidDays } from '../../records/pay/balances.js';
import { MESSAGES } from '../../records/tables/findings.js';
import { type IsoDate, overlaps, weekdaysFrom } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { earlier, later } from '../../values/collections.js';
import { dec, divide, isZero, r2, whole, ZERO } from '../../values/decimal.js';
import { type Earning, type Measure, signedBy } from './earning.js';
import type { Payee } from './payee.js';

interface Days {
  readonly begin: IsoDate;
  readonly end: IsoDate;
}

const within = (a: Days, b: { begin: IsoDate; end?: IsoDate | undefined }): Days => ({
  begin: later(a.begin, b.begin),
  end: earlier(a.end, b.end),
});

function daysOf(employee: Employee, appointment: Appointment, distribution: Distribution, period: PayPeriod): Days {
  const { hireDate: begin, separationDate: end } = employee.elements;
  return within(within(within(period, distribution), appointment), { begin, end });
}

function weekdaysIn({ begin, end }: Days, period: PayPeriod): number {
  return begin === period.begin && end === period.end ? period.weekdays : weekdaysFrom(begin, end);
}

function measure(
  distribution: Distribution,
  rateCode: Earning['rateCode'],
  covered: number,
  period: PayPeriod,
): Measure {
  const rate = dec(distribution.rate);
  const coveredDays = String(covered);
  if (rateCode === 'B')
    return {
      rate,
      rateCode,
      hours: ZERO,
      percent: ZERO,
      gross: r2(rate),
      working: { rule: 'automatic-amount', coveredDays },
    };
  const share = dec(distribution.percent);
  const inputs = { percent: distribution.percent, coveredDays, weekdays: String(period.weekdays) };
  if (rateCode === 'H') {
    const hours = r2(share.times(whole(8 * covered)));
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
  const percent = covered === period.weekdays ? share : divide(share.times(whole(covered)), whole(period.weekdays), 4);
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

/** One line for each distribution of time code R that covers a weekday of the period. */
export function automaticEarnings(payee: Payee, period: PayPeriod): Earning[] {
  const { employee, employeeId, findings } = payee;
  // After a change of pay schedule two periods overlap, and their common days must not be paid twice.
  const paidBefore: readonly PaidDays[] = payee.balances.paidDays.filter((days) => overlaps(days, period));
  const lines: Earning[] = [];
  for (const distribution of employee.distributions) {
    const appointment = appointmentOf(employee, distribution.appointment);
    if (appointment?.timeCode !== 'R' || appointment.withoutSalary === 'Y') continue;
    const days = daysOf(employee, appointment, distribution, period);
    const due = weekdaysIn(days, period);
    const covered = Math.max(
      0,
      paidBefore.reduce((left, paid) => left - weekdaysIn(within(days, paid), period), due),
    );
    if (covered < due)
      findings.raise(
        MESSAGES.daysAlreadyPaid,
        { employeeId },
        `${due - covered} days of distribution ${distribution.distribution} are left out`,
        'pay anything still owed for them with an LX transaction',
      );
    const dos = covered > 0 ? lookUp(payee, 'dos', distribution.dos, { employeeId }) : undefined;
    if (!dos) continue;
    const figures = measure(distribution, dos.routine === 'amount' ? 'B' : appointment.rateCode, covered, period);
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
  return lines;
}
