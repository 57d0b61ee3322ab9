import { deductionOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { GrossName } from '../../records/pay/balances.js';
import { Findings, MESSAGES } from '../../records/tables/findings.js';
import { type Gtn, isElected, planLimitedBy } from '../../records/tables/gtn-edits.js';
import type { OrderType } from '../../records/tables/order-tables.js';
import { isOrderType } from '../../records/tables/order-tables.js';
import { yearOf } from '../../values/calendar/dates.js';
import { type MonthlyShare, shareOf } from '../../values/calendar/pay-periods.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  divide,
  isPositive,
  isZero,
  least,
  money,
  subtract,
  sum,
  ZERO,
} from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { cashOf, wagesOf } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';
import { deferralLimit, limitChangeDate, takenUnder } from '../limits/deferral-limits.js';
import type { Withheld } from '../orders/withholding.js';
import { ordersFor, withheldUnder, withinPay } from '../orders/withholding.js';
import { type AnnualLimit, type Collected, collect, type Due } from './collection.js';
import { electionFor, fsaElectionFor, monthlyShareFor } from './elections.js';
import { medicareGross, medicareTax, oasdiGross, oasdiTax, percentOf } from './fica.js';
import type { PayRun } from './pay-run.js';
import {
  employeeContribution,
  employerContribution,
  type RetirementRates,
  retirementGross,
  retirementRatesOf,
} from './retirement.js';
import { RothCatchUp } from './roth.js';
import { incomeTax } from './tax-forms.js';

export interface NetPay {
  readonly grosses: Readonly<Record<GrossName, Decimal>>;
  readonly deductions: readonly Collected[];
  readonly net: Decimal;
}

/** One pay on its way down the priority order. The GTN table's edits see to it that each base is final when it is used. */
interface PayInHand {
  readonly share: MonthlyShare;
  readonly retirement: Decimal;
  readonly rates: RetirementRates | undefined;
  readonly deductions: Collected[];
  readonly imputed: Decimal;
  /** The share of the wages that is under a bonus DOS. */
  readonly bonusOf: (taxable: Decimal) => Decimal;
  net: Decimal;
  ficaWages: Decimal;
  taxable: Decimal;
  retirementTaken: Decimal;
}

function electedDue(gtn: Gtn, pay: PayInHand, payee: Payee, run: PayRun): Due | undefined {
  const election = gtn.routine === 'flat' && pay.share === 'none' ? undefined : electionFor(gtn, payee, run);
  if (election === undefined) return undefined;
  if (gtn.routine === 'flat')
    return {
      amount: shareOf(dec(election), pay.share),
      working: { rule: 'monthly', monthly: election, share: pay.share },
    };
  const base = atLeastZero(subtract(subtract(pay.ficaWages, pay.imputed), pay.retirementTaken));
  return { amount: percentOf(base, election), working: { rule: 'percent', percent: election, base: money(base) } };
}

function dueUnder(gtn: Gtn, pay: PayInHand, payee: Payee, run: PayRun): Due | undefined {
  const employer = gtn.type === 'C';
  switch (gtn.routine) {
    case 'flat':
    case 'percent':
      return electedDue(gtn, pay, payee, run);
    case 'oasdi':
      return oasdiTax(oasdiGross(atLeastZero(pay.ficaWages), payee, run.fica), employer, run.fica);
    case 'medicare':
      return medicareTax(medicareGross(atLeastZero(pay.ficaWages), payee), employer, payee, run.fica);
    case 'retirement':
      if (pay.rates && employer) return employerContribution(pay.retirement, pay.rates);
      return pay.rates?.gtn === gtn.gtn
        ? employeeContribution(pay.retirement, pay.rates, pay.share, payee, run)
        : undefined;
    case 'federal':
    case 'state':
      return incomeTax(gtn.routine, atLeastZero(pay.taxable), pay.bonusOf(atLeastZero(pay.taxable)), payee, run);
    default:
      return undefined;
  }
}

/** A deferral plan's limit; or else the employee's own, or the FSA election, whichever leaves less. */
function limitOf(gtn: Gtn, pay: PayInHand, payee: Payee, run: PayRun): AnnualLimit | undefined {
  const { employee, yearToDate } = payee;
  const sharedBy = (sharing: readonly string[], amount: Decimal, source: string): AnnualLimit => {
    let taken = takenUnder(sharing, yearToDate);
    for (const earlier of pay.deductions) if (sharing.includes(earlier.gtn)) taken = add(taken, earlier.amount);
    return { amount, source, taken };
  };
  if (gtn.limit) {
    const limit = deferralLimit(gtn.limit, employee, run.taxYear, payee.tables);
    return limit && sharedBy(run.gtnsOfPlan[gtn.limit], limit.amount, limit.source);
  }
  const given = deductionOf(employee, gtn.gtn)?.limit;
  const own = given && sharedBy([gtn.gtn], dec(given), 'own');
  const election = gtn.type === 'C' ? undefined : fsaElectionFor(gtn, employee, run)?.election;
  if (election === undefined) return own;
  const ofPlan = run.gtns.flatMap((each) => (each.benefit === gtn.benefit && each.type !== 'C' ? each.gtn : []));
  const elected = sharedBy(ofPlan, dec(election), 'election');
  return own?.amount.minus(own.taken).lt(elected.amount.minus(elected.taken)) ? own : elected;
}

/** A deduction under a GTN that the table lacks would be passed over in silence. */
function checkElections(payee: Payee, run: PayRun): void {
  const { employee, employeeId, findings } = payee;
  for (const { gtn, limit } of employee.deductions) {
    const plan = planLimitedBy(gtn);
    const since = plan && limit !== undefined ? limitChangeDate(plan, employee, run.taxYear) : undefined;
    if (!plan) lookUp(payee, 'gtn', gtn, { employeeId });
    else if (since && yearOf(since) < Number(run.taxYear))
      findings.raise(
        MESSAGES.ownLimitFromEarlierYear,
        { employeeId },
        `the ${plan} limit of ${limit} was set on ${since}`,
        'clear it with * if it has lapsed',
      );
  }
  for (const { order, type } of employee.orders ? ordersFor(payee, run) : [])
    if (!run.gtns.some(({ routine }) => routine === type))
      findings.reject({ employeeId }, `order ${order} has no GTN with routine ${type}`, 'import one');
  for (const { gtn } of payee.due) if (gtn !== undefined) lookUp(payee, 'gtn', gtn, { employeeId });
}

/** The orders, once the taxes are known. A levy also counts the deductions that are still to come. */
function ordersIn(pay: PayInHand, lines: readonly Earning[], payee: Payee, run: PayRun, from: Gtn): Withheld[] {
  const quiet = { ...payee, findings: new Findings(payee.tables) };
  const toCome = run.gtns.slice(run.gtns.indexOf(from)).flatMap((gtn) => {
    const due = isElected(gtn) && electedDue(gtn, pay, quiet, run);
    return (due && collect(gtn, due, limitOf(gtn, pay, quiet, run), pay.net, quiet, run.checkDate)) || [];
  });
  const earnings = subtract(wagesOf(lines), pay.imputed);
  return withheldUnder(ordersFor(payee, run), { earnings, deductions: [...pay.deductions, ...toCome] }, payee, run);
}

function startOf(lines: readonly Earning[], payee: Payee, run: PayRun): PayInHand {
  const [cash, wages, retirement] = [cashOf(lines), wagesOf(lines), retirementGross(lines, payee, run)];
  const under = (isOf: (dos: Earning['dos']) => boolean): Decimal =>
    sum(lines, ({ dos, gross }) => (isOf(dos) ? gross : ZERO));
  const bonus = run.period ? ZERO : atLeastZero(under((dos) => dos.bonus === 'Y'));
  return {
    share: monthlyShareFor(payee, run),
    retirement,
    rates: isZero(retirement) ? undefined : retirementRatesOf(lines, payee, run),
    deductions: [],
    imputed: under((dos) => dos.cash === 'N'),
    bonusOf: (taxable) => (isZero(bonus) ? ZERO : bonus.gte(wages) ? taxable : divide(taxable.times(bonus), wages, 2)),
    net: cash,
    ficaWages: wages,
    taxable: wages,
    retirementTaken: ZERO,
  };
}

/** One pass down the GTNs. `forDeferrals` is the most that pre-tax deferrals may take, where orders need the rest. */
function taking(
  lines: readonly Earning[],
  payee: Payee,
  run: PayRun,
  forDeferrals?: Decimal,
): NetPay & { readonly deferred: Decimal; readonly short: Decimal } {
  const pay = startOf(lines, payee, run);
  const total = pay.net;
  const hasOtherAsks = payee.balances.suspense.length > 0 || payee.due.some(({ gtn }) => gtn !== undefined);
  let [deferred, short] = [ZERO, ZERO];
  let roth: RothCatchUp | undefined;
  let orders: Withheld[] | undefined;
  for (const gtn of run.gtns) {
    let due = dueUnder(gtn, pay, payee, run);
    if (gtn.limit && (due || roth)) {
      roth ??= new RothCatchUp(payee, run);
      due = roth.dueUnder(gtn, gtn.limit, due, pay.deductions);
    }
    if (payee.employee.orders && !orders && isOrderType(gtn.routine)) {
      const wanted = ordersIn(pay, lines, payee, run, gtn);
      short = atLeastZero(sum(wanted, ({ amount }) => dec(amount)).minus(pay.net));
      orders = withinPay(wanted, pay.net, payee);
    }
    const own = orders?.flatMap(({ type, ...part }) => (type === gtn.routine ? part : []));
    if (own?.length)
      due = { amount: sum(own, ({ amount }) => dec(amount)), working: { rule: `order-${gtn.routine as OrderType}` } };
    const isDeferral = gtn.limit !== undefined && gtn.type === 'R';
    const available = forDeferrals && isDeferral ? least(pay.net, atLeastZero(forDeferrals.minus(deferred))) : pay.net;
    const collected =
      (due || hasOtherAsks) && collect(gtn, due, limitOf(gtn, pay, payee, run), available, payee, run.checkDate);
    if (!collected) continue;
    pay.deductions.push(own?.length ? { ...collected, line: { ...collected.line, orders: own } } : collected);
    if (gtn.type === 'C') continue;
    pay.net = subtract(pay.net, collected.amount);
    if (isDeferral) deferred = add(deferred, collected.amount);
    if (gtn.type === 'R') pay.taxable = subtract(pay.taxable, collected.amount);
    if (gtn.reduces === 'fica+income') pay.ficaWages = subtract(pay.ficaWages, collected.amount);
    if (gtn.routine === 'retirement') pay.retirementTaken = add(pay.retirementTaken, collected.amount);
  }
  const wages = atLeastZero(pay.ficaWages);
  const [oasdi, medicare] = [oasdiGross(wages, payee, run.fica), medicareGross(wages, payee)];
  return {
    grosses: { total, fwt: pay.taxable, state: pay.taxable, oasdi, medicare, retirement: pay.retirement },
    deductions: pay.deductions,
    net: pay.net,
    deferred,
    short,
  };
}

/** Each round leaves less than half of the shortfall, since the tax on what is no longer deferred is less than that. */
const MOST_ROUNDS = 40;

export function grossToNet(lines: readonly Earning[], payee: Payee, run: PayRun): NetPay {
  checkElections(payee, run);
  // An order outranks a deferral, which is taken before it, so the deferral gives way until the orders fit.
  let forDeferrals: Decimal | undefined;
  for (let round = 0; payee.employee.orders && round < MOST_ROUNDS; round++) {
    const { deferred, short } = taking(lines, { ...payee, findings: new Findings(payee.tables) }, run, forDeferrals);
    if (isZero(short) || !isPositive(deferred)) break;
    forDeferrals = atLeastZero(deferred.minus(short));
  }
  return taking(lines, payee, run, forDeferrals);
}
