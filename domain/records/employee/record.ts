import type { Days } from '../../values/calendar/dates.js';
import { type IsoDate, overlaps, type Span } from '../../values/calendar/dates.js';
import type { RateUnit } from '../../values/calendar/rate-units.js';
import type { DecimalText, Sealed } from '../../values/codecs.js';
import { byText } from '../../values/collections.js';
import type { RowOf } from '../../values/fields/columns.js';
import type { TableRow, Tables } from '../tables/tables.js';
import { findTitle } from '../tables/title-lookup.js';
import type { BANK_COLUMNS, COVERAGE_COLUMNS, DEPENDENT_COLUMNS, FSA_COLUMNS } from './benefit-columns.js';
import type { STANDARD_COLUMNS } from './employee-columns.js';
import type { ABSENCE_COLUMNS, APPOINTMENT_COLUMNS, DEDUCTION_COLUMNS, DISTRIBUTION_COLUMNS } from './line-columns.js';
import type { Timelines } from './timelines.js';

export type Elements = Omit<RowOf<typeof STANDARD_COLUMNS>, 'ssn'> & { readonly ssn?: Sealed };

export type Appointment = RowOf<typeof APPOINTMENT_COLUMNS>;
export type Distribution = RowOf<typeof DISTRIBUTION_COLUMNS> & {
  /** The line that this one carries on, and the fields that it did not inherit from it, separated by spaces. */
  readonly carriesOn?: string;
  readonly keyed?: string;
  /** Nobody keyed its unit, so a late change of schedule may show that it is another. */
  readonly unitInferred?: 'Y';
  /** On a salary reduction: its base line, its percent of that, and the furlough period. */
  readonly reduces?: string;
  readonly reduction?: DecimalText;
  readonly reductionBegin?: IsoDate;
  readonly reductionEnd?: IsoDate;
};

export type Absence = RowOf<typeof ABSENCE_COLUMNS>;

/** `balance` is the declining balance as it was entered. What is left of it is among the balances. */
export type Deduction = RowOf<typeof DEDUCTION_COLUMNS>;

export type Coverage = RowOf<typeof COVERAGE_COLUMNS>;
export type Dependent = Omit<RowOf<typeof DEPENDENT_COLUMNS>, 'ssn'> & { readonly ssn?: Sealed };
export type FsaElection = RowOf<typeof FSA_COLUMNS>;
export type BankAccount = Omit<RowOf<typeof BANK_COLUMNS>, 'account'> & {
  readonly account: Sealed;
  /** The position of the entry that last changed it, by which a bank file knows whether it has prenoted it. */
  readonly setAt: number;
};

export interface UndatedChange {
  readonly path: string;
  readonly was: string | null;
  readonly value: string | null;
  readonly position: number;
}

/** A line's rates as they were until an entry typed over them. */
export interface Retyped {
  readonly rates: readonly {
    readonly from: IsoDate;
    readonly rate: DecimalText;
    readonly per?: RateUnit | undefined;
  }[];
  readonly position: number;
}

/** One employee on the EDB. Each list is in order of its numbers. */
export interface Employee {
  readonly elements: Elements;
  readonly appointments: readonly Appointment[];
  readonly distributions: readonly Distribution[];
  readonly deductions: readonly Deduction[];
  readonly coverage?: readonly Coverage[];
  readonly dependents?: readonly Dependent[];
  readonly fsaElections?: readonly FsaElection[];
  readonly bankAccount?: BankAccount | undefined;
  readonly absences?: readonly Absence[];
  readonly lastAction: string;
  /** The position of the first entry. */
  readonly since: number;
  /** The spans before the one that the elements give. */
  readonly formerEmployment?: readonly Days[] | undefined;
  /** A separation that was cleared, or a hire date that was moved later. */
  readonly replaced?: Readonly<Partial<Record<'hireDate' | 'separationDate', IsoDate>>> | undefined;
  readonly formerCoverage?: readonly Coverage[] | undefined;
  readonly timelines?: Timelines | undefined;
  /** By distribution: the last few rates that were typed over with no unit given, oldest first. */
  readonly retyped?: Readonly<Record<string, readonly Retyped[]>>;
  /** Changes of schedule or terms from before they had dates. What had been paid by then gives their day. */
  readonly undated?: readonly UndatedChange[] | undefined;
}

/** Any element by its field name, also one that the campus has added to the Data Element Table. */
export const elementNamed = ({ elements }: Employee, field: string): string | Sealed | undefined =>
  (elements as Readonly<Record<string, string | Sealed | undefined>>)[field];

export const appointmentOf = (employee: Employee, number: string | undefined): Appointment | undefined =>
  employee.appointments.find(({ appointment }) => appointment === number);

export const distributionOf = (employee: Employee, number: string | undefined): Distribution | undefined =>
  employee.distributions.find(({ distribution }) => distribution === number);

export const deductionOf = (employee: Employee, number: string): Deduction | undefined =>
  employee.deductions.find(({ gtn }) => gtn === number);

export function isInEffect(employee: Employee, distribution: Distribution, days: Span): boolean {
  const appointment = appointmentOf(employee, distribution.appointment);
  return appointment !== undefined && overlaps(distribution, days) && overlaps(appointment, days);
}

export const departmentOf = (employee: Employee, appointment: Pick<Appointment, 'department'> | undefined): string =>
  appointment?.department ?? employee.elements.homeDept;

export const titleOf = (tables: Tables, employee: Employee, appointment: Appointment): TableRow<'titles'> | undefined =>
  findTitle(tables, appointment.title, departmentOf(employee, appointment));

export const unitOf = (tables: Tables, employee: Employee, appointment: Appointment): string | undefined =>
  appointment.unit ?? titleOf(tables, employee, appointment)?.unit;

/** The lines that carry one another on, in order of date. */
export function chainOf(employee: Employee, line: Distribution): Distribution[] {
  const chain = new Set([line]);
  for (const { distribution, carriesOn } of chain)
    for (const other of employee.distributions)
      if (other.carriesOn === distribution || other.distribution === carriesOn) chain.add(other);
  return [...chain].sort(byText(({ begin }) => begin));
}
