import * as t from 'io-ts';
import { ErrorCode, type NatsConnection, NatsError } from 'nats';
import { cursorOf, type Place } from '../../commands/queries/feeds/place.js';
import { subjectOf } from './subjects.js';

const ANSWER_WITHIN_MS = 5000;

const PublisherStatus = t.type({
  /** Which log the node writes to. */
  home: t.string,
  head: t.number,
  /** Whether the log holds the place that was asked about. */
  holds: t.boolean,
  /** By stream: the position that is published through, and what is in the way of more. */
  streams: t.record(t.string, t.type({ position: t.number, trouble: t.string })),
});
export type PublisherStatus = t.TypeOf<typeof PublisherStatus>;

export const statusSubject = (campus: string): string => subjectOf(campus, 'publisher');

/** A stream cannot show whether the ledger has more, so its publisher is asked. */
export async function askPublisher(
  nats: NatsConnection,
  campus: string,
  place: Place = { position: 0 },
): Promise<PublisherStatus | 'absent' | 'not permitted'> {
  try {
    const reply = await nats.request(statusSubject(campus), cursorOf(place), { timeout: ANSWER_WITHIN_MS });
    const status = reply.json();
    return PublisherStatus.is(status) ? status : 'absent';
  } catch (error) {
    if (nats.isClosed()) throw error;
    return error instanceof NatsError && error.code === ErrorCode.PermissionsViolation ? 'not permitted' : 'absent';
  }
}
