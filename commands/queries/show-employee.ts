import * as E from 'fp-ts/lib/Either.js';
import {
  type BANK_COLUMNS,
  COVERAGE_COLUMNS,
  DEPENDENT_COLUMNS,
  FSA_COLUMNS,
} from '../../domain/records/employee/benefit-columns.js';
import { recordShown } from '../../domain/records/employee/dated.js';
import { elementColumns, type STANDARD_COLUMNS } from '../../domain/records/employee/employee-columns.js';
import { employmentsOf } from '../../domain/records/employee/employment.js';
import {
  ABSENCE_COLUMNS,
  APPOINTMENT_COLUMNS,
  DISTRIBUTION_COLUMNS,
} from '../../domain/records/employee/line-columns.js';
import type { Order } from '../../domain/records/employee/order-columns.js';
import { ORDER_COLUMNS } from '../../domain/records/employee/order-columns.js';
import type { Absence } from '../../domain/records/employee/record.js';
import {
  type Appointment,
  type Deduction,
  type Distribution,
  deductionOf,
  departmentOf,
  type Employee,
  titleOf,
} from '../../domain/records/employee/record.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeSubject, UNDO_SUBJECT } from '../../domain/records/log/subjects.js';
import { type Balances, gtnBalance, orderBalance, type YearToDate } from '../../domain/records/pay/balances.js';
import { DEFERRAL_PLANS, type DeferralPlan, LIMIT_GTNS } from '../../domain/records/tables/gtn-edits.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { subLocationOf } from '../../domain/records/tables/title-lookup.js';
import { rateOf } from '../../domain/rules/earnings/rates.js';
import { deferralLimit, gtnsOfPlan, limitChangeDate, takenUnder } from '../../domain/rules/limits/deferral-limits.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { byText } from '../../domain/values/collections.js';
import { money } from '../../domain/values/decimal.js';
import type { Columns, RowOf } from '../../domain/values/fields/columns.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { type QueryContext, query } from '../core/declarations.js';
import { maskedFields } from '../core/masking.js';
import { blanksOf, forEach, ONE_OR_ALL, type Shown } from '../core/readers/everyone.js';
import type { View } from '../core/view.js';

export interface LimitInForce {
  readonly gtn: string;
  readonly plan: DeferralPlan;
  readonly year: string;
  /** Null when the limits table has no row for the year. */
  readonly limit: DecimalText | null;
  /** `own`, `table`, or the number of a parameter. */
  readonly source: string | null;
  readonly changeDate: IsoDate | null;
  readonly yearToDate: string;
}

type AppointmentRow = Shown<Appointment> & {
  readonly subLocation: string;
  /** From the row of the titles table that the look-up found. */
  readonly titleName: string | null;
  readonly titleUnit: string | null;
  readonly titleSubLocation: string | null;
};

type DistributionRow = Shown<RowOf<typeof DISTRIBUTION_COLUMNS>> &
  Pick<Distribution, 'carriesOn' | 'reduces' | 'reduction'>;

type DeductionRow = Shown<Omit<Deduction, 'begin' | 'end'>> & Pick<Deduction, 'begin' | 'end'>;

export interface DatedChange {
  readonly effective: IsoDate;
  readonly field: string;
  readonly before: string | null;
  readonly after: string | null;
  /** Its day has not come yet. */
  readonly coming: boolean;
}

export type EmployeeRow = Shown<RowOf<typeof STANDARD_COLUMNS>> & {
  readonly employeeId: EmployeeId;
  readonly lastAction: string;
  readonly appointments: readonly AppointmentRow[];
  readonly distributions: readonly DistributionRow[];
  /** Every span of employment, oldest first. */
  readonly employment: readonly { readonly begin: IsoDate; readonly end: IsoDate | null }[];
  readonly absences: readonly Shown<Absence>[];
  /** The dated changes, in order. The other fields are as they hold today. */
  readonly changes: readonly DatedChange[];
  /** `balance` is what is left of a declining balance. */
  readonly deductions: readonly DeductionRow[];
  /** `balance` is what is left to collect. */
  readonly orders: readonly Shown<Order>[];
  readonly coverage: readonly Shown<RowOf<typeof COVERAGE_COLUMNS>>[];
  /** The enrolments before those of `coverage`, oldest first. */
  readonly formerCoverage: readonly Shown<RowOf<typeof COVERAGE_COLUMNS>>[];
  readonly dependents: readonly Shown<RowOf<typeof DEPENDENT_COLUMNS>>[];
  readonly fsaElections: readonly Shown<RowOf<typeof FSA_COLUMNS>>[];
  /** Null for someone paid by check. */
  readonly bankAccount: (RowOf<typeof BANK_COLUMNS> & { readonly bankKey: string | null }) | null;
  readonly deferralLimits: readonly LimitInForce[];
  /** The elements of the Data Element Table. */
  readonly [element: string]: unknown;
};

const NO_APPOINTMENT = blanksOf(APPOINTMENT_COLUMNS);
const NO_DISTRIBUTION = blanksOf(DISTRIBUTION_COLUMNS);

function appointmentRow(appointment: Appointment, employee: Employee, tables: Tables): AppointmentRow {
  const title = titleOf(tables, employee, appointment);
  return {
    ...({ ...NO_APPOINTMENT, ...appointment } as Shown<Appointment>),
    subLocation: subLocationOf(tables, departmentOf(employee, appointment)),
    titleName: title?.name ?? null,
    titleUnit: title?.unit ?? null,
    titleSubLocation: title?.subLocation ?? null,
  };
}

function distributionRow(line: Distribution, employee: Employee, tables: Tables): DistributionRow {
  const { keyed: _keyed, unitInferred: _inferred, reductionBegin: _begin, reductionEnd: _end, ...shown } = line;
  return { ...NO_DISTRIBUTION, ...shown, ratePer: rateOf(employee, line, tables).per } as DistributionRow;
}

const changesOf = ({ timelines = {} }: Employee, today: () => IsoDate): DatedChange[] =>
  Object.entries(timelines)
    .flatMap(([field, steps]) =>
      steps.flatMap(({ from: effective, value: after }, at) => {
        const before = steps[at - 1];
        return before && before.value !== after
          ? { effective, field, before: before.value, after, coming: effective > today() }
          : [];
      }),
    )
    .sort(byText(({ effective, field }) => `${effective} ${field}`));

function deductionRows(employee: Employee, subject: Subject, view: View): DeductionRow[] {
  const { deductions } = employee;
  const declining = deductions.some(({ balance }) => balance) ? view.state<Balances>(balances, subject).declining : {};
  return deductions.map(({ gtn, amount = null, begin, end }) => {
    const plan = view.tables('gtn').get(gtn)?.limit;
    const limit = deductionOf(employee, plan ? LIMIT_GTNS[plan] : gtn)?.limit ?? null;
    return {
      gtn,
      amount,
      balance: declining[gtnBalance(gtn)] ?? null,
      limit,
      ...(begin && { begin }),
      ...(end && { end }),
    };
  });
}

export function limitsInForce(employee: Employee, subject: Subject, year: string, view: View): LimitInForce[] {
  const names = DEFERRAL_PLANS.flatMap((plan) => gtnsOfPlan(plan, view.tables)).map(gtnBalance);
  // Unless it is undone, a total keeps its name for the year, so someone who has none of these now needs no replay.
  const latest = view.narrowed({ asOf: undefined, knownAt: undefined }).state<YearToDate>(yearToDate, subject, year);
  const hasDeferred = names.some((name) => name in latest.totals) || view.log.lastRecordOf(UNDO_SUBJECT, {});
  const taken = hasDeferred ? view.state<YearToDate>(yearToDate, subject, year) : yearToDate.initial;
  return DEFERRAL_PLANS.map((plan) => {
    const limit = deferralLimit(plan, employee, year, view.tables);
    return {
      gtn: LIMIT_GTNS[plan],
      plan,
      year,
      limit: limit ? money(limit.amount) : null,
      source: limit?.source ?? null,
      changeDate: limitChangeDate(plan, employee, year) ?? null,
      yearToDate: money(takenUnder(gtnsOfPlan(plan, view.tables), taken)),
    };
  });
}

function benefitsOf(
  { coverage, formerCoverage, dependents, fsaElections, bankAccount }: Employee,
  { view, mask }: QueryContext,
): object {
  const shown = (columns: Columns, lines: readonly Readonly<Record<string, unknown>>[] = []): object[] =>
    lines.map((line) => ({ ...blanksOf(columns), ...maskedFields(line, mask) }));
  const { setAt: _, ...account } = bankAccount ?? {};
  return {
    coverage: shown(COVERAGE_COLUMNS, coverage),
    formerCoverage: shown(COVERAGE_COLUMNS, formerCoverage),
    dependents: shown(DEPENDENT_COLUMNS, dependents),
    fsaElections: shown(FSA_COLUMNS, fsaElections),
    bankAccount: bankAccount
      ? { ...maskedFields(account, mask), bankKey: view.tables('banks').get(bankAccount.routing)?.bankKey ?? null }
      : null,
  };
}

export const showEmployee = query({
  name: 'show employee',
  summary: 'The employee record: elements, appointments, distributions, deductions, benefits and deferral limits',
  example: 'show employee 900000012 --as-of 2025-03-01',
  role: 'auditor',
  subsystem: 'EI',
  inEmployeeOrder: true,
  parameters: ONE_OR_ALL,
  ask({ employeeId: chosen }, context) {
    const { view, mask } = context;
    const year = context.thisYear();
    const noElements = blanksOf(elementColumns(view.tables));
    return E.right(
      forEach(chosen, context, (employeeId): EmployeeRow[] => {
        const record = view.employee(employeeId);
        if (!record) return [];
        const employee = record.timelines ? recordShown(record, context.today()) : record;
        const subject = employeeSubject(employeeId);
        const row = {
          employeeId,
          ...noElements,
          ...maskedFields(employee.elements, mask),
          lastAction: employee.lastAction,
          appointments: employee.appointments.map((appointment) => appointmentRow(appointment, employee, view.tables)),
          distributions: employee.distributions.map((distribution) =>
            distributionRow(distribution, employee, view.tables),
          ),
          employment: employmentsOf(employee).map(({ begin, end = null }) => ({ begin, end })),
          absences: (employee.absences ?? []).map((absence) => ({ ...blanksOf(ABSENCE_COLUMNS), ...absence })),
          changes: changesOf(employee, context.today),
          deductions: deductionRows(employee, subject, view),
          orders: (employee.orders ?? []).map((order) => ({
            ...blanksOf(ORDER_COLUMNS),
            ...order,
            balance: view.state<Balances>(balances, subject).declining[orderBalance(order.order)] ?? null,
          })),
          ...benefitsOf(employee, context),
          deferralLimits: limitsInForce(employee, subject, year, view),
        };
        return [row as unknown as EmployeeRow];
      }),
    );
  },
});
