import type { BankAccount, Elements, Employee } from '../domain/records/employee/record.js';
import { EDB_EVENT_TYPES, type Entry } from '../domain/records/log/events.js';
import { byText } from '../domain/values/collections.js';
import { applyPatch } from '../domain/values/fields/patches.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type EdbType = (typeof EDB_EVENT_TYPES)[number];

const NOBODY: Employee = {
  elements: {} as Elements,
  appointments: [],
  distributions: [],
  deductions: [],
  lastAction: '',
};

/** Patches the line that has this key. Without a patch, or with nothing left but its key, the line is dropped. */
function withLine<Line extends Readonly<Record<string, unknown>>>(
  lines: readonly Line[] | undefined,
  key: Readonly<Record<string, string>>,
  patch?: Readonly<Record<string, unknown>>,
): Line[] {
  const keyFields = Object.keys(key);
  const keyOf = (line: Readonly<Record<string, unknown>>): string => keyFields.map((field) => line[field]).join(' ');
  const wanted = keyOf(key);
  const others = (lines ?? []).filter((line) => keyOf(line) !== wanted);
  const line = patch && applyPatch<unknown>(lines?.find((old) => keyOf(old) === wanted) ?? key, patch);
  return line && Object.keys(line).length > keyFields.length ? [...others, line as Line].sort(byText(keyOf)) : others;
}

function changedPart(employee: Employee, { type, data, position }: Entry<EdbType>): Partial<Employee> {
  const patch = 'fields' in data ? data.fields : undefined;
  switch (type) {
    case 'EmployeeHired':
    case 'EmployeeChanged':
      return { elements: applyPatch(employee.elements, data.fields) as Elements };
    case 'AppointmentSet':
    case 'AppointmentDeleted':
      return { appointments: withLine(employee.appointments, { appointment: data.appointment }, patch) };
    case 'DistributionSet':
    case 'DistributionDeleted':
      return { distributions: withLine(employee.distributions, { distribution: data.distribution }, patch) };
    case 'DeductionSet':
      return { deductions: withLine(employee.deductions, { gtn: data.gtn }, patch) };
    case 'CoverageSet':
    case 'CoverageDeleted':
      return { coverage: withLine(employee.coverage, { planType: data.planType }, patch) };
    case 'DependentSet':
    case 'DependentDeleted':
      return { dependents: withLine(employee.dependents, { dependent: data.dependent }, patch) };
    case 'FsaElectionSet':
    case 'FsaElectionDeleted':
      return { fsaElections: withLine(employee.fsaElections, { plan: data.plan, year: data.year }, patch) };
    case 'BankAccountSet':
      return { bankAccount: applyPatch<unknown>(employee.bankAccount, { ...patch, setAt: position }) as BankAccount };
    case 'BankAccountDeleted':
      return { bankAccount: undefined };
    case 'OpeningBalanceSet':
      return {};
  }
}

/** EDB state: null until the employee is hired. */
export const edb: Projection<Employee | null, EdbType> = {
  name: 'edb',
  version: 1,
  types: EDB_EVENT_TYPES.filter((type) => type !== 'OpeningBalanceSet'),
  initial: null,
  partsOf: () => ONLY_WHOLE,
  fold(state, entry) {
    const employee = state ?? NOBODY;
    return { ...employee, ...changedPart(employee, entry), lastAction: entry.data.action };
  },
};
