import * as E from 'fp-ts/lib/Either.js';
import type { IsoDate } from '../calendar/dates.js';
import type { DecimalText } from '../codecs.js';
import { derived, memoized } from '../collections.js';
import { fraction, isNegative, placesOf, written } from '../decimal.js';
import { type Complaint, complain } from '../refusal.js';
import { type DecimalMark, readDuration, readNumber } from './numbers.js';
import { type DateOrder, readDate } from './written-dates.js';

/** How the file at hand writes numbers and dates. */
export interface Conventions {
  readonly decimalMark: DecimalMark;
  readonly dateOrder: DateOrder | undefined;
  readonly thisYear: number;
}

/** One column of an import file. It reads a cell into the one spelling that the log keeps. */
export interface Column<T extends string = string> {
  readonly holds: 'text' | 'number' | 'date';
  readonly expects: string;
  readonly read: (text: string, conventions: Conventions) => E.Either<Complaint, T>;
  /** Part of what identifies a row. */
  readonly key?: boolean;
  /** A stored row always has a value: a new row gives one, unless there is a fallback. */
  readonly always?: true;
  readonly fallback?: T;
  /** Encrypted in the log, and never repeated in a message. */
  readonly secret?: boolean;
  /** A date that is never ahead and may be a lifetime back. */
  readonly past?: boolean;
  /** What it means, in plain words and with its unit. */
  readonly about?: string;
  /** The only values that it takes, if they are a list. */
  readonly values?: readonly string[];
  /** What its codes mean. Without `values` it takes other codes too. */
  readonly meanings?: Meanings;
}

export type Meanings<T extends string = string> = Readonly<Record<T, string>>;

/** Columns by their names in files. */
export type Columns = Readonly<Record<string, Column>>;

export type Described<C extends Column = Column> = C & { readonly about: string };

/** The columns of a file that people fill in. Declare one with `satisfies`, and no column can lack its description. */
export type FileColumns = Readonly<Record<string, Described>>;

type Camel<S> = S extends `${infer Head}_${infer Tail}` ? `${Head}${Capitalize<Camel<Tail>>}` : S & string;
type ValueOf<C> = C extends Column<infer T> ? T : never;

/** A stored row: the columns in camelCase. */
export type RowOf<C extends Columns> = {
  readonly [K in keyof C as C[K] extends { always: true } ? Camel<K> : never]: ValueOf<C[K]>;
} & { readonly [K in keyof C as C[K] extends { always: true } ? never : Camel<K>]?: ValueOf<C[K]> };

/** The fields that identify a row. A row that lacks one is never read. */
export type KeyOf<C extends Columns> = {
  readonly [K in keyof C as C[K] extends { always: true; key: true } ? Camel<K> : never]: ValueOf<C[K]>;
};

export const fieldOf: (column: string) => string = memoized((column) =>
  column.replace(/_(.)/g, (_, next: string) => next.toUpperCase()),
);

export const listed = derived((columns: Columns): readonly { name: string; column: Column; field: string }[] =>
  Object.entries(columns).map(([name, column]) => ({ name, column, field: fieldOf(name) })),
);

type Always<T extends string> = Column<T> & { readonly always: true };

export const about = <C extends Column>(meaning: string, column: C): Described<C> => ({ ...column, about: meaning });

/** The codes that mean something to the ledger, on a column that takes others too. */
export const knowing = (column: Column, meanings: Meanings): Column => ({ ...column, meanings });

export const required = <T extends string>(column: Column<T>): Always<T> => ({ ...column, always: true });
export const key = <T extends string>(column: Column<T>): Always<T> & { readonly key: true } => ({
  ...column,
  always: true,
  key: true,
});
export const optionalKey = <T extends string>(column: Column<T>): Column<T> => ({ ...column, key: true });
export const defaulting = <T extends string>(column: Column<T>, fallback: NoInfer<T>): Always<T> => ({
  ...column,
  always: true,
  fallback,
});

export const textual = <T extends string = string>(expects: string, read: Column<T>['read']): Column<T> => ({
  holds: 'text',
  expects,
  read,
});

export const text = (longest = 200): Column =>
  textual('text', (cell) => {
    if (/\p{Cc}/u.test(cell)) return complain('holds a line break or other control character', 'remove it');
    if (cell.includes('\uFFFD')) return complain('holds a character that was damaged in saving', 'type it again');
    return cell.length > longest ? complain(`longer than ${longest} characters`, 'shorten it') : E.right(cell);
  });

/** An id or numeric code. It gets back the leading zeros that a spreadsheet dropped. */
export const digits = (length: number): Column =>
  textual(`${length} digits`, (cell) => {
    const number = /^(\d+)(?:[.,]0{1,2})?$/.exec(cell)?.[1];
    if (number !== undefined && number.length <= length) return E.right(number.padStart(length, '0'));
    if (/^\d([.,]\d+)?E\+?\d+$/i.test(cell))
      return complain('a spreadsheet has rounded this code', 'format the column as text and enter it again');
    return complain(`not a code of up to ${length} digits`, 'use digits only');
  });

/** A code of letters and digits. With `padded`, one of digits alone gets its leading zeros back. */
export const code = (longest: number, padded = false): Column =>
  textual(`up to ${longest} letters or digits`, (cell, conventions) => {
    if (padded && /^\d+[.,]/.test(cell)) return digits(longest).read(cell, conventions);
    if (padded && /^(NaN|nan|inf|Inf)$/.test(cell))
      return complain('a program has written this for a missing number', 'give the code');
    if (!/^[a-z\d]+$/i.test(cell) || cell.length > longest)
      return complain(`not a code of up to ${longest} letters or digits`, 'correct the code');
    return E.right(padded && /^\d+$/.test(cell) ? cell.padStart(longest, '0') : cell.toUpperCase());
  });

export function oneOf<const T extends string>(
  values: readonly T[],
  aliases: Readonly<Record<string, NoInfer<T>>> = {},
): Column<T> {
  const spellings = new Map([
    ...values.map((value): [string, T] => [value.toLowerCase(), value]),
    ...Object.entries(aliases),
  ]);
  const expects = `one of ${values.join(', ')}`;
  const column = textual<T>(expects, (cell) => {
    const value = spellings.get(cell.toLowerCase());
    return value === undefined ? complain('not a value that this column takes', `use ${expects}`) : E.right(value);
  });
  return { ...column, values };
}

/** A closed list of codes, each with its meaning. */
export const coded = <T extends string>(
  meanings: Meanings<T>,
  aliases?: Readonly<Record<string, NoInfer<T>>>,
): Column<T> => ({ ...oneOf(Object.keys(meanings) as T[], aliases), meanings });

export const flag: Column<'Y' | 'N'> = coded({ Y: 'yes', N: 'no' }, { yes: 'Y', no: 'N', true: 'Y', false: 'N' });

interface NumberRules {
  /** Decimals always written. */
  readonly places: number;
  readonly mostPlaces?: number;
  readonly signed?: boolean;
  readonly most?: string;
  /** What `5%` means here: 0.05, or 5. Without it a percent sign is a fault. */
  readonly percentSign?: 'fraction' | 'kept';
}

/** A column that expects `hours` also takes them as `7:30`. */
export function decimal(expects: string, rules: NumberRules): Column<DecimalText> {
  const { places, mostPlaces = places, most = '9999999999' } = rules;
  const remedy = `give ${expects}`;
  return {
    holds: 'number',
    expects,
    read: (cell, { decimalMark }) => {
      const read = (expects === 'hours' && readDuration(cell)) || readNumber(cell, decimalMark);
      if (E.isLeft(read)) return read;
      const { percentSign } = read.right;
      if (percentSign && !rules.percentSign) return complain('a percentage has no meaning here', remedy);
      const value = percentSign && rules.percentSign === 'fraction' ? fraction(read.right.value) : read.right.value;
      if (isNegative(value) && !rules.signed) return complain('cannot be negative', remedy);
      if (value.abs().gt(most)) return complain(`more than ${most}`, remedy);
      if (placesOf(value) > mostPlaces)
        return complain(mostPlaces ? `has more than ${mostPlaces} decimals` : 'not a whole number', remedy);
      return E.right(written(value, places));
    },
  };
}

export const dollars: Column<DecimalText> = decimal('dollars and cents', { places: 2 });
export const payRate: Column<DecimalText> = decimal('a rate with up to 4 decimals', { places: 2, mostPlaces: 4 });
export const percentage: Column<DecimalText> = decimal('a percentage, 5 for 5%', {
  places: 0,
  mostPlaces: 6,
  most: '100',
  percentSign: 'kept',
});
export const timeFraction: Column<DecimalText> = decimal('a share of full time, 0.5000 or 50% for half', {
  places: 4,
  most: '1',
  percentSign: 'fraction',
});
export const count = (most: string): Column<DecimalText> =>
  decimal(`a whole number up to ${most}`, { places: 0, most });

export const year: Column = textual('a year', (cell) =>
  /^(19|2\d)\d\d(\.0+)?$/.test(cell) ? E.right(cell.slice(0, 4)) : complain('not a year', 'give all four digits'),
);

const dateWithin = (yearsAhead: number): Column<IsoDate> => ({
  holds: 'date',
  expects: 'a date',
  read: (cell, { dateOrder, thisYear }) => readDate(cell, dateOrder, thisYear + yearsAhead),
});

export const date: Column<IsoDate> = dateWithin(20);
export const pastDate: Column<IsoDate> = { ...dateWithin(0), past: true };

/** For a value that has no file around it to show its conventions. */
export const AS_TYPED: Conventions = { decimalMark: '.', dateOrder: undefined, thisYear: 2000 };
