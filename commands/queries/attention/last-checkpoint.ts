import * as E from 'fp-ts/lib/Either.js';
import { daysBetween } from '../../../domain/values/calendar/dates.js';
import type { Instant } from '../../../domain/values/calendar/instants.js';
import { type Outcome, refuse } from '../../../domain/values/refusal.js';
import { query } from '../../core/declarations.js';

export interface LastCheckpointRow {
  /** `not in the log` is a log that has been restored from an earlier backup, cut short or altered. */
  readonly state: 'none known' | 'held' | 'not in the log';
  readonly position: number | null;
  readonly signedAt: string | null;
  readonly daysOld: number | null;
  /** The events that it does not cover. */
  readonly eventsSince: number | null;
}

export const showLastCheckpoint = query({
  name: 'show last-checkpoint',
  summary: "The age of the last checkpoint that was taken in this ledger's folder",
  example: 'show last-checkpoint',
  role: 'auditor',
  subsystem: 'SA',
  parameters: {},
  ask(_, { view: { log, cut }, lastCheckpoint, today, dayOf }): Outcome<LastCheckpointRow[]> {
    if (cut.asOf !== undefined || cut.knownAt !== undefined)
      return refuse('usage', 'checkpoints are not in the log, so they have no past', 'ask about the present');
    const last = lastCheckpoint?.();
    if (!last)
      return E.right([{ state: 'none known', position: null, signedAt: null, daysOld: null, eventsSince: null }]);
    const { position, hash, signedAt } = last;
    const isHeld = log.recordAt(position)?.hash === hash;
    return E.right([
      {
        state: isHeld ? 'held' : 'not in the log',
        position,
        signedAt,
        daysOld: daysBetween(dayOf(signedAt as Instant), today()),
        eventsSince: isHeld ? (log.lastRecord()?.position ?? position) - position : null,
      },
    ]);
  },
});
