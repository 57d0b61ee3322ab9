import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import type { LogReader, LogRecord, Ports } from '../core/ports.js';
import { entryOf, FIRST_HASH, hashedText } from '../core/records.js';
import { inLog, ofError, type Problem } from './problems.js';

const MISSING = 'the event is missing';

function flawIn(record: LogRecord, previous: LogRecord | undefined, sha256: Ports['sha256']): string | undefined {
  if (record.position !== (previous?.position ?? 0) + 1) return MISSING;
  if (sha256(hashedText(previous?.hash ?? FIRST_HASH, record)) !== record.hash)
    return 'its hash does not match its contents';
  if (record.enteredAt > record.recordedAt) return 'it was entered after it was recorded';
  if (previous && record.recordedAt < previous.recordedAt) return 'it was recorded before the event ahead of it';
  if (previous && previous.type !== 'CommitClosed' && previous.commitId !== record.commitId)
    return 'the commit before it is not closed';
  return undefined;
}

export interface Hashed {
  /** The last position whose hash holds. */
  readonly through: number;
  /** The events of the ledger's own subject, which are decoded here since no projection is folded from them. */
  readonly events: number;
  readonly problem?: Problem | undefined;
}

/** Hashes the events after one position and through another. It takes the hash at `after` as it is stored. */
export function hashStretch(log: LogReader, sha256: Ports['sha256'], after: number, through: number): Hashed {
  let [reached, events] = [after, 0];
  const hashed = (problem?: Problem): Hashed => ({ through: reached, events, problem });
  try {
    let last = after > 0 ? log.recordAt(after) : undefined;
    for (const record of log.everyRecord(after > 0 ? after : undefined)) {
      const flaw = flawIn(record, last, sha256);
      if (flaw) return hashed(inLog(reached + 1, flaw));
      if (record.subject === LEDGER_SUBJECT) {
        entryOf(record);
        events++;
      }
      [last, reached] = [record, record.position];
      if (reached === through) return hashed();
    }
    return hashed(inLog(reached + 1, MISSING));
  } catch (error) {
    const problem = ofError(error, reached + 1);
    if (!problem) throw error;
    return hashed(problem);
  }
}
