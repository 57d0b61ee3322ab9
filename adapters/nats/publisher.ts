import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { headers, type JetStreamManager, type NatsConnection, type NatsError, StorageType } from 'nats';
import type { Connection } from '../../commands/core/connection.js';
import { type Change, type Changes, changesAfter, FEED_NAMES, type FeedName } from '../../commands/queries/feed.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { withView } from '../service/jobs.js';
import { HEADERS, streamOf, subjectOf } from './subjects.js';

const POLL_MS = 50;
const CHECK_STREAM_MS = 5000;
const STREAM_NOT_FOUND = 10059;

/** The last message of the stream. One event can give a message for each projection, in the order of their names. */
interface Place {
  readonly sequence: number;
  readonly position: number;
  readonly projection: number;
}

async function lastSequence(manager: JetStreamManager, campus: string): Promise<number> {
  const name = streamOf(campus);
  const { state } = await manager.streams.info(name).catch((error: NatsError) => {
    if (error.api_error?.err_code !== STREAM_NOT_FOUND) throw error;
    const subjects = FEED_NAMES.map((feed) => subjectOf(campus, feed, '*'));
    // The last message is the publisher's only record of its place.
    return manager.streams.add({ name, subjects, storage: StorageType.File, deny_delete: true, deny_purge: true });
  });
  return state.last_seq;
}

async function placeIn(manager: JetStreamManager, connection: Connection): Promise<Place> {
  const { campus } = connection.settings;
  const sequence = await lastSequence(manager, campus);
  if (sequence === 0) return { sequence, position: 0, projection: FEED_NAMES.length };
  const { header, subject } = await manager.streams.getMessage(streamOf(campus), { seq: sequence });
  const position = Number(header?.get(HEADERS.position));
  const hash = await withView(connection, ({ log }) => log.recordAt(position)?.hash);
  if (hash === undefined || hash !== header?.get(HEADERS.hash))
    orThrow(
      refuse('ledger-exists', `${streamOf(campus)} holds another ledger's changes`, 'delete it, or use another NATS'),
    );
  return { sequence, position, projection: FEED_NAMES.indexOf(subject.split('.')[2] as FeedName) };
}

/**
 * Publishes from the stream's own last message until `signal` or any failure; the caller then starts it afresh.
 * Each message names the sequence that it must follow, so none lands after a lost one, nor twice from two publishers.
 */
export async function publish(
  nats: NatsConnection,
  connection: Connection,
  reached: (position: number) => void,
  signal: AbortSignal,
): Promise<void> {
  const { campus } = connection.settings;
  const [manager, stream] = [await nats.jetstreamManager(), nats.jetstream({ timeout: 10_000 })];
  const place = await placeIn(manager, connection);
  const isNew = ({ position, projection }: Change): boolean =>
    position > place.position || FEED_NAMES.indexOf(projection) > place.projection;
  let [after, sequence, checkedAt] = [Math.max(place.position - 1, 0), place.sequence, performance.now()];
  /** Each message must follow the one before it, so the answer to the last stands for them all. */
  const send = (change: Change, isLast: boolean): Promise<unknown> | undefined => {
    const [subject, data] = [
      subjectOf(campus, change.projection, change.employeeId),
      Buffer.from(JSON.stringify(change)),
    ];
    const own = headers();
    own.append(HEADERS.position, String(change.position));
    own.append(HEADERS.hash, change.hash);
    // Not every server checks an expected sequence of 0, so the first message is guarded by an id.
    if (sequence === 0) own.append('Nats-Msg-Id', 'first');
    own.append('Nats-Expected-Last-Sequence', String(sequence++));
    return isLast
      ? stream.publish(subject, data, { headers: own })
      : void nats.publish(subject, data, { headers: own });
  };
  const nextChanges = async (): Promise<Changes> => {
    // The socket is written to only once this thread has yielded.
    await setImmediate();
    return orThrow(await changesAfter(connection, FEED_NAMES, after));
  };
  let next: Changes | undefined;
  while (!signal.aborted && !nats.isClosed()) {
    const { changes, through, head } = next ?? (await nextChanges());
    const sent = changes.filter(isNew).map((change, index, all) => send(change, index === all.length - 1));
    after = through;
    [next] = await Promise.all([through < head ? nextChanges() : undefined, sent.at(-1)]);
    reached(through);
    if (through < head) continue;
    await sleep(POLL_MS);
    if (performance.now() - checkedAt < CHECK_STREAM_MS) continue;
    // With nothing to publish, a stream that has lost its end would not otherwise be noticed.
    if ((await lastSequence(manager, campus)) !== sequence) return;
    checkedAt = performance.now();
  }
}
