import {
  date,
  EMPLOYEE,
  figure,
  money,
  name,
  type ReportFields,
  text,
  totalled,
} from '../../domain/forms/reports/form.js';
import { isEmployed } from '../../domain/records/employee/employment.js';
import { deductionOf } from '../../domain/records/employee/record.js';
import { gtnBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import { isPayable, type Payment } from '../../domain/records/pay/payments.js';
import { type Gtn, inPriorityOrder } from '../../domain/records/tables/gtn-edits.js';
import { dateOf } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { atLeastZero, dec, decOrZero, money as dollars, isZero, r2, sum, ZERO } from '../../domain/values/decimal.js';
import { yearToDate } from '../../projections/balances.js';
import type { Booked } from '../core/readers/payments.js';
import { PaymentReader } from '../core/readers/payments.js';
import type { Paid, Person } from '../core/readers/pays.js';
import { people } from '../core/readers/pays.js';
import { wagesAndTaxIn } from '../exports/accounting.js';
import { limitsInForce } from '../queries/show-employee.js';
import { leaveOver } from './leave.js';
import { type Asking, BY_PAY, type Report } from './report.js';

const WIDE = 42;
const AMOUNTS: ReportFields = {
  description: name('Description', WIDE),
  amount: totalled(money('This pay', 15)),
  yearToDate: totalled(money('Year to date', 15)),
};

const isTax = ({ routine }: Gtn): boolean => ['federal', 'state', 'oasdi', 'medicare'].includes(routine);
const LISTS = {
  beforeTax: (gtn: Gtn): boolean => gtn.type === 'R',
  taxes: (gtn: Gtn): boolean => gtn.type === 'D' && isTax(gtn),
  afterTax: (gtn: Gtn): boolean => gtn.type === 'D' && !isTax(gtn),
  employer: (gtn: Gtn): boolean => gtn.type === 'C',
};

function paidBy({ employeeId, view }: Person, payment: Payment | undefined, { mask }: Asking): string | undefined {
  if (payment?.method === 'check') return `Check ${payment.checkNumber ?? ''}`.trim();
  const knownAt = payment?.method && payment.file?.position;
  const account = knownAt && view.narrowed({ asOf: undefined, knownAt }).employee(employeeId)?.bankAccount?.account;
  return account ? `Deposit to ${mask(account, 'account')}` : undefined;
}

function statementOf(person: Booked, paid: Paid, asking: Asking): object {
  const { employeeId, employee, subject, view, book } = person;
  const setOff = sum(book.payments, (each) => (each.par === paid.data.controlNumber ? each.setOff : ZERO));
  const { cycle, periodEnd, checkDate, net, grosses, earnings, deductions, taxYear, homeDept } = paid.data;
  const { totals } = view.narrowed({ knownAt: paid.position }).state<YearToDate>(yearToDate, subject, taxYear);
  const gtns = inPriorityOrder(view.tables('gtn').values());
  const lists = Object.entries(LISTS).map(([list, holds]) => {
    const lines = gtns.filter(holds).flatMap(({ gtn, name: description }) => {
      const [amount, year] = [
        decOrZero(deductions.find((line) => line.gtn === gtn)?.amount),
        decOrZero(totals[gtnBalance(gtn)]),
      ];
      return isZero(amount) && isZero(year) ? [] : { description, amount: dollars(amount), yearToDate: dollars(year) };
    });
    const total = (field: 'amount' | 'yearToDate'): DecimalText =>
      dollars(sum(lines, (line) => dec(line[field])).neg());
    return { list, lines, amount: total('amount'), yearToDate: total('yearToDate') };
  });
  const taken = ['Deductions before tax', 'Taxes', 'Deductions after tax'].map((description, at) => ({
    ...lists[at],
    description,
  }));
  const netOfYear = decOrZero(totals.total).plus(sum(taken, (line) => decOrZero(line.yearToDate)));
  const hundredths = (hours: DecimalText): string => dollars(r2(dec(hours)));
  return {
    ...{ name: employee.elements.name, employeeId, periodEnd, checkDate, net, controlNumber: paid.data.controlNumber },
    department: view.tables('departments').get(homeDept)?.name ?? homeDept,
    periodBegin: cycle === 'XX' ? undefined : periodContaining(cycle, periodEnd).begin,
    paidBy: paidBy(person, book.paymentOf(paid.data.controlNumber), asking),
    summary: [
      { description: 'Gross pay', amount: grosses.total, yearToDate: totals.total ?? '0.00' },
      ...taken,
      { description: 'Net pay', amount: net, yearToDate: dollars(netOfYear) },
      ...(isZero(setOff)
        ? []
        : [
            { description: 'Kept for pay that you had already received', amount: dollars(setOff.neg()) },
            { description: 'Paid to you now', amount: dollars(dec(net).minus(setOff)) },
          ]),
      { description: 'Pay subject to income tax', amount: grosses.fwt, yearToDate: totals.fwt ?? '0.00' },
    ],
    earnings: earnings.map(({ dos, rateAdjustment, periodEnd: earnedTo, rate, hours, gross: amount }) => ({
      description: `${view.tables('dos').get(dos)?.name ?? dos}${rateAdjustment ? ', rate adjustment' : ''}`,
      ...{ earnedTo, rate, hours, amount },
    })),
    ...Object.fromEntries(lists.map(({ list, lines }) => [list, lines])),
    leave: leaveOver(person, [paid]).map(({ leave: description, accrued, taken: used, lost, ending }) => ({
      description,
      ...{ accrued: hundredths(accrued), taken: hundredths(used), lost: hundredths(lost), balance: hundredths(ending) },
    })),
  };
}

export const earningsStatement: Report = {
  title: 'Earnings statement',
  takes: BY_PAY,
  pageForEach: true,
  groups: ['name', 'employeeId', 'department'],
  fields: {
    name: EMPLOYEE.name,
    employeeId: EMPLOYEE.employeeId,
    department: name('Department'),
    periodBegin: date('Pay period from'),
    periodEnd: date('Through'),
    checkDate: date('Pay date'),
    controlNumber: figure('Statement number'),
    paidBy: text('Paid by', 20),
    net: money('Net pay'),
  },
  lists: {
    summary: {
      title: 'Summary',
      fields: { ...AMOUNTS, amount: money('This pay', 15), yearToDate: money('Year to date', 15) },
    },
    earnings: {
      title: 'Earnings',
      fields: {
        description: name('Description', WIDE),
        amount: totalled(money('This pay', 15)),
        hours: figure('Hours', 15),
        rate: money('Rate', 10),
        earnedTo: date('Period end'),
      },
    },
    beforeTax: { title: 'Deductions before tax', fields: AMOUNTS },
    taxes: { title: 'Taxes', fields: AMOUNTS },
    afterTax: { title: 'Deductions after tax', fields: AMOUNTS },
    employer: { title: 'Paid for you by the employer', fields: AMOUNTS },
    leave: {
      title: 'Leave, in hours',
      fields: {
        description: name('Description', 25),
        accrued: figure('Earned', 15),
        taken: figure('Taken', 15),
        balance: figure('Balance', 15),
        lost: figure('Over maximum'),
      },
    },
  },
  *rows(asking) {
    for (const person of new PaymentReader(asking.view, asking.settings).inPeriod(asking, asking.period))
      for (const paid of person.pays)
        if (isPayable(paid.data) && !person.book.cancellations.has(paid.data.controlNumber))
          yield statementOf(person, paid, asking);
  },
};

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
  *rows(asking) {
    const { year } = asking;
    const gtns = inPriorityOrder(asking.view.tables('gtn').values()).filter(
      ({ group, limit }) => group === 'R' || limit,
    );
    for (const { employeeId, employee, subject, view } of people(asking)) {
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
  *rows(asking) {
    for (const [{ employeeId, employee }, boxes] of wagesAndTaxIn(asking, asking.year))
      yield { employeeId, name: employee.elements.name, ...boxes };
  },
};
