import { employeeAfter } from '../domain/records/employee/apply.js';
import type { Employee } from '../domain/records/employee/record.js';
import { EDB_EVENT_TYPES } from '../domain/records/log/events.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type EdbType = (typeof EDB_EVENT_TYPES)[number];

/** EDB state: null until the employee is hired. */
export const edb: Projection<Employee | null, EdbType> = {
  name: 'edb',
  version: 2,
  types: EDB_EVENT_TYPES.filter((type) => type !== 'OpeningBalanceSet'),
  initial: null,
  partsOf: () => ONLY_WHOLE,
  fold: (employee, entry) => employeeAfter(employee, entry, entry.position),
};
