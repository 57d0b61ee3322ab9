import { byText } from '../domain/collections.js';
import type { Elements, Employee } from '../domain/edb/record.js';
import { applyPatch } from '../domain/fields/patches.js';
import type { Patch } from '../domain/fields/rows.js';
import { EDB_EVENT_TYPES, type LedgerEvent } from '../domain/log/events.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type EdbType = (typeof EDB_EVENT_TYPES)[number];

const NOBODY: Employee = {
  elements: {} as Elements,
  appointments: [],
  distributions: [],
  deductions: [],
  lastAction: '',
};

/** Patches the numbered line. Without a patch, or with nothing left but its number, the line is dropped. */
function withLine<K extends string, Line extends Readonly<Record<K, string>>>(
  lines: readonly Line[],
  key: K,
  number: string,
  patch?: Patch,
): Line[] {
  const others = lines.filter((line) => line[key] !== number);
  const line = patch && applyPatch<string>(lines.find((old) => old[key] === number) ?? { [key]: number }, patch);
  return line && Object.keys(line).length > 1 ? [...others, line as Line].sort(byText((each) => each[key])) : others;
}

function changedPart(employee: Employee, { type, data }: LedgerEvent<EdbType>): Partial<Employee> {
  switch (type) {
    case 'EmployeeHired':
    case 'EmployeeChanged':
      return { elements: applyPatch(employee.elements, data.fields) as Elements };
    case 'AppointmentSet':
      return { appointments: withLine(employee.appointments, 'appointment', data.appointment, data.fields) };
    case 'AppointmentDeleted':
      return { appointments: withLine(employee.appointments, 'appointment', data.appointment) };
    case 'DistributionSet':
      return { distributions: withLine(employee.distributions, 'distribution', data.distribution, data.fields) };
    case 'DistributionDeleted':
      return { distributions: withLine(employee.distributions, 'distribution', data.distribution) };
    case 'DeductionSet':
      return { deductions: withLine(employee.deductions, 'gtn', data.gtn, data.fields) };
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
