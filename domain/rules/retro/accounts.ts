import { scheduleEnding } from '../../records/employee/dated.js';
import { reopenedIn } from '../../records/pay/balances.js';
import { type EarningsLine, paysPeriod } from '../../records/pay/par.js';
import type { Correction, Waiting } from '../../records/time/transaction.js';
import { isKeyedByHand } from '../../records/time/transaction.js';
import { addDays } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { periodContaining, periodKey, periodOfLine } from '../../values/calendar/pay-periods.js';
import { byText } from '../../values/collections.js';
import { add, addWritten, dec, isZero } from '../../values/decimal.js';
import { automaticEarnings } from '../earnings/automatic-pay.js';
import type { Earning } from '../earnings/earning.js';
import type { OtherPay } from '../earnings/overtime.js';
import { atStraightTime, premiumBases, withOvertime } from '../earnings/overtime.js';
import type { Worked } from '../earnings/workweeks.js';
import { workedOf } from '../earnings/workweeks.js';
import type { Books, PastPay } from './books.js';
import { postByHand } from './hand-drawn.js';
import type { AccountState, Keyed, Placed, Pool } from './pools.js';
import { Account, paidLineOf, placeOf, poolName } from './pools.js';
import { asEarning, repriced, withAppointment } from './repricing.js';

/** What one PAR's transactions would pay today, and those of its lines that today's record cannot price. */
interface Repriced extends PastPay {
  readonly lines: readonly Earning[];
  readonly unpriced: readonly EarningsLine[];
}

const isByHand = ({ par }: PastPay): boolean =>
  par.payType === 'hand-drawn' || (par.payType === 'overpayment' && !par.receivable);

function stateOf({ schedule, end }: PayPeriod, { periodPay, pays, computed }: Books): AccountState {
  const paid = periodPay(end);
  if (reopenedIn(paid, schedule)) return 'reopened';
  const own = paid.pars.filter(({ cycle, paysPeriod }) => cycle === schedule && paysPeriod);
  if (own.length === 0)
    return computed.some((each) => each.schedule === schedule && each.end === end) ? 'computed' : 'open';
  return own.some(({ controlNumber }) => pays.some(({ par }) => par.controlNumber === controlNumber))
    ? 'paid'
    : 'cancelled';
}

function repricedPay(past: PastPay, books: Books): Repriced {
  const [lines, unpriced]: [Earning[], EarningsLine[]] = [[], []];
  for (const item of past.transactions) {
    const paid = past.par.earnings.filter(({ transaction }) => transaction === item.transaction);
    const now = item.retro || paid.length === 0 ? undefined : repriced(item, paid, past.transactions, books);
    if (now?.length === 0) unpriced.push(...paid);
    lines.push(...(now ?? []));
  }
  return { ...past, lines, unpriced };
}

/** Reported time counts in a regular rate whenever it came. Pay keyed by hand counts only where it already did. */
function otherPayFor(own: Repriced, all: readonly Repriced[], automatic: readonly Earning[], books: Books): OtherPay {
  const others = (): Worked[] => [
    ...automatic,
    ...all.flatMap((other) => {
      const isEarlier = other.par.controlNumber < own.par.controlNumber;
      const fixed = isByHand(other)
        ? isEarlier && !other.par.inPlaceOfCompute
          ? other.par.earnings
          : []
        : other.unpriced;
      const lines = other === own ? [] : other.lines.filter(({ code }) => isEarlier || !isKeyedByHand({ code }));
      return [...workedOf(fixed, books.tables), ...atStraightTime(lines, books)];
    }),
  ];
  return { ofPeriod: (periodEnd) => premiumBases(others()).get(periodEnd), ofDays: others };
}

function keyedOf(item: Waiting, line: Earning, pool: Pool | undefined, books: Books): Keyed {
  const source = `transaction ${item.transaction}`;
  const kind = item.code === 'RA' ? 'rate' : item.amount === undefined ? 'time' : 'either';
  const isUnrelated = books.unrelated.get(source) ?? item.unrelated === 'Y';
  return { source, settles: isUnrelated ? 'nothing' : kind, line: withAppointment(line, books), pool };
}

/** A correction from before they named their schedule has that of the line which it corrects. */
function periodCorrected({ schedule, periodEnd, lines: [first] }: Correction, { pays, employee }: Books): PayPeriod {
  const corrected = pays.find(({ par }) => par.controlNumber === first?.par)?.par.earnings[(first?.sequence ?? 0) - 1];
  return periodContaining(schedule ?? corrected?.schedule ?? scheduleEnding(employee, periodEnd), periodEnd);
}

export const correctionsIn = (item: Waiting, books: Books): (Correction & { readonly period: PayPeriod })[] =>
  (item.retro?.corrects ?? []).map((each) => ({ ...each, period: periodCorrected(each, books) }));

function postRetro({ par, transactions }: PastPay, accountOf: (period: PayPeriod) => Account, books: Books): void {
  for (const item of transactions) {
    const part = par.partsTaken?.find(({ transaction }) => transaction === item.transaction);
    for (const [at, correction] of correctionsIn(item, books).entries()) {
      const { amount, hours, percent } = part?.corrects[at] ?? correction;
      const account = accountOf(correction.period);
      const pool = account.pool(correction.pool);
      pool.paid = add(pool.paid, dec(amount));
      // An RA of an earlier release has only its difference from the rate first paid.
      const first = item.code === 'RA' ? pool.paidLines[0] : undefined;
      pool.repricedAt =
        correction.rate ?? (first && item.rate ? addWritten(first.rate, item.rate, 2) : pool.repricedAt);
      if (item.code !== 'RA')
        pool.time.push({ gross: dec(amount), hours: dec(hours), percent: dec(percent), byRetro: true });
      if (!isZero(dec(amount))) account.paidBy.add(par.controlNumber);
    }
  }
}

function postReported(
  past: Repriced,
  due: readonly Earning[],
  accountOf: (period: PayPeriod) => Account,
  books: Books,
): void {
  const { par, transactions, unpriced } = past;
  const itemOf = ({ transaction }: Earning): Waiting | undefined =>
    transactions.find((item) => item.transaction === transaction);
  const nameOf = (placed: Placed, line: Earning | undefined): string => {
    const item = line && itemOf(line);
    const appointment =
      placed.appointment ??
      (line && item && isKeyedByHand(item) ? withAppointment(line, books).appointment?.appointment : undefined);
    return poolName({ ...placed, appointment }, item?.fau);
  };
  const owe = (line: Earning, account: Account, pool: Pool): void => {
    const item = itemOf(line);
    pool.dueLines.push(line);
    if (item && isKeyedByHand(item)) account.keyed.push(keyedOf(item, line, pool, books));
  };
  for (const line of par.earnings.filter(({ retro }) => !retro)) {
    const account = accountOf(periodOfLine(line));
    const fixed = unpriced.includes(line) ? asEarning(line, books) : undefined;
    if (fixed?.length === 0) continue;
    const pool = account.pool(nameOf(line, line.transaction === undefined ? undefined : asEarning(line, books)[0]));
    account.pay(
      pool,
      paidLineOf(line, par),
      line.code === 'AU' ? { hours: dec(line.hours), percent: dec(line.percent) } : undefined,
    );
    for (const each of fixed ?? []) owe(each, account, pool);
  }
  for (const line of due) {
    const account = accountOf(periodOfLine(line));
    owe(line, account, account.pool(nameOf(placeOf(line), line)));
  }
}

/** The account of each period from `books.from` on that has been computed or has any pay, in order. */
export function accountsOf(books: Books): Account[] {
  const { employee, computed, pays, waiting, from } = books;
  const accounts = new Map<string, Account>();
  const accountOf = (period: PayPeriod): Account => {
    const key = periodKey(period);
    const known = accounts.get(key);
    if (known) return known;
    const beforeEntry = computed.some((each) => each.beforeEntry && periodKey(each) === key);
    const account = new Account(period, stateOf(period, books), beforeEntry, employee);
    accounts.set(key, account);
    return account;
  };

  for (const { schedule, end } of computed) accountOf(periodContaining(schedule, end));
  for (const { par } of pays)
    if (paysPeriod(par) && par.cycle !== 'XX') accountOf(periodContaining(par.cycle, par.periodEnd));
  const automatic = [...accounts.values()].flatMap(({ period, state }) =>
    state === 'computed' || state === 'paid' ? automaticEarnings(books, period) : [],
  );
  for (const line of automatic) accountOf(periodOfLine(line)).owe(line);

  const all = pays.map((past) => repricedPay(past, books));
  for (const past of all.filter((each) => !isByHand(each))) {
    postReported(past, withOvertime(past.lines, otherPayFor(past, all, automatic, books), books), accountOf, books);
    postRetro(past, accountOf, books);
  }
  for (const past of pays.filter(isByHand)) postByHand(past, accountOf, books);
  for (const item of waiting.filter(isKeyedByHand))
    for (const line of atStraightTime(repriced(item, [], waiting, books), books))
      accountOf(periodOfLine(line)).keyed.push(keyedOf(item, line, undefined, books));

  // A workweek can reach from the first period that is asked for into the one before.
  const sharesWeek = ({ period, pools }: Account): boolean =>
    addDays(period.end, 6) >= from &&
    [...pools.values()].some(({ dueLines }) => dueLines.some(({ workedOn }) => workedOn));
  return [...accounts.values()]
    .filter((account) => account.period.end >= from || sharesWeek(account))
    .sort(byText(({ period }) => `${period.end} ${period.schedule}`));
}
