import { recordOn } from '../../records/employee/dated.js';
import type { Employee } from '../../records/employee/record.js';
import type { YearToDate } from '../../records/pay/balances.js';
import { type DeductionLine, type Par, paysPeriod } from '../../records/pay/par.js';
import { isPayable } from '../../records/pay/payments.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import { rowsOf } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { byText } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import {
  add,
  atLeastZero,
  dec,
  decOrZero,
  fraction,
  isNegative,
  isPositive,
  isZero,
  money,
  sum,
  whole,
  ZERO,
} from '../../values/decimal.js';
import { standing } from '../corrections/cancellation.js';
import { percentOf } from '../deductions/fica.js';
import type { Measure, Measures, TaxItem } from './tax-items.js';
import {
  eachMeasure,
  FICA_MEASURES,
  NO_MEASURES,
  partOverThreshold,
  partUnder,
  taxItemsOf,
  totalMeasures,
  wagesOf,
} from './tax-items.js';

/** One employee's PARs of one tax year. */
export interface EmployeeYear {
  readonly employee: Employee;
  readonly pars: readonly Par[];
  readonly openings: YearToDate['openings'];
}

export interface FicaDifference {
  /** What is due less what is recorded, on each check date where they differ. */
  readonly parts: readonly TaxItem[];
  readonly due: Measures;
  readonly recorded: Measures;
  /** The PARs that were paid under another FICA code than the record now has for them. */
  readonly recoded: readonly Par[];
}

/** The code of the day on which the PAR's own command read the record. */
function codeFor(employee: Employee, par: Par): string {
  const day = isPayable(par) && !paysPeriod(par) ? par.checkDate : par.periodEnd;
  return recordOn(employee, day).elements.fica;
}

function ficaWagesOf(par: Par, tables: Tables): Decimal {
  // A billed overpayment gives back no premium, and may have left income-tax wages standing.
  if (par.receivable) return dec(par.grosses.total);
  const wages = add(wagesOf(par, tables), decOrZero(par.laterYear?.wages));
  return isPayable(par) ? atLeastZero(wages) : wages;
}

/** The pay that stands, figured again in the order of its check dates. Opening balances are taken as right. */
function itemsDue(
  pars: readonly Par[],
  { employee, openings }: EmployeeYear,
  tables: Tables,
  fica: TableRow<'fica'>,
): TaxItem[] {
  let [covered, medicare] = [decOrZero(openings.oasdi), decOrZero(openings.medicare)];
  return pars.toSorted(byText(({ checkDate }) => checkDate)).map((par) => {
    const [code, wages] = [codeFor(employee, par), ficaWagesOf(par, tables)];
    const oasdiWages = code === 'E' ? partUnder(dec(fica.oasdiBase), covered, wages) : ZERO;
    const medicareWages = code === 'N' ? ZERO : wages;
    const addedTax = percentOf(partOverThreshold(fica, medicare, medicareWages), fica.addedMedicarePercent);
    const plainTax = percentOf(medicareWages, fica.medicarePercent);
    [covered, medicare] = [code === 'E' ? add(covered, wages) : covered, add(medicare, medicareWages)];
    return {
      ...NO_MEASURES,
      checkDate: par.checkDate,
      isLate: false,
      oasdiWages,
      oasdiTax: percentOf(oasdiWages, fica.oasdiEmployeePercent),
      oasdiEmployer: percentOf(oasdiWages, fica.oasdiEmployerPercent),
      medicareWages,
      medicareTax: add(plainTax, addedTax),
      medicareEmployer: plainTax,
      addedTax,
    };
  });
}

const ADJUSTED: readonly Measure[] = [...FICA_MEASURES, 'addedTax'];

const GTN_OF = {
  oasdiTax: ['oasdi', 'D'],
  medicareTax: ['medicare', 'D'],
  oasdiEmployer: ['oasdi', 'C'],
  medicareEmployer: ['medicare', 'C'],
} as const;
const TAXES = Object.keys(GTN_OF) as (keyof typeof GTN_OF)[];

const gtnFor = (tax: keyof typeof GTN_OF, tables: Tables): Gtn | undefined =>
  rowsOf(tables, 'gtn').find(({ routine, type }) => routine === GTN_OF[tax][0] && type === GTN_OF[tax][1]);

/** Nothing, if the year's wages are right and its taxes within rounding. With `isLate`, Additional Medicare Tax stays. */
export function ficaDifference(
  year: EmployeeYear,
  tables: Tables,
  fica: TableRow<'fica'>,
  isLate: boolean,
): FicaDifference | undefined {
  const paid = standing(year.pars.map((data) => ({ data }))).flatMap(({ data }) => (data.ficaParts ? [] : data));
  const recordedItems = year.pars.flatMap((par) => taxItemsOf(par, tables, fica));
  const dueItems = itemsDue(paid, year, tables, fica);
  const highest = sum(recordedItems, ({ medicareWages }) => atLeastZero(medicareWages));
  const keepsAdded = isLate && isPositive(partOverThreshold(fica, decOrZero(year.openings.medicare), highest));
  const unused: readonly Measure[] = TAXES.filter((tax) => !gtnFor(tax, tables));
  const on = (items: readonly TaxItem[], date: IsoDate): Measures =>
    totalMeasures(items.filter(({ checkDate }) => checkDate === date));
  const parts = [...new Set(year.pars.map(({ checkDate }) => checkDate))].sort().map((checkDate): TaxItem => {
    const [due, recorded] = [on(dueItems, checkDate), on(recordedItems, checkDate)];
    const change = eachMeasure((measure) =>
      ADJUSTED.includes(measure) && !unused.includes(measure) ? due[measure].minus(recorded[measure]) : ZERO,
    );
    const stays = keepsAdded ? change.addedTax : isLate ? due.addedTax : ZERO;
    return {
      ...change,
      medicareTax: change.medicareTax.minus(stays),
      addedTax: change.addedTax.minus(stays),
      checkDate,
      isLate,
    };
  });
  const [change, recorded] = [totalMeasures(parts), totalMeasures(recordedItems)];
  // Each PAR rounds on its own, so another order of the same pay can differ by a cent for each.
  const rounding = fraction(whole(paid.length));
  if (
    isZero(change.oasdiWages) &&
    isZero(change.medicareWages) &&
    TAXES.every((tax) => change[tax].abs().lte(rounding))
  )
    return undefined;
  return {
    parts: parts.filter((part) => ADJUSTED.some((measure) => !isZero(part[measure]))),
    due: totalMeasures([recorded, change]),
    recorded,
    recoded: paid.filter((par) => par.grossInputs.fica && par.grossInputs.fica !== codeFor(year.employee, par)),
  };
}

/** A PAR with no earnings. Its net is the employee's tax that comes back, or below zero, that is owed. */
export function adjustmentPar(blank: Par, { parts, due, recorded }: FicaDifference, tables: Tables): Par {
  const change = totalMeasures(parts);
  const net = add(change.oasdiTax, change.medicareTax).neg();
  const sides = (measure: Measure): Record<string, string> => ({
    due: money(due[measure]),
    recorded: money(recorded[measure]),
  });
  const deductions = TAXES.flatMap((tax): DeductionLine[] => {
    const gtn = gtnFor(tax, tables);
    return gtn && !isZero(change[tax])
      ? [
          {
            gtn: gtn.gtn,
            type: gtn.type,
            amount: money(change[tax]),
            working: { rule: 'fica-adjusted', ...sides(tax) },
          },
        ]
      : [];
  });
  return {
    ...blank,
    net: money(net),
    receivable: isNegative(net) || undefined,
    laterYear: parts[0]?.isLate ? { wages: '0.00', tax: '0.00' } : undefined,
    grosses: { ...blank.grosses, oasdi: money(change.oasdiWages), medicare: money(change.medicareWages) },
    grossInputs: { oasdiBefore: money(recorded.oasdiWages), medicareBefore: money(recorded.medicareWages) },
    deductions,
    ficaParts: parts.map((part) => ({
      checkDate: part.checkDate,
      changes: Object.fromEntries(
        ADJUSTED.flatMap((measure) => (isZero(part[measure]) ? [] : [[measure, money(part[measure])]])),
      ),
    })),
  };
}
