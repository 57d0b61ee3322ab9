import { fieldOf } from '../../values/fields/columns.js';
import type { Tables } from '../tables/tables.js';
import type { Employee } from './record.js';
import { elementNamed } from './record.js';

/** The rows of the Data Element Table that edits and interface files read, whatever a campus has named them. */
const NUMBERS = {
  firstName: '0250',
  middleName: '0251',
  lastName: '0252',
  benefitsLevel: '0360',
  benefitsUnit: '0445',
  benefitsRepresentation: '0446',
  onlineStatement: '1124',
} as const;

export function elementOf(employee: Employee, element: keyof typeof NUMBERS, tables: Tables): string | undefined {
  const name = tables('data-elements').get(NUMBERS[element])?.name;
  const value = name && elementNamed(employee, fieldOf(name));
  return typeof value === 'string' ? value : undefined;
}

/** Where the three elements are blank they come from the name: `LAST,FIRST MIDDLE`, or else `FIRST LAST`. */
export function namesOf(employee: Employee, tables: Tables): Readonly<Record<'first' | 'middle' | 'last', string>> {
  const { name } = employee.elements;
  const [, last = name, rest = ''] = /^([^,]*),(.*)$/.exec(name.replace(/^([^,]+) ([^ ,]+)$/, '$2,$1')) ?? [];
  const [first = '', middle = ''] = rest.trim().split(/[ ,]+/);
  return {
    first: elementOf(employee, 'firstName', tables) ?? first,
    middle: elementOf(employee, 'middleName', tables) ?? middle,
    last: elementOf(employee, 'lastName', tables) ?? last.trim(),
  };
}
