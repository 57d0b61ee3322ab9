import type { NatsConnection } from 'nats';
import type { Connection } from '../../commands/core/connection.js';
import { decodeInput } from '../../commands/core/parameters.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { homeOf, newCopyId } from '../ledger/copy-id.js';
import { type OpenOptions, openConnection } from '../ledger/folder.js';
import { publish } from '../nats/publisher.js';
import { askPublisher } from '../nats/publisher-status.js';
import { configOf, describing, type FeedStream, infoOf, streamsOf } from '../nats/streams.js';
import { connectOnce, isOutage } from '../nats/subjects.js';
import { withView } from '../service/jobs.js';
import type { Untyped } from '../service/remote-input.js';
import { REPUBLISH, type Republished } from './republish-options.js';

/** A service on the same folder may join in, and each then goes on from where the other left off. */
async function fill(nats: NatsConnection, connection: Connection, copyId: string, stream: FeedStream): Promise<void> {
  const done = new AbortController();
  const reached = (_: number, caughtUp: boolean): void => void (caughtUp && done.abort());
  while (!done.signal.aborted)
    await publish({ nats, connection, copyId, stream, signal: done.signal, reached, passedOver: () => undefined });
}

async function remake(nats: NatsConnection, connection: Connection, copyId: string | undefined): Promise<Republished> {
  const manager = await nats.jetstreamManager();
  const position = await withView(connection, ({ log }) => log.lastRecord()?.position ?? 0);
  const streams: Republished['streams'][number][] = [];
  for (const stream of streamsOf(connection.settings.campus, true)) {
    const { name } = stream;
    const old = await infoOf(manager, name);
    if (!old && stream.feeds.mirror) continue;
    const consumers: string[] = [];
    if (old)
      for await (const { config } of manager.consumers.list(name))
        consumers.push(...[config.durable_name ?? []].flat());
    if (copyId) {
      if (old) await manager.streams.delete(name);
      // Its limits and replicas are the operator's, and stay.
      await manager.streams.add({ ...(old?.config ?? configOf(stream)), description: describing(copyId) });
      await fill(nats, connection, copyId, stream);
    }
    const published = copyId ? (await manager.streams.info(name)).state.last_seq : null;
    streams.push({ name, deleted: old?.state.messages ?? 0, published, consumers });
  }
  return { position, streams };
}

export async function republishFolder(folder: string, given: Untyped, options: OpenOptions): Promise<Republished> {
  const { natsUrl = process.env.NATS_URL, dryRun } = orThrow(decodeInput(REPUBLISH.parameters, given));
  if (!natsUrl) return orThrow(refuse('usage', 'no NATS server is named', 'give --nats-url, or set NATS_URL'));
  const connection = await openConnection(folder, options);
  let nats: NatsConnection | undefined;
  try {
    nats = await connectOnce(natsUrl);
    const other = await askPublisher(nats, connection.settings.campus);
    if (typeof other === 'object' && other.home !== homeOf(folder, options))
      orThrow(refuse('ledger-exists', 'another ledger is being served on this NATS', 'stop its serve first'));
    return await remake(nats, connection, dryRun ? undefined : newCopyId(folder));
  } catch (error) {
    if (!isOutage(error)) throw error;
    return orThrow(
      refuse('storage-failed', `NATS failed: ${error.message}`, 'check NATS_URL, and run republish again'),
    );
  } finally {
    await nats?.close();
    connection.store.close();
  }
}
