import { appointmentOf, distributionOf, type Employee } from '../../records/employee/record.js';
import type { Transaction } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import {
  type Decimal,
  dec,
  divide,
  isNegative,
  isZero,
  money,
  r2,
  sum,
  whole,
  written,
  ZERO,
} from '../../values/decimal.js';
import { type Earning, grossOf, signedBy } from '../earnings/earning.js';
import { type Pool, placeIn } from './comparison.js';

/** Splitting a period between lines can move its hours by this much for each line, with no change in time. */
const ROUNDING_HOURS = dec('0.02');

export type RetroTransaction = Omit<Transaction, 'cycle' | 'batch'> &
  Required<Pick<Transaction, 'amount' | 'retro' | 'fau' | 'title'>>;

/** One pool that is now paid differently. */
export interface Difference {
  readonly pool: Pool;
  readonly oldRate: DecimalText | undefined;
  readonly newRate: DecimalText | undefined;
  readonly due: Decimal;
  /** Of the first check that paid the pool, which is where interest starts. */
  readonly checkDate: IsoDate | undefined;
  readonly transactions: readonly RetroTransaction[];
}

/** The line that carries the rate now proposed. */
const mainLine = ({ dueLines }: Pool): Earning | undefined =>
  dueLines.findLast(({ code }) => code === 'AU') ?? dueLines.at(-1);

const isAt = (line: Earning, main: Earning | undefined): boolean =>
  line.rateCode === main?.rateCode && line.rate.eq(main.rate);

function atRate(pool: Pool, rate: Decimal): Pool {
  const main = mainLine(pool);
  const dueLines = pool.dueLines.map((line) => {
    if (!isAt(line, main) || isZero(line.gross)) return line;
    const time =
      line.rateCode === 'A' ? line.percent : line.rateCode === 'H' ? line.hours : dec(line.code === 'RX' ? '-1' : '1');
    return { ...line, rate, gross: signedBy(line.dos, r2(rate.times(time))) };
  });
  return { ...pool, dueLines };
}

/** The part of a difference that is time, not rate. A line without hours is time only when it comes or goes. */
function timePart(
  pool: Pool,
  difference: Decimal,
): { amount: Decimal; hours: Decimal; percent: Decimal; isLoss: boolean } | undefined {
  const automatic = pool.dueLines.filter(({ code }) => code === 'AU');
  const dueHours = sum(automatic, ({ hours }) => hours);
  const hours = dueHours.minus(pool.paidHours);
  const percent = sum(automatic, (line) => line.percent).minus(pool.paidPercent);
  const noise = ROUNDING_HOURS.times(whole(automatic.length + pool.paidLines.length));
  if (hours.abs().lte(noise)) {
    const comesOrGoes = pool.dueLines.length === 0 || (pool.paidLines.length === 0 && isZero(pool.paid));
    return comesOrGoes ? { amount: difference, hours, percent, isLoss: pool.dueLines.length === 0 } : undefined;
  }
  const isLoss = isNegative(hours);
  const reported = sum(pool.paidLines, ({ code, gross }) => (code === 'AU' ? ZERO : dec(gross)));
  const hourly = isLoss
    ? divide(pool.paid.minus(reported), pool.paidHours, 6)
    : divide(grossOf(automatic), dueHours, 6);
  const amount = r2(hourly.times(hours));
  return {
    amount: difference.minus(amount).abs().lte(hourly.abs().times(noise)) ? difference : amount,
    hours,
    percent,
    isLoss,
  };
}

/** A difference in time is an LX or RX, and what is left of the difference an RA. */
export function differenceIn(
  found: Pool,
  employee: Employee,
  causes: readonly number[],
  correctedRate: DecimalText | undefined,
): Difference | undefined {
  if (grossOf(found.dueLines).eq(found.paid) && correctedRate === undefined) return undefined;
  const pool = correctedRate === undefined ? found : atRate(found, dec(correctedRate));
  const { periodEnd, name, paid, paidLines, dueLines } = pool;
  const [first] = paidLines;
  const main = mainLine(pool);
  const due = grossOf(dueLines);
  const placed = placeIn(name);
  const distribution = distributionOf(employee, main?.distribution ?? placed.distribution);
  const funding = {
    periodEnd,
    dos: placed.dos,
    distribution: distribution?.distribution,
    title: main?.title ?? first?.title ?? appointmentOf(employee, placed.appointment)?.title ?? '',
    fau: main?.fau ?? distribution?.fau ?? placed.fau,
    workStudy: main ? main.workStudy : distribution?.workStudy,
    rateCode: main?.rateCode ?? first?.rateCode,
  };
  const retro = (amount: Decimal, hours: Decimal, percent: Decimal): RetroTransaction['retro'] => ({
    causes: [...causes],
    appointment: placed.appointment,
    corrects: [
      {
        periodEnd,
        pool: name,
        amount: money(amount),
        hours: written(hours, 2),
        percent: written(percent, 4),
        paid: money(paid),
        due: money(due),
        lines: paidLines.map(({ reference }) => reference),
      },
    ],
  });
  const transactions: RetroTransaction[] = [];
  const time = due.eq(paid) ? undefined : timePart(pool, due.minus(paid));
  const [oldRate, newRate] = [first?.rate, main && written(main.rate, main.rateCode === 'H' ? 4 : 2)];
  if (time)
    transactions.push({
      code: time.isLoss ? 'RX' : 'LX',
      ...funding,
      rate: time.isLoss ? oldRate : newRate,
      hours: written(time.hours, 2),
      percent: written(time.percent, 4),
      amount: money(time.amount),
      retro: retro(time.amount, time.hours, time.percent),
    });
  const rest = due.minus(paid).minus(time?.amount ?? ZERO);
  const repriced = dueLines.filter((line) => isAt(line, main));
  if (!isZero(rest))
    transactions.push({
      code: 'RA',
      ...funding,
      rate: main && oldRate && written(main.rate.minus(oldRate), 2),
      hours: written(
        sum(repriced, ({ hours }) => hours),
        2,
      ),
      percent: written(
        sum(repriced, ({ percent }) => percent),
        4,
      ),
      amount: money(rest),
      retro: retro(rest, ZERO, ZERO),
    });
  return { pool, oldRate, newRate, due, checkDate: first?.checkDate, transactions };
}
