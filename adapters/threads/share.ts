import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Share } from '../../commands/core/ports.js';
import { CLAIMED, CONSUMED, type Finished, type HelperData, type Setting } from './protocol.js';
import { type Script, startThread } from './start-thread.js';

/** Below this a helper would still be starting when the work is done. */
const BATCHES_WORTH_A_THREAD = 40;

function startHelper(script: Script, data: HelperData): void {
  const helper = startThread(script, {
    workerData: data,
    transferList: [data.results],
  });
  // Whatever the helper leaves undone is done here, where a real fault shows itself again.
  helper.on('error', () => undefined);
}

/** This thread never waits for the helper: when the next batch has not come, it works on one itself. */
const shareWith = (script: Script, setting: Setting): Share =>
  function* <T>(job: unknown, batches: number, work: (index: number) => T): Iterable<T> {
    const counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const { port1: inbox, port2: results } = new MessageChannel();
    if (batches >= BATCHES_WORTH_A_THREAD && availableParallelism() > 1)
      startHelper(script, { ...setting, job, batches, counters, results });
    const finish = (awaited: number): Finished<T> => {
      const next =
        Atomics.load(counters, CLAIMED) - awaited < setting.lead ? Atomics.add(counters, CLAIMED, 1) : batches;
      const index = next < batches ? next : awaited;
      return { index, result: work(index) };
    };
    const consumed = (count: number): void => {
      Atomics.store(counters, CONSUMED, count);
      Atomics.notify(counters, CONSUMED);
    };
    const ready = new Map<number, T>();
    try {
      for (let awaited = 0; awaited < batches; awaited++) {
        while (!ready.has(awaited)) {
          const { index, result }: Finished<T> = receiveMessageOnPort(inbox)?.message ?? finish(awaited);
          if (index >= awaited) ready.set(index, result);
        }
        yield ready.get(awaited) as T;
        ready.delete(awaited);
        consumed(awaited + 1);
      }
    } finally {
      // With nothing left to claim, the helper closes its connection and ends.
      Atomics.store(counters, CLAIMED, batches);
      consumed(batches);
      inbox.close();
    }
  };

/** Pay is large, so only a few batches are kept waiting for the commit. */
export const sharePayOf = (database: string): Share => shareWith('threads/pay-helper', { database, lead: 24 });

/** Its results are small and its first task is long, so the helper may run ahead as far as it can. */
export const shareVerifyOf = (database: string, keyFile: string): Share =>
  shareWith('threads/verify-helper', { database, keyFile, lead: Number.POSITIVE_INFINITY });
