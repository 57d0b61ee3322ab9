import { appointmentOf, distributionOf, type Employee } from '../../records/employee/record.js';
import type { Transaction } from '../../records/time/transaction.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText } from '../../values/collections.js';
import { add, type Decimal, dec, isZero, money, r2, sum, written, ZERO } from '../../values/decimal.js';
import { type Earning, grossOf, signedBy } from '../earnings/earning.js';
import type { Books } from './books.js';
import { type Account, type Pool, placeIn, poolKey } from './pools.js';
import type { Settled, Settlement } from './settlement.js';
import { settledIn } from './settlement.js';

export type RetroTransaction = Omit<Transaction, 'cycle' | 'batch'> &
  Required<Pick<Transaction, 'amount' | 'retro' | 'fau' | 'title'>>;

/** One pool that is owed something other than it was paid. */
export interface Difference {
  readonly account: Account;
  readonly pool: Pool;
  readonly oldRate: DecimalText | undefined;
  readonly newRate: DecimalText | undefined;
  readonly due: Decimal;
  readonly settlements: readonly Settlement[];
  /** What is left to pay or take back. */
  readonly amount: Decimal;
  /** It is priced at a rate from a turnaround correction. */
  readonly isCorrected: boolean;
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
    if (!isAt(line, main) || isZero(line.gross) || line.rateAdjustment) return line;
    const time =
      line.rateCode === 'A' ? line.percent : line.rateCode === 'H' ? line.hours : dec(line.code === 'RX' ? '-1' : '1');
    return { ...line, rate, gross: signedBy(line.dos, r2(rate.times(time))) };
  });
  return { ...pool, dueLines };
}

const settlementText = (settlements: readonly Settlement[]): string =>
  settlements.map(({ by, amount }) => `${money(amount)} by ${by}`).join(', ');

/** A difference in time is an LX or RX, and one in rate an RA. */
function differenceOf(
  account: Account,
  { pool, gap: { time, rate }, settlements }: Settled,
  employee: Employee,
  causes: readonly number[],
): Omit<Difference, 'isCorrected'> {
  const { name, paid, paidLines, dueLines } = pool;
  const { end: periodEnd, schedule } = account.period;
  const first = paidLines.find(({ code }) => code === 'AU') ?? paidLines[0];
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
  const newRate = main && written(main.rate, main.rateCode === 'H' ? 4 : 2);
  // Where the rate stands and only reaches more days, those days are still at the one first paid.
  const oldRate = pool.repricedAt && !main?.rate.eq(pool.repricedAt) ? pool.repricedAt : first?.rate;
  const retro = (amount: Decimal, hours: Decimal, percent: Decimal): RetroTransaction['retro'] => ({
    causes: [...causes],
    appointment: placed.appointment,
    settled: settlements.length > 0 ? settlementText(settlements) : undefined,
    corrects: [
      {
        periodEnd,
        schedule,
        pool: name,
        rate: newRate,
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
  const amount = add(time?.amount ?? ZERO, rate);
  if (time && !isZero(amount))
    transactions.push({
      code: time.isLoss ? 'RX' : 'LX',
      ...funding,
      rate: time.isLoss ? oldRate : newRate,
      hours: written(time.hours, 2),
      percent: written(time.percent, 4),
      amount: money(time.amount),
      retro: retro(time.amount, time.hours, time.percent),
    });
  const repriced = dueLines.filter((line) => isAt(line, main));
  if (!isZero(rate) && !isZero(amount))
    transactions.push({
      code: 'RA',
      ...funding,
      rate:
        main && oldRate && main.rateCode === (first ?? main).rateCode
          ? written(main.rate.minus(oldRate), 2)
          : undefined,
      hours: written(
        sum(repriced, ({ hours }) => hours),
        2,
      ),
      percent: written(
        sum(repriced, ({ percent }) => percent),
        4,
      ),
      amount: money(rate),
      retro: retro(rate, ZERO, ZERO),
    });
  return { account, pool, oldRate, newRate, due, settlements, amount, checkDate: first?.checkDate, transactions };
}

/** The pools of an account that have a difference, or had one that keyed pay or a turnaround correction has dealt with. */
export function differencesIn(account: Account, { employee, rates }: Books, causes: readonly number[]): Difference[] {
  if (account.state === 'reopened') return [];
  const { end, schedule } = account.period;
  const correctionOf = (name: string): DecimalText | undefined =>
    rates.findLast(
      (each) =>
        each.periodEnd === end &&
        (each.schedule ?? schedule) === schedule &&
        poolKey(employee, each.pool) === poolKey(employee, name),
    )?.rate ?? undefined;
  const pools = [...account.pools].sort(byText(([key]) => key)).map(([, pool]) => {
    const rate = correctionOf(pool.name);
    return rate === undefined ? pool : atRate(pool, dec(rate));
  });
  return settledIn(account, pools).flatMap((each) => {
    const isCorrected = correctionOf(each.pool.name) !== undefined;
    const isEven = isZero(add(each.gap.time?.amount ?? ZERO, each.gap.rate)) && each.settlements.length === 0;
    return isEven && !isCorrected ? [] : { ...differenceOf(account, each, employee, causes), isCorrected };
  });
}
