import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { add, atLeastZero, divide, isNegative, isZero, least, sum, ZERO } from '../../values/decimal.js';
import { grossOf } from '../earnings/earning.js';
import type { Keyed, Placed, Pool } from './pools.js';
import { type Account, placeIn, placeOf } from './pools.js';
import type { Gap } from './time-and-rate.js';
import { gapIn } from './time-and-rate.js';

export interface Settlement {
  readonly by: string;
  readonly amount: Decimal;
}

/** A pool with what is left of its difference, and the keyed pay that settled the rest. */
export interface Settled {
  readonly pool: Pool;
  gap: Gap;
  readonly settlements: Settlement[];
}

/** The pools of one appointment and DOS, and the keyed pay for them. */
interface Group {
  readonly pools: readonly [Settled, ...Settled[]];
  /** With the part of each that has settled nothing. */
  readonly keyed: readonly (Keyed & { excess: Decimal })[];
}

const groupOf = ({ appointment, dos }: Placed): string => `${appointment} ${dos}`;

/** The part of `amount` that goes the same way as `difference`, up to that. */
const toward = (amount: Decimal, difference: Decimal): Decimal =>
  isNegative(amount) !== isNegative(difference) ? ZERO : amount.abs().lte(difference.abs()) ? amount : difference;

const totalOf = ({ time, rate }: Gap): Decimal => add(time?.amount ?? ZERO, rate);

/** Takes an amount off the time of a group's pools, with its hours, and what they have no time for off a rate. */
function takeOff({ pools }: Group, by: string, kind: 'time' | 'rate', amount: Decimal): void {
  let left = amount;
  for (const each of kind === 'time' ? pools : []) {
    const { time } = each.gap;
    const part = time ? toward(left, time.amount) : ZERO;
    if (!time || isZero(part)) continue;
    const rest = time.amount.minus(part);
    const scaled = (figure: Decimal, places: number): Decimal => divide(figure.times(rest), time.amount, places);
    const kept = isZero(rest)
      ? undefined
      : { ...time, amount: rest, hours: scaled(time.hours, 2), percent: scaled(time.percent, 4) };
    each.gap = { ...each.gap, time: kept };
    each.settlements.push({ by, amount: part });
    left = left.minus(part);
  }
  if (isZero(left)) return;
  const target = pools.find(({ gap }) => !isZero(toward(left, totalOf(gap)))) ?? pools[0];
  target.gap = { ...target.gap, rate: target.gap.rate.minus(left) };
  target.settlements.push({ by, amount: left });
}

const merged = (pools: readonly Settled[]): Omit<Pool, 'name'> => ({
  paidLines: pools.flatMap(({ pool }) => pool.paidLines),
  dueLines: pools.flatMap(({ pool }) => pool.dueLines),
  paid: sum(pools, ({ pool }) => pool.paid),
  time: pools.flatMap(({ pool }) => pool.time),
});

/** An RA settles rate, an LX or RX time, and a bare amount whichever is left. */
function settle(group: Group): void {
  const gap = gapIn(merged(group.pools), true);
  const left = { time: gap.time?.amount ?? ZERO, rate: gap.rate };
  for (const settles of ['rate', 'time', 'either'])
    for (const keyed of group.keyed.filter((each) => each.settles === settles))
      for (const kind of ['time', 'rate'] as const) {
        const part = settles === kind || settles === 'either' ? toward(keyed.excess, left[kind]) : ZERO;
        if (isZero(part)) continue;
        left[kind] = left[kind].minus(part);
        keyed.excess = keyed.excess.minus(part);
        takeOff(group, keyed.source, kind, part);
      }
}

const isPaidReduction = ({ line, pool }: Keyed): boolean => line.code === 'RX' && pool !== undefined;

/** What a group comes to before its reductions. */
const roomIn = ({ pools, keyed }: Group): Decimal =>
  sum(pools, ({ pool }) => grossOf(pool.dueLines)).minus(
    sum(keyed, (each) =>
      !each.pool ? ZERO : isPaidReduction(each) ? each.line.gross : each.line.gross.minus(each.excess),
    ),
  );

/** A reduction never exceeds the pay of its own period, also when that pay has since fallen. */
function capReductions(account: Account, groups: readonly Group[]): void {
  const hasOtherPay = ({ pools }: Group): boolean =>
    pools.some(({ pool }) =>
      [...pool.dueLines, ...pool.paidLines].some(({ code, working }) => code !== 'RX' || working.asked),
    );
  if (account.state !== 'cancelled' && !groups.some(hasOtherPay)) return;
  let ofPeriod = sum(groups, roomIn);
  for (const group of groups) {
    let ofGroup = roomIn(group);
    for (const { excess, line, pool } of group.keyed.filter(isPaidReduction)) {
      const room = atLeastZero(hasOtherPay(group) && !isZero(line.hours) ? least(ofPeriod, ofGroup) : ofPeriod);
      const over = atLeastZero(excess.neg().minus(room));
      [ofPeriod, ofGroup] = [ofPeriod.plus(excess).plus(over), ofGroup.plus(excess).plus(over)];
      const own = group.pools.find((each) => each.pool.name === pool?.name) ?? group.pools[0];
      own.gap = { ...own.gap, rate: own.gap.rate.plus(over) };
    }
  }
}

/** Hours are rounded once more when keyed pay settles part of them, and that is no difference. */
function dropRemnants({ pools, keyed }: Group): void {
  const left = sum(pools, ({ gap }) => totalOf(gap));
  const wasSettledInPart = pools.some(
    ({ pool, settlements }) => settlements.length > 0 && pool.time.some(({ byRetro }) => byRetro),
  );
  const isNothing = isZero(left) || (wasSettledInPart && left.abs().lte(sum(pools, ({ gap }) => gap.rounding)));
  if (keyed.length > 0 && isNothing) for (const each of pools) each.gap = { ...each.gap, time: undefined, rate: ZERO };
}

/** Keyed pay never makes a difference. It settles one of its period, appointment, DOS and direction, up to its amount. */
export function settledIn(account: Account, pools: readonly Pool[]): Settled[] {
  const keyedBy = groupBy(account.keyed, ({ line }) => groupOf(placeOf(line)));
  const groups = Array.from(
    groupBy(pools, ({ name }) => groupOf(placeIn(name))),
    ([name, own]): Group => {
      const keyed = (keyedBy.get(name) ?? []).map((each) => ({ ...each, excess: each.line.gross }));
      const [first, ...others] = own;
      const open = (pool: Pool): Settled => ({ pool, gap: gapIn(pool, keyed.length > 0), settlements: [] });
      return { pools: [open(first), ...others.map(open)], keyed };
    },
  );
  if (account.keyed.length > 0) {
    groups.forEach(settle);
    capReductions(account, groups);
    groups.forEach(dropRemnants);
  }
  return groups.flatMap((group) => group.pools);
}
