import type { Commands, Queries } from '../../commands/catalog.js';
import type { Command, Query } from '../../commands/core/declarations.js';
import type { PaymentRow } from '../../commands/core/readers/payments.js';
import type { WaitingRow } from '../../commands/core/readers/waiting.js';
import type { AccountRow } from '../../commands/queries/show-account.js';
import type { HoldRow } from '../../commands/queries/show-holds.js';
import type { ReceivableRow } from '../../commands/queries/show-payments.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import { counted } from '../../domain/values/refusal.js';
import { activityList, findingList, touchedList } from './present-activity.js';
import { diffList, explanation, historyList } from './present-audit.js';
import { changesText } from './present-changes.js';
import { differencesText, sampleText } from './present-checks.js';
import { codesList } from './present-codes.js';
import { columnsText } from './present-columns.js';
import { amendedText, previewText } from './present-preview.js';
import { proposalsText } from './present-proposals.js';
import {
  balancesList,
  balancesRecord,
  employeeList,
  employeeRecord,
  parList,
  parRecord,
  ucrsList,
} from './present-records.js';
import { computeText, importText, paymentsText, reportText, undoText } from './present-results.js';
import { computeRecord, entryRecord, stamped, tracedList } from './present-trail.js';
import { fieldColumns, pairs, table, wholeTable } from './tables.js';

/** Turns a result or some rows into lines for people. `given` is the command line's input. */
export type Presenter<T> = (shown: T, zone: string, given: Readonly<Record<string, unknown>>) => Iterable<string>;

/** The whole record when the input picks one out by `option`; else a line for each. */
const recordOrList = <Row>(
  option: string,
  record: (row: Row) => Iterable<string>,
  list: (rows: Iterable<Row>) => Iterable<string>,
): Presenter<Iterable<Row>> =>
  function* (rows, _zone, given) {
    if (given[option] === undefined) yield* list(rows);
    else for (const row of rows) yield* record(row);
  };

const waitingList = (rows: Iterable<WaitingRow>): Iterable<string> =>
  table(
    rows,
    fieldColumns<WaitingRow>(
      'transaction',
      'batch',
      'employeeId',
      'code',
      'cycle',
      'periodEnd',
      'workedOn',
      'dos',
      'distribution',
      'hours',
      'percent',
      'rate',
      'amount',
      'gtn',
      'title',
      'fau',
    ),
  );

const paymentList = (rows: Iterable<PaymentRow>): Iterable<string> =>
  table(
    rows,
    fieldColumns<PaymentRow>(
      'employeeId',
      'par',
      'kind',
      'date',
      'method',
      'amount',
      'setOff',
      'status',
      'checkNumber',
      'file',
      'returnCode',
      'note',
    ),
  );

/** A command that is not here has its result printed as a report. */
export const RESULT_PRESENTERS: {
  readonly [K in keyof Commands]?: Commands[K] extends Command<infer _, infer R> ? Presenter<R> : never;
} = {
  import: importText,
  hire: amendedText,
  amend: amendedText,
  run: (result, zone) =>
    result.program === 'PPP744' || result.program === 'PPP004' ? importText(result, zone) : reportText(result),
  ivrEnrolments: importText,
  directDeposit: ({ changes, hires: _, ...report }) => [...reportText(report), ...changesText({ changes })],
  compute: computeText,
  cancel: paymentsText,
  rushCheck: paymentsText,
  handDrawn: paymentsText,
  overpayment: paymentsText,
  billOverpayment: paymentsText,
  adjustFica: paymentsText,
  undo: undoText,
  approve: ({ proposal }) => [`Proposal ${proposal} is carried out.`],
  reject: ({ proposal }) => [`Proposal ${proposal} is closed.`],
  withdrawProposal: ({ proposal }) => [`Proposal ${proposal} is closed.`],
  replace: ({ payments }) => paymentList(payments),
  transfer: paymentsText,
  transferLongForm: paymentsText,
  createToken: ({ token }) => (token ? [token] : []),
  rotateKey: ({ keyId, retired, verifier, signingKey }) =>
    pairs({ 'new key': keyId, retired, 'signing key': signingKey, verifier }),
  acknowledge: ({ acknowledged }) =>
    acknowledged.map(({ position, finding }) => `Acknowledged ${position}: ${finding}`),
  reveal: ({ value }) => (value ? [value] : []),
  withdraw: ({ withdrawn }) => [`${counted(withdrawn.length, 'transaction')} withdrawn`, ...waitingList(withdrawn)],
};

export const ROW_PRESENTERS: {
  readonly [K in Exclude<keyof Queries, 'report' | 'reconcile'>]: Queries[K] extends Query<infer _, infer Row>
    ? Presenter<Iterable<Row>>
    : never;
} = {
  showEmployee: recordOrList('employeeId', employeeRecord, employeeList),
  showPar: recordOrList('par', parRecord, parList),
  showBalances: recordOrList('employeeId', balancesRecord, balancesList),
  sample: sampleText,
  comparePay: differencesText,
  showPayments: paymentList,
  showReceivables: (rows) =>
    table(rows, {
      ...fieldColumns<ReceivableRow>('employeeId', 'name', 'balance', 'plan', 'repaid', 'writtenOff'),
      'for PARs': ({ pars }) => pars.map(({ par }) => par).join(' '),
    }),
  showUcrs: ucrsList,
  showWaiting: waitingList,
  showHolds: (rows, zone) =>
    table(rows, {
      ...fieldColumns<HoldRow>('employeeId', 'name', 'hold', 'message'),
      placed: ({ placedAt }) => localTime(placedAt, zone),
      released: ({ releasedAt }) => releasedAt && localTime(releasedAt, zone),
      ...fieldColumns<HoldRow>('releasedBy', 'reason', 'cause'),
    }),
  showProposals: proposalsText,
  showAccount: (rows) =>
    table(rows, {
      ...fieldColumns<AccountRow>('periodEnd', 'schedule', 'state', 'owed', 'paid'),
      'by PARs': ({ pars }) => pars.join(' '),
      ...fieldColumns<AccountRow>('left', 'waiting'),
      settled: ({ settled }) => settled.map(({ by, amount }) => `${amount} by ${by}`).join(', '),
    }),
  showExpenses: (rows) =>
    table(
      rows,
      fieldColumns(
        'page',
        'line',
        'fau',
        'employeeId',
        'par',
        'code',
        'dos',
        'periodEnd',
        'hours',
        'derivedPercent',
        'gross',
        'benefits',
      ),
    ),
  showFauTotals: (rows) => wholeTable([...rows]),
  showTable: (rows) => wholeTable([...rows]),
  showColumns: columnsText,
  showCodes: codesList,
  showPayDays: (rows) => wholeTable([...rows]),
  showOutstandingRetro: (rows) => wholeTable([...rows]),
  showReturnedDeposits: (rows) => wholeTable([...rows]),
  showDepositsDue: (rows) => wholeTable([...rows]),
  showLastCheckpoint: (rows) => wholeTable([...rows]),
  showReportFields: (rows) => wholeTable([...rows]),
  showSubsystems: (rows) => wholeTable([...rows]),
  listTokens: (rows) => wholeTable([...rows]),
  listFiles: (rows) =>
    table(rows, fieldColumns('id', 'name', 'period', 'asOf', 'position', 'createdAt', 'records', 'actor')),
  listFileKinds: (rows) => table(rows, fieldColumns('name', 'period', 'summary')),
  showLayout: (rows) => wholeTable([...rows]),
  find: (rows) => table(rows, fieldColumns('employeeId', 'name', 'homeDept', 'department', 'title', 'separationDate')),
  showLeave: stamped('par', 'balance', 'change', 'hours'),
  showComputes: stamped('cycle', 'periodEnd', 'checkDate', 'paid', 'notPaid', 'gross', 'net'),
  showCompute: computeRecord,
  showComputeNotes: (rows) => table(rows, fieldColumns('kind', 'employeeId', 'message', 'cause', 'remedy')),
  showComputePars: (rows) => table(rows, fieldColumns('employeeId', 'name', 'par', 'gross', 'net')),
  showEntry: entryRecord,
  showCommit: touchedList,
  timeline: stamped('actor', 'command', 'entries', 'about', 'reason'),
  trace: tracedList,
  preview: previewText,
  history: historyList,
  diff: diffList,
  activity: activityList,
  audit: findingList,
  explain: explanation,
};
