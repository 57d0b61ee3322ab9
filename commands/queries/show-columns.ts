import * as E from 'fp-ts/lib/Either.js';
import { query } from '../core/declarations.js';
import { choice, positional } from '../core/parameters.js';
import { columnsOf, IMPORT_KINDS } from '../imports/import-file.js';

export interface ColumnRow {
  readonly column: string;
  readonly need: 'key' | 'required' | 'optional';
  readonly default: string | null;
  readonly takes: string;
}

export const showColumns = query({
  name: 'show columns',
  summary: 'The columns that an import file of a kind may have',
  example: 'show columns distributions',
  role: 'auditor',
  subsystem: 'SA',
  parameters: { kind: positional(choice('KIND', 'the kind of file', IMPORT_KINDS)) },
  ask: ({ kind }, { view }) =>
    E.right(
      Object.entries(columnsOf(kind, view.tables)).map(
        ([column, { key, always, fallback, expects }]): ColumnRow => ({
          column,
          need: !always || fallback !== undefined ? 'optional' : key ? 'key' : 'required',
          default: fallback ?? null,
          takes: expects,
        }),
      ),
    ),
});
