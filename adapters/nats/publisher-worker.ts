import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { copyIdOf } from '../ledger/copy-id.js';
import { connectTo } from '../ledger/folder.js';
import type { ThreadData } from '../service/job-thread.js';
import { yieldToRequests } from '../threads/priority.js';
import { publish } from './publisher.js';
import { type FeedStream, streamsOf } from './streams.js';
import { connectOnce, troubleOf } from './subjects.js';

export interface PublisherData extends ThreadData {
  readonly url: string;
  readonly mirrors: boolean;
}

export type PublisherNews = { readonly stream: string } & (
  | { readonly position: number }
  | { readonly trouble: string }
  | { readonly passedOver: number }
);

const RETRY_MS = 500;

const { folder, options, url, mirrors } = workerData as PublisherData;
yieldToRequests();
const connection = connectTo(folder, options);
const stop = new AbortController();
const { signal } = stop;
const tell = (news: PublisherNews): void => parentPort?.postMessage(news);
parentPort?.once('message', () => stop.abort());

async function keepPublishing(stream: FeedStream): Promise<void> {
  const reached = (position: number): void => tell({ stream: stream.name, position });
  const passedOver = (messages: number): void => tell({ stream: stream.name, passedOver: messages });
  while (!signal.aborted) {
    try {
      const [copyId, nats] = [copyIdOf(folder, options), await connectOnce(url)];
      await publish({ nats, connection, copyId, stream, signal, reached, passedOver }).finally(() => nats.close());
    } catch (error) {
      tell({ stream: stream.name, trouble: troubleOf(error) });
    }
    if (!signal.aborted) await sleep(RETRY_MS * (0.5 + Math.random()));
  }
}

await Promise.all(streamsOf(connection.settings.campus, mirrors).map(keepPublishing));
connection.store.close();
