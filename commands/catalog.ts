import { approving, reject, withdrawProposal } from './access/approve.js';
import { reveal } from './access/reveal.js';
import { rotateKey } from './access/rotate-key.js';
import { disableSubsystem, enableSubsystem, showSubsystems } from './access/subsystems.js';
import { createToken, listTokens, revokeToken } from './access/tokens.js';
import { runCard } from './cards/run-card.js';
import type { Command } from './core/declarations.js';
import { billOverpayment } from './corrections/bill-overpayment.js';
import { cancel } from './corrections/cancel.js';
import { handDrawn, overpayment } from './corrections/keyed-payments.js';
import { rushCheck } from './corrections/rush-check.js';
import { transfer } from './corrections/transfer.js';
import { transferLongForm } from './corrections/transfer-long-form.js';
import { issueFile } from './exports/issue-file.js';
import { listFileKinds, listFiles, showLayout } from './exports/read-files.js';
import { accrueFurlough } from './furlough/accrue.js';
import { clearPto, deriveMcb, reduceSalaries } from './furlough/set-up.js';
import { release } from './holds/release.js';
import { directDeposit } from './imports/direct-deposit.js';
import { importFile } from './imports/import-file.js';
import { ivrEnrolments } from './imports/ivr-enrolments.js';
import { amend, hire } from './imports/several-kinds.js';
import { updateTables } from './imports/tables-update.js';
import { acknowledge } from './integrity/acknowledge.js';
import { lumpSum } from './mass/lump-sum.js';
import { rangeAdjust } from './mass/range-adjust.js';
import { recoup } from './mass/recoup.js';
import { compute } from './pay/compute.js';
import { payOutVacation } from './pay/pay-out.js';
import { withdraw } from './pay/withdraw.js';
import { bankReturns } from './payments/bank-returns.js';
import { markSettled, repay, repaymentPlan, writeOff } from './payments/receivables.js';
import { replace } from './payments/replace.js';
import { ageSuspense } from './periodic/age-suspense.js';
import { maintainMonth, maintainYear } from './periodic/maintenance.js';
import { parInquiry } from './periodic/par-inquiry.js';
import { showDepositsDue } from './queries/attention/deposits-due.js';
import { showLastCheckpoint } from './queries/attention/last-checkpoint.js';
import { showOutstandingRetro } from './queries/attention/outstanding-retro.js';
import { showPayDays } from './queries/attention/pay-days.js';
import { showReturnedDeposits } from './queries/attention/returned-deposits.js';
import { activity } from './queries/audit/activity.js';
import { audit } from './queries/audit/audit.js';
import { diff } from './queries/diff.js';
import { explain } from './queries/explain.js';
import { find } from './queries/find.js';
import { history } from './queries/history.js';
import { comparePay } from './queries/parallel-run/compare-pay.js';
import { preview } from './queries/preview/preview.js';
import { sample } from './queries/sample.js';
import { showAccount } from './queries/show-account.js';
import { showBalances } from './queries/show-balances.js';
import { showCodes } from './queries/show-codes.js';
import { showColumns } from './queries/show-columns.js';
import { showCommit } from './queries/show-commit.js';
import { showCompute, showComputeNotes, showComputePars, showComputes } from './queries/show-computes.js';
import { showEmployee } from './queries/show-employee.js';
import { showEntry } from './queries/show-entry.js';
import { showExpenses, showFauTotals } from './queries/show-expenses.js';
import { showHolds } from './queries/show-holds.js';
import { showLeave } from './queries/show-leave.js';
import { showPar } from './queries/show-par.js';
import { showPayments, showReceivables } from './queries/show-payments.js';
import { showProposals } from './queries/show-proposals.js';
import { showTable } from './queries/show-table.js';
import { showUcrs } from './queries/show-ucrs.js';
import { showWaiting } from './queries/show-waiting.js';
import { timeline } from './queries/timeline.js';
import { trace } from './queries/trace.js';
import { reconcile } from './reports/reconcile.js';
import { showReportFields } from './reports/report-fields.js';
import { report } from './reports/run-report.js';
import { markUnrelated } from './retro/mark-unrelated.js';
import { retro } from './retro/retro.js';
import { adjustFica } from './tax/adjust-fica.js';
import { closeYear } from './tax/close-year.js';
import { undo } from './undo/undo.js';

/** The command line, the library and the service are all made from these two lists. A key is the library's method name. */
export const COMMANDS = {
  import: importFile,
  hire,
  amend,
  run: runCard,
  updateTables,
  compute,
  withdraw,
  release,
  undo,
  cancel,
  rushCheck,
  handDrawn,
  overpayment,
  billOverpayment,
  replace,
  bankReturns,
  repay,
  repaymentPlan,
  writeOff,
  markSettled,
  transfer,
  transferLongForm,
  retro,
  markUnrelated,
  payOutVacation,
  rangeAdjust,
  lumpSum,
  recoup,
  deriveMcb,
  reduceSalaries,
  clearPto,
  accrueFurlough,
  maintainMonth,
  maintainYear,
  adjustFica,
  closeYear,
  ageSuspense,
  parInquiry,
  directDeposit,
  ivrEnrolments,
  approve: approving((name): Command | undefined =>
    [issueFile, ...Object.values<Command>(COMMANDS)].find((each) => each.name === name),
  ),
  reject,
  withdrawProposal,
  createToken,
  revokeToken,
  disableSubsystem,
  enableSubsystem,
  reveal,
  acknowledge,
  rotateKey,
};

export const QUERIES = {
  find,
  showEmployee,
  showPar,
  showPayments,
  showReceivables,
  showBalances,
  showLeave,
  showUcrs,
  showWaiting,
  showHolds,
  showProposals,
  showAccount,
  showComputes,
  showCompute,
  showComputeNotes,
  showComputePars,
  showExpenses,
  showFauTotals,
  showTable,
  showColumns,
  showCodes,
  showPayDays,
  showOutstandingRetro,
  showReturnedDeposits,
  showDepositsDue,
  showLastCheckpoint,
  showReportFields,
  showEntry,
  showCommit,
  timeline,
  history,
  diff,
  activity,
  audit,
  sample,
  comparePay,
  explain,
  trace,
  preview,
  report,
  reconcile,
  listFiles,
  listFileKinds,
  showLayout,
  showSubsystems,
  listTokens,
};

export type Commands = typeof COMMANDS;
export type Queries = typeof QUERIES;
