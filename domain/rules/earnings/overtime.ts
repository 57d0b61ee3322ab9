import { lookUp } from '../../records/employee/references.js';
import type { Par } from '../../records/pay/par.js';
import type { Working } from '../../records/pay/working.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { STANDARD_HOURS } from '../../values/calendar/pay-periods.js';
import {
  add,
  type Decimal,
  decOrZero,
  divide,
  half,
  isPositive,
  money,
  r2,
  whole,
  written,
  ZERO,
} from '../../values/decimal.js';
import type { Earning } from './earning.js';
import type { Payee } from './payee.js';

const STRAIGHT_TIME_DOS = 'OTS';

export interface PremiumBase {
  readonly gross: Decimal;
  readonly hours: Decimal;
}

const NO_BASE: PremiumBase = { gross: ZERO, hours: ZERO };

const earnsPremium = (line: Earning): boolean =>
  line.dos.routine === 'premium' && line.rateCode !== 'B' && !line.rateAdjustment && !line.retro;

/** What these lines add to the regular rate of each pay period. */
export function premiumBases(lines: readonly Earning[]): Map<IsoDate, PremiumBase> {
  const bases = new Map<IsoDate, PremiumBase>();
  for (const line of lines) {
    if (line.dos.premiumBase === 'N' || line.dos.negative === 'Y' || line.retro === 'compressed') continue;
    const { gross, hours } = bases.get(line.periodEnd) ?? NO_BASE;
    const worked = line.dos.hoursType !== undefined && !line.rateAdjustment;
    bases.set(line.periodEnd, { gross: add(gross, line.gross), hours: worked ? add(hours, line.hours) : hours });
  }
  return bases;
}

export const toPremiumBase = ([periodEnd, { gross, hours }]: [IsoDate, PremiumBase]): Par['premiumBase'][number] => ({
  periodEnd,
  gross: money(gross),
  hours: written(hours, 2),
});

function premiumLine(overtime: Earning, thisPay: PremiumBase, payee: Payee): Earning {
  const paid = payee.periodPay(overtime.periodEnd).premiumBase;
  const gross = add(thisPay.gross, decOrZero(paid?.gross));
  const hours = add(thisPay.hours, decOrZero(paid?.hours));
  // With no hours in the period to average over, the line's own rate is the only one there is.
  const regularRate = isPositive(hours)
    ? divide(gross, hours, 2)
    : divide(overtime.rate, whole(overtime.rateCode === 'H' ? 1 : STANDARD_HOURS[overtime.schedule]), 2);
  const rate = half(regularRate);
  const working: Working = {
    rule: 'overtime-premium',
    periodGross: money(gross),
    periodHours: written(hours, 2),
    paidBefore: paid?.gross,
    regularRate: money(regularRate),
  };
  return { ...overtime, rate, rateCode: 'H', gross: r2(rate.times(overtime.hours)), working };
}

/** Turns each overtime line into straight time and a premium for the same hours. */
export function withOvertime(lines: readonly Earning[], payee: Payee): readonly Earning[] {
  if (!lines.some(earnsPremium)) return lines;
  const dos = lookUp(payee, 'dos', STRAIGHT_TIME_DOS, { employeeId: payee.employeeId });
  if (!dos) return lines;
  const straight = (line: Earning): Earning => (earnsPremium(line) ? { ...line, dos } : line);
  const bases = premiumBases(lines.map(straight));
  return lines.flatMap((line) =>
    earnsPremium(line) ? [straight(line), premiumLine(line, bases.get(line.periodEnd) ?? NO_BASE, payee)] : line,
  );
}
