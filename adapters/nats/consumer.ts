import { setTimeout as sleep } from 'node:timers/promises';
import { type ConsumerMessages, type JetStreamManager, type NatsConnection, NatsError } from 'nats';
import type { Change, FeedName } from '../../commands/queries/feed.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Checkpoint, Delivery } from '../files/checkpoint.js';
import { connectOnce, HEADERS, STREAM_PREFIX, streamOf, subjectOf } from './subjects.js';

export interface Consuming {
  readonly natsUrl: string;
  readonly campus?: string | undefined;
  readonly projection: FeedName;
  readonly untilCaughtUp?: boolean | undefined;
  readonly signal: AbortSignal;
  readonly onTrouble?: ((cause: string) => void) | undefined;
}

const RETRY_MS = 500;

async function onlyCampus(manager: JetStreamManager): Promise<string> {
  const [name, other] = (await manager.streams.names().next()).filter((each) => each.startsWith(STREAM_PREFIX));
  if (other) orThrow(refuse('usage', 'several campuses publish here', 'give --campus'));
  if (!name) throw new NatsError('no ledger publishes here yet', 'NO_STREAM');
  return name.slice(STREAM_PREFIX.length);
}

/** A sequence is only a short cut. In a stream that was made again it may be another message's. */
async function startAfter(
  manager: JetStreamManager,
  stream: string,
  { position, sequence }: Checkpoint,
): Promise<number> {
  const message = sequence
    ? await manager.streams.getMessage(stream, { seq: sequence }).catch(() => undefined)
    : undefined;
  return sequence && message?.header?.get(HEADERS.position) === String(position) ? sequence : 0;
}

/** Ends true when it has caught up and was asked to, and false when the connection breaks. */
async function* overOneConnection(
  nats: NatsConnection,
  from: Checkpoint,
  asked: Consuming,
): AsyncGenerator<Delivery, boolean> {
  const manager = await nats.jetstreamManager();
  const campus = asked.campus ?? (await onlyCampus(manager));
  const [stream, filterSubjects] = [streamOf(campus), subjectOf(campus, asked.projection, '*')];
  const start = await startAfter(manager, stream, from);
  const consumer = await nats.jetstream().consumers.get(stream, { filterSubjects, opt_start_seq: start + 1 });
  if (asked.untilCaughtUp && (await consumer.info()).num_pending === 0) return true;
  const messages: ConsumerMessages = await consumer.consume({ max_messages: 1000 });
  void nats.closed().then(() => messages.stop());
  try {
    for await (const message of messages) {
      const change = message.json<Change>();
      if (change.position > from.position)
        yield { change, checkpoint: { position: change.position, sequence: message.seq } };
      if (asked.untilCaughtUp && message.info.pending === 0) return true;
    }
    return false;
  } finally {
    messages.stop();
  }
}

/** In order, each change once, through any outage. With `untilCaughtUp` an outage is a refusal. */
export async function* fromNats(first: Checkpoint, asked: Consuming): AsyncIterable<Delivery> {
  const { natsUrl, signal, untilCaughtUp } = asked;
  let from = first;
  while (!signal.aborted) {
    let nats: NatsConnection | undefined;
    const close = (): void => void nats?.close();
    signal.addEventListener('abort', close);
    try {
      nats = await connectOnce(natsUrl);
      if (signal.aborted) return;
      const deliveries = overOneConnection(nats, from, asked);
      let step = await deliveries.next();
      for (; !step.done; step = await deliveries.next()) {
        if (step.value.checkpoint.position <= from.position) continue;
        yield step.value;
        from = step.value.checkpoint;
      }
      if (step.value) return;
    } catch (error) {
      if (!(error instanceof NatsError) && !(error instanceof Error && 'syscall' in error)) throw error;
      if (signal.aborted) return;
      if (untilCaughtUp)
        orThrow(
          refuse('storage-failed', `NATS cannot be read: ${error.message}`, 'check NATS_URL, and that serve has run'),
        );
      asked.onTrouble?.(error.message);
    } finally {
      signal.removeEventListener('abort', close);
      await nats?.close();
    }
    await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
  }
}
