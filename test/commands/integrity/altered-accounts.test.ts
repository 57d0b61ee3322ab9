import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BANK, bankFile, bankingLedger, UNTAXED } from '../../support/bank.js';
import { exported } from '../../support/files.js';
import { freshLedger, ID, inDatabase, OTHER } from '../../support/ledger.js';
import { alterRecord, sql } from '../../support/tampering.js';

const CHECK_DATE = '2026-01-30';
const [OWN, THEIRS] = ['1234567890', '5555500001'];

async function computed() {
  const ledger = await bankingLedger();
  const enteredAt = '2025-10-01';
  await ledger.hire({ id: OTHER, employee: UNTAXED, enteredAt });
  await ledger.load('bank', [{ employee_id: OTHER, routing: BANK, account: THEIRS, prenote: 'N' }], { enteredAt });
  await ledger.pay('MO', '2026-01-31', { checkDate: CHECK_DATE, enteredAt: CHECK_DATE });
  return ledger;
}

const depositsIn = ({ entries }) =>
  entries.filter(({ description }) => description === 'PAYROLL').map(({ account }) => account);

const bankEventOf = (ledger, id) =>
  inDatabase(ledger.folder, (db) =>
    db
      .prepare("SELECT position, payload FROM events WHERE type = 'BankAccountSet' AND subject = ?")
      .get(`employee:${id}`),
  );

const divert = (ledger) => {
  const { account } = JSON.parse(bankEventOf(ledger, OTHER).payload).fields;
  return alterRecord(ledger, ID, ({ bankAccount }) => Object.assign(bankAccount, { account }));
};

test('an account that is swapped and swapped back is not paid, and the attempt stays on the record', async () => {
  const ledger = await computed();
  const putBack = divert(ledger);
  const file = await bankFile(ledger, CHECK_DATE);
  putBack();
  expect([depositsIn(file), file.warnings.map(({ employeeId }) => employeeId)]).toEqual([[OWN, THEIRS], [ID]]);
  await ledger.rebuild();
  const verification = await ledger.verify();
  expect(verification).toMatchObject({
    ok: false,
    bankFiles: 1,
    findings: [{ kind: 'accounts', employeeId: ID, file: file.id, input: 'bankAccount.account', recorded: '********' }],
  });
  expect((await exported(ledger, undefined, { id: file.id })).text).toBe(file.text);
  await ledger.acknowledge({ position: verification.firstBadPosition, reason: 'reported' });
  expect((await ledger.verify()).ok).toBe(true);
});

test("a vendor's account is taken from the log too", async () => {
  const first = await computed();
  sql(first, `UPDATE cells SET state = json_set(state, '$.account', '${THEIRS}') WHERE subject = 'table:ngo'`);
  const ledger = await freshLedger(first.folder);
  const { entries } = await bankFile(ledger, CHECK_DATE);
  expect(entries.filter(({ account }) => account === THEIRS).map(({ amount }) => amount)).toEqual(['5000.00']);
  expect((await ledger.verify()).findings).toMatchObject([{ kind: 'accounts', employeeId: null, recorded: THEIRS }]);
});

test('a file that paid another account, while the log itself was altered, is found with the key', async () => {
  const ledger = await computed();
  const since = { content: JSON.stringify(await ledger.checkpoint()) };
  const own = bankEventOf(ledger, ID);
  const write = (payload) =>
    inDatabase(ledger.folder, (db) =>
      db.prepare('UPDATE events SET payload = ? WHERE position = ?').run(payload, own.position),
    );
  const putBack = divert(ledger);
  write(bankEventOf(ledger, OTHER).payload);
  const file = await bankFile(ledger, CHECK_DATE);
  write(own.payload);
  putBack();
  expect(depositsIn(file)).toEqual([THEIRS, THEIRS]);
  const found = {
    ok: false,
    findings: [{ kind: 'bank-file', position: file.id, input: 'digest', recorded: file.digest }],
  };
  expect([await ledger.verify(), await ledger.verify({ since })]).toMatchObject([found, found]);
  sql(ledger, "UPDATE projections SET version = 'another'");
  expect(await ledger.verify()).toMatchObject(found);
  renameSync(join(ledger.folder, 'ledger.key'), join(ledger.folder, 'elsewhere'));
  expect(await (await freshLedger(ledger.folder)).verify()).toMatchObject({
    ok: true,
    bankFiles: 0,
    notChecked: expect.arrayContaining(["1 bank file, since the ledger's key is not at hand"]),
  });
});

test('an honest file is not blamed for a cell that is altered later, or for a new key or account', async () => {
  const ledger = await computed();
  const since = { content: JSON.stringify(await ledger.checkpoint()) };
  await bankFile(ledger, CHECK_DATE);
  const putBack = divert(ledger);
  expect([await ledger.verify(), await ledger.verify({ since })]).toMatchObject([
    { problem: { in: 'projections' }, findings: [], bankFiles: 0 },
    { findings: [], bankFiles: 1 },
  ]);
  putBack();
  await ledger.rotateKey();
  await ledger.add('bank', { account: '777777777' });
  expect(await ledger.verify()).toMatchObject({ ok: true, bankFiles: 1, notChecked: [] });
});
