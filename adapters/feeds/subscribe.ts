import { setTimeout as sleep } from 'node:timers/promises';
import { decodeInput, type Given } from '../../commands/core/parameters.js';
import type { FeedName } from '../../commands/queries/feeds/catalog.js';
import type { Change } from '../../commands/queries/feeds/change.js';
import { type Place, placeAt, placeOf } from '../../commands/queries/feeds/place.js';
import { changesAfter, type Following, following } from '../../commands/queries/feeds/read.js';
import { orThrow } from '../../domain/values/refusal.js';
import { type CheckpointStore, checkpointFile, type Delivery } from '../files/checkpoint.js';
import { ledgerFolder, type OpenOptions, openConnection } from '../ledger/folder.js';
import type { Plain } from '../ledger/plain.js';
import { SUBSCRIBE } from './subscribe-options.js';

export interface SubscribeOptions extends Omit<Given<typeof SUBSCRIBE.parameters>, 'projection' | 'checkpoint'> {
  /** A file, or a store of your own. */
  readonly checkpoint?: string | CheckpointStore;
  /** The ledger's folder, to follow it without NATS. */
  readonly ledger?: string;
  readonly open?: OpenOptions;
  readonly signal?: AbortSignal;
  readonly onTrouble?: (cause: string) => void;
}

const POLL_MS = 200;

async function* fromFolder(
  feed: Following,
  first: Place,
  options: SubscribeOptions,
  signal: AbortSignal,
): AsyncIterable<Delivery> {
  const connection = await openConnection(ledgerFolder(options.ledger), options.open);
  try {
    for (let after = first; !signal.aborted; ) {
      const { changes, through, caughtUp } = orThrow(await changesAfter(connection, feed, after));
      for (const change of changes) yield { change, checkpoint: placeOf(change) };
      after = through;
      if (caughtUp && options.untilCaughtUp) return;
      await sleep(caughtUp ? POLL_MS : 0);
    }
  } finally {
    connection.store.close();
  }
}

/** The checkpoint moves when the loop asks for the next change, so one that was being handled in a crash comes again. */
export async function* subscribe(projection: FeedName, options: SubscribeOptions = {}): AsyncIterable<Plain<Change>> {
  const { checkpoint, ledger, open: _, signal = new AbortController().signal, onTrouble, ...given } = options;
  const input = orThrow(decodeInput(SUBSCRIBE.parameters, { ...given, projection }));
  const feed = following(input.projection, input.mirror);
  const name = feed.mirror ? `the mirror of ${input.projection}` : input.projection;
  const store = typeof checkpoint === 'string' ? checkpointFile(checkpoint, name) : checkpoint;
  const from = (await store?.load()) ?? orThrow(placeAt(input.cursor ?? input.after ?? '0'));
  const natsUrl = input.natsUrl ?? (ledger ? undefined : process.env.NATS_URL);
  const deliveries = natsUrl
    ? (await import('../nats/consumer.js')).fromNats(from, {
        ...input,
        mirror: feed.mirror,
        natsUrl,
        signal,
        onTrouble,
      })
    : fromFolder(feed, from, options, signal);
  for await (const delivery of deliveries) {
    if (signal.aborted) return;
    yield delivery.change;
    await store?.save(delivery.checkpoint);
  }
}
