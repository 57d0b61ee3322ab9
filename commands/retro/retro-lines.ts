import type { Difference } from '../../domain/rules/retro/differences.js';
import { placeIn } from '../../domain/rules/retro/pools.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { Schedule } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { money, sum, ZERO } from '../../domain/values/decimal.js';

export interface RetroLine {
  readonly employeeId: EmployeeId;
  /** What a turnaround correction names. */
  readonly sequence: number;
  readonly periodEnd: IsoDate;
  readonly codes: string;
  readonly dos: string | undefined;
  readonly fau: string | undefined;
  readonly title: string | undefined;
  /** The time that is repriced, or else the time that comes or goes. */
  readonly hours: DecimalText | undefined;
  readonly percent: DecimalText | undefined;
  readonly oldRate: DecimalText | undefined;
  readonly newRate: DecimalText | undefined;
  readonly paid: DecimalText;
  readonly due: DecimalText;
  readonly amount: DecimalText;
  readonly interest: DecimalText;
  /** The positions of the backdated changes. */
  readonly causes: readonly number[];
  readonly schedule: Schedule;
  /** The part of due less paid that pay keyed by hand has settled, and which pay that is. */
  readonly settled: DecimalText;
  readonly settledBy: readonly string[];
}

/** Interest on an RA that was keyed by hand. */
export interface AwardLine {
  readonly employeeId: EmployeeId;
  readonly transaction: number | undefined;
  readonly fau: string;
  readonly interest: DecimalText;
}

export function lineOf(
  employeeId: EmployeeId,
  difference: Difference,
  sequence: number,
  causes: readonly number[],
  interest: Decimal = ZERO,
): RetroLine {
  const { account, pool, oldRate, newRate, due, amount, settlements, transactions } = difference;
  const [placed, first] = [placeIn(pool.name), transactions[0]];
  return {
    employeeId,
    sequence,
    periodEnd: account.period.end,
    codes: transactions.map((each) => each.code).join(' '),
    dos: placed.dos,
    fau: first?.fau ?? placed.fau,
    title: first?.title,
    hours: transactions.at(-1)?.hours,
    percent: transactions.at(-1)?.percent,
    oldRate,
    newRate,
    paid: money(pool.paid),
    due: money(due),
    amount: money(amount),
    interest: money(interest),
    causes,
    schedule: account.period.schedule,
    settled: money(sum(settlements, (each) => each.amount)),
    settledBy: [...new Set(settlements.map(({ by }) => by))],
  };
}
