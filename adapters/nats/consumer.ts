import { setTimeout as sleep } from 'node:timers/promises';
import { type JetStreamManager, type NatsConnection, NatsError } from 'nats';
import type { FeedName } from '../../commands/queries/feeds/catalog.js';
import { type Place, refuseOtherHistory, refusePastTheEnd } from '../../commands/queries/feeds/place.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Checkpoint, Delivery } from '../files/checkpoint.js';
import { askPublisher, type PublisherStatus } from './publisher-status.js';
import { readStream } from './reading.js';
import { infoOf, mainStream, mirrorStream, STREAM_PREFIX } from './streams.js';
import { connectOnce, isOutage } from './subjects.js';

export interface Consuming {
  readonly natsUrl: string;
  readonly campus?: string | undefined;
  readonly projection: FeedName;
  readonly mirror: boolean;
  readonly untilCaughtUp?: boolean | undefined;
  readonly signal: AbortSignal;
  readonly onTrouble?: ((cause: string) => void) | undefined;
}

const [RETRY_MS, POLL_MS, TRIES] = [500, 50, 6];
const NO_PUBLISHER = 'no publisher answers';

async function onlyCampus(manager: JetStreamManager): Promise<string> {
  const [name, other] = (await manager.streams.names().next()).filter((each) => each.startsWith(STREAM_PREFIX));
  if (other) orThrow(refuse('usage', 'several campuses publish here', 'give --campus'));
  if (!name) throw new NatsError('no ledger publishes here yet', 'NO_STREAM');
  return name.slice(STREAM_PREFIX.length);
}

type Ask = () => Promise<Awaited<ReturnType<typeof askPublisher>>>;

function vouchedFor(from: Place, { holds, head }: PublisherStatus): true {
  return holds || orThrow(from.position > head ? refusePastTheEnd(from, head) : refuseOtherHistory(from));
}

/** Waits until the stream has all that the ledger had when first asked, or else says why it has not. */
async function whyBehind(ask: Ask, stream: string, signal: AbortSignal): Promise<string | undefined> {
  let [head, why]: [number | undefined, string] = [undefined, ''];
  for (let tries = 0; tries < TRIES && !signal.aborted; tries = why ? tries + 1 : 0) {
    const status = await ask();
    if (typeof status === 'string') why = NO_PUBLISHER;
    else {
      const own = status.streams[stream];
      head ??= status.head;
      if (own && own.position >= head) return undefined;
      why = own ? own.trouble && `the publisher is held up (${own.trouble})` : 'serve is run without --nats-mirror';
    }
    await sleep(why ? RETRY_MS : POLL_MS);
  }
  return why;
}

async function* overOneConnection(
  nats: NatsConnection,
  from: Checkpoint,
  { projection: feed, untilCaughtUp = false, signal, onTrouble: warn = () => undefined, ...asked }: Consuming,
): AsyncGenerator<Delivery, boolean> {
  const manager = await nats.jetstreamManager();
  const campus = asked.campus ?? (await onlyCampus(manager));
  const stream = asked.mirror ? mirrorStream(campus, feed) : mainStream(campus);
  let isVouchedFor = false;
  const ask: Ask = async () => {
    const status = await askPublisher(nats, campus, from);
    if (typeof status !== 'string') isVouchedFor = vouchedFor(from, status);
    return status;
  };
  const mayAsk = (await ask()) !== 'not permitted';
  if (!mayAsk) warn('this user may not ask the publisher, so the ledger may have more than the stream');
  else if (!isVouchedFor && !untilCaughtUp) warn(NO_PUBLISHER);
  const behind = mayAsk && untilCaughtUp ? await whyBehind(ask, stream.name, signal) : undefined;
  if (!(await infoOf(manager, stream.name)))
    throw new NatsError(
      `there is no stream ${stream.name}${asked.mirror ? ', which serve --nats-mirror makes' : ''}`,
      'NO_STREAM',
    );
  const isDone = yield* readStream({ nats, manager, stream, feed, from, isVouchedFor, untilCaughtUp, warn });
  if (isDone && behind)
    orThrow(
      refuse(
        'storage-failed',
        `${stream.name} has been read to its end, but ${behind}, so the ledger may have more`,
        'see that serve is publishing, and run this again',
      ),
    );
  return isDone;
}

/** In order, each change once, through any outage. With `untilCaughtUp` an outage is a refusal. */
export async function* fromNats(first: Checkpoint, asked: Consuming): AsyncIterable<Delivery> {
  const { natsUrl, signal, untilCaughtUp } = asked;
  let from = first;
  while (!signal.aborted) {
    let nats: NatsConnection | undefined;
    const close = (): void => void nats?.close();
    signal.addEventListener('abort', close);
    let deliveries: ReturnType<typeof overOneConnection> | undefined;
    try {
      nats = await connectOnce(natsUrl);
      if (signal.aborted) return;
      deliveries = overOneConnection(nats, from, asked);
      let step = await deliveries.next();
      for (; !step.done; step = await deliveries.next()) {
        yield step.value;
        from = step.value.checkpoint;
      }
      if (step.value) return;
    } catch (error) {
      if (!isOutage(error)) throw error;
      if (signal.aborted) return;
      if (untilCaughtUp)
        orThrow(
          refuse('storage-failed', `NATS cannot be read: ${error.message}`, 'check NATS_URL, and that serve has run'),
        );
      asked.onTrouble?.(error.message);
    } finally {
      signal.removeEventListener('abort', close);
      await deliveries?.return(false);
      await nats?.close();
    }
    await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
  }
}
