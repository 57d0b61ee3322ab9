import { line, written } from '../../domain/forms/layouts/layout.js';
import { UCRS, UCRS_EMPLOYEE, UCRS_SEGMENT } from '../../domain/forms/layouts/ucrs.js';
import { limitsOf } from '../../domain/rules/limits/deferral-limits.js';
import { dateOf } from '../../domain/values/calendar/dates.js';
import { byText } from '../../domain/values/collections.js';
import { add, type Decimal, dec, money, ZERO } from '../../domain/values/decimal.js';
import { segmentsOf, ucrs, yearToDateUnder } from '../../projections/ucrs.js';
import { people } from '../core/readers/pays.js';
import { ucrsYearOf } from '../core/readers/ucrs-year.js';
import type { Export } from './export.js';

/** The memo plan of the 457(b). */
const PLAN_457B = '99';

export const ucrsContributions: Export = {
  summary: 'UCRS contributions and service credit, with control totals by plan (PPI730)',
  period: 'month',
  secrets: true,
  *records(making) {
    const shared = { location: making.settings.campus, month: making.month.name.replace('-', '') };
    const year = Number(making.month.name.slice(0, 4));
    const plans = new Map<string, { count: number; amount: Decimal }>();
    let [employees, credit] = [0, ZERO];
    for (const { employeeId, employee, view } of people(making, ucrs, making.month.name)) {
      const paid = ucrsYearOf(employeeId, making.month.name, view);
      if (!paid) continue;
      const { months, lastYearsFwt } = paid;
      const serviceCredit = making.edition.serviceCredit(paid);
      const segments = segmentsOf(months, lastYearsFwt);
      const { name, retirement } = employee.elements;
      const own = { employeeId, ssn: making.open(employee.elements.ssn), name, retirement, serviceCredit };
      const counts = { yearToDate457b: yearToDateUnder(PLAN_457B, months), segments: segments.length };
      let record = written(UCRS.contributions, { ...shared, ...own, ...counts }, employeeId);
      for (const [index, { plan, gtn, amount, ytd }] of segments.entries()) {
        const planYear = index === 1 ? year - 1 : year;
        record += written(UCRS_SEGMENT, { plan, planYear, amount, yearToDate: ytd, buybackGtn: gtn }, employeeId);
        const total = plans.get(plan) ?? { count: 0, amount: ZERO };
        if (index > 1) plans.set(plan, { count: total.count + 1, amount: add(total.amount, dec(amount)) });
      }
      yield `${record}\n`;
      employees++;
      credit = add(credit, dec(serviceCredit));
    }
    const totals = [...plans].sort(byText(([plan]) => plan));
    for (const [plan, { count, amount }] of totals)
      yield line(UCRS.planTotal, { ...shared, plan, segments: count, amount: money(amount) });
    yield line(UCRS.trailer, { ...shared, employees, serviceCredit: money(credit) });
    return {
      totals: totals.map(([plan, { count, amount }]) => ({ total: `plan ${plan}`, count, amount: money(amount) })),
    };
  },
};

export const ucrsEmployees: Export = {
  summary: 'The UCRS employee file, with deferral limits (PPI740)',
  period: 'month',
  secrets: true,
  *records(making) {
    const { month, settings, view } = making;
    const year = month.name.slice(0, 4);
    for (const { employeeId, employee } of people(making)) {
      const { name, birthDate, hireDate, separationDate, homeDept, retirement, fica } = employee.elements;
      if (!making.edition.isEmployed(employee, { begin: dateOf(Number(year), 1, 1), end: month.end })) continue;
      const who = { location: settings.campus, employeeId, ssn: making.open(employee.elements.ssn), name };
      const record = {
        month: month.name.replace('-', ''),
        birthDate,
        hireDate,
        separationDate,
        homeDept,
        retirement,
        fica,
      };
      yield line(
        UCRS_EMPLOYEE,
        { ...who, ...record, ...limitsOf(employee, year, view.tables, making.edition.deferralLimit) },
        employeeId,
      );
    }
    return {};
  },
};
