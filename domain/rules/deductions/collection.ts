import { gtnBalance } from '../../records/pay/balances.js';
import type { DeductionLine } from '../../records/pay/par.js';
import { drawnFrom } from '../../records/pay/suspense.js';
import type { Working } from '../../records/pay/working.js';
import { MESSAGES } from '../../records/tables/findings.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';
import {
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
const ifAny = (amount: Decimal): DecimalText | undefined => (isZero(amount) ? undefined : money(amount));

function asksOf({ gtn }: Gtn, own: Decimal, { balances, due }: Payee): Asks {
  if (due.length + balances.suspense.length === 0) return { own, suspense: ZERO, oneTime: ZERO, refund: ZERO };

  const amountOf = (item: { gtn?: string; amount?: DecimalText }): Decimal =>
    item.gtn === gtn ? decOrZero(item.amount) : ZERO;
  return {
    own,
    suspense: sum(balances.suspense, amountOf),
    oneTime: sum(due, (transaction) => (transaction.code === 'DS' ? amountOf(transaction) : ZERO)),
    refund: sum(due, (transaction) => (transaction.code === 'RF' ? amountOf(transaction) : ZERO)),
  };
}

/** What holds a GTN back in one pay. */
interface Bounds {
  readonly gtn: Gtn;
  readonly limit: AnnualLimit | undefined;
  /** What is left of a declining balance. */
  readonly declining: DecimalText | undefined;
  /** The pay that the GTNs before it have left. */
  readonly available: Decimal;
}

/** One ask, as each bound in turn cuts it down. */
interface Step {
  readonly withinBalance: Decimal;
  readonly withinLimit: Decimal;
  readonly taken: Decimal;
}

interface Taking {
  readonly own: Step;
  readonly fromSuspense: Step;
  readonly oneTime: Step;
  /** All that is taken, less the refund. */
  readonly net: Decimal;
}

/** `soFar` is what the GTN has already taken from this pay. */
function step(ask: Decimal, soFar: Decimal, { gtn, limit, declining, available }: Bounds): Step {
  const withinBalance = declining === undefined ? ask : least(ask, atLeastZero(dec(declining).minus(soFar)));
  const withinLimit = limit
    ? least(withinBalance, atLeastZero(limit.amount.minus(limit.taken).minus(soFar)))
    : withinBalance;
  const payLeft = available.minus(soFar);
  const fits = gtn.type === 'C' || withinLimit.lte(payLeft);
  return { withinBalance, withinLimit, taken: fits ? withinLimit : gtn.shortfall === 'partial' ? payLeft : ZERO };
}

/** The order of taking. Only a one-time deduction ignores the limit and the declining balance. */
function takingOf(asks: Asks, bounds: Bounds): Taking {
  const afterRefund = asks.refund.neg();

  const own = step(asks.own, afterRefund, bounds);
  const afterOwn = afterRefund.plus(own.taken);

  const fromSuspense = step(asks.suspense, afterOwn, bounds);
  const afterSuspense = afterOwn.plus(fromSuspense.taken);

  const oneTime = step(asks.oneTime, afterSuspense, { ...bounds, limit: undefined, declining: undefined });
  return { own, fromSuspense, oneTime, net: afterSuspense.plus(oneTime.taken) };
}

/** What was allowed and the pay could not cover. What was in suspense already just stays there. */
const shortfallOf = ({ own, oneTime }: Taking): Decimal =>
  sum([own, oneTime], ({ withinLimit, taken }) => subtract(withinLimit, taken));

function warnOf(taking: Taking, asks: Asks, { gtn, limit }: Bounds, { employeeId, findings }: Payee): void {
  const { own, net } = taking;
  if (limit) {
    const state = `GTN ${gtn.gtn} has ${money(limit.taken)} of ${money(limit.amount)} taken before this pay`;
    if (own.withinLimit.lt(own.withinBalance))
      findings.raise(
        gtn.limit === '457b' && isZero(own.taken) ? MESSAGES.cap457bReached : MESSAGES.capReached,
        { employeeId },
        `${state}, so ${money(own.taken)} of ${money(asks.own)} is taken`,
        'none; the deduction resumes next year',
      );
    if (isPositive(asks.oneTime) && limit.taken.plus(net).gt(limit.amount))
      findings.raise(MESSAGES.oneTimePastCap, { employeeId }, state, 'refund the excess with an RF transaction');
  }
  const short = shortfallOf(taking);
  if (isPositive(short))
    findings.raise(
      MESSAGES.deductionShort,
      { employeeId },
      `GTN ${gtn.gtn} is short by ${money(short)}`,
      gtn.suspend === 'Y'
        ? 'none; it is in suspense and will be taken from later pay'
        : 'enter a DS transaction if it is still owed',
    );
}

function suspenseChanges(
  taking: Taking,
  gtn: Gtn,
  { balances, due }: Payee,
  checkDate: IsoDate,
): DeductionLine['suspense'] {
  const changes = drawnFrom(
    balances.suspense.filter((item) => item.gtn === gtn.gtn),
    taking.fromSuspense.taken,
  );
  // What was billed from suspense goes back with its age. The pay has gone to the oldest first.
  let [short, paid] = [shortfallOf(taking), taking.oneTime.taken];
  for (const { code, gtn: billed, amount, since } of due) {
    if (code !== 'DS' || billed !== gtn.gtn || since === undefined) continue;
    const unpaid = atLeastZero(decOrZero(amount).minus(paid));
    [short, paid] = [short.minus(unpaid), atLeastZero(paid.minus(decOrZero(amount)))];
    if (isPositive(unpaid)) changes.push({ since, amount: money(unpaid) });
  }
  if (gtn.suspend === 'Y' && isPositive(short)) changes.push({ since: checkDate, amount: money(short) });
  return changes.length > 0 ? changes : undefined;
}

/** The inputs that `explain` shows. */
const collectionOf = (asks: Asks, { gtn, limit, declining, available }: Bounds): DeductionLine['collection'] => ({
  due: money(asks.own),
  decliningBalance: declining,
  limit: limit && money(limit.amount),
  limitFrom: limit?.source,
  takenBefore: limit && money(limit.taken),
  inSuspense: ifAny(asks.suspense),
  oneTime: ifAny(asks.oneTime),
  refund: ifAny(asks.refund),
  payLeft: gtn.type === 'C' ? undefined : money(available),
});

const isUnhindered = (own: Decimal, { gtn, limit, declining, available }: Bounds): boolean =>
  declining === undefined &&
  (!limit || limit.taken.plus(own).lte(limit.amount)) &&
  (gtn.type === 'C' || own.lte(available));

/** Takes one GTN from what is left of the pay. Nothing, if it asks for nothing. */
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
  const bounds = { gtn, limit, declining, available };
  if (isZero(asks.suspense) && isZero(asks.oneTime) && isZero(asks.refund)) {
    if (!due || (declining !== undefined && isZero(dec(declining)))) return undefined;
    if (isUnhindered(own, bounds))
      return { gtn: gtn.gtn, amount: own, line: { gtn: gtn.gtn, type: gtn.type, amount: money(own), working } };
  }

  const taking = takingOf(asks, bounds);
  warnOf(taking, asks, bounds, payee);
  const line: DeductionLine = {
    gtn: gtn.gtn,
    type: gtn.type,
    amount: money(taking.net),
    working,
    declined: declining === undefined ? undefined : ifAny(least(taking.net, dec(declining))),
    suspense: suspenseChanges(taking, gtn, payee, checkDate),
    collection: collectionOf(asks, bounds),
  };
  return { gtn: gtn.gtn, amount: taking.net, line };
}
