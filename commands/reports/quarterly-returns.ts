import { date, money as dollars, EMPLOYEE, text, totalled } from '../../domain/forms/reports/form.js';
import type { TableRow } from '../../domain/records/tables/tables.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { percentOf } from '../../domain/rules/deductions/fica.js';
import { depositsOf, liabilitiesOf } from '../../domain/rules/tax/deposits.js';
import type { PayDay, ReturnLine } from '../../domain/rules/tax/form-941.js';
import { daysIn, linesOf941, payDaysOf, returnDue } from '../../domain/rules/tax/form-941.js';
import type { Measures } from '../../domain/rules/tax/tax-items.js';
import { NO_MEASURES, partUnder, taxItemsOf, totalMeasures } from '../../domain/rules/tax/tax-items.js';
import { ficaRatesFor, thresholdsFor } from '../../domain/rules/tax/thresholds.js';
import { yearMonthOf } from '../../domain/values/calendar/dates.js';
import type { Quarter } from '../../domain/values/calendar/quarters.js';
import { quarterAt, quartersOf } from '../../domain/values/calendar/quarters.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { add, dec, decOrZero, isZero, money, sum, ZERO } from '../../domain/values/decimal.js';
import { orThrow } from '../../domain/values/refusal.js';
import type { Person, Reading } from '../core/readers/pays.js';
import { countOnTwelfth, hasYear, yearsIn } from '../core/readers/tax-year.js';
import type { Asking, Report } from './report.js';

const BY_QUARTER: Report['takes'] = ['quarter', 'month', 'year'];

/** The quarter asked for; the four of `--year`; or else that of the month. */
export const quartersAsked = ({ options, period }: Asking): Quarter[] =>
  options.year && !options.quarter ? quartersOf(options.year) : [quarterAt(options.quarter ?? period)];

export interface FederalYear {
  readonly fica: TableRow<'fica'>;
  readonly days: readonly PayDay[];
}

export function federalYearIn(reading: Reading, year: string): FederalYear | undefined {
  const { view } = reading;
  if (!hasYear(view, year)) return undefined;
  const fica = orThrow(ficaRatesFor(view.tables, year));
  return { fica, days: payDaysOf(yearsIn(reading, year), view.tables, fica) };
}

const LINES: Report['fields'] = {
  quarter: text('Quarter', 7),
  due: date('Return due'),
  line: text('Line', 4),
  description: text('Description', 44),
  wages: dollars('Wages', 16),
  amount: dollars('Amount', 16),
};

const rowsFor = (quarter: Quarter, lines: readonly ReturnLine[]): object[] =>
  lines.map(({ wages, amount, ...line }) => ({
    ...headOfReturn(quarter),
    ...line,
    wages: wages && money(wages),
    amount: money(amount),
  }));

const headOfReturn = (quarter: Quarter): object => ({ quarter: quarter.name, due: returnDue(quarter) });

export const form941: Report = {
  title: "Form 941, employer's quarterly federal tax return",
  takes: BY_QUARTER,
  groups: ['quarter', 'due'],
  fields: LINES,
  *rows(asking) {
    const year = federalYearIn(asking, asking.year);
    for (const quarter of year ? quartersAsked(asking) : []) {
      const count = countOnTwelfth(asking, yearMonthOf(quarter.end));
      yield {
        ...headOfReturn(quarter),
        line: '1',
        description: 'Employees paid for the 12th of the last month',
        amount: String(count),
      };
      if (year) yield* rowsFor(quarter, linesOf941(daysIn(year.days, quarter), year.fica));
    }
  },
};

export const scheduleB: Report = {
  title: 'Schedule B, federal tax liability and deposits due',
  takes: BY_QUARTER,
  groups: ['quarter'],
  fields: {
    quarter: text('Quarter', 7),
    checkDate: date('Check date'),
    liability: totalled(dollars('Liability', 16)),
    due: date('Deposit due'),
    rule: text('Rule', 10),
  },
  *rows(asking) {
    const [year, { tables }] = [federalYearIn(asking, asking.year), asking.view];
    if (!year) return;
    const liabilities = quartersOf(asking.year).flatMap((quarter) =>
      liabilitiesOf(daysIn(year.days, quarter), year.fica),
    );
    const schedule = rowsOf(tables, 'employer')[0]?.depositSchedule ?? 'semiweekly';
    const asked = quartersAsked(asking).map(({ name }) => name);
    for (const deposit of depositsOf(liabilities, schedule, dec(thresholdsFor(tables, asking.year).nextDayDeposit))) {
      const quarter = quarterAt(deposit.checkDate).name;
      if (asked.includes(quarter)) yield { ...deposit, quarter, liability: money(deposit.liability) };
    }
  },
};

type StateWages = Measures & { readonly uiWages: Decimal };

/** Each employee with California wages or tax in a quarter. */
function* stateWagesIn(asking: Asking, { year, begin, end }: Quarter): Iterable<[Person, StateWages]> {
  const { tables } = asking.view;
  const base = dec(thresholdsFor(tables, year).uiWageBase);
  for (const person of yearsIn(asking, year)) {
    const items = person.pars.flatMap((par) => taxItemsOf(par, tables, orThrow(ficaRatesFor(tables, year))));
    const total = totalMeasures(items.filter(({ checkDate }) => checkDate >= begin && checkDate <= end));
    if ([total.subjectWages, total.stateWages, total.stateTax, total.sdiTax].every(isZero)) continue;
    // No opening balance holds subject wages. Medicare wages are the same thing, for those who have them.
    const [state, medicare] = [decOrZero(person.openings.state), decOrZero(person.openings.medicare)];
    const before = sum(items, ({ checkDate, subjectWages }) => (checkDate < begin ? subjectWages : ZERO));
    yield [
      person,
      { ...total, uiWages: partUnder(base, add(state.gt(medicare) ? state : medicare, before), total.subjectWages) },
    ];
  }
}

export const de9: Report = {
  title: 'DE 9, California quarterly contribution return',
  takes: BY_QUARTER,
  groups: ['quarter', 'due'],
  fields: { ...LINES, line: text('Line', 8) },
  *rows(asking) {
    const [employer] = rowsOf(asking.view.tables, 'employer');
    for (const quarter of hasYear(asking.view, asking.year) ? quartersAsked(asking) : []) {
      let [total, uiWages] = [NO_MEASURES, ZERO];
      for (const [, own] of stateWagesIn(asking, quarter))
        [total, uiWages] = [totalMeasures([total, own]), add(uiWages, own.uiWages)];
      const taxes: ReturnLine[] = [
        {
          line: 'UI',
          description: 'Unemployment insurance',
          wages: uiWages,
          amount: percentOf(uiWages, employer?.uiPercent ?? '0'),
        },
        {
          line: 'ETT',
          description: 'Employment training tax',
          wages: uiWages,
          amount: percentOf(uiWages, employer?.ettPercent ?? '0'),
        },
        { line: 'SDI', description: 'Disability insurance withheld', wages: total.sdiWages, amount: total.sdiTax },
        { line: 'PIT', description: 'Personal income tax withheld', wages: total.stateWages, amount: total.stateTax },
      ];
      yield* rowsFor(quarter, [
        { line: 'wages', description: 'Total subject wages', amount: total.subjectWages },
        ...taxes,
        { line: 'total', description: 'Total, before deposits', amount: sum(taxes, ({ amount }) => amount) },
      ]);
      for (const [at, month] of quarter.months.entries())
        yield {
          ...headOfReturn(quarter),
          line: `month ${at + 1}`,
          description: `Employees paid for ${month}-12, for the DE 9C`,
          amount: String(countOnTwelfth(asking, month)),
        };
    }
  },
};

export const de9c: Report = {
  title: 'DE 9C, California quarterly wages',
  takes: BY_QUARTER,
  groups: ['quarter'],
  fields: {
    quarter: text('Quarter', 7),
    ...EMPLOYEE,
    ssn: text('SSN', 11),
    subjectWages: totalled(dollars('Subject wages', 15)),
    pitWages: totalled(dollars('PIT wages', 15)),
    pitWithheld: totalled(dollars('PIT withheld')),
  },
  *rows(asking) {
    for (const quarter of quartersAsked(asking))
      for (const [{ employeeId, employee }, { subjectWages, stateWages, stateTax }] of stateWagesIn(asking, quarter)) {
        const { name, ssn } = employee.elements;
        yield {
          ...{ quarter: quarter.name, employeeId, name, ssn: ssn && asking.mask(ssn, 'ssn') },
          ...{ subjectWages: money(subjectWages), pitWages: money(stateWages), pitWithheld: money(stateTax) },
        };
      }
  },
};
