import type { DataOf, Entry, Stamps } from '../../domain/records/log/events.js';
import type { Difference } from '../../domain/records/log/integrity-events.js';
import { INTEGRITY_SUBJECT } from '../../domain/records/log/subjects.js';
import { describeDifference } from '../core/differences.js';
import { closingOf } from '../core/records.js';
import type { View } from '../core/view.js';

/** Who put something on the record, when and why. */
export interface OnRecord extends Pick<Stamps, 'position' | 'recordedAt' | 'actor'> {
  readonly reason: string | null;
}

/**
 * Money that was worked out from something other than the log. Its own `input`, `recorded` and `logged` are those of the
 * first difference, which is the likeliest cause. No rebuild clears it.
 */
export interface PayFinding extends Difference {
  /** A PAR; a bank file that is not what the log gives; or stored accounts that a bank file found altered. */
  readonly kind: 'par' | 'bank-file' | 'accounts';
  /** Of the event that shows it. `acknowledge` takes this. */
  readonly position: number;
  readonly employeeId: string | null;
  readonly par: number | null;
  readonly file: number | null;
  /** The position of the log that should have been read. */
  readonly decidedAt: number;
  readonly differences: readonly Difference[];
  readonly acknowledged: OnRecord | null;
}

/** A rebuild that found something. */
export type Mending = OnRecord & Omit<DataOf<'ProjectionsMended'>, 'cells'>;

function onRecord({ position, recordedAt, actor }: Entry, { commits }: View): OnRecord {
  const closing = commits.closingFrom(position);
  return { position, recordedAt, actor, reason: closing ? closingOf(closing).data.reason : null };
}

/** By the position of the finding. They are read from the log, never from a cell. */
export const acknowledgementsIn = (view: View): ReadonlyMap<number, OnRecord> =>
  new Map(
    view.entries(INTEGRITY_SUBJECT, ['FindingsAcknowledged']).flatMap((entry) => {
      const by = onRecord(entry, view);
      return entry.data.positions.map((position) => [position, by] as const);
    }),
  );

export const mendingsIn = (view: View): Mending[] =>
  view
    .entries(INTEGRITY_SUBJECT, ['ProjectionsMended'])
    .map((entry) => ({ ...onRecord(entry, view), lostTail: entry.data.lostTail, altered: entry.data.altered }));

export function describeFinding(finding: PayFinding): string {
  const { kind, employeeId, par, file, decidedAt } = finding;
  const what = {
    par: `PAR ${par} of employee ${employeeId} was not made from the log as it stood at position ${decidedAt}`,
    'bank-file': `bank file ${file} does not pay the accounts and amounts that the log held at position ${decidedAt}`,
    accounts: `bank file ${file} found an altered account${employeeId ? ` of employee ${employeeId}` : ''}, and paid the log's`,
  };
  return `${what[kind]}: ${describeDifference(finding)}`;
}
