import type { DeductionLine, Par } from '../../records/pay/par.js';
import { figureIn } from '../../records/pay/working.js';
import type { Gtn } from '../../records/tables/gtn-edits.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import { groupBy } from '../../values/collections.js';
import type { Decimal } from '../../values/decimal.js';
import { add, dec, decOrZero, fraction, isNegative, least, r2, sum, ZERO } from '../../values/decimal.js';
import { percentOf } from '../deductions/fica.js';

export const FICA_MEASURES = [
  'oasdiWages',
  'oasdiTax',
  'oasdiEmployer',
  'medicareWages',
  'medicareTax',
  'medicareEmployer',
] as const;
export const MEASURES = [
  ...FICA_MEASURES,
  /** The part of `medicareTax` that is Additional Medicare Tax. */
  'addedTax',
  'federalWages',
  'federalTax',
  'stateWages',
  'stateTax',
  'subjectWages',
  'sdiWages',
  'sdiTax',
] as const;
export type Measure = (typeof MEASURES)[number];
export type Measures = Readonly<Record<Measure, Decimal>>;

export function eachMeasure(figureOf: (measure: Measure) => Decimal): Measures {
  const measures = {} as Record<Measure, Decimal>;
  for (const measure of MEASURES) measures[measure] = figureOf(measure);
  return measures;
}

export const NO_MEASURES: Measures = eachMeasure(() => ZERO);
export const totalMeasures = (items: readonly Measures[]): Measures =>
  eachMeasure((measure) => sum(items, (item) => item[measure]));

/** What a PAR adds to the returns on one check date. */
export interface TaxItem extends Measures {
  readonly checkDate: IsoDate;
  /** It was made after its year, when Additional Medicare Tax can no longer be corrected. */
  readonly isLate: boolean;
}

/** Wages before deferrals and retirement contributions. Total gross will not do: not all pay is taxed, nor all cash. */
export const wagesOf = ({ grosses, deductions }: Par, tables: Tables): Decimal =>
  add(
    dec(grosses.fwt),
    sum(deductions, ({ gtn, type, amount }) =>
      type === 'R' && tables('gtn').get(gtn)?.reduces !== 'fica+income' ? dec(amount) : ZERO,
    ),
  );

const CENT = dec('0.01');

/** The Additional Medicare Tax within the employee's Medicare line, with its sign. */
export function addedTaxIn({ amount, working }: DeductionLine, par: Par, fica: TableRow<'fica'>): Decimal {
  const taken = dec(amount).abs();
  const signed = (part: Decimal): Decimal => (isNegative(dec(amount)) ? part.neg() : part);
  if (working.rule === 'medicare-added')
    return signed(least(taken, r2(fraction(figureIn(working, 'over').times(figureIn(working, 'addedPercent'))))));
  if (working.rule !== 'keyed' && working.rule !== 'share-overpaid') return ZERO;
  // No formula says how such a line divides, so whatever is beyond the plain rate and its rounding is taken to be it.
  const beyond = taken.minus(percentOf(dec(par.grosses.medicare).abs(), fica.medicarePercent));
  return beyond.gt(CENT) ? signed(beyond) : ZERO;
}

export function taxItemsOf(par: Par, tables: Tables, fica: TableRow<'fica'>): TaxItem[] {
  const isLate = par.laterYear !== undefined;
  if (par.ficaParts)
    return par.ficaParts.map(({ checkDate, changes }) => ({
      ...eachMeasure((measure) => {
        const change = decOrZero(changes[measure]);
        return par.cancels === undefined ? change : change.neg();
      }),
      checkDate,
      isLate,
    }));
  const byRoutine = groupBy(par.deductions, ({ gtn }) => tables('gtn').get(gtn)?.routine);
  const linesOf = (routine: Gtn['routine'], isEmployer = false): DeductionLine[] =>
    byRoutine.get(routine)?.filter(({ type }) => (type === 'C') === isEmployer) ?? [];
  const taken = (lines: readonly DeductionLine[]): Decimal => sum(lines, ({ amount }) => dec(amount));
  const sdiGtn = tables('employer').values().next().value?.sdiGtn;
  const sdi = isLate ? [] : par.deductions.filter(({ gtn }) => gtn === sdiGtn);
  const subjectWages = isLate ? ZERO : wagesOf(par, tables);
  return [
    {
      checkDate: par.checkDate,
      isLate,
      oasdiWages: dec(par.grosses.oasdi),
      oasdiTax: taken(linesOf('oasdi')),
      oasdiEmployer: taken(linesOf('oasdi', true)),
      medicareWages: dec(par.grosses.medicare),
      medicareTax: taken(linesOf('medicare')),
      medicareEmployer: taken(linesOf('medicare', true)),
      addedTax: isLate ? ZERO : sum(linesOf('medicare'), (line) => addedTaxIn(line, par, fica)),
      federalWages: dec(par.grosses.fwt),
      federalTax: taken(linesOf('federal')),
      stateWages: dec(par.grosses.state),
      stateTax: taken(linesOf('state')),
      subjectWages,
      sdiWages: sdi.length > 0 ? subjectWages : ZERO,
      sdiTax: taken(sdi),
    },
  ];
}

/** How much of an amount falls under a yearly ceiling, after `before` of the year. It may be negative. */
export const partUnder = (ceiling: Decimal, before: Decimal, amount: Decimal): Decimal =>
  least(add(before, amount), ceiling).minus(least(before, ceiling));

/** The Medicare wages that bear Additional Medicare Tax. */
export const partOverThreshold = ({ addedMedicareOver }: TableRow<'fica'>, before: Decimal, wages: Decimal): Decimal =>
  addedMedicareOver === undefined ? ZERO : wages.minus(partUnder(dec(addedMedicareOver), before, wages));
