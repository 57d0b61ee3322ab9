import type { Entry, EventType } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { fileSubject, UNDO_SUBJECT } from '../../domain/records/log/subjects.js';
import { derived } from '../../domain/values/collections.js';
import { payPeriods } from '../../projections/par-history.js';
import type { View } from './view.js';

/** An undo and the commit that it put back, each from its first position through its closing record. */
export interface Undoing {
  readonly undo: { readonly from: number; readonly through: number };
  readonly of: { readonly from: number; readonly through: number };
}

const undoingsIn = derived((view: View): readonly Undoing[] =>
  view
    .unlimited()
    .narrowed({ asOf: undefined })
    .entries(UNDO_SUBJECT, ['CommitUndone'])
    .map(({ position, data }) => ({
      undo: { from: position, through: view.commits.closingFrom(position)?.position ?? position },
      of: data,
    })),
);

const holds = ({ from, through }: Undoing['of'], position: number): boolean => from <= position && position <= through;

/** How an undone commit and its undo name each other, by the positions that close them. */
export function undoLinkOf(view: View, position: number): { readonly undoneBy?: number; readonly undoes?: number } {
  const found = undoingsIn(view).find(({ undo, of }) => holds(undo, position) || holds(of, position));
  return !found ? {} : holds(found.of, position) ? { undoneBy: found.undo.through } : { undoes: found.of.through };
}

/** A subject's entries as if no undone commit, and no undo, had been made. */
export const standingEntries = <T extends EventType = EventType>(
  view: View,
  subject: Subject,
  types?: readonly T[],
): Entry<T>[] =>
  view.entries(subject, types).filter(({ position }) => Object.keys(undoLinkOf(view, position)).length === 0);

/** Whether a commit is undone in this view, which may be as of a time before its undo. */
export const isUndone = (view: View, position: number): boolean =>
  view
    .unlimited()
    .entries(UNDO_SUBJECT, ['CommitUndone'])
    .some(({ data }) => holds(data, position));

/** Whether a PAR is undone pay, or its cancellation, that no file of this name was issued in time to hold. */
export function isUndoneUnsent(view: View, name: string, paid: Entry<'EmployeePaid'>): boolean {
  const { subject, position, data } = paid;
  const undoing = undoingsIn(view).find(({ undo, of }) => holds(undo, position) || holds(of, position));
  if (!undoing) return false;
  const isSent = view
    .unlimited()
    .entries(fileSubject(name), ['FileIssued'])
    .some((issue) => issue.position > undoing.of.through && issue.position < undoing.undo.from);
  if (isSent || data.undoes) return !isSent;
  // Pay that had been cancelled before the undo keeps that cancellation.
  return view
    .entriesWithin(subject, [[payPeriods, data.periodEnd]], 'EmployeePaid')
    .some((other) => other.data.undoes && other.data.cancels === data.controlNumber);
}
