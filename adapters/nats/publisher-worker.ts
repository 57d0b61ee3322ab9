import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';
import { NatsError } from 'nats';
import { RefusedError } from '../../domain/values/refusal.js';
import { connectTo } from '../ledger/folder.js';
import type { ThreadData } from '../service/job-thread.js';
import { traceOf } from '../service/problems.js';
import { yieldToRequests } from '../threads/priority.js';
import { publish } from './publisher.js';
import { connectOnce } from './subjects.js';

export type PublisherNews = { readonly position: number } | { readonly trouble: string };

const RETRY_MS = 500;

const { folder, options, url } = workerData as ThreadData & { url: string };
yieldToRequests();
const connection = connectTo(folder, options);
const stop = new AbortController();
const tell = (news: PublisherNews): void => parentPort?.postMessage(news);
parentPort?.once('message', () => stop.abort());

while (!stop.signal.aborted) {
  try {
    const nats = await connectOnce(url);
    await publish(nats, connection, (position) => tell({ position }), stop.signal).finally(() => nats.close());
  } catch (error) {
    const isPlain = error instanceof NatsError || error instanceof RefusedError;
    tell({ trouble: isPlain ? error.message : JSON.stringify(traceOf(error)) });
  }
  if (!stop.signal.aborted) await sleep(RETRY_MS * (0.5 + Math.random()));
}
connection.store.close();
