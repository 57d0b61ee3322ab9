import type { EdbKind } from '../../../commands/imports/edb-file.js';
import type { EmployeeRow } from '../../../commands/queries/show-employee.js';
import { grouped } from '../client/format.js';
import type { Values } from './columns.js';
import type { Line } from './lines.js';

/** What the lines of a form are made from. */
export interface Setting {
  readonly employee: EmployeeRow | undefined;
  readonly today: string;
  /** The day that the form is about: of the hire, or of the change. */
  readonly day: string;
  nameOf(gtn: string): string | undefined;
}

/** A kind of line that can be added. `before` are the lines above it, with the values that they show. */
export interface Addition {
  readonly label: string;
  readonly single?: true;
  line(setting: Setting, before: readonly (readonly [EdbKind, Values])[]): Omit<Line, 'id'>;
}

/** Which columns come first is all that a task says about them. The rest is in their declarations. */
export interface Task {
  readonly name: string;
  readonly about: string;
  readonly kinds: readonly EdbKind[];
  /** One date for every change to what is on record. With `column`, it is also that element. */
  readonly dating?: {
    readonly label: string;
    readonly hint: string;
    readonly required?: true;
    readonly column?: string;
  };
  lines(setting: Setting): Omit<Line, 'id'>[];
  readonly additions?: readonly Addition[];
  /** The additions that it opens with. */
  opensWith?(employee: EmployeeRow | undefined): readonly Addition[];
  offered?(employee: EmployeeRow): boolean;
}

const TAX = /^(federal_|w4_|state_|nonresident$)/;
const ADDRESS = /^(address2?|city|state|zip)$/;

const FIRST = {
  appointments: ['appointment', 'title', 'rate_code', 'time_code', 'leave_code', 'begin', 'end'],
  distributions: ['distribution', 'appointment', 'rate', 'rate_per', 'percent', 'fau', 'dos', 'begin', 'end'],
  deductions: ['gtn', 'amount', 'begin', 'end'],
  absences: ['begin', 'end', 'percent_paid', 'reason'],
  orders: ['order', 'type', 'begin', 'end', 'amount', 'arrears', 'balance', 'payee'],
  bank: ['routing', 'account', 'account_type', 'prenote'],
} as const;

type Listed = Exclude<keyof typeof FIRST, 'bank'>;

const span = ({ begin, end }: { begin?: string | null; end?: string | null }): string =>
  [begin && `from ${begin}`, end && `to ${end}`].filter(Boolean).join(' ');

const titled = (...parts: readonly (string | null | undefined)[]): string => parts.filter(Boolean).join(', ');

const TITLES: { readonly [K in Listed]: (line: EmployeeRow[K][number], setting: Setting) => string } = {
  appointments: (line) => titled(`Appointment ${line.appointment}`, line.titleName ?? line.title, span(line)),
  distributions: (line) =>
    titled(`Distribution ${line.distribution}`, `${line.dos} at ${grouped(line.rate)}`, span(line)),
  deductions: (line, { nameOf }) => titled(`Deduction ${line.gtn}`, nameOf(line.gtn), span(line)),
  absences: (line) => titled(`Absence ${span(line)}`, line.reason),
  orders: (line) => titled(`Order ${line.order}`, line.type, span(line)),
};

const onRecord = <K extends Listed>(kind: K, setting: Setting, folded = false): Omit<Line, 'id'>[] =>
  ((setting.employee?.[kind] ?? []) as readonly EmployeeRow[K][number][]).map((stored) => ({
    kind,
    title: TITLES[kind](stored, setting),
    first: FIRST[kind].slice(1),
    stored,
    folded: folded || (stored.end ?? setting.today) < setting.today,
  }));

const elements = ({ employee }: Setting, title: string, first: readonly string[], only?: RegExp): Omit<Line, 'id'> => ({
  kind: 'employees',
  title,
  first,
  only,
  stored: employee,
});

const numbersOf = (kind: Listed, before: Parameters<Addition['line']>[1]): number[] =>
  before.filter(([own]) => own === kind).map(([, values]) => Number(values[FIRST[kind][0]]) || 0);

const APPOINTMENT: Addition = {
  label: 'Add an appointment',
  line: ({ day }, before) => ({
    kind: 'appointments',
    title: 'New appointment',
    first: FIRST.appointments,
    starts: { appointment: String(Math.max(0, ...numbersOf('appointments', before)) + 10), begin: day },
  }),
};

const DISTRIBUTION: Addition = {
  label: 'Add a distribution',
  line({ day }, before) {
    const [appointment = 10, taken] = [numbersOf('appointments', before).at(-1), numbersOf('distributions', before)];
    const distribution = String(Math.max(appointment, ...taken) + 1);
    return {
      kind: 'distributions',
      title: 'New distribution',
      first: FIRST.distributions,
      starts: { distribution, appointment: String(appointment), dos: 'REG', begin: day },
    };
  },
};

const adding = (kind: keyof typeof FIRST, article: string, noun: string): Addition => ({
  label: `Add ${article} ${noun}`,
  line: () => ({ kind, title: `New ${noun}`, first: FIRST[kind] }),
});

const DEDUCTION = adding('deductions', 'a', 'deduction');
const BANK: Addition = { ...adding('bank', 'a', 'bank account'), single: true };

const listTask = (kind: Listed, addition: Addition, task: Pick<Task, 'name' | 'about'>): Task => ({
  ...task,
  kinds: [kind],
  lines: (setting) => onRecord(kind, setting),
  additions: [addition],
  opensWith: (employee) => (employee?.[kind].some(({ end }) => !end) ? [] : [addition]),
});

const jobLines = (setting: Setting): Omit<Line, 'id'>[] => [
  elements(
    setting,
    'Department and schedule',
    ['home_dept', 'pay_schedule'],
    /^(fica|retirement|student_status|action)$/,
  ),
  ...onRecord('appointments', setting),
  ...onRecord('distributions', setting),
];

const JOB_KINDS: readonly EdbKind[] = ['employees', 'appointments', 'distributions'];

export const HIRE: Task = {
  name: 'Hire',
  about:
    'The person, the job and its pay are recorded together, or not at all. For someone who worked here before, open their record and choose Rehire.',
  kinds: [...JOB_KINDS, 'deductions', 'bank'],
  lines: () => [
    {
      kind: 'employees',
      title: 'The person',
      first: [
        'employee_id',
        'name',
        'home_dept',
        'pay_schedule',
        'hire_date',
        'ssn',
        'birth_date',
        'fica',
        'retirement',
      ],
      folds: { 'Tax withholding': TAX, Address: ADDRESS },
    },
  ],
  additions: [APPOINTMENT, DISTRIBUTION, DEDUCTION, BANK],
  opensWith: () => [APPOINTMENT, DISTRIBUTION],
};

/** The changes to someone on record, by the last part of their address. */
export const TASKS: Readonly<Record<string, Task>> = {
  job: {
    name: 'Job change',
    about: 'A raise, other hours or funding, a promotion or a move. Change only what differs.',
    kinds: JOB_KINDS,
    dating: {
      label: 'Effective',
      hint: 'The first day of the change, past or to come. What was true before it stays so',
      required: true,
    },
    lines: jobLines,
    additions: [APPOINTMENT, DISTRIBUTION],
  },
  absence: listTask('absences', adding('absences', 'an', 'absence'), {
    name: 'Absence',
    about: 'Leave without pay, or on part pay. Vacation and sick leave go on a time sheet.',
  }),
  separation: {
    name: 'Separation',
    about: 'Automatic pay stops with the last day. The campus office pays out any vacation that is left.',
    kinds: ['employees'],
    lines: (setting) => [elements(setting, 'Separation', ['separation_date', 'separation_reason'], /^action$/)],
  },
  rehire: {
    name: 'Rehire',
    about: 'Any appointment, distribution or deduction that was never ended runs again from the new hire date.',
    kinds: [...JOB_KINDS, 'deductions'],
    dating: {
      label: 'Rehire date',
      hint: 'The first day back. Any other change here holds from it',
      required: true,
      column: 'hire_date',
    },
    lines: (setting) => [...jobLines(setting), ...onRecord('deductions', setting, true)],
    additions: [APPOINTMENT, DISTRIBUTION],
    offered: ({ separationDate }) => separationDate !== null,
  },
  deductions: listTask('deductions', DEDUCTION, {
    name: 'Deductions',
    about: 'To change an amount from a day on, give that day as its beginning. To stop one, give its end.',
  }),
  tax: {
    name: 'Tax',
    about: "The employee's Form W-4 and California's Form DE 4.",
    kinds: ['employees'],
    dating: { label: 'Effective', hint: 'The first day of the new form; blank for the next check' },
    lines: (setting) => [
      elements(
        setting,
        'Withholding',
        [
          'federal_status',
          'w4_multiple_jobs',
          'w4_credits',
          'w4_other_income',
          'w4_deductions',
          'federal_extra',
          'state_status',
          'state_allowances',
          'state_itemized',
          'state_extra',
        ],
        TAX,
      ),
    ],
  },
  bank: {
    name: 'Bank account',
    about: 'Where net pay goes. Confirm a change with the employee in person or by telephone, never by email alone.',
    kinds: ['bank'],
    lines: ({ employee }) => [
      employee?.bankAccount
        ? { kind: 'bank', title: 'Another account', first: FIRST.bank, stored: employee.bankAccount, replaces: true }
        : { kind: 'bank', title: 'New bank account', first: FIRST.bank },
    ],
  },
  orders: listTask('orders', adding('orders', 'an', 'order'), {
    name: 'Orders',
    about: 'Support orders, levies and other garnishments.',
  }),
  details: {
    name: 'Other details',
    about: "Name and address, and every other element of the record, the campus's own included.",
    kinds: ['employees'],
    lines: (setting) => [
      {
        ...elements(setting, 'The person', [
          'name',
          'ssn',
          'birth_date',
          'address',
          'address2',
          'city',
          'state',
          'zip',
        ]),
        folds: { 'Tax withholding': TAX },
      },
    ],
  },
};
