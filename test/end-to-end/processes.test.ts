import { cpSync, existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { connectTo } from '../../adapters/ledger/folder.js';
import { ledgerOn } from '../../adapters/ledger/ledger.js';
import { sharePayOf } from '../../adapters/threads/share-pay.js';
import { openLedger } from '../../dist/adapters/library/index.js';
import { campusFiles } from '../bench/campus.mjs';
import { cliOn, fileWith } from '../support/cli.js';
import { emptyFolder, freshLedger, inDatabase, ledgerFolder } from '../support/ledger.js';

// Enough employees for a compute to take a second thread, and to spill to disk before it commits.
const SIZE = 9000;
const COMPUTE = ['compute', '--cycle', 'MO', '--period-end', '2026-01-31'];
const loaded = ledgerFolder();

beforeAll(async () => {
  const ledger = await openLedger(loaded);
  for (const [kind, file] of Object.entries(campusFiles(SIZE))) await ledger.import({ kind, file });
  ledger.close();
});

function campus() {
  const folder = emptyFolder();
  cpSync(loaded, folder, { recursive: true });
  return folder;
}

test('racing computes pay once, other writers get their turn, and a reader sees all of a commit or none', async () => {
  const folder = campus();
  const { json, ok } = cliOn(folder);
  const reader = await freshLedger(folder);
  const paidAt = async () => {
    const { position, rows } = await reader.showPar({ employeeId: '800000000' });
    return [
      rows.length,
      (await reader.showBalances({ employeeId: String(800000000 + SIZE - 1), knownAt: position })).rows[0].hours.sick,
    ].join(' ');
  };
  const seen = new Set([await paidAt()]);
  let running = true;
  const funds = ['1', '2'].map((fund) => ok('import', 'funds', fileWith(`fund\n${fund}`)));
  const writers = Promise.all([json(...COMPUTE), json(...COMPUTE), ...funds]).finally(() => {
    running = false;
  });
  while (running) {
    await sleep(20);
    seen.add(await paidAt());
  }
  const [one, other] = await writers;
  expect([one.paid, other.paid].sort()).toEqual([0, SIZE]);
  expect([...seen]).toEqual(['0 0.000000', '1 8.123104']);
  expect((await reader.showTable({ name: 'funds' })).rows.length).toBe(2);
  expect((await json('verify')).ok).toBe(true);
});

async function paidByOneThread(folder) {
  const sharePay = (_, batches, work) => Array.from({ length: batches }, (_, index) => work(index));
  const ledger = ledgerOn({ ...connectTo(folder), sharePay });
  onTestFinished(ledger.close);
  return (await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31', dryRun: true })).result;
}

test('a compute killed in mid-write leaves nothing, and two threads then give what one does', async () => {
  const folder = campus();
  const { run, json } = cliOn(folder);
  const journal = join(folder, 'ledger.db-wal');
  const doomed = run(...COMPUTE);
  while (doomed.child.exitCode === null && !(existsSync(journal) && statSync(journal).size > 0)) await sleep(2);
  doomed.child.kill('SIGKILL');
  expect((await doomed).status).toBeNull();
  const alone = await paidByOneThread(folder);
  expect([alone.paid, alone.alreadyPaid]).toEqual([SIZE, 0]);
  expect(await json(...COMPUTE)).toEqual(alone);
});

test('a rebuild on two threads mends an altered cell, remakes a projection of another version, and keeps the rest', async () => {
  const folder = campus();
  const { json } = cliOn(folder);
  await json(...COMPUTE);
  const stored = () =>
    inDatabase(folder, (db) => db.prepare("SELECT * FROM cells WHERE subject LIKE 'employee:%'").all());
  const [sound, subject] = [stored(), `employee:${800000000 + SIZE - 1}`];
  inDatabase(folder, (db) =>
    db.exec(`UPDATE projections SET version = replace(version, 'ucrs@', 'ucrs@0');
      UPDATE cells SET state = '{}', part = 'x' || part WHERE projection = 'ucrs';
      UPDATE cells SET state = replace(state, 'SAMPLE', 'OTHER') WHERE projection = 'edb' AND subject = '${subject}'`),
  );
  expect((await json('rebuild')).found).toMatchObject({ altered: 1, cells: [{ projection: 'edb', subject }] });
  expect(stored()).toEqual(sound);
});

test('the helper thread does take batches, and they come out in order', async () => {
  const position = await (await freshLedger(campus())).head();
  const now = '2026-02-01T00:00:00.000000Z';
  const batches = Array.from({ length: 200 }, (_, n) => [String(800000000 + n)]);
  const job = {
    dates: { cycle: 'MO', periodEnd: '2026-01-31', checkDate: '2026-01-30' },
    stamp: now,
    recordedAt: now,
    position,
    batches,
  };
  const slowly = (index) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
    return { own: true, events: [{ subject: `employee:${batches[index][0]}` }] };
  };
  const results = [...sharePayOf(join(campus(), 'ledger.db'))(job, batches.length, slowly)];
  expect(results.map(({ events }) => events[0].subject)).toEqual(batches.map(([id]) => `employee:${id}`));
  expect(results.some(({ own }) => !own)).toBe(true);
  expect([...sharePayOf('no such file')(job, 50, (index) => index)]).toEqual([...Array(50).keys()]);
});

test('a writer that cannot get its turn says so, while reads go on', async () => {
  const folder = ledgerFolder();
  const holder = new Database(join(folder, 'ledger.db'));
  holder.exec('BEGIN IMMEDIATE');
  const ledger = await openLedger(folder, { waitMs: 50 });
  onTestFinished(() => {
    ledger.close();
    holder.close();
  });
  await expect(ledger.import({ kind: 'funds', file: [{ fund: '1' }] })).rejects.toMatchObject({
    refusal: { code: 'ledger-busy' },
  });
  expect((await ledger.showTable({ name: 'departments' })).rows.length).toBe(2);
});
