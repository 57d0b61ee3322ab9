import type { EdbKind } from '../../../commands/imports/edb-file.js';
import type { Complaint, Fault } from '../../../domain/values/refusal.js';
import { type ColumnsByKind, type FormColumn, fieldOf, type Values } from './columns.js';

/** One part of a form, which becomes one row of an import file. */
export interface Line {
  readonly id: string;
  readonly kind: EdbKind;
  readonly title: string;
  /** The columns in sight. The rest are folded away. */
  readonly first: readonly string[];
  /** Folds for some of the rest. */
  readonly folds?: Readonly<Record<string, RegExp>>;
  /** It has no other columns than these and the first. */
  readonly only?: RegExp;
  /** The line on record, as a query gives it. Only what is changed is sent. */
  readonly stored?: Readonly<Record<string, unknown>>;
  /** It takes the place of the stored line, so its fields start empty. */
  readonly replaces?: true;
  /** What a new line has until something else is typed. */
  readonly starts?: Values;
  /** It is over, or one of many, and starts folded. */
  readonly folded?: boolean;
}

/** By line, then by column. */
export type ByField<T> = Readonly<Record<string, Readonly<Record<string, T>>>>;

const CLEAR = '*';

export const storedIn = ({ stored }: Line, column: string): string => String(stored?.[fieldOf(column)] ?? '');

/** A secret is on record only masked, and typing over a mask would send part of it. */
export const startOf = (line: Line, { column, secret }: FormColumn): string =>
  line.stored && !line.replaces && !secret ? storedIn(line, column) : (line.starts?.[column] ?? '');

/** Without those that the form itself supplies, and the key of a line on record. */
export function columnsOf(line: Line, columns: ColumnsByKind): FormColumn[] {
  const isShown = ({ column, need }: FormColumn): boolean => {
    if (line.first.includes(column)) return true;
    if (column === 'employee_id' || column === 'effective' || (column === 'delete' && !line.stored)) return false;
    return !(line.stored && need === 'key') && (line.only?.test(column) ?? true);
  };
  const placeOf = ({ column }: FormColumn): number => [...line.first, column].indexOf(column);
  return (columns[line.kind] ?? []).filter(isShown).sort((a, b) => placeOf(a) - placeOf(b));
}

export const isRequired = (line: Line, { need }: FormColumn): boolean => !line.stored && need !== 'optional';

/** The line's cells, or nothing if it is on record and untouched. */
export function cellsOf(line: Line, typed: Values, all: ColumnsByKind): Values | undefined {
  const columns = columnsOf(line, all);
  const valueIn = (column: FormColumn): string => (typed[column.column] ?? startOf(line, column)).trim();
  const changed = columns.filter((column) => valueIn(column) !== startOf(line, column));
  if (line.stored && changed.length === 0) return undefined;
  const keys = (all[line.kind] ?? []).filter(({ need, column }) => need === 'key' && storedIn(line, column));
  const given = line.stored && !line.replaces ? changed : columns.filter(valueIn);
  return Object.fromEntries([
    ...keys.map(({ column }) => [column, storedIn(line, column)]),
    ...given.map((column) => [column.column, valueIn(column) || CLEAR]),
  ]);
}

export interface Row {
  readonly line: Line;
  readonly cells: Values;
}

/** As `hire`, `amend` and `preview` take them. */
export const filesOf = (rows: readonly Row[]): Record<string, Values[]> =>
  Object.fromEntries(
    rows.map(({ line: { kind } }) => [kind, rows.filter(({ line }) => line.kind === kind).map(({ cells }) => cells)]),
  );

/** The header is row 1. */
export const lineAt = ({ file, row = 2 }: Fault, rows: readonly Row[]): Line | undefined =>
  rows.filter(({ line }) => line.kind === file)[row - 2]?.line;

export const NEEDED: Complaint = { cause: 'this is needed', remedy: 'fill it in' };
