import * as E from 'fp-ts/lib/Either.js';
import { figure, type ReportField, type ReportRow, text, type Value } from '../../domain/forms/reports/form.js';
import { words } from '../../domain/values/fields/words.js';
import { orThrow } from '../../domain/values/refusal.js';
import type { Query } from '../core/declarations.js';
import type { ParameterSet } from '../core/parameters.js';
import type { ReportDocument } from './run-report.js';

/** A longer answer is read twice, once for its columns, so that it is never all in memory. */
const MOST_HELD = 20_000;
const WIDEST = 60;
/** Ids and codes are digits too, and would lose their leading zeros. */
const DECIMAL = /^-?\d+\.\d+$/;

const isPlain = (value: unknown): boolean => typeof value !== 'object' || value === null;

function cellOf(value: unknown): Value {
  if (Array.isArray(value)) return (value.every(isPlain) ? value.join(' ') : JSON.stringify(value)) || null;
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  return (value ?? null) as Value;
}

/** The fields of an object inside the row become columns, such as `grosses.total`. */
function flattened(row: object, prefix = '', into: Record<string, Value> = {}): Record<string, Value> {
  for (const [key, value] of Object.entries(row))
    if (isPlain(value) || Array.isArray(value)) into[prefix + key] = cellOf(value);
    else flattened(value, `${prefix}${key}.`, into);
  return into;
}

function* flatRows(rows: Iterable<unknown>): Iterable<Record<string, Value>> {
  for (const row of rows) yield flattened(row as object);
}

/** The columns that the rows have, and the rows themselves if they are few. */
function survey(rows: Iterable<Record<string, Value>>): { fields: Record<string, ReportField>; held?: ReportRow[] } {
  const columns = new Map<string, { width: number; isFigure: boolean }>();
  let held: ReportRow[] | undefined = [];
  for (const row of rows) {
    if (held && held.push(row) > MOST_HELD) held = undefined;
    for (const [key, value] of Object.entries(row)) {
      const column = columns.get(key) ?? { width: 0, isFigure: true };
      column.width = Math.max(column.width, Math.min(WIDEST, String(value ?? '').length));
      column.isFigure &&= typeof value !== 'string' || DECIMAL.test(value);
      columns.set(key, column);
    }
  }
  const fields = [...columns].map(([key, { width, isFigure }]) => [key, (isFigure ? figure : text)(words(key), width)]);
  return { fields: Object.fromEntries(fields), ...(held && { held }) };
}

/** Any query as one that gives a document, which the writers of reports can then make a sheet of. */
export const asDocument = (query: Query): Query<ParameterSet, ReportDocument> => ({
  ...query,
  ask: (input, context) =>
    E.map((rows: Iterable<unknown>): ReportDocument[] => {
      const { fields, held } = survey(flatRows(rows));
      return [
        {
          form: { title: query.summary, fields },
          masthead: { id: query.name, campus: context.settings.campus, covers: '', known: '' },
          rows: held ?? flatRows(orThrow(query.ask(input, context))),
        },
      ];
    })(query.ask(input, context)),
});
