import * as E from 'fp-ts/lib/Either.js';
import { rowsOf, type Tables } from '../../domain/records/tables/tables.js';
import type { DecimalText } from '../../domain/values/codecs.js';
import { dec, isZero, written } from '../../domain/values/decimal.js';
import {
  type Described,
  dollars,
  fieldOf,
  type Meanings,
  payRate,
  percentage,
} from '../../domain/values/fields/columns.js';
import { query } from '../core/declarations.js';
import { columnsOf, IMPORT_KINDS } from '../imports/import-file.js';

/** A `share` of 1.0000 is 100%. */
export type Unit = 'dollars' | 'percent' | 'share' | 'hours';

/** How to read the values of a field. */
export interface CodesRow {
  /** The kind of file that has the field. Null where the codes are a table's rows, and mean the same in every kind. */
  readonly kind: string | null;
  readonly fields: readonly string[];
  readonly codes?: Meanings;
  readonly unit?: Unit;
  /** What dollars are per, such as `a month`. */
  readonly per?: string;
}

const UNITS: readonly (readonly [expects: string, unit: Unit])[] = [
  [dollars.expects, 'dollars'],
  [payRate.expects, 'dollars'],
  [percentage.expects, 'percent'],
  ['a share of', 'share'],
];

function readingOf({ expects, about, meanings }: Described): Pick<CodesRow, 'codes' | 'unit' | 'per'> | undefined {
  if (meanings) return { codes: meanings };
  const unit = expects === 'hours' ? expects : UNITS.find(([start]) => expects.startsWith(start))?.[1];
  const per = /dollars (a year|a month|a pay period|an hour)/i.exec(about)?.[1];
  return unit && { unit, ...(unit === 'dollars' && per && { per }) };
}

const namesBy = <Row extends { readonly name?: string }>(
  rows: readonly Row[],
  codeOf: (row: Row) => string,
): Meanings => Object.fromEntries(rows.flatMap((row) => (row.name ? [[codeOf(row), row.name]] : [])));

/** The hours of a month at full time. */
const MONTH = '174';

function leaveMeanings(tables: Tables): Meanings {
  const meaningOf = (factors: Readonly<Record<string, DecimalText | undefined>>): string => {
    const accrued = Object.entries(factors).flatMap(([leave, factor = '0']) =>
      isZero(dec(factor)) ? [] : `${written(dec(factor).times(MONTH).round(0), 0)} h ${leave}`,
    );
    return accrued.length > 0 ? `about ${accrued.join(' and ')} a month` : 'no leave accrues';
  };
  return Object.fromEntries(
    rowsOf(tables, 'leave-codes').map(({ code, vacationFactor: vacation, sickFactor: sick }) => [
      code,
      meaningOf({ vacation, sick }),
    ]),
  );
}

function fromTables(tables: Tables): CodesRow[] {
  const lists: readonly (readonly [readonly string[], Meanings])[] = [
    [['dos'], namesBy(rowsOf(tables, 'dos'), ({ dos }) => dos)],
    [['gtn'], namesBy(rowsOf(tables, 'gtn'), ({ gtn }) => gtn)],
    [['action', 'lastAction'], namesBy(rowsOf(tables, 'action-codes'), ({ action }) => action)],
    [['department', 'homeDept'], namesBy(rowsOf(tables, 'departments'), ({ department }) => department)],
    [['title'], namesBy(rowsOf(tables, 'titles'), ({ title }) => title)],
    [['fund'], namesBy(rowsOf(tables, 'funds'), ({ fund }) => fund)],
    [['leaveCode'], leaveMeanings(tables)],
  ];
  return lists.map(([fields, codes]) => ({ kind: null, fields, codes }));
}

export const showCodes = query({
  name: 'show codes',
  summary: "What each field's codes mean, or the unit of its figures, from the columns and the control tables",
  example: 'show codes',
  role: 'auditor',
  subsystem: 'SA',
  parameters: {},
  ask: (_, { view: { tables } }) =>
    E.right<never, CodesRow[]>([
      ...fromTables(tables),
      ...IMPORT_KINDS.flatMap((kind) =>
        Object.entries(columnsOf(kind, tables)).flatMap(([name, column]) => {
          const reading = readingOf(column);
          return reading ? { kind, fields: [fieldOf(name)], ...reading } : [];
        }),
      ),
    ]),
});
