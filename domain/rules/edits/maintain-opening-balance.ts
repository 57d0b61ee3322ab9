import type { OPENING_BALANCE_COLUMNS } from '../../records/employee/line-columns.js';
import type { Employee } from '../../records/employee/record.js';
import { lookUp } from '../../records/employee/references.js';
import type { Totals } from '../../records/pay/balances.js';
import { isLeaveBalance, openingName } from '../../records/pay/balances.js';
import { planAmounts, ucrsMappingOf } from '../../records/pay/ucrs-plans.js';
import { planLimitedBy } from '../../records/tables/gtn-edits.js';
import { dec, decOrZero, isNegative, placesOf, written } from '../../values/decimal.js';
import { gtnsOfPlan } from '../limits/deferral-limits.js';
import { ACTIONS } from './actions.js';
import type { Change, Maintain, Standing } from './maintenance.js';

function isWellFormed(
  balance: string,
  year: string | undefined,
  change: Change<typeof OPENING_BALANCE_COLUMNS>,
  standing: Standing,
): boolean {
  const { findings } = standing;
  const faultsBefore = findings.faults.length;
  const { amount } = change.values;
  const isHours = isLeaveBalance(balance);
  if (!amount) findings.reject(change.at('amount'), 'is blank', 'give the opening amount');
  else if (!isHours && (placesOf(dec(amount)) > 2 || isNegative(dec(amount))))
    findings.reject(change.at('amount'), 'not an amount paid in a year', 'give dollars and cents, zero or more');
  if (isHours && year) findings.reject(change.at('year'), 'a leave balance has no year', 'leave it blank');
  if (!isHours && !year) findings.reject(change.at('year'), `${balance} is counted by year`, 'give the year');
  if (/^\d/.test(balance) && !planLimitedBy(balance)) lookUp(standing, 'gtn', balance, change.at('balance'));
  return findings.faults.length === faultsBefore;
}

/** A balance is its opening amount plus what pay has posted since, so a corrected opening keeps that pay. */
export const maintainOpeningBalance: Maintain<Employee, typeof OPENING_BALANCE_COLUMNS> = (change, standing) => {
  const { balance } = change.values;
  const year = change.values.year ?? undefined;
  if (!isWellFormed(balance, year, change, standing)) return [];
  const places = year === undefined ? 6 : 2;
  const amount = decOrZero(change.values.amount);
  const name = openingName(balance, year);
  const { openings, totals }: Totals<string> =
    year === undefined || balance === 'plan_year' ? standing.balances() : standing.yearToDate(year);
  const opening = decOrZero(openings[name]);
  if (amount.eq(opening)) return [];
  const posted = decOrZero(totals[name]).minus(opening);
  if (!posted.eq('0'))
    standing.findings.warn(
      change.at('amount'),
      `pay has posted ${written(posted, places)} since the opening, so the balance becomes ${written(amount.plus(posted), places)}`,
      'none, if the amount is what stood before the first pay in this ledger',
    );
  // A limit GTN's total goes to the UCRS plans of the GTNs that it stands for.
  const plan = planLimitedBy(balance);
  const gtn = (plan && gtnsOfPlan(plan, standing.tables)[1]) ?? balance;
  const plans = planAmounts([{ gtn, amount }], ucrsMappingOf(standing.tables));
  const data = { action: change.action ?? ACTIONS.otherEmployee, balance, year, amount: written(amount, places) };
  return [{ type: 'OpeningBalanceSet', data: /^\d/.test(balance) ? { ...data, plans } : data }];
};
