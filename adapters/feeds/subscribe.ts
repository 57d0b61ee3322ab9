import { setTimeout as sleep } from 'node:timers/promises';
import { decodeInput, type Given } from '../../commands/core/parameters.js';
import { type Change, changesAfter, type FeedName } from '../../commands/queries/feed.js';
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
  projection: FeedName,
  first: number,
  options: SubscribeOptions,
  signal: AbortSignal,
): AsyncIterable<Delivery> {
  const connection = await openConnection(ledgerFolder(options.ledger), options.open);
  try {
    for (let after = first; !signal.aborted; ) {
      const { changes, through, head } = orThrow(await changesAfter(connection, [projection], after));
      for (const change of changes) yield { change, checkpoint: { position: change.position } };
      after = through;
      if (through === head && options.untilCaughtUp) return;
      await sleep(through === head ? POLL_MS : 0);
    }
  } finally {
    connection.store.close();
  }
}

/** The checkpoint moves when the loop asks for the next change, so one that was being handled in a crash comes again. */
export async function* subscribe(projection: FeedName, options: SubscribeOptions = {}): AsyncIterable<Plain<Change>> {
  const { checkpoint, ledger, open: _, signal = new AbortController().signal, onTrouble, ...given } = options;
  const input = orThrow(decodeInput(SUBSCRIBE.parameters, { ...given, projection }));
  const store = typeof checkpoint === 'string' ? checkpointFile(checkpoint, input.projection) : checkpoint;
  const from = (await store?.load()) ?? { position: Number(input.after ?? 0) };
  const natsUrl = input.natsUrl ?? (ledger ? undefined : process.env.NATS_URL);
  const deliveries = natsUrl
    ? (await import('../nats/consumer.js')).fromNats(from, { ...input, natsUrl, signal, onTrouble })
    : fromFolder(input.projection, from.position, options, signal);
  for await (const delivery of deliveries) {
    if (signal.aborted) return;
    yield delivery.change;
    await store?.save(delivery.checkpoint);
  }
}
