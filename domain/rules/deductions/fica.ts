import type { TableRow } from '../../records/tables/tables.js';
import type { DecimalText } from '../../values/codecs.js';
import {
  add,
  atLeastZero,
  type Decimal,
  dec,
  decOrZero,
  fraction,
  isZero,
  least,
  money,
  r2,
  ZERO,
} from '../../values/decimal.js';
import type { Payee } from '../earnings/payee.js';
import type { Due } from './collection.js';

type Fica = TableRow<'fica'>;

/** `wages` is total gross less what reduces it for FICA. */
export const medicareGross = (wages: Decimal, { employee }: Payee): Decimal =>
  employee.elements.fica === 'N' ? ZERO : wages;

export const oasdiGross = (wages: Decimal, { employee, yearToDate }: Payee, fica: Fica): Decimal =>
  employee.elements.fica === 'E'
    ? least(wages, atLeastZero(dec(fica.oasdiBase).minus(decOrZero(yearToDate.totals.oasdi))))
    : ZERO;

export const percentOf = (amount: Decimal, percent: DecimalText): Decimal => r2(fraction(amount.times(dec(percent))));

export function oasdiTax(gross: Decimal, employer: boolean, fica: Fica): Due | undefined {
  const percent = employer ? fica.oasdiEmployerPercent : fica.oasdiEmployeePercent;
  return isZero(gross) ? undefined : { amount: percentOf(gross, percent), working: { rule: 'oasdi', percent } };
}

export function medicareTax(gross: Decimal, employer: boolean, { yearToDate }: Payee, fica: Fica): Due | undefined {
  if (isZero(gross)) return undefined;
  const { medicarePercent: percent, addedMedicarePercent: addedPercent, addedMedicareOver: threshold } = fica;
  const amount = percentOf(gross, percent);
  const before = yearToDate.totals.medicare;
  const over =
    employer || threshold === undefined
      ? ZERO
      : least(gross, atLeastZero(add(decOrZero(before), gross).minus(dec(threshold))));
  if (isZero(over)) return { amount, working: { rule: 'medicare', percent } };
  return {
    amount: amount.plus(percentOf(over, addedPercent)),
    working: {
      rule: 'medicare-added',
      percent,
      addedPercent,
      threshold,
      medicareBefore: before ?? '0.00',
      over: money(over),
    },
  };
}
