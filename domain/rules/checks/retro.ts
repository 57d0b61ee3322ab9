import type { IsoDate } from '../../values/calendar/dates.js';
import { type Decimal, isPositive, sum } from '../../values/decimal.js';
import type { Pricing } from '../earnings/payee.js';
import type { Difference } from '../retro/differences.js';
import { checkReductionOfLeaver } from './pay.js';
import { fullPayOf, type Raise } from './rates.js';
import { checkCorrection } from './time.js';

/** Where the rate is what changed, today's rate is the suspect, and only what was paid can be the measure. */
function payBehind({ account, oldRate, newRate }: Difference, { employee, tables }: Pricing): Decimal {
  const paid = sum(account.pools.values(), (pool) => pool.paid);
  if (isPositive(paid) && oldRate && newRate && oldRate !== newRate) return paid;
  const full = fullPayOf(employee, account.period, tables);
  return full.gt(paid) ? full : paid;
}

/** Looks at what retro is about to queue for one employee. `through` ends their last closed period. */
export function checkRetro(differences: readonly Difference[], through: IsoDate | undefined, pricing: Pricing): void {
  const { employeeId, employee, tables, findings } = pricing;
  const raise: Raise = (message, cause, remedy) => findings.raise(message, { employeeId }, cause, remedy);
  for (const each of differences)
    checkCorrection(each.amount, payBehind(each, pricing), each.account.period.end, tables, raise);
  const queued = differences.flatMap(({ transactions }) => transactions);
  if (through) checkReductionOfLeaver(employeeId, employee, queued, through, raise);
}
