import * as t from 'io-ts';
import type { Fault } from '../refusal.js';
import type { DateOrder } from './written-dates.js';

/** Rows of cells, counted from zero. An array is one; a large file's are made only when they are asked for. */
export interface Grid extends Iterable<readonly string[]> {
  readonly length: number;
  /** A large file's: the same rows in a form that another thread can be given, with no copy of them. */
  readonly shared?: unknown;
  at(index: number): readonly string[] | undefined;
  slice(from: number, to?: number): readonly (readonly string[])[];
}

/** Rows and columns count from zero, and both ends are inside. */
export interface Merge {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** One sheet of a workbook. Rows and columns count from zero. */
export interface Tab {
  readonly name: string;
  readonly cells: Grid;
  readonly hidden?: boolean;
  readonly hiddenRows?: ReadonlySet<number>;
  readonly hiddenColumns?: ReadonlySet<number>;
  readonly merges?: readonly Merge[];
}

/** How the caller wants a file read, and what the reading has to tell the caller. */
export interface Reading {
  readonly sheet?: string;
  readonly ignore?: readonly string[];
  readonly dates?: DateOrder;
  readonly hiddenRows?: 'read' | 'skip';
  /** Today's, whatever the stamp is. */
  readonly year: number;
  readonly nameOf: (employeeId: string) => string | undefined;
  readonly warnings: Fault[];
  /** Secrets that stand where an id should, which no message may repeat. */
  readonly misplaced: Set<string>;
  /** The sheet that was read, if there were several. */
  chosen?: string;
}

/** A file as text, whatever format it came in. */
export interface Sheet {
  readonly name: string;
  /** Row 1 is `cells.at(0)`. An idempotency key's digest is made of it; a workbook is read from `tabs`. */
  readonly cells: Grid;
  /** Semicolons come from places that write 1.234 for a thousand; a workbook's numbers always have a point. */
  readonly semicolons?: boolean;
  /** The sheets of a workbook that hold anything. */
  readonly tabs?: readonly Tab[];
  readonly from1904?: boolean;
  readonly reading?: Reading;
  /** In place of cells: a fixed-width file, with a character for each byte. */
  readonly records?: string;
}

// Only our own file readers make one, so its millions of cells are not checked again.
const isSheet = (value: unknown): value is Sheet =>
  t.UnknownRecord.is(value) &&
  typeof value.name === 'string' &&
  typeof (value.cells as Partial<Grid> | undefined)?.at === 'function';

export const Sheet: t.Type<Sheet> = new t.Type<Sheet>(
  'sheet',
  isSheet,
  (value, context) => (isSheet(value) ? t.success(value) : t.failure(value, context)),
  t.identity,
);

/** The cells of one row that are not blank, by column name. */
export interface TextRow {
  readonly row: number;
  readonly cells: ReadonlyMap<string, string>;
}

/** "Employee ID", `employee_id` and `employeeId` are one name. */
export const bareName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d]/gu, '');

export const tidy = (cell: string): string =>
  /^[ -~]*$/.test(cell)
    ? cell.trim()
    : cell
        .normalize('NFC')
        .replace(/[\u00A0\u2007\u2009\u202F]/g, ' ')
        .replace(/[\u200B\uFEFF]/g, '')
        .trim();

export const isFilled = (cell: string): boolean => cell !== '' && tidy(cell) !== '';
