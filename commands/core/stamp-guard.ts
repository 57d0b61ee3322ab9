import type { Subject } from '../../domain/records/log/subjects.js';
import { EPOCH, type Instant, localTime } from '../../domain/values/calendar/instants.js';
import { type Complaint, counted, type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import type { Heading, LogReader } from './ports.js';

export function stampComplaint(stamp: Instant, recordedAt: Instant, zone: string): Complaint | undefined {
  if (stamp < EPOCH)
    return { cause: 'the stamp is before 1970, where every ledger starts', remedy: 'give a later stamp' };
  if (stamp <= recordedAt) return undefined;
  return {
    cause: `the stamp ${localTime(stamp, zone)} is in the future (it is now ${localTime(recordedAt, zone)})`,
    remedy: 'give a time that has passed, or none; a bare date means the end of that day',
  };
}

const named = ({ type, position, enteredAt }: Heading, zone: string): string =>
  `${type} at position ${position}, entered ${localTime(enteredAt, zone)}`;

/** The fault in a stamp that is earlier than a subject's latest entry. An equal stamp has none. */
export function outOfOrder(
  log: LogReader,
  subject: Subject,
  stamp: Instant,
  zone: string,
  row?: number,
): Fault | undefined {
  const next = log.firstRecordAfter(subject, stamp);
  if (!next) return undefined;
  const previous = log.lastRecordOf(subject, { asOf: stamp });
  const where = previous
    ? `between ${named(previous, zone)}, and ${named(next, zone)}`
    : `before its first entry, ${named(next, zone)}`;
  return {
    row,
    cause: `the stamp ${localTime(stamp, zone)} would put an entry of ${subject} ${where}`,
    remedy: `use ${log.lastRecordOf(subject, {})?.enteredAt} or later`,
  };
}

export const refuseOutOfOrder = (faults: readonly Fault[]): Outcome<never> =>
  refuse(
    'stamp-out-of-order',
    `${counted(faults.length, 'change')} would go before entries already recorded`,
    'use a later stamp; an EDB change alone can go between entries, with --insert and --reason',
    faults,
  );

export const refuseStamp = ({ cause, remedy }: Complaint): Outcome<never> => refuse('bad-stamp', cause, remedy);
