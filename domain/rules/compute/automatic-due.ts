import { daysOnSchedule } from '../../records/employee/dated.js';
import { isInEffect } from '../../records/employee/record.js';
import { stepOn } from '../../records/employee/timelines.js';
import { reopenedIn } from '../../records/pay/balances.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Days } from '../../values/calendar/dates.js';
import { overlaps, weekdaysIn, within, without } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { decOrZero, isZero } from '../../values/decimal.js';
import { automaticEarnings, isAutomatic } from '../earnings/automatic-pay.js';
import type { Earning } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';
import { ratesOf } from '../earnings/rates.js';

/** Whether retro, or the office by hand, has begun to pay a period that its compute passed over. */
function isPaidLate({ periodPay, due, wasPassedOver }: Payee, { schedule, end }: PayPeriod): boolean {
  if (!wasPassedOver || reopenedIn(periodPay(end), schedule)) return false;
  return (
    !isZero(decOrZero(periodPay(end).late?.[schedule])) ||
    due.some(({ code, periodEnd }) => code === 'LX' && periodEnd === end)
  );
}

/**
 * Days that another schedule paid before a late change moved them to this one. Until retro has seen that change they
 * are left out, so that it pays them and takes the other pay back in one step.
 */
function daysPaidOtherwise({ employee, balances, unreviewed }: Payee, period: PayPeriod): Days[] {
  return daysOnSchedule(employee, period).flatMap((days) => {
    const paid = balances.paidDays.filter((each) => each.schedule !== period.schedule && overlaps(each, days));
    const moved = stepOn(employee.timelines?.paySchedule, days.begin)?.position ?? 0;
    return paid.length > 0 && unreviewed().includes(moved) ? paid.map((each) => within(days, each)) : [];
  });
}

function warnOfDaysLeftOut(
  { employee, employeeId, findings, balances }: Payee,
  period: PayPeriod,
  moved: readonly Days[],
): void {
  const elsewhere = without(period, daysOnSchedule(employee, period)).flatMap((days) =>
    balances.paidDays.flatMap((paid) => (paid.schedule === period.schedule ? [] : within(within(period, days), paid))),
  );
  const count = [...moved, ...elsewhere].reduce((weekdays, days) => weekdays + weekdaysIn(days), 0);
  if (count > 0 && employee.appointments.some(isAutomatic))
    findings.raise(
      MESSAGES.daysAlreadyPaid,
      { employeeId },
      `${count} days are left out`,
      moved.length > 0
        ? 'run retro, which moves their pay to this schedule'
        : 'none; they belong to the other schedule',
    );
}

/** An earlier release went on paying a line's figure when the schedule changed, so a monthly rate came every two weeks. */
function warnOfRatesCarriedOver({ employee, employeeId, findings, tables }: Payee, period: PayPeriod): void {
  for (const line of employee.distributions) {
    const isInferred = employee.timelines?.[`distributions.${line.distribution}.rate`]?.at(-1)?.position === 0;
    const [old, now] =
      isInferred && isInEffect(employee, line, period) ? ratesOf(employee, line, tables).slice(-2) : [];
    if (old && now && old.rate === now.rate && old.per !== now.per && now.from <= period.end)
      findings.warn(
        { employeeId },
        `distribution ${line.distribution} paid ${old.rate} a ${old.per}, and since ${now.from} has paid the same figure a ${now.per}`,
        'import its rate with the true rate_per, and run retro',
      );
  }
}

/** The automatic pay that a compute makes for its period. */
export function automaticDue(payee: Payee, period: PayPeriod): Earning[] {
  const { employee, employeeId, findings, due, unsettled } = payee;
  if (isPaidLate(payee, period)) {
    // Retro's own late pay is the whole of what is owed.
    if (due.some(({ retro }) => retro) || automaticEarnings(payee, period).length === 0) return [];
    const cause = `late pay has been entered for the period ending ${period.end}`;
    findings.raise(MESSAGES.leftToRetro, { employeeId }, cause, 'run retro, which pays whatever is still owed for it');
    unsettled.push(period.end);
    return [];
  }
  if (!employee.timelines?.paySchedule) return automaticEarnings(payee, period);
  warnOfRatesCarriedOver(payee, period);
  const moved = daysPaidOtherwise(payee, period);
  warnOfDaysLeftOut(payee, period, moved);
  if (moved.length > 0) unsettled.push(period.end);
  return automaticEarnings(payee, period, moved);
}
