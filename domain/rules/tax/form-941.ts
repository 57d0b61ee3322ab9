import type { TableRow, Tables } from '../../records/tables/tables.js';
import { type IsoDate, monthAt } from '../../values/calendar/dates.js';
import type { Quarter } from '../../values/calendar/quarters.js';
import { taxDayFrom } from '../../values/calendar/tax-days.js';
import type { DecimalText } from '../../values/codecs.js';
import { byText } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { add, dec, decOrZero, fraction, r2, sum, ZERO } from '../../values/decimal.js';
import { percentOf } from '../deductions/fica.js';
import type { EmployeeYear } from './fica-adjustment.js';
import type { Measures } from './tax-items.js';
import { MEASURES, NO_MEASURES, partOverThreshold, taxItemsOf, totalMeasures } from './tax-items.js';

/** The whole campus's figures for one check date. */
export interface PayDay extends Measures {
  readonly checkDate: IsoDate;
  /** Medicare wages past the threshold of Additional Medicare Tax. */
  readonly addedWages: Decimal;
}

/** Adds up employees' years by check date. */
export function payDaysOf(
  years: Iterable<Omit<EmployeeYear, 'employee'>>,
  tables: Tables,
  fica: TableRow<'fica'>,
): PayDay[] {
  const days = new Map<IsoDate, { -readonly [K in keyof PayDay]: PayDay[K] }>();
  for (const { pars, openings } of years) {
    let before = decOrZero(openings.medicare);
    for (const item of pars
      .flatMap((par) => taxItemsOf(par, tables, fica))
      .sort(byText(({ checkDate }) => checkDate))) {
      const [{ checkDate }, wages] = [item, item.isLate ? ZERO : item.medicareWages];
      const day = days.get(checkDate) ?? { ...NO_MEASURES, checkDate, addedWages: ZERO };
      for (const measure of MEASURES) day[measure] = add(day[measure], item[measure]);
      day.addedWages = add(day.addedWages, partOverThreshold(fica, before, wages));
      days.set(checkDate, day);
      before = add(before, wages);
    }
  }
  return [...days.values()].sort(byText(({ checkDate }) => checkDate));
}

export const daysIn = (days: readonly PayDay[], { begin, end }: Quarter): PayDay[] =>
  days.filter(({ checkDate }) => checkDate >= begin && checkDate <= end);

export interface ReturnLine {
  readonly line: string;
  readonly description: string;
  readonly wages?: Decimal;
  readonly amount: Decimal;
}

/** Lines 2 to 12. The ledger has no tips, third-party sick pay or research credit. */
export function linesOf941(days: readonly PayDay[], fica: TableRow<'fica'>): ReturnLine[] {
  const total = totalMeasures(days);
  const addedWages = sum(days, (day) => day.addedWages);
  const both = (wages: Decimal, employee: DecimalText, employer: DecimalText): Decimal =>
    r2(fraction(wages.times(dec(employee).plus(dec(employer)))));
  const oasdi = both(total.oasdiWages, fica.oasdiEmployeePercent, fica.oasdiEmployerPercent);
  const medicare = both(total.medicareWages, fica.medicarePercent, fica.medicarePercent);
  const added = percentOf(addedWages, fica.addedMedicarePercent);
  const employeeShare = percentOf(total.oasdiWages, fica.oasdiEmployeePercent)
    .plus(percentOf(total.medicareWages, fica.medicarePercent))
    .plus(added);
  const fractions = total.oasdiTax.plus(total.medicareTax).minus(employeeShare);
  const ficaTax = oasdi.plus(medicare).plus(added);
  const before = total.federalTax.plus(ficaTax);
  return [
    { line: '2', description: 'Wages, tips and other compensation', amount: total.federalWages },
    { line: '3', description: 'Federal income tax withheld', amount: total.federalTax },
    { line: '5a', description: 'Taxable Social Security wages', wages: total.oasdiWages, amount: oasdi },
    { line: '5c', description: 'Taxable Medicare wages', wages: total.medicareWages, amount: medicare },
    { line: '5d', description: 'Wages subject to Additional Medicare Tax', wages: addedWages, amount: added },
    { line: '5e', description: 'Total Social Security and Medicare taxes', amount: ficaTax },
    { line: '6', description: 'Total taxes before adjustments', amount: before },
    { line: '7', description: 'Adjustment for fractions of cents', amount: fractions },
    { line: '10', description: 'Total taxes after adjustments', amount: before.plus(fractions) },
    { line: '12', description: 'Total taxes after adjustments and credits', amount: before.plus(fractions) },
  ];
}

export const totalTaxOf = (days: readonly PayDay[], fica: TableRow<'fica'>): Decimal =>
  sum(linesOf941(days, fica), ({ line, amount }) => (line === '12' ? amount : ZERO));

export const returnDue = ({ end }: Quarter): IsoDate => taxDayFrom(monthAt(end, 1).end);
