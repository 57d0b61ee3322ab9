import type { Order } from '../../records/employee/order-columns.js';
import { deductionOf } from '../../records/employee/record.js';
import type { Par } from '../../records/pay/par.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import { isOrderType } from '../../records/tables/order-tables.js';
import { PARAMETERS, parameterRow } from '../../records/tables/parameters.js';
import type { Decimal } from '../../values/decimal.js';
import { atLeastZero, dec, sum, ZERO } from '../../values/decimal.js';
import type { Pricing } from '../earnings/payee.js';

/** A pay as the orders see it. */
export interface Garnishable {
  /** Cash wages: no reimbursement, and no imputed income. */
  readonly earnings: Decimal;
  readonly deductions: readonly { readonly gtn: string; readonly amount: Decimal }[];
}

export const garnishableOf = ({ earnings, deductions }: Par): Garnishable => ({
  earnings: sum(earnings, ({ gross, imputed, untaxed }) => (imputed || untaxed ? ZERO : dec(gross))),
  deductions: deductions.map(({ gtn, amount }) => ({ gtn, amount: dec(amount) })),
});

const TAXES: readonly string[] = ['federal', 'state', 'oasdi', 'medicare'];

function comesOff(gtn: Gtn, { type, begin }: Order, { employee, tables }: Pricing): boolean {
  if (gtn.type === 'C' || isOrderType(gtn.routine)) return false;
  if (TAXES.includes(gtn.routine)) return true;
  if (gtn.routine === 'retirement')
    return type === 'irs-levy' || parameterRow(tables, PARAMETERS.retirementLowersDisposable)?.value !== '0';
  if (type === 'student-loan') return gtn.benefit === 'medical' || gtn.benefit === 'dental' || gtn.benefit === 'vision';
  // A levy lets be what was running when it was served. A deduction that was changed since is still that one.
  const first = employee.timelines?.[`deductions.${gtn.gtn}.begin`]?.[0];
  return type === 'irs-levy' && ((first ? first.value : deductionOf(employee, gtn.gtn)?.begin) ?? '') <= begin;
}

/** Disposable earnings for one kind of order; for a levy, take-home pay. */
export const disposableFor = (order: Order, { earnings, deductions }: Garnishable, pricing: Pricing): Decimal =>
  atLeastZero(
    earnings.minus(
      sum(deductions, ({ gtn, amount }) => {
        const row = pricing.tables('gtn').get(gtn);
        return row && comesOff(row, order, pricing) ? amount : ZERO;
      }),
    ),
  );
