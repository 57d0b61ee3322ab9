import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { moveLedger, openLedger } from '../../adapters/library/index.js';
import { eventStore } from '../support/eventstore.js';
import { emptyFolder, ID, ledgerFolder, refusalOf, withShorthands } from '../support/ledger.js';
import { hireMany } from '../support/service.js';

async function opened(folder, options) {
  const ledger = await openLedger(folder, options);
  onTestFinished(() => ledger.close());
  return withShorthands(ledger, folder);
}

async function twoNodes(eventstoreUrl) {
  const folder = ledgerFolder();
  const options = { eventstoreUrl, eventstoreStream: `contract-${randomUUID()}`, keyFile: join(folder, 'ledger.key') };
  await moveLedger(folder, { to: 'cluster' }, options);
  return [await opened(folder, options), await opened(emptyFolder(), options)];
}

/** Each gives two ways into one log. */
const LOGS = {
  SQLite: async () => {
    const folder = ledgerFolder();
    return [await opened(folder), await opened(folder)];
  },
  'the test server': async () => twoNodes((await eventStore()).url),
  ...(process.env.CONTRACT_EVENTSTORE_URL && { EventStoreDB: () => twoNodes(process.env.CONTRACT_EVENTSTORE_URL) }),
};

const verified = (...ledgers) => Promise.all(ledgers.map((ledger) => ledger.verify()));

describe.each(Object.entries(LOGS))('the log on %s', (_, open) => {
  test('what one has recorded, the other reads at once, with the same chain', async () => {
    const [a, b] = await open();
    await a.hire({ employee: { name: 'SAMPLE,ZOË' } });
    expect((await b.record()).name).toBe('SAMPLE,ZOË');
    await b.pay('MO', '2026-01-31');
    expect((await a.pars()).map(({ grosses }) => grosses.total)).toEqual(['5000.00']);
    const [first, second] = await verified(a, b);
    expect([first.ok, second]).toEqual([true, first]);
  });

  test('a refused command leaves nothing', async () => {
    const [a, b] = await open();
    const head = await a.head();
    const rows = [{ department: '300300', name: 'Fine' }, { department: '300400' }];
    expect((await refusalOf(a.load('departments', rows))).code).toBe('bad-rows');
    expect([await a.head(), await b.head()]).toEqual([head, head]);
  });

  test('a key gives its first result everywhere, and is refused with other input', async () => {
    const [a, b] = await open();
    await a.hire();
    const request = { cycle: 'MO', periodEnd: '2026-01-31', key: 'january' };
    const first = await a.compute(request);
    expect(await b.compute(request)).toEqual({ ...first, status: 'repeated' });
    expect((await refusalOf(b.compute({ ...request, periodEnd: '2026-02-28' }))).code).toBe('key-reused');
  });

  test('writers at once each get a commit of their own, with no gap', async () => {
    const [a, b] = await open();
    const head = await a.head();
    const add = (index) => [a, b][index % 2].import({ kind: 'funds', file: [{ fund: String(20000 + index) }] });
    const receipts = await Promise.all(Array.from({ length: 12 }, (_, index) => add(index)));
    expect(receipts.map(({ position }) => position - head).sort((x, y) => x - y)).toEqual(
      receipts.map((_, index) => 2 * index + 2),
    );
  });

  test('a commit too large for one append is whole, and racing computes pay once', async () => {
    const [a, b] = await open();
    await hireMany(a, 700);
    const results = await Promise.all([a, b].map((ledger) => ledger.pay('MO', '2026-01-31')));
    expect(results.map(({ paid }) => paid).sort()).toEqual([0, 700]);
    expect([(await b.showPar()).rows.length, (await verified(a, b)).map(({ ok }) => ok)]).toEqual([700, [true, true]]);
  });

  test('an insertion refolds everywhere, and a known-at answer stays', async () => {
    const [a, b] = await open();
    await a.hire({ enteredAt: '2025-01-01' });
    await a.add('employees', { name: 'SAMPLE,LATER' }, { enteredAt: '2025-06-01' });
    const knownAt = await b.head();
    await a.add('employees', { name: 'SAMPLE,BETWEEN' }, { enteredAt: '2025-03-01', insert: true, reason: 'found' });
    const views = [{}, { asOf: '2025-04-01' }, { asOf: '2025-04-01', knownAt }];
    const names = await Promise.all(views.map(async (view) => (await b.record({ employeeId: ID, ...view })).name));
    expect([names, (await b.verify()).ok]).toEqual([['SAMPLE,LATER', 'SAMPLE,BETWEEN', 'SAMPLE,PAT'], true]);
  });
});
