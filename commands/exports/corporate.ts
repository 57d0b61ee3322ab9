import { PAY_TYPE_CODES } from '../../domain/forms/layouts/common.js';
import {
  BCS_DEDUCTION,
  CPS_APPOINTMENT,
  CPS_DEPENDENT,
  CPS_DISTRIBUTION,
  CPS_EMPLOYEE,
  CPS_EMPLOYEE_2,
} from '../../domain/forms/layouts/corporate.js';
import { type Layout, line } from '../../domain/forms/layouts/layout.js';
import { enrolmentsOf } from '../../domain/records/employee/enrolment.js';
import { departmentOf, titleOf } from '../../domain/records/employee/record.js';
import { PLAN_TYPES } from '../../domain/records/tables/benefit-plans.js';
import { subLocationOf } from '../../domain/records/tables/title-lookup.js';
import { byMonthEarned, extractMonthOf } from '../../domain/rules/totals/months-earned.js';
import { dateOf, overlaps, type Span } from '../../domain/values/calendar/dates.js';
import { planYearOf } from '../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Decimal } from '../../domain/values/decimal.js';
import { dec, isNegative, money } from '../../domain/values/decimal.js';
import { ucrs } from '../../projections/ucrs.js';
import { type Person, paysIn, paysTouching, people, periodsEnding } from '../core/readers/pays.js';
import { isUndoneUnsent } from '../core/undone.js';
import type { Export, Making } from './export.js';
import { sentWithoutSsn } from './export.js';

/** Retirement, miscellaneous and tax. */
const BCS_GROUPS = ['R', 'M', 'T'];

const MOST_IN_A_RECORD = dec('99999.99');

/** An amount that its field cannot hold goes on in further records, which add up to it. */
function inParts(amount: Decimal): Decimal[] {
  if (amount.abs().lte(MOST_IN_A_RECORD)) return [amount];
  const part = isNegative(amount) ? MOST_IN_A_RECORD.neg() : MOST_IN_A_RECORD;
  return [part, ...inParts(amount.minus(part))];
}

export const bcsDeductions: Export = {
  summary: 'Retirement, miscellaneous and tax deductions for the Benefits Counseling System (PPP713)',
  period: 'month or check date',
  secrets: false,
  *records(making) {
    const [location, gtns] = [making.settings.campus, making.view.tables('gtn')];
    for (const { employeeId, pays } of paysIn(making, making.period))
      for (const { data } of pays.filter((paid) => !isUndoneUnsent(making.view, 'bcs-deductions', paid))) {
        const { cycle, periodEnd } = data;
        const transactionCode = PAY_TYPE_CODES[data.payType];
        for (const { gtn, type: sourceCode, amount } of data.deductions) {
          const { name: description, group = '' } = gtns.get(gtn) ?? {};
          if (sourceCode === 'C' || amount === '0.00' || !BCS_GROUPS.includes(group)) continue;
          const record = {
            location,
            employeeId,
            cycle,
            gtn,
            transactionCode,
            sourceCode,
            description,
            group,
            periodEnd,
          };
          for (const part of inParts(dec(amount)))
            yield line(BCS_DEDUCTION, { ...record, amount: money(part) }, employeeId);
        }
      }
    return {};
  },
};

export const cpsDistributions: Export = {
  summary: 'Earnings and leave for the Corporate Personnel System, by month earned (PPP713)',
  period: 'month',
  secrets: false,
  *records(making) {
    const { month, view, settings } = making;
    const parts = [...periodsEnding(view, month.begin, month.end), [ucrs, month.name] as const];
    for (const { employeeId, pays } of paysTouching(making, parts, ({ data }) => extractMonthOf(data) === month.name))
      for (const { data } of pays.filter((paid) => !isUndoneUnsent(view, 'cps-distributions', paid)))
        for (const earnings of data.earnings) {
          const { sequence, code, title, dos, fau, schedule, rateCode, rate } = earnings;
          const par = {
            location: settings.campus,
            employeeId,
            par: data.controlNumber,
            payType: PAY_TYPE_CODES[data.payType],
          };
          const fcpDos = view.tables('dos').get(dos)?.fcp;
          for (const { periodEnd, hours, derivedPercent: fte, gross } of byMonthEarned(earnings))
            yield line(
              CPS_DISTRIBUTION,
              {
                sequence,
                code,
                title,
                dos,
                fcpDos,
                fau,
                schedule,
                periodEnd,
                rateCode,
                rate,
                hours,
                fte,
                gross,
                ...par,
              },
              employeeId,
            );
        }
    return {};
  },
};

/** CPS keeps a fiscal year. */
const fiscalYearThrough = ({ month }: Making): Span => ({ begin: dateOf(planYearOf(month.end), 7, 1), end: month.end });

function* employedThisYear(making: Making): Iterable<Person> {
  const year = fiscalYearThrough(making);
  for (const person of people(making)) if (making.edition.isEmployed(person.employee, year)) yield person;
}

const employeesIn = (layout: Layout, summary: string): Export => ({
  summary,
  period: 'month',
  secrets: true,
  *records(making) {
    const { month, settings } = making;
    for (const { employeeId, employee } of employedThisYear(making)) {
      const plans = PLAN_TYPES.map((type) => [
        `${type}Plan`,
        making.edition.isEnrolled(employee, type, month) ? making.edition.planOn(employee, type, month.end) : undefined,
      ]);
      const who = { location: settings.campus, employeeId, ssn: making.open(employee.elements.ssn) };
      const { elements } = employee;
      const separationReason = elements.separationDate && elements.separationReason;
      yield line(layout, { ...elements, separationReason, ...who, ...Object.fromEntries(plans) }, employeeId);
    }
    return {};
  },
});

export const cpsEmployees: Export = employeesIn(CPS_EMPLOYEE, 'Those employed in the fiscal year, for CPS (PPP711)');
export const cpsEmployees2: Export = employeesIn(
  CPS_EMPLOYEE_2,
  'The CPS employee file with the separation reason (PPP711)',
);

export const cpsAppointments: Export = {
  summary: 'Their appointments in the fiscal year (PPP711)',
  period: 'month',
  secrets: false,
  *records(making) {
    const [{ tables }, year] = [making.view, fiscalYearThrough(making)];
    for (const { employeeId, employee } of employedThisYear(making))
      for (const appointment of employee.appointments.filter((each) => overlaps(each, year))) {
        const { unit, program, basis } = titleOf(tables, employee, appointment) ?? {};
        const department = departmentOf(employee, appointment);
        const placed = {
          location: making.settings.campus,
          employeeId,
          department,
          subLocation: subLocationOf(tables, department),
        };
        yield line(CPS_APPOINTMENT, { unit, program, basis, ...appointment, ...placed }, employeeId);
      }
    return {};
  },
};

export const cpsDependents: Export = {
  summary: 'The dependents who are covered in the month (PPP711)',
  period: 'month',
  secrets: true,
  *records(making) {
    const { month, settings, open } = making;
    const withoutSsn = new Set<EmployeeId>();
    for (const { employeeId, employee } of people(making))
      for (const dependent of employee.dependents ?? []) {
        const plans = enrolmentsOf(employee, dependent, month, 'duringTheMonth', making.edition.isEnrolled);
        if (!plans) continue;
        const who = {
          location: settings.campus,
          employeeId,
          employeeSsn: open(employee.elements.ssn),
          ssn: open(dependent.ssn),
        };
        if (!who.employeeSsn) withoutSsn.add(employeeId);
        yield line(CPS_DEPENDENT, { ...dependent, ...who, ...plans, selectFlag: 'C' }, employeeId);
      }
    return sentWithoutSsn(withoutSsn);
  },
};
