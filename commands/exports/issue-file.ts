import * as E from 'fp-ts/lib/Either.js';
import type { Issue } from '../../domain/records/log/file-events.js';
import { fileSubject } from '../../domain/records/log/subjects.js';
import { type Instant, localDate } from '../../domain/values/calendar/instants.js';
import { earlier } from '../../domain/values/collections.js';
import { type Fault, orThrow, refuse } from '../../domain/values/refusal.js';
import { closingKnownAt, READ_PARAMETERS } from '../core/ask.js';
import { type CommandContext, command, type Decision, type Result, readTime } from '../core/declarations.js';
import { choice, type Input, positional } from '../core/parameters.js';
import { closingOf } from '../core/records.js';
import { EXPORT_NAMES } from './catalog.js';
import type { Summary } from './export.js';
import type { Issued } from './issues.js';
import { exportOf, makeFile, makingOf, type Terms } from './make-file.js';
import { PERIOD_PARAMETERS, periodOf } from './periods.js';

export type FileRow = Omit<Issue, 'nextCheck' | 'prenotesEffective'> & {
  /** The position of the event that records it. */
  readonly id: number;
};

export interface IssuedFile extends Result, FileRow, Pick<Summary, 'totals' | 'checks'> {
  /** Of the bytes written. It is not in the log. */
  readonly sha256?: string;
}

export const fileRowOf = ({ position: id, data }: Pick<Issued, 'position' | 'data'>): FileRow => {
  const { nextCheck: _next, prenotesEffective: _effective, ...row } = data;
  return { id, ...row };
};

export const EXPORT_PARAMETERS = {
  name: positional(choice('NAME', 'the file', EXPORT_NAMES)),
  ...PERIOD_PARAMETERS,
  ...READ_PARAMETERS,
};

type Asked = Input<typeof EXPORT_PARAMETERS>;
type Moment = Pick<CommandContext, 'current' | 'settings' | 'position' | 'stamp'>;

/** A known-at file takes its creation time from the log, so that it never moves with the clock. */
export function termsOf(asked: Asked, { current, settings, position, stamp }: Moment): Terms {
  const { name, knownAt } = asked;
  const asOf = asked.asOf === undefined ? null : orThrow(readTime('--as-of', asked.asOf, settings.timeZone));
  const closing = knownAt === undefined ? undefined : closingKnownAt(current.reader, knownAt, settings.timeZone);
  if (knownAt !== undefined && !closing)
    orThrow(refuse('bad-value', `nothing had been recorded by ${knownAt}`, 'give a later --known-at'));
  const createdAt = closing?.recordedAt ?? stamp;
  const today = localDate(earlier(createdAt, (asOf as Instant | null) ?? undefined), settings.timeZone);
  const period = orThrow(periodOf(name, exportOf({ name }).period, asked, today));
  return { name, period: period || null, asOf, position: closing?.position ?? position, createdAt };
}

/** Whether no commit but the issuing of files lies after one position and through another. */
function onlyFilesBetween(from: number, through: number, { current: { reader } }: CommandContext): boolean {
  for (let at = from; at < through; ) {
    const closing = reader.closingFrom(at + 1);
    if (!closing || closingOf(closing).data.command !== 'export') return false;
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
      ? isPinned && [data.position, current.reader.closingFrom(position)?.position].includes(terms.position)
      : onlyFilesBetween(data.position, terms.position, context);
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
    const terms = termsOf(asked, context);
    const before = repeated(terms, asked.knownAt !== undefined, context);
    if (before) return E.right({ ...fileRowOf(before), warnings: [issuedBefore(before.position)] });
    const {
      sha256,
      totals,
      checks,
      warnings = [],
      ...made
    } = makeFile(terms, { view: current, settings, progress }, vault, draft);
    const data = { ...terms, ...made };
    const looksBack = asked.knownAt !== undefined || asked.asOf !== undefined;
    yield { subject: fileSubject(terms.name, looksBack), type: 'FileIssued', data };
    return E.right({ ...fileRowOf({ position: context.position + 1, data }), sha256, totals, checks, warnings });
  },
});
