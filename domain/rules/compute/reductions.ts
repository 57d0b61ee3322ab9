import { amountsIn } from '../../records/pay/balances.js';
import type { PartTaken } from '../../records/pay/par.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Waiting } from '../../records/time/transaction.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { periodKey, periodOfLine } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import {
  add,
  atLeastZero,
  dec,
  divide,
  isNegative,
  isPositive,
  isZero,
  least,
  money,
  sum,
  written,
  ZERO,
} from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { cashOf, grossOf } from '../earnings/earning.js';
import { paidBefore, withOvertime } from '../earnings/overtime.js';
import type { Payee } from '../earnings/payee.js';

export const isReduction = (line: Earning): boolean =>
  line.code === 'RX' || ((line.rateAdjustment || line.retro !== undefined) && isNegative(line.gross));

/** What a line's period has paid, now and before, under its DOS and in all. Nothing, if the ledger has none of it. */
function payOfPeriod(
  line: Earning,
  lines: readonly Earning[],
  payee: Payee,
  period: PayPeriod | undefined,
): Decimal | undefined {
  const own = periodOfLine(line);
  const earned = [
    ...amountsIn(payee.periodPay(own.end).earned ?? {}).flatMap(([name, gross]) =>
      name.startsWith(own.schedule) ? { dos: name.slice(3), gross: dec(gross) } : [],
    ),
    ...lines.flatMap((each) =>
      periodKey(periodOfLine(each)) === periodKey(own) ? { dos: each.dos.dos, gross: each.gross } : [],
    ),
  ];
  // Time may yet be reported for a period, but automatic pay that is not in its own compute is nothing.
  const isKnown = period && periodKey(period) === periodKey(own) && line.appointment?.timeCode === 'R';
  if (earned.length === 0 && !isKnown) return undefined;
  const ofDos = earned.filter(({ dos }) => dos === line.dos.dos);
  const total = sum(earned, ({ gross }) => gross);
  return atLeastZero(
    ofDos.length > 0 && !isZero(line.hours)
      ? least(
          total,
          sum(ofDos, ({ gross }) => gross),
        )
      : total,
  );
}

/** A reduction never takes more than its own period paid. */
function capped(line: Earning, lines: readonly Earning[], payee: Payee, period: PayPeriod | undefined): Earning {
  const most = line.code === 'RX' && !line.retro ? payOfPeriod(line, lines, payee, period) : undefined;
  if (!most || line.gross.neg().lte(most)) return line;
  const [asked, periodPay] = [money(line.gross.neg()), money(most)];
  payee.findings.raise(
    MESSAGES.reductionCapped,
    { employeeId: payee.employeeId },
    `transaction ${line.transaction} asks for ${asked}, and takes the ${periodPay} that its period paid`,
    'none, if it was meant to take all; reduce another period with an RX of its own',
  );
  return { ...line, gross: most.neg(), working: { ...line.working, asked, periodPay } };
}

/** As much of retro's reduction as `amount` covers, taken from its periods in order. */
function partOf(line: Earning, { transaction, retro }: Waiting, amount: Decimal): { line: Earning; part: PartTaken } {
  const isRest = amount.eq(line.gross.neg());
  const scaled = (figure: Decimal, part: Decimal, of: Decimal, places: number): Decimal =>
    part.eq(of) ? figure : isZero(part) ? ZERO : divide(figure.times(part), of, places);
  let left = amount;
  const corrects = (retro?.corrects ?? []).map((each) => {
    const own = dec(each.amount);
    const taken = isRest ? own : least(left, atLeastZero(own.neg())).neg();
    left = left.plus(taken);
    return {
      amount: money(taken),
      hours: written(scaled(dec(each.hours), taken, own, 2), 2),
      percent: written(scaled(dec(each.percent), taken, own, 4), 4),
    };
  });
  const gross = amount.neg();
  const [hours, percent] = [scaled(line.hours, gross, line.gross, 2), scaled(line.percent, gross, line.gross, 4)];
  const rest = {
    amount: money(line.gross.minus(gross)),
    hours: written(line.hours.minus(hours), 2),
    percent: written(line.percent.minus(percent), 4),
  };
  return {
    line: isRest ? line : { ...line, gross, hours, percent, working: { ...line.working, stillWaiting: rest.amount } },
    part: { transaction, corrects, rest: isRest ? undefined : rest },
  };
}

/** Oldest first. What retro takes back comes from whatever gross there is; any other reduction applies whole or waits. */
export function withReductions(
  earned: readonly Earning[],
  reductions: readonly Earning[],
  payee: Payee,
  period: PayPeriod | undefined,
): { lines: Earning[]; partsTaken: PartTaken[] } {
  const [lines, partsTaken]: [Earning[], PartTaken[]] = [[...earned], []];
  const priced = (more: readonly Earning[]): readonly Earning[] =>
    withOvertime([...lines, ...more], paidBefore(payee), payee);
  const waits = (number: number | undefined, amount: Decimal, remedy: string): void =>
    payee.findings.raise(
      MESSAGES.reductionWaits,
      { employeeId: payee.employeeId },
      `transaction ${number} takes back ${money(amount)}, more than this pay`,
      remedy,
    );

  for (const [number, own] of groupBy(reductions, ({ transaction }) => transaction)) {
    const item = payee.due.find(({ transaction }) => transaction === number);
    const [first] = own;
    if (item?.retro) {
      const asked = first.gross.neg();
      const amount = least(asked, atLeastZero(add(asked, cashOf(priced(own)))));
      if (amount.lt(asked)) waits(number, asked, `none; ${money(amount)} is taken now, and the rest waits`);
      if (amount.eq(asked) && !item.retro.partlyTaken) lines.push(first);
      else if (isPositive(amount)) {
        const { line, part } = partOf(first, item, amount);
        lines.push(line);
        partsTaken.push(part);
      }
      continue;
    }
    const within: Earning[] = [];
    for (const line of own) within.push(capped(line, priced(within), payee, period));
    if (isNegative(cashOf(priced(within))))
      waits(number, grossOf(within).neg(), 'let it wait for a larger pay, or withdraw it and enter it in parts');
    else lines.push(...within);
  }
  return { lines, partsTaken };
}
