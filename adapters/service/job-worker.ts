import { parentPort, workerData } from 'node:worker_threads';
import type { Progress } from '../../commands/core/ports.js';
import { RefusedError } from '../../domain/values/refusal.js';
import { connectTo } from '../ledger/folder.js';
import { yieldToRequests } from '../threads/priority.js';
import type { JobReply, JobRequest, ThreadData } from './job-thread.js';
import { runJob } from './jobs.js';

const { folder, options } = workerData as ThreadData;
yieldToRequests();
const connection = connectTo(folder, options);
const reply = (message: JobReply): void => parentPort?.postMessage(message);

const REPORT_EVERY_MS = 100;

function progressOf(id: number): Progress {
  let due = performance.now() + REPORT_EVERY_MS;
  return (task, done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + REPORT_EVERY_MS;
    reply({ id, work: { task, done, total } });
  };
}

parentPort?.on('message', async (request: JobRequest | 'close') => {
  if (request === 'close') {
    connection.store.close();
    parentPort?.close();
    return;
  }
  const { id, caller, name, input } = request;
  try {
    const own = { ...connection, progress: progressOf(id), announce: (early: unknown): void => reply({ id, early }) };
    reply({ id, output: await runJob(own, caller, name, input as never) });
  } catch (error) {
    reply(error instanceof RefusedError ? { id, refusal: error.refusal } : { id, error });
  }
});
