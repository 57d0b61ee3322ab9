import type { Issue } from '../../domain/records/log/file-events.js';
import type { Par } from '../../domain/records/pay/par.js';
import type { TableRow } from '../../domain/records/tables/tables.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy } from '../../domain/values/collections.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { atLeastZero, dec, isNegative, isZero, least, money, sum, ZERO } from '../../domain/values/decimal.js';

export type Link = TableRow<'ngo'>;
export type Carried = NonNullable<Issue['carried']>[number];

/** What one vendor is sent for one employee. */
export interface Remittance {
  readonly link: Link;
  readonly employeeId: EmployeeId;
  readonly periodEnd: IsoDate;
  readonly date: IsoDate;
  readonly amount: Decimal;
  /** A refund on an ordinary PAR is a debit whatever else the file holds. */
  readonly mayWait: boolean;
}

export function amountFor({ deductions, periodEnd }: Par, link: Link): Decimal {
  const { gtns, firstPeriodEnd = periodEnd, lastPeriodEnd = periodEnd } = link;
  if (periodEnd < firstPeriodEnd || periodEnd > lastPeriodEnd) return ZERO;
  return sum(deductions, (line) => (gtns.includes(line.gtn) ? dec(line.amount) : ZERO));
}

/** A correction is set against the employee's own contributions, those of its own period first. */
export function netted(own: readonly Remittance[]): Remittance[] {
  const corrections = own.filter(({ mayWait }) => mayWait);
  const last = corrections.at(-1);
  if (!last) return [...own];
  let left = sum(corrections, ({ amount }) => amount);
  const isCorrected = ({ periodEnd }: Remittance): number =>
    Number(corrections.some((each) => each.periodEnd === periodEnd));
  const ordinary = own.filter(({ mayWait }) => !mayWait).sort((a, b) => isCorrected(a) - isCorrected(b));
  const lowered = ordinary.toReversed().map((each) => {
    const taken = least(atLeastZero(each.amount), atLeastZero(left.neg()));
    left = left.plus(taken);
    return { ...each, amount: each.amount.minus(taken) };
  });
  return [...lowered.reverse(), { ...last, amount: left }].filter(({ amount }) => !isZero(amount));
}

/** What is left of a correction is debited as far as the vendor's credits in the file cover it, and else carried. */
export function withinCredits(all: readonly Remittance[]): { sent: Remittance[]; carried: Carried[] } {
  const isDebit = ({ mayWait, amount }: Remittance): boolean => mayWait && isNegative(amount);
  const [sent, carried]: [Remittance[], Carried[]] = [all.filter((each) => !isDebit(each)), []];
  for (const [link, debits] of groupBy(all.filter(isDebit), ({ link }) => link)) {
    const credits = sent.filter((each) => each.link === link);
    let room = atLeastZero(sum(credits, ({ amount }) => amount));
    for (const debit of debits) {
      const taken = least(room, debit.amount.neg());
      const [{ employeeId, periodEnd }, rest] = [debit, debit.amount.plus(taken)];
      room = room.minus(taken);
      if (!isZero(taken)) sent.push({ ...debit, amount: taken.neg(), date: credits.at(-1)?.date ?? debit.date });
      if (!isZero(rest)) carried.push({ link: link.link, employeeId, periodEnd, amount: money(rest) });
    }
  }
  return { sent, carried };
}
