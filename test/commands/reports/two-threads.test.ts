import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { ledgerOn } from '../../../adapters/ledger/ledger.js';
import { alone } from '../../../commands/core/ports.js';
import { openLedger } from '../../../dist/adapters/library/index.js';
import { campusFiles, withBenefits } from '../../bench/campus.mjs';
import { printed } from '../../support/files.js';
import { ledgerFolder } from '../../support/ledger.js';

// The fewest for which a report takes a second thread.
const SIZE = 2560;
const folder = ledgerFolder();
let afterJanuary: number;

beforeAll(async () => {
  const ledger = await openLedger(folder);
  for (const [kind, file] of Object.entries(withBenefits(campusFiles(SIZE)))) await ledger.import({ kind, file });
  afterJanuary = (await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31' })).position;
  await ledger.compute({ cycle: 'MO', periodEnd: '2026-02-28' });
  ledger.close();
});

function opened(sharing) {
  const connection = connectTo(folder);
  const ledger = ledgerOn({ ...connection, shareReading: sharing(connection.shareReading) });
  onTestFinished(ledger.close);
  return ledger;
}

test.each([
  ['earnings-statement', () => ({ month: '2026-02' })],
  ['PPP4701', () => ({ month: '2026-02', department: '100100' })],
  ['PPP640', () => ({ month: '2026-02' })],
  ['941', () => ({ quarter: '2026-Q1' })],
  ['DE9', () => ({ quarter: '2026-Q1', knownAt: afterJanuary })],
  ['DE9C', () => ({ quarter: '2026-Q1' })],
])('%s is the same from two threads as from one', async (name, optionsOf) => {
  let byHelper = 0;
  // This thread dawdles until the other has had time to start.
  const leavingSome = (share) =>
    function* (job, batches, work) {
      const own = new Set();
      const slowly = (index) => {
        if (byHelper === 0) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
        const result = work(index);
        own.add(result);
        return result;
      };
      for (const result of share(job, batches, slowly)) {
        if (!own.has(result)) byHelper++;
        yield result;
      }
    };
  const options = { ...optionsOf(), format: 'json' };
  const [one, two] = [
    await printed(
      opened(() => alone),
      name,
      options,
    ),
    await printed(opened(leavingSome), name, options),
  ];
  expect(byHelper).toBeGreaterThan(0);
  expect(JSON.parse(String(one)).length).toBeGreaterThan(5);
  expect(two.equals(one)).toBe(true);
});
