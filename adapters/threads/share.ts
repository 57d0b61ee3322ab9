import { availableParallelism } from 'node:os';
import { MessageChannel, receiveMessageOnPort } from 'node:worker_threads';
import type { Share } from '../../commands/core/ports.js';
import { CLAIMED, CONSUMED, type Finished, type HelperData, LEAD } from './protocol.js';
import { type Script, startThread } from './start-thread.js';

/** Below this a helper would still be starting when the work is done. */
const BATCHES_WORTH_A_THREAD = 40;

interface Options extends Pick<HelperData, 'keyFile' | 'lead'> {
  /** Told of a limit, V8 collects sooner, where it would let the helper's heap grow fourfold. */
  readonly heapMb?: number;
}

function startHelper(script: Script, data: HelperData, heapMb: number | undefined): void {
  const helper = startThread(script, {
    workerData: data,
    transferList: [data.results],
    resourceLimits: { maxOldGenerationSizeMb: heapMb },
  });
  // Whatever the helper leaves undone is done here, where a real fault shows itself again.
  helper.on('error', () => undefined);
}

/** This thread never waits for the helper: when the next batch has not come, it works on one itself. */
export const sharing = (script: Script, database: string, { heapMb, ...more }: Options = {}): Share =>
  function* <T>(job: unknown, batches: number, work: (index: number) => T): Iterable<T> {
    const counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    const { port1: inbox, port2: results } = new MessageChannel();
    if (batches >= BATCHES_WORTH_A_THREAD && availableParallelism() > 1)
      startHelper(script, { ...more, database, job, batches, counters, results }, heapMb);
    const finish = (awaited: number): Finished<T> => {
      const next =
        Atomics.load(counters, CLAIMED) - awaited < (more.lead ?? LEAD) ? Atomics.add(counters, CLAIMED, 1) : batches;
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
