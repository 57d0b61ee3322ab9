import { date, EMPLOYEE, money, name, type ReportFields, text, totalled } from '../../domain/forms/reports/form.js';
import { isEmployed } from '../../domain/records/employee/employment.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import { gtnBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import { inPriorityOrder } from '../../domain/records/tables/gtn-edits.js';
import { dateOf } from '../../domain/values/calendar/dates.js';
import { atLeastZero, dec, money as dollars } from '../../domain/values/decimal.js';
import { yearToDate } from '../../projections/balances.js';
import { people } from '../core/readers/pays.js';
import { wagesAndTaxIn } from '../exports/accounting.js';
import { limitsInForce } from '../queries/show-employee.js';
import type { Report } from './report.js';

const PLAN_NAMES = { '403b': '403(b)', '457b': '457(b)' };

export const retirementSummary: Report = {
  title: 'Retirement and savings summary',
  takes: ['month', 'year'],
  groups: ['employeeId', 'name'],
  fields: {
    ...EMPLOYEE,
    year: text('Year'),
    retirement: text('Retirement code'),
    retirementGross: totalled(money('Covered pay to date')),
  },
  lists: {
    limits: {
      title: 'Plan',
      fields: {
        plan: name('Plan', 27),
        limit: money('Annual limit', 15),
        contributed: money('Contributed', 15),
        room: money('Room left', 15),
        changeDate: date('Limit set on'),
      },
    },
    contributions: {
      title: 'Contributions',
      fields: {
        description: name('Description', 27),
        gtn: text('GTN', 15),
        election: text('Election', 15),
        yearToDate: totalled(money('Year to date', 15)),
      },
    },
  },
  whose: ({ view }) => view.employeeIds(),
  *rowsOf(batch) {
    const { year } = batch;
    const gtns = inPriorityOrder(batch.view.tables('gtn').values()).filter(
      ({ group, limit }) => group === 'R' || limit,
    );
    for (const { employeeId, employee, subject, view } of people(batch)) {
      const { name: own, retirement } = employee.elements;
      const { totals } = view.state<YearToDate>(yearToDate, subject, year);
      if (
        !totals.total &&
        !isEmployed(employee, { begin: dateOf(Number(year), 1, 1), end: dateOf(Number(year), 12, 31) })
      )
        continue;
      yield {
        ...{ employeeId, name: own, year, retirement, retirementGross: totals.retirement ?? '0.00' },
        limits: limitsInForce(employee, subject, year, view).map(
          ({ plan, limit, changeDate, yearToDate: contributed }) => ({
            ...{ plan: PLAN_NAMES[plan], limit, contributed, changeDate },
            room: limit && dollars(atLeastZero(dec(limit).minus(contributed))),
          }),
        ),
        contributions: gtns.flatMap(({ gtn, name: description, routine }) => {
          const [amount, taken] = [deductionOf(employee, gtn)?.amount, totals[gtnBalance(gtn)]];
          const election = amount && (routine === 'percent' ? `${amount}%` : amount);
          return amount || taken ? { description, gtn, election, yearToDate: taken ?? '0.00' } : [];
        }),
      };
    }
  },
};

const box = (title: string): ReportFields[string] => totalled(money(title, 14));

export const wagesAndTaxReport: Report = {
  title: 'Wages and tax by W-2 box',
  takes: ['month', 'year'],
  groups: ['employeeId', 'name'],
  lists: {},
  fields: {
    ...EMPLOYEE,
    ...{ box1: box('1 Wages'), box2: box('2 Federal tax'), box10: box('10 Dependent care') },
    ...{ box3: box('3 OASDI wages'), box4: box('4 OASDI tax'), box12E: box('12 E 403(b)') },
    ...{ box5: box('5 Medicare wages'), box6: box('6 Medicare tax'), box12G: box('12 G 457(b)') },
    ...{ box16: box('16 State wages'), box17: box('17 State tax'), box12DD: box('12 DD Health') },
    ...{ box13: text('13 Retirement plan'), box14: box('14 Retirement') },
  },
  whose: ({ view, year }) => view.employeeIds(yearToDate, year),
  *rowsOf(batch) {
    for (const [{ employeeId, employee }, boxes] of wagesAndTaxIn(batch, batch.year))
      yield { employeeId, name: employee.elements.name, ...boxes };
  },
};
