import * as E from 'fp-ts/lib/Either.js';
import { compareText } from '../../../domain/values/collections.js';
import { type Outcome, orThrow, refuse } from '../../../domain/values/refusal.js';
import type { LogReader } from '../../core/ports.js';

/** How far a feed has been read. */
export interface Place {
  readonly position: number;
  /** The hash of the event there, or its start. A restored ledger uses the same positions again. */
  readonly hash?: string | undefined;
  /** In a mirror, part of the way through a commit: the employee, and the number of the row. */
  readonly within?: string | undefined;
}

const CURSOR = /^(\d{1,15})(?:\.([0-9a-f]{16})(?:\.(\d{9}\.\d{6}))?)?$/;

export const cursorOf = ({ position, hash, within }: Place): string =>
  [position, hash?.slice(0, 16), within].filter((part) => part !== undefined).join('.');

export function placeAt(cursor: string): Outcome<Place> {
  const [, position, hash, within] = CURSOR.exec(cursor) ?? [];
  return position === undefined
    ? refuse('bad-value', 'the cursor is not one that a feed gave', "give a change's cursor, or a position")
    : E.right({ position: Number(position), ...(hash && { hash }), ...(within && { within }) });
}

/** The place just after a change, with the whole hash where the change has it. */
export function placeOf({ cursor, position, hash }: { cursor: string; position: number; hash: string }): Place {
  const place = orThrow(placeAt(cursor));
  return place.position === position ? { ...place, hash } : place;
}

export const isPast = (place: Place, other: Place): boolean =>
  (place.position - other.position || compareText(place.within ?? '~', other.within ?? '~')) > 0;

/** True too where either has no hash to compare. */
export const hashesAgree = (a: string | undefined, b: string | undefined): boolean =>
  !a || !b || a.startsWith(b) || b.startsWith(a);

const START_AGAIN = 'check that this is the ledger; after a restore, clear what was loaded and start from position 0';

export const refuseOtherHistory = ({ position }: Place): Outcome<never> =>
  refuse(
    'bad-value',
    `the place at position ${position} is from another ledger, or from before a restore`,
    START_AGAIN,
  );

export const refusePastTheEnd = ({ position }: Place, head: number): Outcome<never> =>
  refuse('bad-value', `position ${position} is past the end of the log, ${head}`, START_AGAIN);

/** Going on from a place that the log does not hold would skip changes. */
export function checkPlace(place: Place, log: LogReader): Outcome<void> {
  const head = log.lastRecord()?.position ?? 0;
  if (place.position > head) return refusePastTheEnd(place, head);
  return hashesAgree(place.hash, log.recordAt(place.position)?.hash) ? E.right(undefined) : refuseOtherHistory(place);
}
