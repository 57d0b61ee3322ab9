import { workerData } from 'node:worker_threads';
import type { Reader } from '../../commands/core/ports.js';
import { SqliteStore } from '../sqlite/store.js';
import { CLAIMED, CONSUMED, type Finished, type HelperData, LEAD } from './protocol.js';

const PATIENCE_MS = 10_000;

/** False when the commit has stopped taking batches. */
function mayRunAhead(counters: Int32Array, lead: number): boolean {
  for (;;) {
    const consumed = Atomics.load(counters, CONSUMED);
    if (Atomics.load(counters, CLAIMED) - consumed < lead) return true;
    if (Atomics.wait(counters, CONSUMED, consumed, PATIENCE_MS) === 'timed-out') return false;
  }
}

/** The whole life of a helper thread. It only reads, and `workerOf` gives what does one batch of its job. */
export function helpWith<Job extends { readonly position: number }, T>(
  workerOf: (reader: Reader, job: Job) => (index: number) => T,
): void {
  const { database, batches, counters, results, lead = LEAD } = workerData as HelperData;
  const job: Job = workerData.job;
  const store = new SqliteStore(database);
  try {
    const { reader } = store.read();
    // A dry run or a verification holds no lock, so the log may have moved on from where the job was decided.
    if (reader.lastRecord()?.position !== job.position) return;
    const work = workerOf(reader, job);
    while (mayRunAhead(counters, lead)) {
      const index = Atomics.add(counters, CLAIMED, 1);
      if (index >= batches) break;
      results.postMessage({ index, result: work(index) } satisfies Finished<T>);
    }
  } finally {
    store.close();
  }
}
