import type { CardResult as OwnCardResult } from '../../commands/cards/run-card.js';
import type { Given } from '../../commands/core/parameters.js';
import type { ParRow as OwnParRow } from '../../commands/core/readers/pars.js';
import type { WaitingRow as OwnWaitingRow } from '../../commands/core/readers/waiting.js';
import type { Receipt } from '../../commands/core/receipts.js';
import type { Payments as OwnPayments } from '../../commands/corrections/payment-result.js';
import type { Imported as OwnImported, Review as OwnReview } from '../../commands/imports/result.js';
import type { INIT, Initialized } from '../../commands/init.js';
import type { RangeAdjustment as OwnRangeAdjustment } from '../../commands/mass/range-adjust.js';
import type { DiffRow as OwnDiffRow } from '../../commands/queries/diff.js';
import type { ExplainedFigure as OwnExplainedFigure } from '../../commands/queries/explain.js';
import type { Change as OwnChange } from '../../commands/queries/feeds/change.js';
import type { HistoryRow as OwnHistoryRow } from '../../commands/queries/history.js';
import type { PayDifference as OwnPayDifference } from '../../commands/queries/parallel-run/differences.js';
import type { SampleRow as OwnSampleRow } from '../../commands/queries/sample.js';
import type { AccountRow as OwnAccountRow } from '../../commands/queries/show-account.js';
import type { BalancesRow as OwnBalancesRow } from '../../commands/queries/show-balances.js';
import type { EmployeeRow as OwnEmployeeRow } from '../../commands/queries/show-employee.js';
import type { UcrsRow as OwnUcrsRow } from '../../commands/queries/show-ucrs.js';
import type { RetroReport as OwnRetroReport } from '../../commands/retro/retro.js';
import type { ComputeSummary as OwnComputeSummary } from '../../domain/rules/compute/compute-summary.js';
import type { ExpenseRow as OwnExpenseRow } from '../../projections/expenses.js';
import type { DemoOptions, DemoSummary } from '../demo/demo.js';
import type { REPUBLISH, Republished } from '../feeds/republish-options.js';
import type { Exported as OwnExported } from '../ledger/exports.js';
import { initFolder, ledgerFolder, type OpenOptions, openConnection } from '../ledger/folder.js';
import { type Ledger, ledgerOn, type WriteOptions } from '../ledger/ledger.js';
import type { Plain } from '../ledger/plain.js';
import type { SERVE, Serving } from '../serve/serve-options.js';

export type { FileSource, SheetSource } from '../../commands/core/parameters.js';
export type { ExportName } from '../../commands/exports/catalog.js';
export type { FileRow } from '../../commands/exports/issue-file.js';
export type { ImportKind } from '../../commands/imports/import-file.js';
export type { NotedHead, SignedHead } from '../../commands/integrity/signed-head.js';
export type { Verification } from '../../commands/integrity/verify.js';
export type { Proof, ProofCheck } from '../../commands/proofs/check-proof.js';
export type { FeedName } from '../../commands/queries/feeds/catalog.js';
export type { ReportName } from '../../commands/reports/catalog.js';
export type { ReportRow } from '../../domain/forms/reports/form.js';
export { FORMAT_VERSION } from '../../domain/records/log/events.js';
export { type Fault, type Refusal, type RefusalCode, RefusedError } from '../../domain/values/refusal.js';
export { type SubscribeOptions, subscribe } from '../feeds/subscribe.js';
export type { Checkpoint, CheckpointStore } from '../files/checkpoint.js';
export { backupLedger, type Copied, restoreLedger } from '../ledger/backup.js';
export type { Extracted } from '../ledger/extract.js';
export { type FileRecord, mergeParFiles, readInterfaceFile } from '../ledger/file-tools.js';
export type { Answer, ReadOptions } from '../ledger/ledger.js';
export { type Moved, moveLedger } from '../ledger/move.js';
export { type CheckpointCheck, checkCheckpoint, checkProof } from '../ledger/proofs.js';
export type { DemoOptions, DemoSummary, Ledger, OpenOptions, Receipt, Republished, Serving, WriteOptions };

export type CardResult = Plain<OwnCardResult>;
export type ParRow = Plain<OwnParRow>;
export type WaitingRow = Plain<OwnWaitingRow>;
export type Payments = Plain<OwnPayments>;
export type Imported = Plain<OwnImported>;
export type Review = Plain<OwnReview>;
export type RangeAdjustment = Plain<OwnRangeAdjustment>;
export type SampleRow = Plain<OwnSampleRow>;
export type PayDifference = Plain<OwnPayDifference>;
export type DiffRow = Plain<OwnDiffRow>;
export type ExplainedFigure = Plain<OwnExplainedFigure>;
export type Change = Plain<OwnChange>;
export type HistoryRow = Plain<OwnHistoryRow>;
export type AccountRow = Plain<OwnAccountRow>;
export type BalancesRow = Plain<OwnBalancesRow>;
export type EmployeeRow = Plain<OwnEmployeeRow>;
export type UcrsRow = Plain<OwnUcrsRow>;
export type RetroReport = Plain<OwnRetroReport>;
export type ComputeSummary = Plain<OwnComputeSummary>;
export type ExpenseRow = Plain<OwnExpenseRow>;
export type Exported = Plain<OwnExported>;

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

/** Deletes the campus's NATS streams and fills them from this ledger, which then is theirs. */
export const republish = async (
  folder?: string,
  input: Given<typeof REPUBLISH.parameters> = {},
  options: OpenOptions = {},
): Promise<Republished> =>
  (await import('../feeds/republish.js')).republishFolder(ledgerFolder(folder), input, options);
