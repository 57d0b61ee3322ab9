import type { YearToDate } from '../../domain/records/pay/balances.js';
import type { EarningsLine, Par } from '../../domain/records/pay/par.js';
import type { TableRow } from '../../domain/records/tables/tables.js';
import { type PayDay, payDaysOf } from '../../domain/rules/tax/form-941.js';
import {
  eachMeasure,
  MEASURES,
  type Measure,
  type Measures,
  partUnder,
  type TaxItem,
  taxItemsOf,
  totalMeasures,
  wagesOf,
} from '../../domain/rules/tax/tax-items.js';
import { ficaRatesFor, thresholdsFor } from '../../domain/rules/tax/thresholds.js';
import { addDays, type IsoDate, monthAt, oneDay, overlaps } from '../../domain/values/calendar/dates.js';
import { periodOfLine } from '../../domain/values/calendar/pay-periods.js';
import { type Quarter, quartersOf } from '../../domain/values/calendar/quarters.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { byText, derived, groupBy } from '../../domain/values/collections.js';
import {
  add,
  type Decimal,
  dec,
  decOrZero,
  isPositive,
  isZero,
  least,
  money,
  sum,
  ZERO,
} from '../../domain/values/decimal.js';
import { orThrow } from '../../domain/values/refusal.js';
import { yearToDate } from '../../projections/balances.js';
import { paymentMarks } from '../../projections/payment-marks.js';
import { type UcrsMonth, ucrs } from '../../projections/ucrs.js';
import { type Batch, inBatches, type Sharing, type Task } from '../core/readers/in-batches.js';
import { type Person, people, periodsEnding, whoseParts } from '../core/readers/pays.js';
import { parsOfYear } from '../core/readers/tax-year.js';
import type { View } from '../core/view.js';

// A return reads the PARs of its own months, and those of the rest of the year only for people who need them. Anyone
// with a correction does: it keeps the check date of what it corrects, whichever month it was made in.

type MeasureTexts = Readonly<Record<Measure, DecimalText>>;
const textsOf = (measures: Measures): MeasureTexts =>
  Object.fromEntries(MEASURES.map((measure) => [measure, money(measures[measure])])) as MeasureTexts;
const totalOf = (all: readonly MeasureTexts[]): Measures =>
  eachMeasure((measure) => sum(all, (texts) => dec(texts[measure])));

const hasCorrections = ({ view, subject }: Person): boolean => view.has(paymentMarks, subject);

const parsOfMonths = ({ view, subject }: Person, months: readonly string[]): Par[] =>
  view
    .entriesWithin(
      subject,
      months.map((month) => [ucrs, month]),
      'EmployeePaid',
    )
    .flatMap(({ data }) => (months.includes(data.ucrs.month) ? data : []));

const twelfthOf = (month: string): IsoDate => addDays(monthAt(month).begin, 11);
const periodsAround = (view: View, month: string): ReturnType<typeof periodsEnding> =>
  periodsEnding(view, twelfthOf(month), monthAt(month).end);

/** Counts those who were paid for the pay period that holds the 12th of a month, whenever the check was dated. */
class TwelfthCount {
  count = 0;
  private readonly twelfth: IsoDate;
  private readonly periods: ReturnType<typeof periodsEnding>;

  constructor(view: View, month: string) {
    [this.twelfth, this.periods] = [twelfthOf(month), periodsAround(view, month)];
  }

  consider({ view, subject }: Person): void {
    const holdsIt = (line: EarningsLine): boolean => overlaps(periodOfLine(line), oneDay(this.twelfth));
    const lines = view
      .entriesWithin(subject, this.periods, 'EmployeePaid')
      .flatMap(({ data }) => data.earnings.filter(holdsIt));
    if (isPositive(sum(lines, ({ gross }) => dec(gross)))) this.count++;
  }
}

/** Everyone with anything in the year, or with pay for the 12th of one of the months. */
const concerned = (view: View, year: string, counted: readonly string[]) => (): EmployeeId[] =>
  whoseParts(view, [[yearToDate, year], ...counted.flatMap((month) => periodsAround(view, month))]);

const countsOf = (parts: readonly { readonly counts: readonly number[] }[], months: readonly string[]): number[] =>
  months.map((_, at) => parts.reduce((count, { counts }) => count + (counts[at] ?? 0), 0));

export interface FederalAsked {
  readonly year: string;
  /** The months of the check dates. */
  readonly months: readonly string[];
  /** The months on whose 12th the employees are counted. */
  readonly counted: readonly string[];
}

interface FederalPart {
  readonly days: readonly (MeasureTexts & { readonly checkDate: IsoDate; readonly addedWages: DecimalText })[];
  readonly counts: readonly number[];
}

export const federalFigures: Task<FederalAsked, FederalPart> = {
  name: 'federal figures',
  of(batch, { year, months, counted }) {
    const { tables } = batch.view;
    const fica = orThrow(ficaRatesFor(tables, year));
    const twelfths = counted.map((month) => new TwelfthCount(batch.view, month));
    const years = Array.from(people(batch), (person) => {
      for (const twelfth of twelfths) twelfth.consider(person);
      const { totals, openings } = person.view.state<YearToDate>(yearToDate, person.subject, year);
      // Only a correction lowers Medicare wages, so whoever ends under the threshold was never over it.
      const isOver = fica.addedMedicareOver !== undefined && decOrZero(totals.medicare).gt(fica.addedMedicareOver);
      return {
        openings,
        pars: isOver || hasCorrections(person) ? parsOfYear(person, year) : parsOfMonths(person, months),
      };
    });
    return {
      days: payDaysOf(years, tables, fica)
        .filter(({ checkDate }) => months.includes(checkDate.slice(0, 7)))
        .map((day) => ({ ...textsOf(day), checkDate: day.checkDate, addedWages: money(day.addedWages) })),
      counts: twelfths.map(({ count }) => count),
    };
  },
};

export interface FederalFigures {
  readonly fica: TableRow<'fica'>;
  readonly days: readonly PayDay[];
  /** One for each month that was counted. */
  readonly counts: readonly number[];
}

export function federalFiguresIn(sharing: Sharing, asked: FederalAsked): FederalFigures {
  const [{ view }, { year, counted }] = [sharing, asked];
  const fica = orThrow(ficaRatesFor(view.tables, year));
  const parts = [...inBatches(sharing, concerned(view, year, counted), federalFigures, asked)];
  const byDate = groupBy(
    parts.flatMap(({ days }) => days),
    ({ checkDate }) => checkDate,
  );
  const days = Array.from(byDate, ([checkDate, own]) => ({
    ...totalOf(own),
    checkDate,
    addedWages: sum(own, ({ addedWages }) => dec(addedWages)),
  }));
  return { fica, days: days.sort(byText(({ checkDate }) => checkDate)), counts: countsOf(parts, counted) };
}

const itemsOf = (pars: readonly Par[], { tables }: View, year: string): TaxItem[] =>
  pars.flatMap((par) => taxItemsOf(par, tables, orThrow(ficaRatesFor(tables, year))));

/** Nothing for someone without California wages or tax in the quarter. */
function stateWagesOf(person: Person, { view }: Batch, { year, months, begin, end }: Quarter): Measures | undefined {
  const pars = hasCorrections(person) ? parsOfYear(person, year) : parsOfMonths(person, months);
  const total = totalMeasures(
    itemsOf(pars, view, year).filter(({ checkDate }) => checkDate >= begin && checkDate <= end),
  );
  return [total.subjectWages, total.stateWages, total.stateTax, total.sdiTax].every(isZero) ? undefined : total;
}

const monthsBefore = derived(({ year, begin }: Quarter) =>
  quartersOf(year).flatMap((each) => (each.begin < begin ? each.months : [])),
);

/** The subject wages of the year before a quarter. If they have only risen, the reading stops once they are `enough`. */
function subjectWagesBefore(person: Person, { view }: Batch, quarter: Quarter, enough: Decimal): Decimal {
  const { year, begin } = quarter;
  const { openings } = person.view.state<YearToDate>(yearToDate, person.subject, year);
  // No opening balance holds subject wages. Medicare wages are the same thing, for those who have them.
  const [state, medicare] = [decOrZero(openings.state), decOrZero(openings.medicare)];
  let before = state.gt(medicare) ? state : medicare;
  if (hasCorrections(person)) {
    const earlier = itemsOf(parsOfYear(person, year), view, year).filter(({ checkDate }) => checkDate < begin);
    return add(
      before,
      sum(earlier, ({ subjectWages }) => subjectWages),
    );
  }
  const earlier = monthsBefore(quarter);
  // Untaxed pay can bear a reduction or a premium, and so leave a month's wages below zero.
  const hasFallen = earlier.some((month) =>
    person.view.state<UcrsMonth>(ucrs, person.subject, month).fwt?.startsWith('-'),
  );
  const wagesIn = (month: string): Decimal => sum(parsOfMonths(person, [month]), (par) => wagesOf(par, view.tables));
  for (const month of earlier) if (hasFallen || before.lt(enough)) before = add(before, wagesIn(month));
  return before;
}

interface StatePart {
  readonly total: MeasureTexts;
  readonly uiWages: DecimalText;
  readonly counts: readonly number[];
}

export const stateFigures: Task<Quarter, StatePart> = {
  name: 'state figures',
  of(batch, quarter) {
    const base = dec(thresholdsFor(batch.view.tables, quarter.year).uiWageBase);
    const twelfths = quarter.months.map((month) => new TwelfthCount(batch.view, month));
    const all: Measures[] = [];
    let uiWages = ZERO;
    for (const person of people(batch)) {
      for (const twelfth of twelfths) twelfth.consider(person);
      const own = stateWagesOf(person, batch, quarter);
      if (!own) continue;
      const before = subjectWagesBefore(person, batch, quarter, base.minus(least(own.subjectWages, ZERO)));
      uiWages = add(uiWages, partUnder(base, before, own.subjectWages));
      all.push(own);
    }
    return { total: textsOf(totalMeasures(all)), uiWages: money(uiWages), counts: twelfths.map(({ count }) => count) };
  },
};

export interface StateFigures {
  readonly total: Measures;
  readonly uiWages: Decimal;
  /** One for each month of the quarter. */
  readonly counts: readonly number[];
}

export function stateFiguresIn(sharing: Sharing, quarter: Quarter): StateFigures {
  const parts = [...inBatches(sharing, concerned(sharing.view, quarter.year, quarter.months), stateFigures, quarter)];
  return {
    total: totalOf(parts.map(({ total }) => total)),
    uiWages: sum(parts, ({ uiWages }) => dec(uiWages)),
    counts: countsOf(parts, quarter.months),
  };
}

/** The lines of a DE 9C. */
export const wageLines: Task<Quarter, object[]> = {
  name: 'wage lines',
  of: (batch, quarter) =>
    [...people(batch)].flatMap((person) => {
      const [own, { name, ssn }] = [stateWagesOf(person, batch, quarter), person.employee.elements];
      if (!own) return [];
      return {
        ...{ quarter: quarter.name, employeeId: person.employeeId, name, ssn: ssn && batch.mask(ssn, 'ssn') },
        ...{ subjectWages: money(own.subjectWages), pitWages: money(own.stateWages), pitWithheld: money(own.stateTax) },
      };
    }),
};
