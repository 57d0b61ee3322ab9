import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import type { Issue } from '../../domain/records/log/file-events.js';
import { fileSubject, INTEGRITY_SUBJECT } from '../../domain/records/log/subjects.js';
import { localDate } from '../../domain/values/calendar/instants.js';
import { earlier } from '../../domain/values/collections.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { type Fault, refusal } from '../../domain/values/refusal.js';
import { closingKnownAt, READ_PARAMETERS } from '../core/ask.js';
import { type CommandContext, command, type Decision, type Result, readTimeIfAny } from '../core/declarations.js';
import { LogOnly } from '../core/log-only.js';
import { choice, type Input, positional } from '../core/parameters.js';
import type { CommitReader } from '../core/ports.js';
import { closingOf } from '../core/records.js';
import { alteredAccounts, warningOf } from './altered-accounts.js';
import { FILE_NAMES } from './catalog.js';
import { FILE_EDITION } from './editions.js';
import type { ForNextIssue, Summary, Terms } from './export.js';
import { FETCH_COMMAND, type Issued } from './issues.js';
import { exportOf, makeFile, makingOf } from './make-file.js';
import { PERIOD_PARAMETERS, periodOf } from './periods.js';

export type FileRow = Omit<Issue, ForNextIssue | 'edition'> & {
  /** The position of the event that records it. */
  readonly id: number;
};

export interface IssuedFile extends Result, FileRow, Pick<Summary, 'totals' | 'checks'> {
  /** Of the bytes written. It is not in the log. */
  readonly sha256?: string;
}

export const fileRowOf = ({ position: id, data }: Pick<Issued, 'position' | 'data'>): FileRow => {
  const { name, period, asOf, position, createdAt, bytes, records, digest } = data;
  return { id, name, period, asOf, position, createdAt, bytes, records, digest };
};

export const EXPORT_PARAMETERS = {
  name: positional(choice('NAME', 'the file', FILE_NAMES)),
  ...PERIOD_PARAMETERS,
  ...READ_PARAMETERS,
};

type Asked = Input<typeof EXPORT_PARAMETERS>;
type Moment = Pick<CommandContext, 'current' | 'settings' | 'position' | 'stamp'>;

/** A known-at file takes its creation time from the log, so that it never moves with the clock. */
export function termsOf(asked: Asked, { current, settings: { timeZone }, position, stamp }: Moment): Outcome<Terms> {
  const { name, knownAt } = asked;
  return pipe(
    readTimeIfAny('--as-of', asked.asOf, timeZone),
    E.bindTo('asOf'),
    E.bind('closing', () => (knownAt === undefined ? E.right(undefined) : closingKnownAt(current, knownAt, timeZone))),
    E.filterOrElse(
      ({ closing }) => knownAt === undefined || closing !== undefined,
      () => refusal('bad-value', `nothing had been recorded by ${knownAt}`, 'give a later --known-at'),
    ),
    E.let('createdAt', ({ closing }) => closing?.recordedAt ?? stamp),
    E.bind('period', ({ createdAt, asOf }) =>
      periodOf(name, exportOf({ name }).period, asked, localDate(earlier(createdAt, asOf), timeZone)),
    ),
    E.map(({ period, asOf = null, closing, createdAt }) => ({
      name,
      period: period || null,
      asOf,
      position: closing?.position ?? position,
      createdAt,
      edition: FILE_EDITION,
    })),
  );
}

/** Whether no commit but the issuing and fetching of files lies after one position and through another. */
function onlyFilesBetween(from: number, through: number, commits: CommitReader): boolean {
  for (let at = from; at < through; ) {
    const closing = commits.closingFrom(at + 1);
    if (!closing || !['export', FETCH_COMMAND].includes(closingOf(closing).data.command)) return false;
    at = closing.position;
  }
  return from <= through;
}

/** An issue that is already the file asked for. */
function repeated(terms: Terms, isPinned: boolean, context: CommandContext): Issued | undefined {
  const { current, settings, progress, vault } = context;
  const file = exportOf(terms);
  const alike = [false, true]
    .flatMap((looksBack) => current.entries(fileSubject(terms.name, looksBack), ['FileIssued']))
    .filter(({ data }) => data.period === terms.period && data.asOf === terms.asOf);
  const sent = alike.filter(({ subject }) => subject === fileSubject(terms.name));
  const candidates = isPinned || terms.asOf ? alike : sent;
  const isSame = ({ data, position }: Issued): boolean =>
    file.incremental
      ? isPinned && [data.position, current.commits.closingFrom(position)?.position].includes(terms.position)
      : onlyFilesBetween(data.position, terms.position, current.commits);
  const same = (isPinned ? candidates.find(isSame) : candidates.findLast(isSame)) ?? undefined;
  const covering = same ? undefined : file.alreadyIn?.(makingOf(terms, { view: current, settings, progress }, vault));
  return (
    same ??
    (covering &&
      current.entries(fileSubject(terms.name), ['FileIssued']).find(({ data }) => data.position === covering.position))
  );
}

const issuedBefore = (id: number): Fault => ({
  cause: `nothing has changed since this was issued as file ${id}, and it is that file again`,
  remedy: 'do not send it twice',
});

export const issueFile = command({
  name: 'export',
  summary: 'Issue an interface file, and record that it was',
  example: 'export bcs-deductions --month 2026-01 --out deductions.txt',
  role: 'operator',
  subsystem: 'HR',
  campusWide: true,
  parameters: EXPORT_PARAMETERS,
  unrecorded: ['sha256'],
  *decide(asked, context): Decision<IssuedFile> {
    const { current, settings, progress, vault, draft } = context;
    const settled = termsOf(asked, context);
    if (E.isLeft(settled)) return settled;
    const terms = settled.right;
    const before = repeated(terms, asked.knownAt !== undefined, context);
    if (before) return E.right({ ...fileRowOf(before), warnings: [issuedBefore(before.position)] });
    const logged = new LogOnly(current).viewAt(context.position);
    const altered = terms.name === 'nacha' ? alteredAccounts(current, logged) : [];
    const {
      sha256,
      totals,
      checks,
      warnings = [],
      ...made
    } = makeFile(terms, { view: altered.length > 0 ? logged : current, settings, progress }, vault, draft);
    const data = { ...terms, ...made };
    const looksBack = asked.knownAt !== undefined || asked.asOf !== undefined;
    yield { subject: fileSubject(terms.name, looksBack), type: 'FileIssued', data };
    const id = context.position + 1;
    if (altered.length > 0)
      yield {
        subject: INTEGRITY_SUBJECT,
        enteredAt: context.recordedAt,
        type: 'AccountsFoundAltered',
        data: { file: id, cells: altered },
      };
    return E.right({
      ...fileRowOf({ position: id, data }),
      sha256,
      totals,
      checks,
      warnings: [...altered.map(warningOf), ...warnings],
    });
  },
});
