import * as E from 'fp-ts/lib/Either.js';
import type { DataOf, Entry, EventType, LedgerEvent } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn, isTableSubject, UNDO_SUBJECT } from '../../domain/records/log/subjects.js';
import { ALWAYS } from '../../domain/values/calendar/dates.js';
import { groupBy } from '../../domain/values/collections.js';
import { negated } from '../../domain/values/decimal.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import type { FurloughLines } from '../../projections/furlough.js';
import { furlough } from '../../projections/furlough.js';
import type { Decision, Result } from '../core/declarations.js';
import { command, entryDateOf } from '../core/declarations.js';
import { number, positional } from '../core/parameters.js';
import { closingOf, entryOf, positionBefore } from '../core/records.js';
import { undoLinkOf } from '../core/undone.js';
import { restoring, undoPay, undoTransactions } from './undo-pay.js';
import { isEdbEntry, undoRecord } from './undo-record.js';
import { undoTable } from './undo-table.js';
import type { PutBack, UndoEvent } from './undoing.js';
import { UndoRun } from './undoing.js';

export interface Undone extends Result {
  /** The commit that is put back. */
  readonly command: string;
  readonly from: number;
  readonly through: number;
  readonly changes: readonly PutBack[];
}

/** What to do in place of an undo, for what has left the ledger or has its own way back. */
const INSTEAD: Readonly<Partial<Record<EventType, string>>> = {
  LedgerCreated: 'import the right rows, or start another ledger',
  FileIssued: 'correct what is wrong, and issue the file again',
  KeyRotated: 'rotate the key again',
  CommitUndone: 'do the command again',
  ProposalMade: 'reject or withdraw the proposal',
  ProposalClosed: 'have it asked for again',
  PaymentReplaced: 'replace the replacement, or cancel the PAR',
  PaymentReturned: 'import the account again, and use replace',
  PayReopened: 'pay the period again, and cancel that pay',
  SuspenseRestored: 'run age-suspense again',
  FurloughRestored: 'run furlough accrue again',
};

/** These stop counting once their commit is undone, or mark nothing but work for retro. */
const NEED_NO_OPPOSITE: readonly EventType[] = [
  'CommitClosed',
  'ResultListed',
  'ProcessApplied',
  'TimeFileReceived',
  'RetroExposed',
  'RetroReviewed',
  'ReissuePassedOver',
  'YearClosed',
];

function oppositeOf(entry: Entry, own: readonly Entry[], run: UndoRun): LedgerEvent[] | undefined {
  const { type, data, subject, position } = entry;
  const changed = (field: string, before: string | null, after: string | null): unknown =>
    run.changes.push({ employeeId: employeeIdIn(subject) ?? null, field, before, after });
  switch (type) {
    case 'ComputeCompleted':
      for (const later of run.later(subject, [type])) run.inTheWay(later, 'is a later run of the same period');
      return [{ type: 'ComputeUndone', data: { run: position } }];
    case 'ProposalClosed':
      // An approval stands as a fact when what it let through is put back.
      return data.outcome === 'approved' ? [] : undefined;
    case 'HoldPlaced':
      changed(`holds.${position}`, data.cause, null);
      return [{ type: 'HoldReleased', data: { holds: [position], undone: true } }];
    case 'PtoCleared':
      changed('hours.pto', null, data.hours);
      return [{ type, data: { hours: negated(data.hours) } }];
    case 'RetirementGrossAdded':
      changed(`planYears.${data.planYear}`, data.gross, null);
      return [{ type, data: { ...data, gross: negated(data.gross) } }];
    case 'SuspenseAged':
      for (const { gtn, amount } of data.writtenOff) changed(`suspense.${gtn}`, null, amount);
      return [{ type: 'SuspenseRestored', data: { transaction: position, items: data.writtenOff } }];
    case 'SuspenseRestored':
      // Aging wrote off a DS that waited, and that DS now waits again.
      return own.some((other) => other.type === 'SuspenseAged')
        ? [{ type: 'SuspenseAged', data: { writtenOff: [], billed: data.items } }]
        : undefined;
    case 'FurloughAccrued': {
      // Withdrawing its transaction gives the lines back, and lines that came to nothing have none.
      if (own.some((other) => other.type === 'TransactionEntered')) return [];
      const { pending } = run.before.state<FurloughLines>(furlough, subject);
      return [
        {
          type: 'FurloughRestored',
          data: { transaction: position, lines: pending as DataOf<'FurloughRestored'>['lines'] },
        },
      ];
    }
    case 'ParsHidden':
    case 'ParsRestored':
      for (const later of run.later(subject, ['ParsHidden', 'ParsRestored']))
        run.inTheWay(later, 'has changed the same inquiry');
      changed(
        'hiddenPars',
        ...((type === 'ParsHidden' ? [data.controlNumbers.join(' '), null] : [null, data.controlNumbers.join(' ')]) as [
          string | null,
          string | null,
        ]),
      );
      return [{ type: type === 'ParsHidden' ? 'ParsRestored' : 'ParsHidden', data }];
    case 'ReceivableRepaid':
    case 'ReceivableWrittenOff':
      for (const later of run.later(subject, ['PaymentReturned', 'EmployeePaid']))
        if (later.type === 'PaymentReturned' || later.data.cancels !== undefined)
          run.inTheWay(later, 'has changed what is owed', 'record the difference with repay or write-off');
      changed(type === 'ReceivableRepaid' ? 'repaid' : 'writtenOff', data.amount, null);
      return [{ type, data: { amount: negated(data.amount), date: entryDateOf(run.context) } }];
    case 'RetroRequested':
    case 'RetroRateCorrected':
    case 'KeyedPayMarked':
      return [
        {
          type: 'RetroExposed',
          data: { retroFrom: 'retroFrom' in data ? data.retroFrom : 'periodEnd' in data ? data.periodEnd : ALWAYS },
        },
      ];
    default:
      return NEED_NO_OPPOSITE.includes(type) ? [] : undefined;
  }
}

const ofType = <T extends EventType>(entries: readonly Entry[], ...types: T[]): Entry<T>[] =>
  entries.filter(({ type }) => types.includes(type as T)) as Entry<T>[];

function oppositesOf(
  subject: Subject,
  own: readonly Entry[],
  subjects: ReadonlySet<Subject>,
  run: UndoRun,
): Outcome<UndoEvent[]> {
  if (isTableSubject(subject))
    return E.right(undoTable(subject, ofType(own, 'TableRowSet', 'TableRowDeleted'), subjects, run));
  const [changes, pays] = [
    own.filter(isEdbEntry),
    ofType(own, 'EmployeePaid').filter(({ data }) => data.payType !== 'cancellation' && data.payType !== 'transfer'),
  ];
  const [entered, withdrawn] = [ofType(own, 'TransactionEntered'), ofType(own, 'TransactionWithdrawn')];
  const known = new Set<Entry>([...changes, ...pays, ...entered, ...withdrawn]);
  const events: LedgerEvent[] = [];
  for (const entry of own.filter((each) => !known.has(each))) {
    const opposite = oppositeOf(entry, own, run);
    const paid =
      entry.type === 'EmployeePaid' &&
      (entry.data.payType === 'transfer' ? 'transfer the expense back' : 'cancel --reissue lets it be paid again');
    if (!opposite)
      return refuse(
        'cannot-be-undone',
        `${entry.type} at position ${entry.position} cannot be undone`,
        paid || (INSTEAD[entry.type] ?? 'use the command that does the opposite'),
      );
    events.push(...opposite);
  }
  const employeeId = employeeIdIn(subject);
  if (!employeeId) return E.right(events);
  return E.right([
    ...(changes.length > 0 ? undoRecord(employeeId, changes, run) : []),
    ...(pays.length > 0 ? undoPay(employeeId, pays, run) : []),
    ...restoring(
      subject,
      withdrawn.map(({ data }) => data.transaction),
      run,
    ),
    ...(entered.length > 0 ? undoTransactions(employeeId, entered, run) : []),
    ...events,
  ]);
}

export const undo = command({
  name: 'undo',
  summary: 'Put back what one commit changed: an import, a table change, a mass change, a batch or a whole compute',
  example: 'undo 6242 --reason "45 keyed for 4.5" --dry-run',
  role: 'operator',
  subsystem: 'OR',
  campusWide: true,
  parameters: {
    position: positional(number('any position within the commit, such as the one that its command printed')),
  },
  *decide({ position }, context): Decision<Undone> {
    const { current, reason, progress } = context;
    if (!reason) return refuse('bad-value', 'an undo needs a reason', 'say why with --reason');
    const closing = Number(position) > 0 ? current.commits.closingFrom(Number(position)) : undefined;
    if (!closing) return refuse('not-found', `there is no position ${position}`, 'history ledger lists the commits');

    const commit = {
      from: positionBefore(closing, current.commits) + 1,
      through: closing.position,
      command: closingOf(closing).data.command,
    };
    const { undoneBy } = undoLinkOf(current, commit.through);
    if (undoneBy)
      return E.right({
        ...commit,
        changes: [],
        warnings: [{ cause: `it was undone at position ${undoneBy}`, remedy: 'none' }],
      });
    const run = new UndoRun(commit.from, commit.through, context);
    const bySubject = groupBy(
      current.log.recordsAfter(commit.from - 1, commit.through - commit.from),
      ({ subject }) => subject,
    );
    const subjects = new Set(bySubject.keys());
    yield { subject: UNDO_SUBJECT, type: 'CommitUndone', data: commit };
    for (const [index, [subject, records]] of [...bySubject].entries()) {
      const opposites = oppositesOf(subject, records.map(entryOf), subjects, run);
      if (E.isLeft(opposites)) return opposites;
      if (run.obstacles.length === 0) for (const event of opposites.right) yield { ...event, subject };
      progress('Undoing', index + 1, bySubject.size);
    }
    if (run.obstacles.length > 0)
      return refuse(
        'cannot-be-undone',
        `later entries depend on the ${commit.command} at positions ${commit.from} to ${commit.through}`,
        'put those back first, latest first',
        run.obstacles,
      );
    return E.right({ ...commit, changes: run.changes, warnings: run.warnings });
  },
});
