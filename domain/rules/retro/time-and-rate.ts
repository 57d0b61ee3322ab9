import type { Decimal } from '../../values/decimal.js';
import { dec, divide, isNegative, isZero, r2, sum, whole, ZERO } from '../../values/decimal.js';
import { grossOf } from '../earnings/earning.js';
import type { Pool } from './pools.js';

/** Splitting a period between lines can move its hours by this much for each line, with no change in time. */
const ROUNDING_HOURS = dec('0.02');

/** What a pool is owed less what it was paid, as a difference in time and one in rate. */
export interface Gap {
  /** Absent when the time is the same. */
  readonly time:
    | { readonly amount: Decimal; readonly hours: Decimal; readonly percent: Decimal; readonly isLoss: boolean }
    | undefined;
  readonly rate: Decimal;
  /** What the rounding of its lines' hours can be worth. */
  readonly rounding: Decimal;
}

const perHour = (gross: Decimal, hours: Decimal): Decimal | undefined =>
  isZero(hours) ? undefined : divide(gross, hours, 6);

/**
 * Time that is lost goes back at the rate that it was paid. Beside keyed pay it is valued at today's rate, as that pay
 * is. A line without hours is time only when it comes or goes.
 */
export function gapIn({ dueLines, paidLines, paid, time }: Omit<Pool, 'name'>, besideKeyedPay: boolean): Gap {
  const difference = grossOf(dueLines).minus(paid);
  const automatic = dueLines.filter(({ code }) => code === 'AU');
  const [dueHours, paidHours] = [sum(automatic, ({ hours }) => hours), sum(time, ({ hours }) => hours)];
  const hours = dueHours.minus(paidHours);
  const percent = sum(automatic, (line) => line.percent).minus(sum(time, (each) => each.percent));
  const noise = ROUNDING_HOURS.times(whole(automatic.length + Math.max(paidLines.length, time.length)));
  const reported = sum(paidLines, ({ code, gross }) => (code === 'AU' ? ZERO : dec(gross)));
  const [first] = time;
  const owedRate = perHour(grossOf(automatic), dueHours);
  const paidRate = besideKeyedPay
    ? first && perHour(first.gross, first.hours)
    : perHour(paid.minus(reported), paidHours);
  const hourly = (isNegative(hours) && !besideKeyedPay ? (paidRate ?? owedRate) : (owedRate ?? paidRate)) ?? ZERO;
  const rounding = hourly.abs().times(noise);

  if (hours.abs().lte(noise)) {
    const wasPaid = !isZero(sum(time, ({ gross }) => gross));
    const comesOrGoes =
      dueLines.length === 0 || (paidLines.length === 0 && isZero(paid)) || automatic.length > 0 !== wasPaid;
    return comesOrGoes && !isZero(difference)
      ? {
          time: {
            amount: difference,
            hours,
            percent,
            isLoss: (automatic.length === 0 && wasPaid) || dueLines.length === 0,
          },
          rate: ZERO,
          rounding,
        }
      : { time: undefined, rate: difference, rounding };
  }
  const worth = r2(hourly.times(hours));
  const amount = dueLines.length === 0 || difference.minus(worth).abs().lte(rounding) ? difference : worth;
  return { time: { amount, hours, percent, isLoss: isNegative(hours) }, rate: difference.minus(amount), rounding };
}
