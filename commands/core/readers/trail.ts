import { LEDGER_SUBJECT, type Subject } from '../../../domain/records/log/subjects.js';
import type { Instant } from '../../../domain/values/calendar/instants.js';
import type { QueryContext } from '../declarations.js';
import { areFew, type LogRecord, type Search } from '../ports.js';
import { closingOf } from '../records.js';
import type { View } from '../view.js';

/** Short commits are searched together, this many records at a time. */
const STRETCH = 1000;
/** A shorter commit is quicker to search than to look up. */
const LONG = 100;

/** The positions `after` one and `through` another. */
export interface Positions {
  readonly after: number;
  readonly through: number;
}

export type Wanted = Omit<Search, 'after' | 'through' | 'asOf'>;

/** With more subjects than this, a search soon meets one, and naming them all would only slow it. */
const MOST_NAMED = 5000;

export const namedIfFew = (subjects: readonly Subject[]): readonly Subject[] | undefined =>
  subjects.length > MOST_NAMED ? undefined : subjects;

/** What was recorded after one time and by another, as far as the view knows. */
export function recordedBetween({ log, commits, cut }: View, from?: Instant, to?: Instant): Positions {
  const endBy = (instant: Instant): number => commits.lastClosingBy(instant)?.position ?? 0;
  const head = cut.knownAt ?? log.lastRecord()?.position ?? 0;
  return { after: from ? endBy(from) : 0, through: to ? Math.min(head, endBy(to)) : head };
}

/** The commit that holds a position. Past the end of the log it has no positions. */
export function commitAt({ log, commits }: View, position: number): Positions & { readonly closing?: LogRecord } {
  const closing = commits.closingFrom(position);
  if (!closing) return { after: position, through: position };
  const cut = { asOf: closing.recordedAt, knownAt: closing.position - 1 };
  return { after: log.lastRecordOf(LEDGER_SUBJECT, cut)?.position ?? 0, through: closing.position, closing };
}

/** Whether a long commit can have nothing that is wanted. */
function canPass({ after, through, closing }: ReturnType<typeof commitAt>, { log }: View, { actor }: Wanted): boolean {
  if (!closing || through - after < LONG) return false;
  const isOfAnother = actor !== undefined && log.recordAt(after + 1)?.actor !== actor;
  return isOfAnother || closingOf(closing).data.command === 'compute';
}

function* stretchesOf(view: View, all: Positions, wanted: Wanted): Iterable<Positions> {
  let { after, through } = all;
  while (after < through) {
    const commit = commitAt(view, wanted.newestFirst ? through : after + 1);
    const isPassed = canPass(commit, view, wanted);
    const least = isPassed ? 0 : STRETCH;
    const stretch = wanted.newestFirst
      ? { after: Math.max(after, Math.min(commit.after, through - least)), through }
      : { after, through: Math.min(through, Math.max(commit.through, after + least)) };
    if (!isPassed) yield stretch;
    if (wanted.newestFirst) through = stretch.after;
    else after = stretch.through;
  }
}

/**
 * The records of some types, in the order recorded, whoever may see them. Most of a log is computes, and those are
 * stepped over unread, so it is not for a type that a compute records.
 */
export function* trail(
  { view, auditReader }: Pick<QueryContext, 'view' | 'auditReader'>,
  positions: Positions,
  wanted: Wanted,
): Iterable<LogRecord> {
  for (const stretch of areFew(wanted.subjects) ? [positions] : stretchesOf(view, positions, wanted))
    yield* auditReader.search({ ...wanted, ...stretch, asOf: view.cut.asOf });
}
