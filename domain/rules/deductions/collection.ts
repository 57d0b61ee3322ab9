import { gtnBalance } from '../../records/pay/balances.js';
import type { DeductionLine, Working } from '../../records/pay/par.js';
import { drawnFrom } from '../../records/pay/suspense.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  isPositive,
  isZero,
  least,
  money,
  subtract,
  sum,
  ZERO,
} from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';

/** What a GTN's formula asks for. */
export interface Due {
  readonly amount: Decimal;
  readonly working: Working;
}

export interface AnnualLimit {
  readonly amount: Decimal;
  /** `own`, `table` or a parameter's number. */
  readonly source: string;
  /** In the year so far, this pay included. */
  readonly taken: Decimal;
}

export interface Collected {
  readonly gtn: string;
  readonly amount: Decimal;
  readonly line: DeductionLine;
}

interface Asks {
  readonly own: Decimal;
  readonly suspense: Decimal;
  readonly oneTime: Decimal;
  readonly refund: Decimal;
}

const NO_AMOUNT: Due = { amount: ZERO, working: { rule: 'no-own-amount' } };
const ifAny = (amount: Decimal): string | undefined => (isZero(amount) ? undefined : money(amount));

function asksOf({ gtn }: Gtn, own: Decimal, { balances, due }: Payee): Asks {
  const amountOf = (item: { gtn?: string; amount?: string }): Decimal =>
    item.gtn === gtn ? decOrZero(item.amount) : ZERO;
  return {
    own,
    suspense: sum(balances.suspense, amountOf),
    oneTime: sum(due, (transaction) => (transaction.code === 'DS' ? amountOf(transaction) : ZERO)),
    refund: sum(due, (transaction) => (transaction.code === 'RF' ? amountOf(transaction) : ZERO)),
  };
}

function warnOfLimit(
  gtn: Gtn,
  limit: AnnualLimit,
  asks: Asks,
  ownTaken: Decimal,
  ownCapped: boolean,
  net: Decimal,
  payee: Payee,
): void {
  const place = { employeeId: payee.employeeId };
  const state = `GTN ${gtn.gtn} has ${money(limit.taken)} of ${money(limit.amount)} taken before this pay`;
  if (ownCapped)
    payee.findings.raise(
      gtn.limit === '457b' && isZero(ownTaken) ? MESSAGES.cap457bReached : MESSAGES.capReached,
      place,
      `${state}, so ${money(ownTaken)} of ${money(asks.own)} is taken`,
      'none; the deduction resumes next year',
    );
  if (isPositive(asks.oneTime) && limit.taken.plus(net).gt(limit.amount))
    payee.findings.raise(MESSAGES.oneTimePastCap, place, state, 'refund the excess with an RF transaction');
}

/**
 * Takes one GTN from what is left of the pay: any refund goes back first, then its own amount is taken, then
 * what it has in suspense, then any one-time deduction. Only the last ignores the limit and the declining balance.
 */
export function collect(
  gtn: Gtn,
  due: Due | undefined,
  limit: AnnualLimit | undefined,
  available: Decimal,
  payee: Payee,
  checkDate: IsoDate,
): Collected | undefined {
  const { amount: own, working } = due ?? NO_AMOUNT;
  const asks = asksOf(gtn, own, payee);
  const declining = payee.balances.declining[gtnBalance(gtn.gtn)];
  const onlyOwn = isZero(asks.suspense) && isZero(asks.oneTime) && isZero(asks.refund);
  if (onlyOwn && (!due || (declining !== undefined && isZero(dec(declining))))) return undefined;
  const isEmployers = gtn.type === 'C';
  const fitsLimit = !limit || limit.taken.plus(own).lte(limit.amount);
  if (onlyOwn && declining === undefined && fitsLimit && (isEmployers || own.lte(available)))
    return { gtn: gtn.gtn, amount: own, line: { gtn: gtn.gtn, type: gtn.type, amount: money(own), working } };

  let net = asks.refund.neg();
  const underLimit = (ask: Decimal): Decimal =>
    limit ? least(ask, atLeastZero(limit.amount.minus(limit.taken).minus(net))) : ask;
  const underBalance = (ask: Decimal): Decimal =>
    declining === undefined ? ask : least(ask, atLeastZero(dec(declining).minus(net)));
  const take = (ask: Decimal): Decimal => {
    const left = available.minus(net);
    const taken = isEmployers || ask.lte(left) ? ask : gtn.shortfall === 'partial' ? left : ZERO;
    net = net.plus(taken);
    return taken;
  };
  const ownWanted = underBalance(own);
  const ownAllowed = underLimit(ownWanted);
  const ownTaken = take(ownAllowed);
  const fromSuspense = take(underLimit(underBalance(asks.suspense)));
  const short = add(subtract(ownAllowed, ownTaken), subtract(asks.oneTime, take(asks.oneTime)));

  if (limit) warnOfLimit(gtn, limit, asks, ownTaken, ownAllowed.lt(ownWanted), net, payee);
  if (isPositive(short))
    payee.findings.raise(
      MESSAGES.deductionShort,
      { employeeId: payee.employeeId },
      `GTN ${gtn.gtn} is short by ${money(short)}`,
      gtn.suspend === 'Y'
        ? 'none; it is in suspense and will be taken from later pay'
        : 'enter a DS transaction if it is still owed',
    );
  const suspense = drawnFrom(
    payee.balances.suspense.filter((item) => item.gtn === gtn.gtn),
    fromSuspense,
  );
  if (gtn.suspend === 'Y' && isPositive(short)) suspense.push({ since: checkDate, amount: money(short) });
  const line: DeductionLine = {
    gtn: gtn.gtn,
    type: gtn.type,
    amount: money(net),
    working,
    declined: declining === undefined ? undefined : ifAny(least(net, dec(declining))),
    suspense: suspense.length > 0 ? suspense : undefined,
    collection: {
      due: money(own),
      decliningBalance: declining,
      limit: limit && money(limit.amount),
      limitFrom: limit?.source,
      takenBefore: limit && money(limit.taken),
      inSuspense: ifAny(asks.suspense),
      oneTime: ifAny(asks.oneTime),
      refund: ifAny(asks.refund),
      payLeft: isEmployers ? undefined : money(available),
    },
  };
  return { gtn: gtn.gtn, amount: net, line };
}
