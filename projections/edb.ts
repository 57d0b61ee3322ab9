import { employeeAfter } from '../domain/records/employee/apply.js';
import type { Employee } from '../domain/records/employee/record.js';
import { EDB_EVENT_TYPES } from '../domain/records/log/events.js';
import { restored } from '../domain/records/log/undo-events.js';
import { ONLY_WHOLE, type Projection } from './projection.js';

type EdbType = (typeof EDB_EVENT_TYPES)[number] | 'RecordRestored' | 'EmployeeRemoved';

/** EDB state: null until the employee is hired. */
export const edb: Projection<Employee | null, EdbType> = {
  name: 'edb',
  version: 2,
  types: [...EDB_EVENT_TYPES.filter((type) => type !== 'OpeningBalanceSet'), 'RecordRestored', 'EmployeeRemoved'],
  initial: null,
  partsOf: () => ONLY_WHOLE,
  fold(employee, entry) {
    if (entry.type === 'EmployeeRemoved') return null;
    return entry.type === 'RecordRestored'
      ? employee && restored(employee, entry.data)
      : employeeAfter(employee, entry, entry.position);
  },
};
