import { EMPLOYEE, figure, money, text, totalled } from '../../domain/forms/reports/form.js';
import { isCorrection } from '../../domain/records/pay/par.js';
import { findTitle, systemwideOffice } from '../../domain/records/tables/title-lookup.js';
import { type Counted, countedIn } from '../../domain/rules/totals/headcount.js';
import { addDays, type IsoDate, monthAt } from '../../domain/values/calendar/dates.js';
import { byText } from '../../domain/values/collections.js';
import { add, type Decimal, money as dollars, sum, written, ZERO } from '../../domain/values/decimal.js';
import { type Paid, type Person, paysTouching, periodsEnding } from '../core/readers/pays.js';
import type { Asking, Report } from './report.js';

/** A biweekly period that begins in the month ends by this many days after it. */
const LONGEST_OVERHANG = 13;

/** The day through which the frozen snapshot of a month runs. */
export const frozenOn = (month: string): IsoDate => monthAt(month, 2).begin;

function* counted(asking: Asking): Iterable<[Person, Counted & { homeDept: string }]> {
  const { view, month, options, dayOf } = asking;
  const paidBy = options.paidBy ?? (options.frozen ? frozenOn(month.name) : undefined);
  const isPaid = ({ data, enteredAt }: Paid): boolean =>
    paidBy === undefined || (data.checkDate <= paidBy && (!isCorrection(data) || dayOf(enteredAt) <= paidBy));
  const parts = periodsEnding(view, month.begin, addDays(month.end, LONGEST_OVERHANG));
  for (const { pays, ...person } of paysTouching(asking, parts, isPaid)) {
    const own = countedIn(
      month,
      pays.map(({ data }) => data),
      view.tables,
    );
    // The department is that of the pay, since the employee may have moved since.
    const homeDept = pays.at(-1)?.data.homeDept ?? person.employee.elements.homeDept;
    if (own) yield [person, { ...own, homeDept }];
  }
}

function categoryOf(
  title: string,
  homeDept: string,
  { view: { tables }, settings }: Asking,
): Record<'location' | 'program' | 'cto', string> {
  const row = findTitle(tables, title, homeDept);
  return {
    location: systemwideOffice(tables('departments').get(homeDept)) ?? settings.campus,
    program: row?.program ?? 'None',
    cto: row?.cto ?? 'Other-Unknown',
  };
}

const TAKES: Report['takes'] = ['month', 'frozen', 'paidBy'];
const CATEGORY = { location: text('Location'), program: text('Program'), cto: text('CTO', 13) };

export const headcount: Report = {
  title: 'Headcount and FTE, by month earned',
  takes: TAKES,
  groups: ['location'],
  fields: {
    ...CATEGORY,
    fullTime: totalled(figure('Full-time')),
    partTime: totalled(figure('Part-time')),
    headcount: totalled(figure('Headcount')),
    fte: totalled(figure('FTE', 12)),
    earnings: totalled(money('Base earnings', 17)),
  },
  rows(asking) {
    const cells = new Map<
      string,
      { fullTime: number; partTime: number; fte: Decimal; earnings: Decimal; category: object }
    >();
    for (const [, { titles, isFullTime, homeDept }] of counted(asking))
      for (const [index, { title, fte, earnings }] of titles.entries()) {
        const category = categoryOf(title, homeDept, asking);
        const key = Object.values(category).join(' ');
        const cell = cells.get(key) ?? { fullTime: 0, partTime: 0, fte: ZERO, earnings: ZERO, category };
        if (index === 0) cell[isFullTime ? 'fullTime' : 'partTime']++;
        cells.set(key, { ...cell, fte: add(cell.fte, fte), earnings: add(cell.earnings, earnings) });
      }
    return [...cells].sort(byText(([key]) => key)).map(([, { category, fullTime, partTime, fte, earnings }]) => ({
      ...{ ...category, fullTime, partTime, headcount: fullTime + partTime },
      fte: written(fte, 4),
      earnings: dollars(earnings),
    }));
  },
};

export const headcountDetail: Report = {
  title: 'Headcount and FTE: who is counted',
  takes: TAKES,
  fields: {
    ...EMPLOYEE,
    title: text('Primary title'),
    ...CATEGORY,
    time: text('Time', 9),
    fte: totalled(figure('FTE', 12)),
    earnings: totalled(money('Base earnings', 17)),
  },
  *rows(asking) {
    for (const [{ employeeId, employee }, { titles, fte, isFullTime, homeDept }] of counted(asking)) {
      const [{ title }] = titles;
      const figures = { fte: written(fte, 4), earnings: dollars(sum(titles, ({ earnings }) => earnings)) };
      yield {
        employeeId,
        name: employee.elements.name,
        title,
        ...categoryOf(title, homeDept, asking),
        time: isFullTime ? 'full-time' : 'part-time',
        ...figures,
      };
    }
  },
};
