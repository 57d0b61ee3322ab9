import type { TableName } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { DecimalText } from '../../values/codecs.js';

/** Where an input came from. The query turns each into the events that set it. */
export type Origin =
  /** The entry that last changed a field of the employee, named as in a diff. A dated one is read on a day. */
  | { readonly field: string; readonly on?: IsoDate; readonly ifDated?: boolean }
  /** The entries that set the fields under a name, as they stand. */
  | { readonly under: string }
  /** Every entry that moved a running total. */
  | { readonly total: string }
  | { readonly table: TableName; readonly key: string }
  /** The transaction, if it gave `column` itself; else `otherwise`. */
  | { readonly transaction: number; readonly column?: string; readonly otherwise?: readonly Origin[] }
  /** The transactions of this pay under a GTN. */
  | { readonly transactionsUnder: string; readonly code: 'DS' | 'RF' }
  /** The earlier pays with earnings in a period. */
  | { readonly paysIn: string }
  | { readonly par: number }
  /** The backdated changes behind a retro transaction. */
  | { readonly causesOf: number }
  /** Another figure of the same PAR. */
  | { readonly figure: string };

export interface FigureInput {
  readonly name: string;
  readonly value: string;
  readonly origins: readonly Origin[];
}

export interface Figure {
  /** Such as `earnings.1`, `grosses.fwt`, `deductions.014` or `net`. */
  readonly figure: string;
  readonly label: string;
  readonly value: DecimalText;
  readonly formula: string;
  readonly inputs: readonly FigureInput[];
}

export const input = (name: string, value: string, ...origins: readonly Origin[]): FigureInput => ({
  name,
  value,
  origins,
});

export const fields = (...names: readonly string[]): Origin[] => names.map((field) => ({ field }));

/** The inputs that a pay event recorded, each with the origins that its name has under the formula at hand. */
export const recorded = (
  values: Readonly<Record<string, string | undefined>>,
  origins: Readonly<Record<string, readonly Origin[]>>,
): FigureInput[] =>
  Object.entries(values).flatMap(([name, value]) =>
    name === 'rule' || value === undefined ? [] : input(name, value, ...(origins[name] ?? [])),
  );
