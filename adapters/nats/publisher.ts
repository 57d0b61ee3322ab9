import { randomUUID } from 'node:crypto';
import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { headers, type JetStreamClient, type JetStreamManager, type NatsConnection } from 'nats';
import type { Connection } from '../../commands/core/connection.js';
import type { Change } from '../../commands/queries/feeds/change.js';
import { cursorOf, type Place } from '../../commands/queries/feeds/place.js';
import { type Changes, changesAfter } from '../../commands/queries/feeds/read.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { checkOwner } from './ownership.js';
import {
  configOf,
  copyIdIn,
  describing,
  type FeedStream,
  hasCode,
  infoOf,
  lastPublished,
  type Published,
  placesAfter,
} from './streams.js';
import { HEADERS } from './subjects.js';

const POLL_MS = 50;
const CHECK_STREAM_MS = 2000;
const [WRONG_LAST_ID, WRONG_LAST_SEQUENCE] = [10070, 10071];

export interface Publishing {
  readonly nats: NatsConnection;
  readonly connection: Connection;
  readonly copyId: string | undefined;
  readonly stream: FeedStream;
  readonly signal: AbortSignal;
  /** The log is on the stream through this position. */
  reached(position: number, caughtUp: boolean): void;
  passedOver(messages: number): void;
}

/** The end of the stream: its sequence, and the cursor of each feed's last message. */
interface End {
  sequence: number;
  readonly cursors: URLSearchParams;
}

async function endOf(
  manager: JetStreamManager,
  { connection, copyId, stream, passedOver }: Publishing,
): Promise<{ end: End; last: Published | undefined; created: string }> {
  const description = describing(copyId);
  const info =
    (await infoOf(manager, stream.name)) ?? (await manager.streams.add({ ...configOf(stream), description }));
  const last = await lastPublished(manager, info);
  orThrow(await checkOwner(connection, copyId, info, last));
  const { first_seq: first, last_seq: sequence } = info.state;
  if (!last && first > 1)
    orThrow(
      refuse('storage-failed', `${stream.name} has dropped its last change`, 'raise its limits, and run republish'),
    );
  if (copyId && !copyIdIn(info)) await manager.streams.update(stream.name, { description });
  if (sequence > (last?.sequence ?? 0)) passedOver(sequence - (last?.sequence ?? 0));
  const cursors = last
    ? Object.entries(placesAfter(last)).map(([feed, place]): [string, string] => [feed, cursorOf(place)])
    : stream.feeds.names.map((feed): [string, string] => [feed, '0']);
  return { end: { sequence, cursors: new URLSearchParams(cursors) }, last, created: info.created };
}

/**
 * False if anyone else wrote to the stream meanwhile. Each message names the sequence and the id that it must follow:
 * the sequence alone would let it follow a stranger's message that took the place of the one before.
 */
async function send(
  client: JetStreamClient,
  stream: FeedStream,
  end: End,
  changes: readonly Change[],
): Promise<boolean> {
  const batch = randomUUID();
  let lastId: string | undefined;
  const acks = changes.map(async (change) => {
    const [own, follows] = [headers(), end.sequence++];
    own.append(HEADERS.position, String(change.position));
    own.append(HEADERS.hash, change.hash);
    own.append(HEADERS.cursor, change.cursor);
    own.append(HEADERS.previous, end.cursors.toString());
    end.cursors.set(change.projection, change.cursor);
    own.append('Nats-Expected-Last-Sequence', String(follows));
    if (lastId) own.append('Nats-Expected-Last-Msg-Id', lastId);
    // Not every server checks an expected sequence of 0, so the first message is guarded by a fixed id.
    lastId = follows === 0 ? 'first' : `${batch}.${follows}`;
    own.append('Nats-Msg-Id', lastId);
    const subject = stream.subjectOf(change.projection, change.employeeId);
    const { seq, duplicate } = await client.publish(subject, Buffer.from(JSON.stringify(change)), { headers: own });
    return seq === follows + 1 && !duplicate;
  });
  const failed = (await Promise.allSettled(acks)).find((ack) => ack.status === 'rejected' || !ack.value);
  if (failed?.status === 'rejected' && !hasCode(failed.reason, WRONG_LAST_ID, WRONG_LAST_SEQUENCE)) throw failed.reason;
  return !failed;
}

/** Publishes from the stream's own last message until `signal`, a failure or another's write; then start it afresh. */
export async function publish(publishing: Publishing): Promise<void> {
  const { nats, connection, stream, signal, reached } = publishing;
  const { feeds } = stream;
  const [manager, client] = [await nats.jetstreamManager(), nats.jetstream({ timeout: 30_000 })];
  const { end, last, created } = await endOf(manager, publishing);
  // One event can give a message for each feed, in the order of their names, so the last event is gone over again.
  const isNew = ({ position, projection }: Change): boolean =>
    feeds.mirror ||
    position !== last?.place.position ||
    feeds.names.indexOf(projection) > feeds.names.indexOf(last.feed);
  let after: Place = last && feeds.mirror ? last.place : { position: (last?.place.position ?? 1) - 1 };
  const nextChanges = async (): Promise<Changes> => {
    // The socket is written to only once this thread has yielded.
    await setImmediate();
    return orThrow(await changesAfter(connection, feeds, after));
  };
  let [next, checkedAt]: [Changes | undefined, number] = [undefined, performance.now()];
  while (!signal.aborted && !nats.isClosed()) {
    const { changes, through, caughtUp }: Changes = next ?? (await nextChanges());
    after = through;
    const sent = send(client, stream, end, changes.filter(isNew));
    [next] = await Promise.all([caughtUp ? undefined : nextChanges(), sent]);
    if (!(await sent)) return;
    reached(through.position - (through.within ? 1 : 0), caughtUp);
    if (!caughtUp) continue;
    await sleep(POLL_MS);
    if (performance.now() - checkedAt < CHECK_STREAM_MS) continue;
    // With nothing to publish, a stream that has lost its end would not otherwise be noticed.
    const now = await infoOf(manager, stream.name);
    if (now?.created !== created || now.state.last_seq !== end.sequence) return;
    checkedAt = performance.now();
  }
}
