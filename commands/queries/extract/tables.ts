// The one description of an extract, from which come its tables, their notes inside it, and its page in the docs.
import { STANDARD_COLUMNS } from '../../../domain/records/employee/employee-columns.js';
import { APPOINTMENT_COLUMNS, DISTRIBUTION_COLUMNS } from '../../../domain/records/employee/line-columns.js';
import type { FileColumns } from '../../../domain/values/fields/columns.js';

/** Money, hours and rates are text, so that they stay exact. */
export type ExtractColumn = readonly [type: 'TEXT' | 'INTEGER', about: string];

export interface ExtractTable {
  readonly about: string;
  /** A column is filled from the row's field of that name in camelCase. */
  readonly columns: Readonly<Record<string, ExtractColumn>>;
}

const text = (about: string): ExtractColumn => ['TEXT', about];
const integer = (about: string): ExtractColumn => ['INTEGER', about];

const asImported = (columns: FileColumns): Record<string, ExtractColumn> =>
  Object.fromEntries(Object.entries(columns).map(([name, { about }]) => [name, text(about)]));

const EMPLOYEE = { employee_id: text('The employee, in nine digits') };
const PAR = { ...EMPLOYEE, par: integer("The control number of the employee's PAR") };
const STAMPS = {
  position: integer('Of the event in the log'),
  actor: text('Who entered it'),
  entered_at: text('The system entry stamp, in UTC'),
  recorded_at: text('When the ledger recorded it, in UTC'),
};

export const EXTRACT_TABLES = {
  employees: {
    about: 'Each employee, as the record holds on the day of the extract',
    columns: {
      ...EMPLOYEE,
      ...asImported(STANDARD_COLUMNS),
      ssn: text('Stars, and the last four digits'),
      routing: text("Of the employee's bank; null for someone paid by check"),
      account: text('Stars, and the last four digits of a long account number'),
    },
  },
  elements: {
    about: "Each value of an element that the campus's Data Element Table adds",
    columns: { ...EMPLOYEE, element: text('Its name'), value: text('Stars for a secret one') },
  },
  appointments: { about: 'Each job', columns: { ...EMPLOYEE, ...asImported(APPOINTMENT_COLUMNS) } },
  distributions: { about: 'Each line of pay', columns: { ...EMPLOYEE, ...asImported(DISTRIBUTION_COLUMNS) } },
  pars: {
    about: 'Each Payroll Audit Record. A cancellation is one too, with the opposite amounts',
    columns: {
      ...PAR,
      pay_type: text('current, rush, hand-drawn, overpayment, cancellation, transfer or adjustment'),
      cycle: text('MO, MA, BW, SM or XX'),
      period_end: text('The last day of the pay period'),
      check_date: text('A correction keeps that of the pay which it corrects'),
      month: text('The month that it counts in: that of the check date, or in which a correction was made'),
      tax_year: text('The year whose totals it adds to'),
      home_dept: text('When it was paid'),
      gross: text('The total gross'),
      fwt: text('The gross for federal income tax'),
      state: text('The gross for state income tax'),
      oasdi: text('The gross for Social Security'),
      medicare: text('The gross for Medicare'),
      retirement: text('The gross for retirement'),
      net: text('The gross less the deductions of types R and D'),
      check_number: text('Of a check that was keyed with one'),
      cancels: integer('On a cancellation, the PAR that it reverses'),
      hidden: integer('1 if it has been taken out of PAR inquiry, else 0'),
      ...STAMPS,
    },
  },
  earnings: {
    about: "Each line of a PAR's earnings",
    columns: {
      ...PAR,
      sequence: integer('Within the PAR'),
      code: text('The transaction code'),
      dos: text('The kind of pay'),
      title: text('The job title'),
      fau: text('The account charged'),
      appointment: text('That it was paid from, if any'),
      distribution: text('That it was paid from, if any'),
      rate: text('In the unit of the rate code'),
      rate_code: text('A salaried, H hourly, B by agreement'),
      hours: text('Paid on this line'),
      percent: text('As paid; 1.0000 is full time'),
      derived_percent: text('The share of full time that the line comes to'),
      gross: text('Dollars'),
      imputed: integer("1 if it is taxed and not paid, and so not in the PAR's gross, else 0"),
      period_end: text('Of the period in which it was earned'),
    },
  },
  deductions: {
    about: "Each of a PAR's deductions and contributions that is not zero",
    columns: {
      ...PAR,
      gtn: text('Its number'),
      name: text('From the GTN table'),
      type: text("R a reduction before tax, D a deduction, C the employer's contribution"),
      amount: text('Dollars'),
    },
  },
  balances: {
    about: "Each of an employee's balances",
    columns: {
      ...EMPLOYEE,
      kind: text('hours, ytd, declining, suspense or plan-year'),
      balance: text('The kind of leave, the gross or the GTN'),
      year: text('Of a year-to-date total; of a plan year, the year in which it begins'),
      amount: text('Hours or dollars'),
    },
  },
  ucrs: {
    about: 'Each contribution segment of each month',
    columns: {
      ...EMPLOYEE,
      month: text('Of the check dates'),
      plan: text('The plan code'),
      gtn: text('Of a buyback'),
      amount: text('In the month'),
      ytd: text('In the year through that month'),
    },
  },
  payments: {
    about: 'The check or deposit of each PAR, and each replacement',
    columns: {
      ...PAR,
      sequence: integer('1, and one more for each replacement'),
      kind: text('What the payment is for'),
      method: text('How it is paid'),
      amount: text('Dollars'),
      set_off: text('What was kept toward a debt'),
      status: text('unissued, issued, void, returned or reversed'),
      date: text('Of the payment'),
      check_number: text('Of a check that was keyed with one'),
      file: integer('The id of the bank file that holds it'),
      return_code: text("The bank's reason for returning it"),
    },
  },
  activity: {
    about: 'Each field that an entry changed, as the activity command lists it',
    columns: {
      ...STAMPS,
      employee_id: text('Null for a control table'),
      subject: text('The employee or the table'),
      type: text('Of the event'),
      field: text('As diff names it'),
      before: text('Masked if it is secret'),
      after: text('Masked if it is secret'),
      effective: text('The day from which the new value holds, if the entry has one'),
      command: text('That recorded it'),
      reason: text('Given with the command'),
      undone_by: integer('The position that closes the undo of its commit'),
    },
  },
  about: {
    about: 'One row, on what the extract is of',
    columns: {
      campus: text('The campus code'),
      time_zone: text("The ledger's zone"),
      as_of: text('The system entry time asked for, in UTC, if any'),
      day: text('The day whose dated facts the records show'),
      position: integer('The known-at that gives this extract again'),
      hash: text('Of the event at that position, to compare with a checkpoint'),
      departments: text('Those to which the token was limited, if any'),
    },
  },
  columns: {
    about: 'These descriptions',
    columns: {
      table_name: text('A table'),
      column_name: text('Null for the table itself'),
      meaning: text('What it holds'),
    },
  },
} as const satisfies Readonly<Record<string, ExtractTable>>;

export type ExtractTableName = keyof typeof EXTRACT_TABLES;
