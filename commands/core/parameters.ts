import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { AS_TYPED, type Column, count, date, oneOf, text, textual } from '../../domain/values/fields/columns.js';
import { Sheet } from '../../domain/values/fields/sheet.js';
import { suggest } from '../../domain/values/fields/suggest.js';
import { complain, type Outcome, refuse } from '../../domain/values/refusal.js';

/** One input of a command or query: a flag or argument on the command line, a property in the library. */
export interface Parameter<Value = unknown, Given = unknown> {
  /** A `sheet` or `text` is a file, which the adapter reads first. It writes an `output` afterwards. */
  readonly form: 'value' | 'list' | 'switch' | 'sheet' | 'text' | 'output';
  readonly placeholder: string;
  readonly describe: string;
  readonly codec: t.Decoder<unknown, Value>;
  readonly optional?: true;
  readonly positional?: true;
  readonly choices?: readonly string[];
  /** On a `sheet`: tells by its start a file that is to be given as it stands, in `records`. */
  readonly isFixedWidth?: (start: string) => boolean;
  /** Never set: it carries the type that a library caller passes. */
  readonly given?: Given;
}

export type ParameterSet = Readonly<Record<string, Parameter>>;

export type Input<P extends ParameterSet> = { readonly [K in keyof P]: P[K] extends Parameter<infer V> ? V : never };

type IsOptional<P> = P extends { optional: true } ? true : false;
export type Given<P extends ParameterSet> = {
  readonly [K in keyof P as IsOptional<P[K]> extends true ? never : K]: NonNullable<P[K]['given']>;
} & { readonly [K in keyof P as IsOptional<P[K]> extends true ? K : never]?: P[K]['given'] };

/** A path, or what the file holds. */
export type FileSource = string | { readonly name?: string; readonly content: string | Uint8Array };
/** Rows may also be objects, with the column names as keys. */
export type SheetSource = FileSource | readonly Readonly<Record<string, string | undefined>>[];

function codecOf<T extends string>(column: Column<T>): t.Type<T, T> {
  return new t.Type<T>(
    column.expects,
    (value): value is T => typeof value === 'string',
    (value, context) => {
      const isText = typeof value === 'string' || Number.isSafeInteger(value);
      const read = isText
        ? column.read(String(value).trim(), AS_TYPED)
        : complain('not text', `give ${column.expects}`);
      return E.isRight(read)
        ? t.success(read.right)
        : t.failure(value, context, `${read.left.cause}\n${read.left.remedy}`);
    },
    t.identity,
  );
}

export const value = <T extends string>(
  placeholder: string,
  describe: string,
  column: Column<T>,
): Parameter<T, string> => ({
  form: 'value',
  placeholder,
  describe,
  codec: codecOf(column),
});

export function choice<const T extends string>(
  placeholder: string,
  describe: string,
  choices: readonly T[],
): Parameter<T, T> {
  const known = oneOf(choices);
  const column = textual<T>(known.expects, (cell, conventions) => {
    const read = known.read(cell.replaceAll('_', '-'), conventions);
    return E.isRight(read) ? read : complain('not one of the choices', suggest(cell, choices));
  });
  return { form: 'value', placeholder, describe, codec: codecOf(column), choices };
}

/** A query string gives one value as text, and not as a list. */
const CommaSeparated = new t.Type<unknown>(
  'list',
  t.unknown.is,
  (given) => t.success(typeof given === 'string' ? given.split(',') : given),
  t.identity,
);

export const list = <V, G>(item: Parameter<V, G>): Parameter<readonly V[], readonly G[]> => ({
  ...item,
  form: 'list',
  codec: CommaSeparated.pipe(t.array(item.codec as t.Type<V>)),
  given: undefined,
});

export const optional = <V, G>(
  parameter: Parameter<V, G>,
): Parameter<V | undefined, G> & { readonly optional: true } => ({
  ...parameter,
  optional: true,
});

export const positional = <P extends Parameter>(parameter: P): P => ({ ...parameter, positional: true });

export const toggle = (describe: string): Parameter<boolean | undefined, boolean> & { readonly optional: true } =>
  optional({ form: 'switch', placeholder: '', describe, codec: t.boolean });

export const sheet = (describe: string): Parameter<Sheet, SheetSource> => ({
  form: 'sheet',
  placeholder: 'FILE',
  describe,
  codec: Sheet,
});

export const textFile = (placeholder: string, describe: string): Parameter<string, FileSource> => ({
  form: 'text',
  placeholder,
  describe,
  codec: t.string,
});

/** A path for one of the command's `files`. The command never sees it, and a retry may name another. */
export const output = (describe: string): Parameter<string | undefined, string> & { readonly optional: true } =>
  optional({ form: 'output', placeholder: 'FILE', describe, codec: t.string });

export const yearMonth = (describe: string): Parameter<string, string> =>
  value(
    'YYYY-MM',
    describe,
    textual('a month', (cell) =>
      /^\d{4}-(0[1-9]|1[0-2])$/.test(cell) ? E.right(cell) : complain('not a month', 'write it as YYYY-MM'),
    ),
  );

/** Files may write dates as they like; an argument has no column to show its order, so it is ISO or nothing. */
export const isoDate = (describe: string): Parameter<IsoDate, string> =>
  value(
    'DATE',
    describe,
    textual('a date', (cell, conventions) =>
      IsoDate.is(cell) ? date.read(cell, conventions) : complain('not an ISO date', 'write it as YYYY-MM-DD'),
    ),
  );

/** It is read later, in the ledger's zone. */
export const time = (describe: string): Parameter<string, string> => value('T', describe, text(60));

export const number = (describe: string): Parameter<string, number> => ({
  ...value('N', describe, count('999999999999')),
  given: undefined,
});

export const employee = (describe: string): Parameter<EmployeeId, string> => value('ID', describe, employeeId);

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export function decodeInput<P extends ParameterSet>(
  parameters: P,
  given: Readonly<Record<string, unknown>>,
): Outcome<Input<P>> {
  const stray = Object.keys(given).find((name) => !Object.hasOwn(parameters, name) && given[name] !== undefined);
  if (stray) return refuse('usage', `there is no option ${stray}`, suggest(stray, Object.keys(parameters)));
  const input: Record<string, unknown> = {};
  for (const [name, parameter] of Object.entries(parameters)) {
    if (given[name] === undefined && parameter.optional) continue;
    const label = parameter.positional ? parameter.placeholder : flagOf(name);
    if (given[name] === undefined) return refuse('usage', `${label} is missing`, `give ${parameter.describe}`);

    const decoded = parameter.codec.decode(given[name]);
    if (E.isLeft(decoded)) {
      const [cause = 'not the right type', remedy = `give ${parameter.describe}`] =
        decoded.left[0]?.message?.split('\n') ?? [];
      const shown = JSON.stringify(decoded.left[0]?.value)?.slice(0, 80);
      return refuse(parameter.choices ? 'usage' : 'bad-value', `${label} ${shown}: ${cause}`, remedy);
    }
    input[name] = decoded.right;
  }
  return E.right(input as Input<P>);
}
