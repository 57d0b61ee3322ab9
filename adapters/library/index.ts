import type { Receipt } from '../../commands/core/execute.js';
import type { Given } from '../../commands/core/parameters.js';
import type { INIT, Initialized } from '../../commands/init.js';
import type { DemoOptions, DemoSummary } from '../demo/demo.js';
import { initFolder, ledgerFolder, type OpenOptions, openConnection } from '../ledger/folder.js';
import { type Ledger, ledgerOn, type WriteOptions } from '../ledger/ledger.js';
import type { SERVE, Serving } from '../serve/serve-options.js';

export type { CardResult } from '../../commands/cards/run-card.js';
export type { FileSource, SheetSource } from '../../commands/core/parameters.js';
export type { ParRow } from '../../commands/core/readers/pars.js';
export type { WaitingRow } from '../../commands/core/readers/waiting.js';
export type { Payments } from '../../commands/corrections/payment-result.js';
export type { ExportName } from '../../commands/exports/catalog.js';
export type { FileRow } from '../../commands/exports/issue-file.js';
export type { ImportKind } from '../../commands/imports/import-file.js';
export type { Imported, Review } from '../../commands/imports/result.js';
export type { SignedHead } from '../../commands/integrity/signed-head.js';
export type { Verification } from '../../commands/integrity/verify.js';
export type { RangeAdjustment } from '../../commands/mass/range-adjust.js';
export type { DiffRow } from '../../commands/queries/diff.js';
export type { ExplainedFigure } from '../../commands/queries/explain.js';
export type { Change, FeedName } from '../../commands/queries/feed.js';
export type { HistoryRow } from '../../commands/queries/history.js';
export type { BalancesRow } from '../../commands/queries/show-balances.js';
export type { EmployeeRow } from '../../commands/queries/show-employee.js';
export type { UcrsRow } from '../../commands/queries/show-ucrs.js';
export type { ReportName } from '../../commands/reports/catalog.js';
export type { RetroReport } from '../../commands/retro/retro.js';
export type { ReportRow } from '../../domain/forms/reports/form.js';
export { FORMAT_VERSION } from '../../domain/records/log/events.js';
export type { ComputeSummary } from '../../domain/rules/compute/compute-summary.js';
export { type Fault, type Refusal, type RefusalCode, RefusedError } from '../../domain/values/refusal.js';
export type { ExpenseRow } from '../../projections/expenses.js';
export { type SubscribeOptions, subscribe } from '../feeds/subscribe.js';
export type { Checkpoint, CheckpointStore } from '../files/checkpoint.js';
export { backupLedger, type Copied, restoreLedger } from '../ledger/backup.js';
export type { Exported } from '../ledger/exports.js';
export { type FileRecord, mergeParFiles, readInterfaceFile } from '../ledger/file-tools.js';
export type { Answer, ReadOptions } from '../ledger/ledger.js';
export { type Moved, moveLedger } from '../ledger/move.js';
export type { DemoOptions, DemoSummary, Ledger, OpenOptions, Receipt, Serving, WriteOptions };

/** The folder is by default `PAYLEDGER_LEDGER`, else `./ledger`. */
export const openLedger = async (folder?: string, options: OpenOptions = {}): Promise<Ledger> =>
  ledgerOn(await openConnection(ledgerFolder(folder), options));

/** Makes a ledger with the shipped control tables. One that is already there is left as it is. */
export const initLedger = async (
  folder?: string,
  input: Given<typeof INIT.parameters> & WriteOptions = {},
  options: OpenOptions = {},
): Promise<Receipt<Initialized>> => initFolder(ledgerFolder(folder), input, options);

/** Makes a ledger that holds the sample campus and its history. */
export const makeDemo = async (
  folder?: string,
  input: DemoOptions = {},
  options: OpenOptions = {},
): Promise<DemoSummary> => (await import('../demo/demo.js')).buildDemo(ledgerFolder(folder), input, options);

/** Serves a ledger over HTTP, and NATS if it is given one, until it is closed. */
export const serve = async (
  folder?: string,
  input: Given<typeof SERVE.parameters> = {},
  options: OpenOptions = {},
): Promise<Serving> => (await import('../serve/serve.js')).serveFolder(ledgerFolder(folder), input, options);
