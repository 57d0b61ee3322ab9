import { deductionOf } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { GrossName } from '../../records/pay/balances.js';
import { MESSAGES } from '../../records/tables/findings.js';
import { type Gtn, planLimitedBy } from '../../records/tables/gtn-edits.js';
import { yearOf } from '../../values/calendar/dates.js';
import { type MonthlyShare, shareOf } from '../../values/calendar/pay-periods.js';
import { add, atLeastZero, type Decimal, dec, isZero, money, subtract, ZERO } from '../../values/decimal.js';
import type { Earning } from '../earnings/earning.js';
import { grossOf } from '../earnings/earning.js';
import type { Payee } from '../earnings/payee.js';
import { deferralLimit, limitChangeDate, takenUnder } from '../limits/deferral-limits.js';
import { californiaSupplementalTax, californiaTax } from './california-tax.js';
import { type AnnualLimit, type Collected, collect, type Due } from './collection.js';
import { electionFor, fsaElectionFor, monthlyShareFor } from './elections.js';
import { federalSupplementalTax, federalTax } from './federal-tax.js';
import { medicareGross, medicareTax, oasdiGross, oasdiTax, percentOf } from './fica.js';
import type { PayRun } from './pay-run.js';
import {
  employeeContribution,
  employerContribution,
  type RetirementRates,
  retirementGross,
  retirementRatesOf,
} from './retirement.js';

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
  const base = atLeastZero(subtract(pay.ficaWages, pay.retirementTaken));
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
      return (run.period ? federalTax : federalSupplementalTax)(atLeastZero(pay.taxable), payee, run.federal);
    case 'state':
      return run.period
        ? californiaTax(atLeastZero(pay.taxable), payee, run.california)
        : californiaSupplementalTax(atLeastZero(pay.taxable), run.california);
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
  for (const { gtn } of payee.due) if (gtn !== undefined) lookUp(payee, 'gtn', gtn, { employeeId });
}

export function grossToNet(lines: readonly Earning[], payee: Payee, run: PayRun): NetPay {
  checkElections(payee, run);
  const total = grossOf(lines);
  const retirement = retirementGross(lines, payee, run);
  const pay: PayInHand = {
    share: monthlyShareFor(payee, run),
    retirement,
    rates: isZero(retirement) ? undefined : retirementRatesOf(lines, payee, run),
    deductions: [],
    net: total,
    ficaWages: total,
    taxable: total,
    retirementTaken: ZERO,
  };
  const hasOtherAsks = payee.balances.suspense.length > 0 || payee.due.some(({ gtn }) => gtn !== undefined);
  for (const gtn of run.gtns) {
    const due = dueUnder(gtn, pay, payee, run);
    const collected =
      (due || hasOtherAsks) && collect(gtn, due, limitOf(gtn, pay, payee, run), pay.net, payee, run.checkDate);
    if (!collected) continue;
    pay.deductions.push(collected);
    if (gtn.type === 'C') continue;
    pay.net = subtract(pay.net, collected.amount);
    if (gtn.type === 'R') pay.taxable = subtract(pay.taxable, collected.amount);
    if (gtn.reduces === 'fica+income') pay.ficaWages = subtract(pay.ficaWages, collected.amount);
    if (gtn.routine === 'retirement') pay.retirementTaken = add(pay.retirementTaken, collected.amount);
  }
  const wages = atLeastZero(pay.ficaWages);
  const [oasdi, medicare] = [oasdiGross(wages, payee, run.fica), medicareGross(wages, payee)];
  return {
    grosses: { total, fwt: pay.taxable, state: pay.taxable, oasdi, medicare, retirement },
    deductions: pay.deductions,
    net: pay.net,
  };
}
