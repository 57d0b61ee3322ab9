import { apportioned } from '../../records/pay/benefits.js';
import type { EarningsLine, Par } from '../../records/pay/par.js';
import { Findings } from '../../records/tables/findings.js';
import { oneDay, overlaps } from '../../values/calendar/dates.js';
import type { PayPeriod } from '../../values/calendar/pay-periods.js';
import { periodContaining, periodOfLine } from '../../values/calendar/pay-periods.js';
import { groupBy } from '../../values/collections.js';
import { dec, isZero, money, sum, ZERO } from '../../values/decimal.js';
import { automaticEarnings } from '../earnings/automatic-pay.js';
import type { Earning } from '../earnings/earning.js';
import { isBasePay } from '../leave/furlough-bands.js';
import type { Books, PastPay } from './books.js';
import { type Account, paidLineOf, placeOf, poolName } from './pools.js';
import { asEarning, repricedByHand } from './repricing.js';

type AccountOf = (period: PayPeriod) => Account;

/** A line that is owed just as it was keyed. Unless it is part of a period's own pay, it can settle a difference. */
function postKeyed(line: EarningsLine, par: Par, account: Account, settles: boolean, books: Books): void {
  const source = `PAR ${par.controlNumber}`;
  for (const keyed of asEarning(line, books)) {
    const due = repricedByHand(keyed, isZero(keyed.hours) ? undefined : books.recordAt(par.decidedAt), books);
    const pool = account.owe(due);
    account.pay(pool, paidLineOf(line, par));
    const kind = due.rateAdjustment ? 'rate' : isZero(due.hours) ? 'either' : 'time';
    if (settles)
      account.keyed.push({ source, settles: books.unrelated.get(source) ? 'nothing' : kind, line: due, pool });
  }
}

/**
 * A check in place of the compute has paid what the compute would have paid on that day, to the amount keyed. What it
 * holds besides is time that was reported in no other way.
 */
function postInPlace(lines: readonly EarningsLine[], par: Par, account: Account, books: Books): void {
  const then = books.recordAt(par.decidedAt) ?? books.employee;
  const wouldHave = automaticEarnings(
    { ...books, employee: then, findings: new Findings(books.tables) },
    account.period,
  );
  const owed = [...account.pools.values()].flatMap(({ dueLines }) => dueLines);
  const automatic = owed.filter(({ code }) => code === 'AU');
  // Leave within automatic pay is part of it.
  const base = [...wouldHave, ...automatic].find(({ dos }) => isBasePay(dos))?.dos.dos;
  const dosOf = ({ dos }: EarningsLine): string =>
    books.tables('dos').get(dos)?.routine === 'leave' ? (base ?? dos) : dos;

  for (const [dos, own] of groupBy(lines, dosOf)) {
    const under = (all: readonly Earning[]): Earning[] => all.filter((line) => line.dos.dos === dos);
    const reported = under(owed).filter(({ code }) => code === 'TX');
    const isReported = sum(reported, ({ hours }) => hours).gte(sum(own, ({ hours }) => dec(hours)));
    const stoodFor = [under(wouldHave), under(automatic), isReported ? reported : []].find((each) => each.length > 0);
    if (!stoodFor) {
      for (const line of own) postKeyed(line, par, account, false, books);
      continue;
    }
    const parts = apportioned(
      sum(own, ({ gross }) => dec(gross)),
      stoodFor.map(({ gross }) => gross),
    );
    for (const [at, line] of stoodFor.entries()) {
      const paid = {
        ...paidLineOf(own[0], par),
        code: line.code,
        rate: money(line.rate),
        gross: money(parts[at] ?? ZERO),
      };
      account.pay(account.pool(poolName(placeOf(line))), paid, line.code === 'AU' ? line : undefined);
    }
  }
}

/** Posts a hand-drawn check or an overpayment. What is owed automatically and on reported time is posted already. */
export function postByHand({ par }: PastPay, accountOf: AccountOf, books: Books): void {
  const own = par.inPlaceOfCompute && par.cycle !== 'XX' ? periodContaining(par.cycle, par.periodEnd) : undefined;
  const ofPeriod = par.earnings.filter(({ periodEnd }) => own && overlaps(own, oneDay(periodEnd)));
  const inPlace = own && ofPeriod.length === 0 ? par.earnings : ofPeriod;
  if (own) postInPlace(inPlace, par, accountOf(own), books);
  for (const line of par.earnings)
    if (!inPlace.includes(line)) postKeyed(line, par, accountOf(periodOfLine(line)), true, books);
}
