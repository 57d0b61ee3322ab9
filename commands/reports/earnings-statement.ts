import {
  date,
  EMPLOYEE,
  type Form,
  figure,
  itemsOf,
  money,
  name,
  type ReportFields,
  type ReportRow,
  text,
  tight,
  totalled,
  type Value,
  valueIn,
} from '../../domain/forms/reports/form.js';
import { type GtnBalance, gtnBalance } from '../../domain/records/pay/balances.js';
import { isPayable, type Payment } from '../../domain/records/pay/payments.js';
import { type Gtn, inPriorityOrder } from '../../domain/records/tables/gtn-edits.js';
import { rowsOf, type Tables } from '../../domain/records/tables/tables.js';
import { takesDeposits } from '../../domain/rules/edits/prenotes.js';
import { periodContaining, type Schedule } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { derived, memoized } from '../../domain/values/collections.js';
import { dec, decOrZero, money as dollars, isZero, r2, sum, ZERO } from '../../domain/values/decimal.js';
import type { Batch } from '../core/readers/in-batches.js';
import type { Booked } from '../core/readers/payments.js';
import { readerOf, sentFilesIn } from '../core/readers/payments.js';
import type { Paid, Person } from '../core/readers/pays.js';
import { yearAfter } from '../core/readers/totals-after.js';
import type { View } from '../core/view.js';
import { leaveOver } from './leave.js';
import { BY_PAY, type Report } from './report.js';

const WIDE = 42;
const SICK_LEAVE = 'Sick leave';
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

/** A GTN that a statement may list, and the name of its total for the year. */
interface Listed {
  readonly gtn: string;
  readonly description: string;
  readonly balance: GtnBalance;
}

function paidBy({ employeeId, view }: Person, payment: Payment | undefined, { mask }: Batch): string | undefined {
  if (payment?.method === 'check') return `Check ${payment.checkNumber ?? ''}`.trim();
  const knownAt = payment?.method && payment.file?.position;
  const account = knownAt && view.narrowed({ asOf: undefined, knownAt }).employee(employeeId)?.bankAccount?.account;
  return account ? `Deposit to ${mask(account, 'account')}` : undefined;
}

/** What is the same on every statement. */
const sharedBy = derived((view: View) => {
  const gtns = inPriorityOrder(view.tables('gtn').values());
  const linesOf = (holds: (gtn: Gtn) => boolean): Listed[] =>
    gtns.filter(holds).map(({ gtn, name: description }) => ({ gtn, description, balance: gtnBalance(gtn) }));
  return {
    sent: sentFilesIn(view),
    employer: employerIn(view.tables),
    lists: Object.entries(LISTS).map(([list, holds]) => ({ list, listed: linesOf(holds) })),
  };
});

const FATES: Readonly<Partial<Record<Payment['status'], string>>> = {
  void: ', void',
  returned: ', returned by the bank',
  reversed: ', taken back',
};

/** Statements are often printed before the bank file is made, so one that is not issued says how it will be. */
function wayOf(person: Person, payment: Payment, paidTo: string | undefined, batch: Batch): string {
  if (payment.method) return `${paidTo ?? 'Deposit'}${FATES[payment.status] ?? ''}`;
  if (payment.status !== 'unissued') return 'Not issued';
  const account = person.employee.bankAccount;
  return account && !payment.byCheck && takesDeposits(account, payment.date, sharedBy(batch.view).sent)
    ? `To be deposited to ${batch.mask(account.account, 'account')}`
    : 'To be paid by check';
}

const PER: Readonly<Record<Schedule, string>> = { MO: 'month', MA: 'month', BW: 'two weeks', SM: 'half month' };

function employerIn(tables: Tables): object {
  const [row] = rowsOf(tables, 'employer');
  return {
    employerName: row?.name,
    employerAddress: row && `${row.address}, ${row.city}, ${row.state} ${row.zip}`,
    employerContact: [row?.contact, row?.phone, row?.email].filter(Boolean).join(', ') || undefined,
  };
}

function statementOf(person: Booked, paid: Paid, batch: Batch): object {
  const { employeeId, employee, view, book } = person;
  const setOff = sum(book.payments, (each) => (each.par === paid.data.controlNumber ? each.setOff : ZERO));
  const { cycle, periodEnd, checkDate, net, grosses, earnings, deductions, homeDept } = paid.data;
  const totals = yearAfter(person, paid);
  const shared = sharedBy(batch.view);
  const amounts = new Map(deductions.toReversed().map(({ gtn, amount }) => [gtn, amount]));
  const lists = shared.lists.map(({ list, listed }) => {
    const lines = [];
    for (const { gtn, description, balance } of listed) {
      const [amount, year] = [decOrZero(amounts.get(gtn)), decOrZero(totals[balance])];
      if (!isZero(amount) || !isZero(year))
        lines.push({ description, amount: dollars(amount), yearToDate: dollars(year) });
    }
    return { list, lines };
  });
  const taken = ['Deductions before tax', 'Taxes', 'Deductions after tax'].map((description, at) => {
    const total = (field: 'amount' | 'yearToDate'): DecimalText =>
      dollars(sum(lists[at]?.lines ?? [], (line) => dec(line[field])).neg());
    return { description, amount: total('amount'), yearToDate: total('yearToDate') };
  });
  const netOfYear = decOrZero(totals.total).plus(sum(taken, (line) => decOrZero(line.yearToDate)));
  const earnedFrom = earnings.map((line) => periodContaining(line.schedule, line.periodEnd).begin);
  const paidTo = memoized((payment: Payment | undefined) => paidBy(person, payment, batch));
  const hundredths = (hours: DecimalText): string => dollars(r2(dec(hours)));
  return {
    name: employee.elements.name,
    employeeId,
    periodEnd,
    checkDate,
    net,
    controlNumber: paid.data.controlNumber,
    department: view.tables('departments').get(homeDept)?.name ?? homeDept,
    ...shared.employer,
    // An off-cycle pay has no period but those in which its lines were earned.
    periodBegin:
      cycle === 'XX'
        ? earnedFrom.filter((day) => day <= periodEnd).sort()[0]
        : periodContaining(cycle, periodEnd).begin,
    // Premiums and leave within a salary repeat hours that another line has.
    hoursPaid: dollars(sum(earnings, ({ hours, derivedPercent }) => (isZero(dec(derivedPercent)) ? ZERO : dec(hours)))),
    payments: book.payments
      .filter(({ par, amount }) => par === paid.data.controlNumber && !isZero(amount))
      .map((each) => ({ description: wayOf(person, each, paidTo(each), batch), amount: dollars(each.amount) })),
    paidBy: paidTo(book.paymentOf(paid.data.controlNumber)),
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
    earnings: earnings.map(
      ({ dos, rateAdjustment, periodEnd: earnedTo, rate, rateCode, schedule, hours, gross, imputed }) => ({
        description: `${view.tables('dos').get(dos)?.name ?? dos}${rateAdjustment ? ', rate adjustment' : ''}${imputed ? `: ${gross}` : ''}`,
        // The column adds up to gross pay, which imputed income is no part of.
        amount: imputed ? '0.00' : gross,
        earnedTo,
        rate,
        hours,
        per: rateCode === 'B' ? undefined : rateCode === 'H' ? 'hour' : PER[schedule],
      }),
    ),
    ...Object.fromEntries(lists.map(({ list, lines }) => [list, lines])),
    leave: leaveOver(person, [paid]).map(({ leave: description, accrued, taken: used, lost, ending }) => ({
      description,
      accrued: hundredths(accrued),
      taken: hundredths(used),
      lost: hundredths(lost),
      balance: hundredths(ending),
    })),
  };
}

const isNil = (value: Value): boolean => !/[1-9]/.test(String(value));

/** The shipped names that only a payroll office knows. */
const plainName = memoized(
  (description: string) =>
    description
      .replace(/^OASDI\b/, 'Social Security')
      .replace(/^UCRP\b/, 'Pension (UCRP)')
      .replace(/^DCP\b/, 'Retirement (DCP)')
      .replace(/ employer$/, ''),
  1000,
);
const plainly = (line: ReportRow): ReportRow => ({ ...line, description: plainName(String(line.description)) });

/** The page leaves out what says nothing to its reader. Sick leave is always shown, as California requires. */
function handout(row: ReportRow): ReturnType<NonNullable<Form['handout']>> {
  const { employerName, employerAddress, employerContact } = row;
  const hasHours = (line: ReportRow): boolean =>
    line.description === SICK_LEAVE ||
    Object.keys(line).some((key) => key !== 'description' && !isNil(valueIn(line, key)));
  return {
    letterhead: [employerName, employerAddress, employerContact && `Questions: ${employerContact}`].flatMap((line) =>
      line ? String(line) : [],
    ),
    row: {
      ...row,
      employerName: null,
      employerAddress: null,
      employerContact: null,
      paidBy: null,
      beforeTax: itemsOf(row, 'beforeTax').map(plainly),
      taxes: itemsOf(row, 'taxes').map(plainly),
      afterTax: itemsOf(row, 'afterTax').map(plainly),
      employer: itemsOf(row, 'employer').map(plainly),
      hoursPaid: isNil(valueIn(row, 'hoursPaid')) ? null : valueIn(row, 'hoursPaid'),
      earnings: itemsOf(row, 'earnings').map((line) =>
        line.per === null
          ? { ...line, rate: null, hours: isNil(valueIn(line, 'hours')) ? null : valueIn(line, 'hours') }
          : line,
      ),
      leave: itemsOf(row, 'leave').filter(hasHours),
    },
  };
}

export const earningsStatement: Report = {
  title: 'Earnings statement',
  takes: BY_PAY,
  pageForEach: true,
  handout,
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
    hoursPaid: figure('Hours paid'),
    employerName: text('Employer', 30),
    employerAddress: text('Address', 40),
    employerContact: text('Contact', 30),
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
        ...tight({
          hours: figure('Hours', 6),
          rate: money('Rate', 9),
          per: text('Per', 10),
          earnedTo: date('Period end'),
        }),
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
    payments: {
      title: 'How you are paid',
      fields: { description: name('Description', WIDE), amount: money('This pay', 15) },
    },
  },
  whose: ({ view, settings, period }) => readerOf(view)(settings).whoseIn(period),
  *rowsOf(batch) {
    for (const person of readerOf(batch.view)(batch.settings).inPeriod(batch, batch.period))
      for (const paid of person.pays)
        if (isPayable(paid.data) && !person.book.cancellations.has(paid.data.controlNumber))
          yield statementOf(person, paid, batch);
  },
};
