import { date, money as dollars, EMPLOYEE, text, totalled } from '../../domain/forms/reports/form.js';
import { rowsOf } from '../../domain/records/tables/tables.js';
import { percentOf } from '../../domain/rules/deductions/fica.js';
import { depositsOf, liabilitiesOf } from '../../domain/rules/tax/deposits.js';
import type { ReturnLine } from '../../domain/rules/tax/form-941.js';
import { daysIn, linesOf941, returnDue } from '../../domain/rules/tax/form-941.js';
import { thresholdsFor } from '../../domain/rules/tax/thresholds.js';
import { yearMonthOf } from '../../domain/values/calendar/dates.js';
import type { Quarter } from '../../domain/values/calendar/quarters.js';
import { quarterAt, quartersOf } from '../../domain/values/calendar/quarters.js';
import { dec, money, sum } from '../../domain/values/decimal.js';
import { yearToDate } from '../../projections/balances.js';
import { inBatches } from '../core/readers/in-batches.js';
import { hasYear } from '../core/readers/tax-year.js';
import { type FederalFigures, federalFiguresIn, stateFiguresIn, wageLines } from './quarter-figures.js';
import type { Asking, Report } from './report.js';

const BY_QUARTER: Report['takes'] = ['quarter', 'month', 'year'];

/** The quarter asked for; the four of `--year`; or else that of the month. */
export const quartersAsked = ({ options, period }: Asking): Quarter[] =>
  options.year && !options.quarter ? quartersOf(options.year) : [quarterAt(options.quarter ?? period)];

/** The figures of some quarters of the year asked for. An empty year has none, and needs no table. */
export function federalFiguresOf(
  asking: Asking,
  quarters: readonly Quarter[],
  counted: readonly string[] = [],
): FederalFigures | undefined {
  const { view, year } = asking;
  const months = quarters.flatMap((quarter) => quarter.months);
  return hasYear(view, year) ? federalFiguresIn(asking, { year, months, counted }) : undefined;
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
    const quarters = quartersAsked(asking);
    const figures = federalFiguresOf(
      asking,
      quarters,
      quarters.map(({ end }) => yearMonthOf(end)),
    );
    if (!figures) return;
    for (const [at, quarter] of quarters.entries()) {
      yield {
        ...headOfReturn(quarter),
        line: '1',
        description: 'Employees paid for the 12th of the last month',
        amount: String(figures.counts[at]),
      };
      yield* rowsFor(quarter, linesOf941(daysIn(figures.days, quarter), figures.fica));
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
    const { tables } = asking.view;
    const schedule = rowsOf(tables, 'employer')[0]?.depositSchedule ?? 'semiweekly';
    const asked = quartersAsked(asking).map(({ name }) => name);
    // A large day in an earlier quarter makes a monthly depositor a semiweekly one.
    const quarters = schedule === 'monthly' ? quartersOf(asking.year) : quartersAsked(asking);
    const figures = federalFiguresOf(asking, quarters);
    if (!figures) return;
    const liabilities = quarters.flatMap((quarter) => liabilitiesOf(daysIn(figures.days, quarter), figures.fica));
    for (const deposit of depositsOf(liabilities, schedule, dec(thresholdsFor(tables, asking.year).nextDayDeposit))) {
      const quarter = quarterAt(deposit.checkDate).name;
      if (asked.includes(quarter)) yield { ...deposit, quarter, liability: money(deposit.liability) };
    }
  },
};

export const de9: Report = {
  title: 'DE 9, California quarterly contribution return',
  takes: BY_QUARTER,
  groups: ['quarter', 'due'],
  fields: { ...LINES, line: text('Line', 8) },
  *rows(asking) {
    const [employer] = rowsOf(asking.view.tables, 'employer');
    for (const quarter of hasYear(asking.view, asking.year) ? quartersAsked(asking) : []) {
      const { total, uiWages, counts } = stateFiguresIn(asking, quarter);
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
          amount: String(counts[at]),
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
    const { view, year } = asking;
    for (const quarter of quartersAsked(asking))
      for (const lines of inBatches(asking, () => view.employeeIds(yearToDate, year), wageLines, quarter)) yield* lines;
  },
};
