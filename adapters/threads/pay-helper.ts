// The second thread of a large compute. It only reads.
import { workerData } from 'node:worker_threads';
import { View } from '../../commands/core/view.js';
import { batchPayer, type PaidBatch, type PayJob } from '../../commands/pay/pay-batches.js';
import { SqliteStore } from '../sqlite/store.js';
import { CLAIMED, CONSUMED, type Finished, type HelperData, LEAD } from './protocol.js';

const PATIENCE_MS = 10_000;

const { database, batches, counters, results } = workerData as HelperData;
const job: PayJob = workerData.job;

/** False when the commit has stopped taking batches. */
function mayRunAhead(): boolean {
  for (;;) {
    const consumed = Atomics.load(counters, CONSUMED);
    if (Atomics.load(counters, CLAIMED) - consumed < LEAD) return true;
    if (Atomics.wait(counters, CONSUMED, consumed, PATIENCE_MS) === 'timed-out') return false;
  }
}

const store = new SqliteStore(database);
try {
  const { reader } = store.read();
  // A dry run holds no lock, so the log may have moved on from where the job was decided.
  if (reader.lastRecord()?.position === job.position) {
    const pay = batchPayer(new View(reader, new Map()), job);
    while (mayRunAhead()) {
      const index = Atomics.add(counters, CLAIMED, 1);
      if (index >= batches) break;
      results.postMessage({ index, result: pay(index) } satisfies Finished<PaidBatch>);
    }
  }
} finally {
  store.close();
}
