import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exported } from '../support/files.js';
import { emptyFolder, freshLedger, ID, inDatabase, OTHER } from '../support/ledger.js';

// The fixture is never made again: a release that fails here cannot open its users' ledgers. Its key guards nothing.
const FIXTURE = 'test/fixtures/format-1';

function copy() {
  const folder = emptyFolder();
  cpSync(FIXTURE, folder, { recursive: true });
  return folder;
}

test.each([
  ['as it was stored', copy],
  [
    'with projections of an earlier release',
    () => {
      const folder = copy();
      inDatabase(folder, (db) => db.exec("UPDATE projections SET version = 'earlier'; DELETE FROM cells"));
      return folder;
    },
  ],
])('a ledger of format 1 opens whole, %s, and goes on', async (_, folderOf) => {
  const ledger = await freshLedger(folderOf());
  const against = join(FIXTURE, 'checkpoint.json');
  const { position, hash } = JSON.parse(readFileSync(against, 'utf8'));
  // 1,000 a month and then an award of 300, less Medicare of 1.45%.
  expect((await ledger.pars()).map(({ net }) => net)).toEqual(['985.50', '1281.15']);
  expect(await ledger.verify({ against })).toMatchObject({ ok: true, events: position, headHash: hash });
  // 6,000 less a furlough of 7%, for two months, of which the second was cancelled.
  expect((await ledger.pars({ employeeId: OTHER })).map(({ grosses }) => grosses.total)).toEqual([
    '5580.00',
    '5580.00',
    '-5580.00',
  ]);
  const departmentAt = async (knownAt) => (await ledger.record({ asOf: '2026-02-01', knownAt })).homeDept;
  expect([await departmentAt(position - 2), await departmentAt(position)]).toEqual(['100100', '100200']);
  expect((await ledger.explain({ employeeId: ID, par: 2 })).rows.find(({ figure }) => figure === 'net').value).toBe(
    '1281.15',
  );

  const [{ id }] = (await ledger.listFiles()).rows;
  expect((await exported(ledger, undefined, { id })).text).toBe(readFileSync(join(FIXTURE, 'issued.ach'), 'latin1'));
  expect(
    (await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31', key: 'january', enteredAt: '2026-01-28' })).status,
  ).toBe('repeated');
  expect((await ledger.reveal({ employeeId: ID, element: 'account', reason: 'test' })).result.value).toBe('0012345678');

  await ledger.pay('MO', '2026-03-31');
  expect((await ledger.balances()).ytd['2026'].total).toBe('3300.00');
  expect((await ledger.verify({ against })).problem).toBeNull();
});
