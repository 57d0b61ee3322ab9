import * as E from 'fp-ts/lib/Either.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import { KEYED_PAYMENT_COLUMNS } from '../../domain/rules/corrections/keyed-payment.js';
import type { Column, FileColumns } from '../../domain/values/fields/columns.js';
import { csvLine } from '../../domain/values/fields/spreadsheet-text.js';
import { query } from '../core/declarations.js';
import { choice, positional, toggle } from '../core/parameters.js';
import { LONG_FORM_COLUMNS } from '../corrections/transfer-long-form.js';
import { columnsOf, IMPORT_KINDS, type ImportKind } from '../imports/import-file.js';
import { ELIGIBILITY_COLUMNS } from '../mass/eligibility-file.js';
import { TURNAROUND_COLUMNS } from '../retro/turnaround.js';

/** The files that other commands than `import` take. */
const COMMAND_FILES = {
  'keyed-payment': KEYED_PAYMENT_COLUMNS,
  'long-form': LONG_FORM_COLUMNS,
  eligibility: ELIGIBILITY_COLUMNS,
  turnaround: TURNAROUND_COLUMNS,
} as const satisfies Record<string, FileColumns>;

type CommandFile = keyof typeof COMMAND_FILES;
type FileKind = ImportKind | CommandFile;

export const FILE_KINDS: readonly FileKind[] = [...IMPORT_KINDS, ...(Object.keys(COMMAND_FILES) as CommandFile[])];

const isCommandFile = (kind: FileKind): kind is CommandFile => Object.hasOwn(COMMAND_FILES, kind);

const columnsIn = (kind: FileKind, tables: Tables): FileColumns =>
  isCommandFile(kind) ? COMMAND_FILES[kind] : columnsOf(kind, tables);

export interface ColumnRow {
  readonly column: string;
  readonly need: 'key' | 'required' | 'optional';
  readonly default: string | null;
  readonly takes: string;
  readonly description: string;
  readonly holds: Column['holds'];
  readonly secret: boolean;
  /** The values that a campus lists for an element of its own have no meanings. */
  readonly codes: readonly { readonly code: string; readonly meaning: string | null }[];
  /** It takes nothing but its codes. */
  readonly closed: boolean;
  /** When asked for: the empty CSV file, the same on every row. */
  readonly template?: string;
}

// An object lists keys such as 10 before 09, so open codes are sorted by number; letters keep their order.
const codesOf = ({ values, meanings = {} }: Column): ColumnRow['codes'] =>
  (values ?? Object.keys(meanings).sort((a, b) => Number(a) - Number(b) || 0)).map((code) => ({
    code,
    meaning: Object.hasOwn(meanings, code) ? (meanings[code] ?? null) : null,
  }));

export const showColumns = query({
  name: 'show columns',
  summary: 'The columns that a file of a kind may have, and what they and their codes mean',
  example: 'show columns distributions',
  role: 'auditor',
  subsystem: 'SA',
  parameters: {
    kind: positional(choice('KIND', 'the kind of file', FILE_KINDS)),
    template: toggle('give an empty CSV file with these columns, to fill in'),
  },
  ask({ kind, template }, { view }) {
    const columns = columnsIn(kind, view.tables);
    const file = template ? { template: csvLine(Object.keys(columns)) } : {};
    return E.right(
      Object.entries(columns).map(
        ([name, column]): ColumnRow => ({
          column: name,
          need: !column.always || column.fallback !== undefined ? 'optional' : column.key ? 'key' : 'required',
          default: column.fallback ?? null,
          takes: column.expects,
          description: column.about,
          holds: column.holds,
          secret: column.secret ?? false,
          codes: codesOf(column),
          closed: column.values !== undefined,
          ...file,
        }),
      ),
    );
  },
});
