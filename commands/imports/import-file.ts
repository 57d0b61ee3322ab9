import * as E from 'fp-ts/lib/Either.js';
import { TIME_REPORTING } from '../../domain/records/access/subsystems.js';
import { isTableName, TABLE_NAMES, type Tables } from '../../domain/records/tables/tables.js';
import { TIME_COLUMNS } from '../../domain/records/time/transaction.js';
import type { FileColumns } from '../../domain/values/fields/columns.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { refuse } from '../../domain/values/refusal.js';
import type { CommandContext, Decision } from '../core/declarations.js';
import { choice, positional, sheet, toggle } from '../core/parameters.js';
import { sheetCommand } from '../core/sheet-command.js';
import { BankKeys } from './bank-keys.js';
import { CHANGE_COLUMNS, readChangeFile } from './change-file.js';
import type { DecidedBatch, EdbFile, ReadBatch, StampedChange } from './edb-batch.js';
import { decidedInTurn, recordEdbChanges } from './edb-changes.js';
import { EDB_KINDS, type EdbKind, edbColumns, readEdbFile } from './edb-file.js';
import type { Imported } from './result.js';
import { canBeShared, decidedShared } from './shared-load.js';
import { importTable, tableColumns } from './table.js';
import { importTime } from './time.js';

export const IMPORT_KINDS = [...EDB_KINDS, 'changes', 'time', ...TABLE_NAMES] as const;
export type ImportKind = (typeof IMPORT_KINDS)[number];

export function columnsOf(kind: ImportKind, tables: Tables): FileColumns {
  if (isTableName(kind)) return tableColumns(kind);
  return kind === 'time' ? TIME_COLUMNS : kind === 'changes' ? CHANGE_COLUMNS : edbColumns(kind, tables);
}

export const INSERT = toggle(
  'let EDB changes go between recorded entries, with a before and after review; needs --reason',
);

function* notingBanks(batches: Iterable<DecidedBatch>, banks: BankKeys | undefined): Iterable<DecidedBatch> {
  for (const batch of batches) {
    for (const routing of batch.routings) banks?.keyOf(routing);
    yield batch;
  }
}

/** A file of accounts also brings its banks into their table. */
function* recordWithBanks(
  file: EdbFile,
  insert: boolean,
  context: CommandContext,
  decide: typeof decidedInTurn,
): Decision<Imported> {
  const banks = file.kind === 'bank' ? new BankKeys(context) : undefined;
  const outcome = yield* recordEdbChanges(file, insert, context, (run) => notingBanks(decide(run), banks));
  if (banks && E.isRight(outcome)) yield* banks.events;
  return outcome;
}

/** One step of a larger command. The rows that it does not take are read and not recorded. */
export function importTaking(
  kind: EdbKind,
  sheet: Sheet,
  context: CommandContext,
  takes: (change: StampedChange) => boolean,
): Decision<Imported> {
  const file = readEdbFile(kind, sheet, context);
  const batchAt = (index: number): ReadBatch => {
    const read = file.batchAt(index);
    return { ...read, changes: read.changes.filter(takes) };
  };
  return recordWithBanks({ ...file, batchAt }, false, context, decidedInTurn);
}

function importEdb(kind: EdbKind, sheet: Sheet, insert: boolean, context: CommandContext): Decision<Imported> {
  const file = readEdbFile(kind, sheet, context);
  return recordWithBanks(file, insert, context, (run) =>
    canBeShared(sheet, run) ? decidedShared(kind, sheet, file.batching, run, context.shareLoad) : decidedInTurn(run),
  );
}

export const importFile = sheetCommand({
  name: 'import',
  summary: 'Record a file of EDB changes, pay transactions or control-table rows',
  example: 'import employees new-hires.csv --reason "January hires"',
  role: 'operator',
  subsystem: 'EU',
  departmental: true,
  parameters: {
    kind: positional(choice('KIND', 'what the file holds', IMPORT_KINDS)),
    file: positional(sheet('a CSV or TSV file, or an xlsx, xls or ods workbook')),
    insert: INSERT,
  },
  requirementOf: ({ kind }) => ({
    role: kind === 'approvals' ? 'admin' : 'operator',
    subsystem: kind === 'time' ? 'TF' : isTableName(kind) ? 'SA' : 'EU',
    also: kind === 'time' ? TIME_REPORTING : [],
    departmental: !isTableName(kind),
  }),
  listsChanges: () => true,
  *decide({ kind, file, insert = false }, context): Decision<Imported> {
    if (kind === 'changes') return yield* recordEdbChanges(readChangeFile(file, undefined, context), insert, context);
    if (kind !== 'time' && !isTableName(kind)) return yield* importEdb(kind, file, insert, context);
    if (insert)
      return refuse(
        'bad-value',
        `${kind} cannot be inserted between entries: only EDB changes can`,
        'leave out --insert',
      );
    return yield* kind === 'time' ? importTime(file, context) : importTable(kind, file, context);
  },
});
