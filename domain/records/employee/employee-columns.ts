import * as E from 'fp-ts/lib/Either.js';
import { SCHEDULES } from '../../values/calendar/pay-periods.js';
import { derived } from '../../values/collections.js';
import { actionCode, departmentCode, employeeId, ssn } from '../../values/fields/codes.js';
import {
  type Column,
  type Columns,
  count,
  date,
  decimal,
  defaulting,
  dollars,
  fieldOf,
  flag,
  key,
  oneOf,
  pastDate,
  required,
  text,
} from '../../values/fields/columns.js';
import { bareName } from '../../values/fields/sheet.js';
import { complain } from '../../values/refusal.js';
import { filingStatus } from '../tables/pay-tables.js';
import type { TableRow, Tables } from '../tables/tables.js';

/** The columns that start every EDB file: whose row it is, and the personnel action behind it. */
export const ROW_COLUMNS = { employee_id: key(employeeId), action: actionCode } as const;

/** The elements that the payroll rules read. Any other comes from the Data Element Table. */
export const STANDARD_COLUMNS = {
  name: required(text()),
  home_dept: required(departmentCode),
  pay_schedule: required(oneOf(SCHEDULES)),
  hire_date: required(date),
  ssn,
  birth_date: pastDate,
  separation_date: date,
  student_status: oneOf(['1', '2', '3', '4', '5', '6', '7', '8']),
  fica: defaulting(oneOf(['E', 'M', 'N']), 'E'),
  retirement: defaulting(oneOf(['U', 'W', 'H', 'N']), 'N'),
  federal_status: defaulting(filingStatus, 'single'),
  federal_allowances: count('999'),
  w4_multiple_jobs: flag,
  w4_credits: dollars,
  w4_other_income: dollars,
  w4_deductions: dollars,
  federal_extra: dollars,
  state_status: defaulting(filingStatus, 'single'),
  state_allowances: count('999'),
  state_itemized: count('999'),
  state_extra: dollars,
  mcb: dollars,
  limit_403b_changed: date,
  limit_457b_changed: date,
} as const;

const RECORD_PARTS = [
  'appointments',
  'distributions',
  'deductions',
  'coverage',
  'dependents',
  'fsa_elections',
  'bank_account',
  'deferral_limits',
  'last_action',
  'hours',
  'ytd',
];
const TAKEN_NAMES = new Set([...Object.keys({ ...ROW_COLUMNS, ...STANDARD_COLUMNS }), ...RECORD_PARTS].map(bareName));

export const isStandardColumn = (name: string): boolean => Object.hasOwn(STANDARD_COLUMNS, name);

export const isReservedName = (name: string, element: string): boolean =>
  TAKEN_NAMES.has(bareName(name)) ||
  fieldOf(name) in Object.prototype ||
  (/^edb\d+$/.test(bareName(name)) && bareName(name) !== `edb${element}`);

function elementColumn({ type, length, values }: TableRow<'data-elements'>): Column {
  const longest = length === undefined ? undefined : Number(length);
  if (type === 'date') return date;
  if (type === 'flag') return flag;
  if (type === 'secret') return { ...text(longest), secret: true };
  if (values !== undefined) return oneOf(values.split(/[ ,|]+/));
  if (type !== 'number') return text(longest);
  const number = decimal('a number', { places: 0, mostPlaces: 6, signed: true });
  const fits = (value: string): boolean => value.replace(/\D/g, '').length <= (longest ?? Number.POSITIVE_INFINITY);
  return {
    ...number,
    read: (cell, conventions) =>
      E.chain((value: string) =>
        fits(value) ? E.right(value) : complain(`longer than ${longest} digits`, 'shorten it'),
      )(number.read(cell, conventions)),
  };
}

/** A table's rows are read once for as long as it is unchanged, so what is made from them can be kept as long. */
function fromElements<V>(make: (elements: readonly TableRow<'data-elements'>[]) => V): (tables: Tables) => V {
  const from = derived((rows: ReadonlyMap<string, TableRow<'data-elements'>>) => make([...rows.values()]));
  return (tables) => from(tables('data-elements'));
}

/** Every element of the employee record, by column name. */
export const elementColumns = fromElements((elements): Columns => {
  const added = elements.filter(({ type }) => type !== 'standard');
  return { ...STANDARD_COLUMNS, ...Object.fromEntries(added.map((element) => [element.name, elementColumn(element)])) };
});

/** `EDB0322`, `0322` and `322` all name an element's column. */
export const elementAliases = fromElements(
  (elements): Map<string, string> =>
    new Map(
      elements.flatMap(({ element, name }) =>
        [element, String(Number(element))].flatMap((number): [string, string][] => [
          [number, name],
          [`edb${number}`, name],
        ]),
      ),
    ),
);
