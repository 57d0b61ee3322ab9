import {
  date,
  EMPLOYEE,
  type Form,
  figure,
  money,
  name,
  text,
  tight,
  totalled,
} from '../../domain/forms/reports/form.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import { absencesIn, hasLeftBy } from '../../domain/records/employee/employment.js';
import type { Employee } from '../../domain/records/employee/record.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { type Par, paysPeriod } from '../../domain/records/pay/par.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { addDays, type IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import { byText, derived, memoized } from '../../domain/values/collections.js';
import { decOrZero, sum, written } from '../../domain/values/decimal.js';
import { balances } from '../../projections/balances.js';
import { payPeriods } from '../../projections/par-history.js';
import { ucrs } from '../../projections/ucrs.js';
import { parShown, parsOf } from '../core/readers/pars.js';
import { type Paid, type Person, paysIn, people } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import { JOB_CODES, jobCodesOf } from './job-codes.js';
import { BY_PAY, type Report, type ReportBatch } from './report.js';

/** As PPS heads each kind. */
const PAY_TYPES: Readonly<Record<Par['payType'], string>> = {
  current: 'CUR PAYMENT',
  cancellation: 'CANCELLATION',
  'hand-drawn': 'HANDDRAWN CK',
  overpayment: 'OVERPAYMENT',
  rush: 'R-HNDDRWN CK',
  transfer: 'EXP TRANSFER',
  adjustment: 'FICA ADJUST',
};

const FORM: Omit<Form, 'title'> = {
  groups: ['employeeId', 'name', 'homeDept', 'department', 'payment', 'controlNumber'],
  fields: {
    ...EMPLOYEE,
    homeDept: text('Dept', 6),
    department: name('Department'),
    payment: name('Payment', 12),
    controlNumber: figure('PAR ctl no'),
    payType: text('Pay type', 12),
    cycle: text('Cycle'),
    periodEnd: date('Period end'),
    checkDate: date('Check date'),
    checkNumber: text('Check number'),
    cancels: figure('Cancels PAR'),
    taxCode: text('Tax code', 18),
    retirement: text('Retirement'),
    fica: text('FICA'),
    paySchedule: text('Primary schedule'),
    totalGross: totalled(money('Total gross')),
    fwtGross: totalled(money('FWT gross')),
    stateGross: totalled(money('State gross')),
    oasdiGross: totalled(money('OASDI gross')),
    medicareGross: totalled(money('Medicare gross')),
    retirementGross: totalled(money('Retirement gross')),
    sumGrosses: money('Sum grosses'),
    deductionSum: totalled(money('Deduction sum')),
    net: totalled(money('Net pay')),
    vacationAccrued: figure('Vacation accrued'),
    sickAccrued: figure('Sick accrued'),
    vacationLost: figure('Vacation lost'),
    status: text('Status', 9),
    employeeUnit: text('Employee unit'),
    lastPay: date('Last pay'),
    studentStatus: text('Student status'),
    stateItemized: text('State itemized'),
    disposition: text('Pay disposition'),
    bank: name('Bank'),
  },
  lists: {
    earnings: {
      title: 'Earnings',
      fields: tight({
        sequence: text('Sequence', 8),
        code: text('Code'),
        fau: text('FAU', 30),
        title: text('Title'),
        dos: text('DOS', 4),
        earnedTo: date('Period'),
        schedule: text('Cycle'),
        adjusts: text('RAI'),
        rate: money('Rate', 11),
        rateCode: text('Per'),
        hours: figure('Hours', 8),
        derivedPercent: figure('Time %', 7),
        gross: totalled(money('Gross')),
        appointmentType: text('Type'),
        ...JOB_CODES,
        workStudy: text('WS', 3),
      }),
    },
    deductions: {
      title: 'Deductions',
      fields: {
        gtn: text('GTN', 10),
        description: name('Description', 30),
        type: text('Type'),
        amount: money('Amount'),
      },
    },
  },
};

const allowances = (count: string | undefined): string => (count ?? '').padStart(count ? 3 : 0, '0');

const taxCodeOf = ({
  elements: { federalStatus, federalAllowances, stateStatus, stateAllowances },
}: Employee): string =>
  `FED-${federalStatus[0]}${allowances(federalAllowances)} ST-${stateStatus[0]}${allowances(stateAllowances)}`.toUpperCase();

/** The standing data that PPS prints over a PAR. */
function standingOf(employee: Employee, { periodEnd }: Par, tables: Tables): object {
  const { elements, bankAccount } = employee;
  const day = { begin: periodEnd, end: periodEnd };
  const isAway = absencesIn(employee, day).length > 0;
  return {
    status: hasLeftBy(employee, periodEnd) ? 'SEPARATED' : isAway ? 'ON LEAVE' : 'ACTIVE',
    studentStatus: elements.studentStatus,
    stateItemized: elements.stateItemized,
    disposition: bankAccount ? 'Deposit' : 'Check',
    bank: bankAccount && (tables('banks').get(bankAccount.routing)?.name ?? bankAccount.routing),
  };
}

/** The tables as known at a position. A compute's PARs share one. */
type TablesAt = (position: number) => Tables;
const tablesAtIn = derived((view: View): TablesAt => memoized((knownAt: number) => view.narrowed({ knownAt }).tables));

/** The end of the last regular pay before a PAR. Mostly that is the PAR before, which is quicker to read than the balances. */
function lastPayBefore(
  { subject, view }: Person,
  { paySchedule, periodEnd, controlNumber, decidedAt }: Par,
): IsoDate | undefined {
  const before = view.narrowed({ knownAt: decidedAt });
  const previousEnd = addDays(periodContaining(paySchedule, periodEnd).begin, -1);
  const previous = before
    .entriesWithin(subject, [[payPeriods, previousEnd]], 'EmployeePaid')
    .find(({ data }) => data.controlNumber === controlNumber - 1)?.data;
  return previous && paysPeriod(previous) && previous.cycle === previous.paySchedule
    ? previous.periodEnd
    : before.state<Balances>(balances, subject).lastPay?.periodEnd;
}

function rowOf(person: Person, { data: par }: Paid, tablesAt: TablesAt): object {
  const { employeeId, employee, view } = person;
  const { payType, grosses, leave } = par;
  const shown = parShown(employeeId, par);
  const isComputed = payType === 'current' || payType === 'rush';
  // A cancellation carries the codes of the pay that it reverses.
  const cancelled = par.cancels && parsOf(view, employeeId).find(({ data }) => data.controlNumber === par.cancels);
  const knownAt = cancelled ? cancelled.data.decidedAt : par.decidedAt;
  const [then, tables] = [view.narrowed({ knownAt }).employee(employeeId) ?? employee, tablesAt(knownAt)];
  const recordAt = memoized((day: IsoDate) => recordOn(then, day));
  const codes = par.earnings.map((line) => jobCodesOf(line, recordAt(line.periodEnd), tables));
  // A cancellation's postings no longer say which were accruals.
  const accrued = (balance: string): string | undefined =>
    isComputed
      ? written(
          sum(leave, ({ working, hours }) => decOrZero(working.rule === `${balance}-accrued` ? hours : undefined)),
          6,
        )
      : undefined;
  // `shown` is this row's own, so it is added to in place: spread copies took a third of the report's time.
  for (const [at, line] of shown.earnings.entries())
    Object.assign(line, codes[at], {
      sequence: String(line.sequence).padStart(3, '0'),
      earnedTo: line.periodEnd,
      adjusts: line.rateAdjustment && 'A',
    });
  for (const line of shown.deductions) Object.assign(line, { description: view.tables('gtn').get(line.gtn)?.name });
  return Object.assign(shown, standingOf(then, par, tables), {
    employeeUnit: codes[0]?.unit,
    lastPay: lastPayBefore(person, par),
    name: employee.elements.name,
    department: view.tables('departments').get(par.homeDept)?.name,
    payment: PAY_TYPES[payType],
    taxCode: isComputed ? taxCodeOf(then) : undefined,
    retirement: par.grossInputs.retirement,
    fica: par.grossInputs.fica,
    paySchedule: par.paySchedule,
    totalGross: grosses.total,
    fwtGross: grosses.fwt,
    stateGross: grosses.state,
    oasdiGross: grosses.oasdi,
    medicareGross: grosses.medicare,
    retirementGross: grosses.retirement,
    vacationAccrued: accrued('vacation'),
    sickAccrued: accrued('sick'),
    vacationLost: leave.some(({ lost }) => lost)
      ? written(
          sum(leave, ({ lost }) => decOrZero(lost)),
          6,
        )
      : undefined,
  });
}

function* rowsOf(batch: ReportBatch): Iterable<object> {
  for (const person of paysIn(batch, batch.period))
    for (const paid of person.pays) yield rowOf(person, paid, tablesAtIn(batch.view));
}

export const payAudit: Report = {
  ...FORM,
  title: 'Payroll audit record',
  takes: BY_PAY,
  whose: ({ view, month }) => view.employeeIds(ucrs, month.name),
  rowsOf,
};

/** The same records for filing: in order of name, found first so that only the names are in memory. */
export const recordOfEarnings: Report = {
  ...FORM,
  title: 'Record of earnings',
  takes: BY_PAY,
  whose(asking) {
    const paid = Array.from(
      people(asking, ucrs, asking.month.name),
      ({ employeeId, employee }) => [employee.elements.name, employeeId] as const,
    );
    return paid.sort(byText(([own]) => own.toUpperCase())).map(([, employeeId]) => employeeId);
  },
  rowsOf,
};
