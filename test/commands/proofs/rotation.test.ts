import { appendFileSync, copyFileSync, cpSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { keyOf } from '../../../adapters/files/vault.js';
import {
  backupLedger,
  checkCheckpoint,
  moveLedger,
  openLedger,
  restoreLedger,
} from '../../../adapters/library/index.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { eventStore } from '../../support/eventstore.js';
import { pathFor } from '../../support/files.js';
import { emptyFolder, freshLedger, ID, inDatabase, OTHER, refusalOf, withShorthands } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';
import { accepts, isExtension } from '../../support/outsider.js';
import { served, tokenFor } from '../../support/service.js';

const asFile = (json) => ({ content: JSON.stringify(json) });
const ACCOUNT = { routing: '121000248', account: '1234567890', prenote: 'N' };

async function campus() {
  const ledger = await freshLedger();
  await ledger.load('originator', 'company_name,company_id,bank_name,routing\nSample,12-3456789,Bank,121000248');
  await ledger.hire({ employee: { ssn: '111-22-3333' } });
  await ledger.hire({ id: OTHER });
  await ledger.add('bank', ACCOUNT);
  const keyFile = join(ledger.folder, 'ledger.key');
  return { ledger, keyFile, oldKey: fileWith(readFileSync(keyFile)) };
}

async function opened(folder, options) {
  const ledger = await openLedger(folder, options);
  onTestFinished(() => ledger.close());
  return withShorthands(ledger, folder);
}

const ssnOf = async (ledger, employeeId) => (await ledger.reveal({ employeeId, reason: 'test' })).result.value;
const giveSsn = (ledger, ssn, options = {}) => ledger.load('employees', [{ employee_id: OTHER, ssn }], options);
const lastSealed = ({ folder }) =>
  JSON.parse(
    inDatabase(folder, (db) =>
      db.prepare("SELECT payload FROM events WHERE type = 'EmployeeChanged'").pluck().all(),
    ).at(-1),
  ).fields.ssn;

test('the old key can neither open nor guess a new secret, and old secrets still open', async () => {
  const { ledger, keyFile, oldKey } = await campus();
  const { keyId, retired } = await cliOn(ledger.folder).json('key', 'rotate');
  await giveSsn(ledger, '222-33-4444');
  const [sealed, old] = [lastSealed(ledger), keyOf(readFileSync(oldKey, 'utf8').trim())];
  const plain = await ssnOf(ledger, OTHER);
  expect([sealed.keyId, retired, old.open(sealed), old.matchOf(plain) === sealed.match]).toEqual([
    keyId,
    ledger.settings.keyId,
    undefined,
    false,
  ]);
  expect([await ssnOf(ledger, ID), plain, statSync(keyFile).mode & 0o777]).toEqual(['111223333', '222334444', 0o600]);
  const stale = await opened(ledger.folder, { keyFile: oldKey });
  expect((await stale.showEmployee()).rows.map(({ ssn }) => ssn)).toEqual(['***-**-3333', '***-**-****']);
  expect((await refusalOf(stale.load('funds', [{ fund: '20001' }]))).cause).toBe(`${oldKey} lacks the key ${keyId}`);
  const position = (await ledger.history({ id: 'access:keys' })).rows[0].position;
  expect((await refusalOf(ledger.undo({ position, reason: 'no' }))).remedy).toBe('rotate the key again');
});

test('what was keyed under earlier keys is still recognised', async () => {
  const { ledger } = await campus();
  const time = (amount) => ledger.add('time', { code: 'FT', dos: 'BYN', period_end: '2026-01-31', amount });
  const funds = (fund) => ledger.import({ kind: 'funds', file: [{ fund }], key: 'funds' });
  await Promise.all([time('10'), funds('20001')]);
  await ledger.rotateKey();
  await time('20');
  await ledger.rotateKey({ key: 'second' });
  expect([
    (await ledger.rotateKey({ key: 'second' })).status,
    (await funds('20001')).status,
    (await refusalOf(funds('20002'))).code,
    (await time('10')).events,
    (await time('20')).events,
    (await ledger.add('employees', { ssn: '111-22-3333' })).events,
    (await ledger.add('bank', ACCOUNT)).events,
  ]).toEqual(['repeated', 'repeated', 'key-reused', 0, 0, 0, 0]);
  const shared = async (kind, row) =>
    (
      await ledger
        .load(kind, [{ employee_id: OTHER, ...row }], { dryRun: true })
        .catch(({ refusal }) => ({ warnings: refusal.faults }))
    ).warnings.map(({ cause }) => cause);
  expect([await shared('employees', { ssn: '111-22-3333' }), await shared('bank', ACCOUNT)]).toEqual(
    Array(2).fill([expect.stringContaining(`it is on record for employee ${ID}`)]),
  );
});

test('a request that only its content identifies is still a repeat', async () => {
  const { ledger } = await campus();
  await ledger.pay('MO', '2026-01-31');
  await ledger.cancel({ employeeId: ID, par: 1, cashed: true });
  const repay = async () => (await ledger.repay({ employeeId: ID, amount: '10' })).status;
  const first = await repay();
  await ledger.rotateKey();
  expect([first, await repay()]).toEqual(['recorded', 'unchanged']);
});

test('the audit, diff and a waiting proposal see through a rotation', async () => {
  const { ledger } = await campus();
  await ledger.load('approvals', [{ rule: 'bank-change' }]);
  const { proposal } = await asCaller(ledger.folder, 'maker').load('bank', [{ employee_id: OTHER, ...ACCOUNT }]);
  const before = (await ledger.entries()).at(-1).enteredAt;
  await ledger.rotateKey();
  await asCaller(ledger.folder, 'checker').approve({ proposal });
  const found = async (name) => (await ledger.audit({ test: name })).rows.map(({ employeeId }) => employeeId);
  expect(await found('shared-account')).toEqual([ID, OTHER]);
  for (const ssn of ['222-33-4444', '111-22-3333']) await ledger.add('employees', { ssn });
  const { rows } = await ledger.diff({ id: ID, from: before, to: (await ledger.entries()).at(-1).enteredAt });
  expect(rows.map(({ after, changedBack }) => `${after} ${changedBack}`)).toEqual([
    '***-**-4444 true',
    '***-**-3333 true',
  ]);
});

test('files issued under each key come back byte for byte', async () => {
  const { ledger } = await campus();
  const issued = [];
  for (const periodEnd of ['2026-01-31', '2026-02-28']) {
    const [out, checkDate] = [pathFor(), periodEnd.replace(/\d\d$/, '27')];
    await ledger.pay('MO', periodEnd, { checkDate });
    issued.push([(await ledger.export({ name: 'nacha', checkDate, out })).result.id, readFileSync(out, 'latin1')]);
    await ledger.rotateKey();
  }
  for (const [id, text] of issued) {
    const out = pathFor();
    await ledger.export({ id, out });
    expect([readFileSync(out, 'latin1'), text.includes(ACCOUNT.account)]).toEqual([text, true]);
  }
  expect((await ledger.verify()).problem).toBeNull();
});

test('old checkpoints verify and prove, new ones have a new verifier, and a retired key signs nothing later', async () => {
  const { ledger, oldKey } = await campus();
  const before = await ledger.checkpoint();
  const { verifier } = (await ledger.rotateKey()).result;
  const after = await ledger.checkpoint({ after: asFile(before) });
  expect([after.verifier, after.publicKey === before.publicKey, isExtension(before, after)]).toEqual([
    verifier,
    false,
    true,
  ]);
  expect(await checkCheckpoint({ file: asFile(after), after: asFile(before) })).toMatchObject({
    ok: true,
    newVerifier: verifier,
  });
  for (const head of [before, after]) {
    expect(accepts(await ledger.prove({ employeeId: ID, checkpoint: asFile(head) }), head.verifier)).toBe(true);
    expect(
      (await cliOn(ledger.folder).json('verify', '--against', fileWith(JSON.stringify(head)))).checkpoint.signerChecked,
    ).toBe(true);
  }
  const stale = await opened(ledger.folder, { keyFile: oldKey });
  expect((await stale.verify({ against: asFile(after) })).checkpoint.signerChecked).toBe(false);
  const { publicKey, sign } = keyOf(readFileSync(oldKey, 'utf8').trim()).signer();
  for (const keyId of [before.keyId, after.keyId]) {
    const { kind, campus: code, position, hash, recordedAt, signedAt } = after;
    const fields = { kind, campus: code, keyId, position, hash, recordedAt, signedAt };
    const forged = { ...fields, publicKey, signature: sign(JSON.stringify(Object.values(fields))) };
    expect((await ledger.verify({ against: asFile(forged) })).problem.in).toBe('checkpoint');
  }
  inDatabase(ledger.folder, (db) => db.exec(`DELETE FROM events WHERE position > ${before.position}`));
  expect((await ledger.verify({ against: asFile(after) })).problem.cause).toContain('cut short');
});

test('a dry run writes no key, and what a crash leaves in the key file does no harm', async () => {
  const { ledger, keyFile, oldKey } = await campus();
  await ledger.rotateKey({ dryRun: true });
  expect(readFileSync(keyFile, 'utf8')).toBe(readFileSync(oldKey, 'utf8'));
  // A whole key whose commit never came, and then half of one.
  appendFileSync(keyFile, `${'ab'.repeat(32)}\n${'cd'.repeat(16)}`);
  const again = await opened(ledger.folder);
  await giveSsn(again, '222-33-4444');
  expect(lastSealed(ledger).keyId).toBe(ledger.settings.keyId);
  await again.rotateKey();
  await giveSsn(again, '333-44-5555');
  expect(await ssnOf(await opened(ledger.folder), OTHER)).toBe('333445555');
  copyFileSync(oldKey, keyFile);
  expect((await refusalOf(again.rotateKey())).code).toBe('missing-key');
});

test('a running service takes up a rotation, whoever makes it', async () => {
  const { ledger } = await campus();
  const { call, post } = (await served(ledger.folder)).as(await tokenFor(ledger, 'admin'));
  const ways = [() => cliOn(ledger.folder).json('key', 'rotate'), async () => (await post('key-rotate')).body];
  await post('import', { kind: 'funds', file: [{ fund: '20001' }] });
  for (const [at, rotate] of ways.entries()) {
    const { keyId, verifier } = await rotate();
    await post('import', { kind: 'employees', file: [{ employee_id: OTHER, ssn: `222-33-444${at}` }] });
    expect([lastSealed(ledger).keyId, (await call(`/v1/employees/${OTHER}`)).body.ssn]).toEqual([
      keyId,
      `***-**-444${at}`,
    ]);
    expect((await post('checkpoint')).body.verifier).toBe(verifier);
  }
});

test("today's key file serves every backup, and an old one is refused for a later backup", async () => {
  const { ledger, keyFile, oldKey } = await campus();
  const [early, late] = [pathFor(), pathFor()];
  await backupLedger(ledger.folder, { file: early });
  await ledger.rotateKey();
  await backupLedger(ledger.folder, { file: late });
  for (const [file, kept] of [
    [early, oldKey],
    [early, keyFile],
    [late, keyFile],
  ]) {
    const folder = emptyFolder();
    expect((await restoreLedger(folder, { file, keyFile: kept })).warnings).toEqual([]);
    expect(await ssnOf(await opened(folder), ID)).toBe('111223333');
  }
  expect((await refusalOf(restoreLedger(emptyFolder(), { file: late, keyFile: oldKey }))).cause).toContain(
    'lacks the key',
  );
});

test('a signing key that is kept apart signs without the sealing key, which cannot sign', async () => {
  const { ledger, keyFile } = await campus();
  const signing = pathFor();
  const rotated = await cliOn(ledger.folder, { PAYLEDGER_SIGNING_KEY_FILE: signing }).json('key', 'rotate');
  const { result } = await ledger.rotateKey();
  expect([rotated.signingKey, result.signingKey, result.verifier]).toEqual([
    'kept apart',
    'kept apart, and unchanged',
    rotated.verifier,
  ]);
  expect((await refusalOf(ledger.checkpoint())).cause).toBe('the signing key is kept apart, and its file is not named');
  const head = await (await opened(ledger.folder, { keyFile: pathFor(), signingKeyFile: signing })).checkpoint();
  expect([head.verifier, (await ledger.verify({ against: asFile(head) })).ok]).toEqual([rotated.verifier, true]);
  for (const signingKeyFile of [keyFile, fileWith('notes')]) {
    const before = readFileSync(signingKeyFile, 'utf8');
    await refusalOf((await opened(ledger.folder, { signingKeyFile })).rotateKey());
    expect(readFileSync(signingKeyFile, 'utf8')).toBe(before);
  }
});

test('a cluster node records nothing until it has the new key, and never stops for a prepared one', async () => {
  const [{ ledger, keyFile, oldKey: theirs }, { url: eventstoreUrl }] = [await campus(), await eventStore()];
  await moveLedger(ledger.folder, { to: 'cluster' }, { eventstoreUrl, keyFile });
  const first = await opened(emptyFolder(), { eventstoreUrl, keyFile });
  const second = await opened(emptyFolder(), { eventstoreUrl, keyFile: theirs });
  await first.rotateKey();
  expect((await refusalOf(giveSsn(second, '222-33-4444'))).code).toBe('missing-key');
  expect((await refusalOf(first.rotateKey({ prepared: true }))).cause).toContain('does not end with an unused key');
  appendFileSync(keyFile, `${'ef'.repeat(32)}\n`);
  copyFileSync(keyFile, theirs);
  const { keyId } = (await first.rotateKey({ prepared: true })).result;
  await giveSsn(second, '222-33-4444');
  expect([lastSealed(second).keyId, await ssnOf(first, OTHER)]).toEqual([keyId, '222334444']);
});

test("an earlier release's ledger rotates, and its checkpoint still verifies", async () => {
  const folder = emptyFolder();
  cpSync('test/fixtures/format-1', folder, { recursive: true });
  const ledger = await opened(folder);
  const ssns = async () => (await ledger.showEmployee()).rows.map(({ ssn }) => ssn);
  const before = await ssns();
  await ledger.rotateKey();
  expect([await ssns(), before.some((ssn) => /\d/.test(ssn))]).toEqual([before, true]);
  expect((await ledger.verify({ against: join(folder, 'checkpoint.json') })).problem).toBeNull();
});
