import type { Reader } from '../../commands/core/ports.js';
import { SqliteStore } from '../sqlite/store.js';
import { CLAIMED, CONSUMED, type Finished, type HelperData } from './protocol.js';

const PATIENCE_MS = 10_000;

/** False when the other thread has stopped taking batches. */
function mayRunAhead({ counters, lead }: HelperData): boolean {
  for (;;) {
    const consumed = Atomics.load(counters, CONSUMED);
    if (Atomics.load(counters, CLAIMED) - consumed < lead) return true;
    if (Atomics.wait(counters, CONSUMED, consumed, PATIENCE_MS) === 'timed-out') return false;
  }
}

/** Works on whichever batches are unclaimed, if the log still ends at the position that the job was made for. */
export function help<T>(data: HelperData, position: number, workerOn: (reader: Reader) => (index: number) => T): void {
  const { database, batches, counters, results } = data;
  const store = new SqliteStore(database);
  try {
    const { reader } = store.read();
    // A dry run or a verification holds no lock, so the log may have moved on.
    if (reader.lastRecord()?.position !== position) return;
    const work = workerOn(reader);
    while (mayRunAhead(data)) {
      const index = Atomics.add(counters, CLAIMED, 1);
      if (index >= batches) break;
      results.postMessage({ index, result: work(index) } satisfies Finished<T>);
    }
  } finally {
    store.close();
  }
}
