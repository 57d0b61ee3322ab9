import type { DecimalText } from '../../values/codecs.js';
import { dec, isZero } from '../../values/decimal.js';
import { fieldOf } from '../../values/fields/columns.js';
import type { Place } from '../../values/refusal.js';
import { type Findings, MESSAGES } from '../tables/findings.js';
import { rowsOf, type TableName, type TableRow, type Tables } from '../tables/tables.js';
import { findTitle, subLocationsToTry } from '../tables/title-lookup.js';
import { type Employee, elementNamed, titleOf } from './record.js';

interface Lookup {
  readonly tables: Tables;
  readonly findings: Findings;
}

const IMPORT_FIRST = (table: TableName): string =>
  `correct it, or import it into ${table} first (a stamped entry reads the tables as of its stamp)`;

/** The row that a code names, or a fault. */
export function lookUp<N extends TableName>(
  { tables, findings }: Lookup,
  table: N,
  code: string,
  place: Place,
): TableRow<N> | undefined {
  return tables(table).get(code) ?? findings.reject(place, `${code} is not in the ${table} table`, IMPORT_FIRST(table));
}

export const rejectUnknownEmployee = (findings: Findings, place: Place): undefined =>
  findings.reject(place, 'no such employee', 'correct the id, or import the employee first');

export function checkTitle({ tables, findings }: Lookup, title: string, department: string, place: Place): void {
  if (findTitle(tables, title, department)) return;
  const tried = subLocationsToTry(tables, department).join(' or ');
  findings.reject(
    place,
    `${title} is not in the titles table under sub-location ${tried}`,
    `${IMPORT_FIRST('titles')}; parameter 263 decides which sub-locations are tried`,
  );
}

/** A plan is named by its code. `Y`, or the plan's share, will do where only one plan fits; `N` is none. */
export function workStudyPlan(lookup: Lookup, given: string, place: Place): string | null {
  const name = given.toUpperCase();
  if (lookup.tables('work-study').has(name)) return name;
  const share = /^(\d*\.?\d+)%?$/.exec(name)?.[1] as DecimalText | undefined;
  if (name === 'N' || (share !== undefined && isZero(dec(share)))) return null;
  const fitting = rowsOf(lookup.tables, 'work-study').filter(
    ({ percent }) =>
      name === 'Y' || (share !== undefined && [dec(share), dec(share).times('100')].some((n) => n.eq(percent))),
  );
  return (fitting.length === 1 ? fitting[0] : lookUp(lookup, 'work-study', name, place))?.plan ?? null;
}

/** Whether a table row is one that the employee's record, or the ledger itself, depends on. */
export const DEPENDS_ON: {
  readonly [N in TableName]?: (employee: Employee, row: TableRow<N>, tables: Tables) => boolean;
} = {
  departments: ({ elements, appointments }, { department }) =>
    elements.homeDept === department || appointments.some((line) => line.department === department),
  titles: (employee, { title }, tables) =>
    employee.appointments.some((line) => line.title === title && !titleOf(tables, employee, line)),
  dos: ({ distributions }, { dos }) => distributions.some((line) => line.dos === dos),
  gtn: ({ deductions }, { gtn }) => deductions.some((line) => line.gtn === gtn),
  'leave-codes': ({ appointments }, { code }) => appointments.some((line) => line.leaveCode === code),
  'work-study': ({ distributions }, { plan }) => distributions.some((line) => line.workStudy === plan),
  'data-elements': (employee, { name }) => elementNamed(employee, fieldOf(name)) !== undefined,
};

export const isLedgersOwnMessage = (message: string): boolean => Object.values<string>(MESSAGES).includes(message);
