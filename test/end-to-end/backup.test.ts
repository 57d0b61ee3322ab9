import { createHash, createPublicKey, verify } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backupLedger, initLedger, restoreLedger } from '../../adapters/library/index.js';
import { auditedLedger } from '../support/audited.js';
import { cliOn, fileWith } from '../support/cli.js';
import { pathFor } from '../support/files.js';
import { emptyFolder, freshLedger, inDatabase, refusalOf } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';

/** What someone who can write to the database, and has read the format's page, could do. */
const rehash = (db) => {
  let previous = '0'.repeat(64);
  for (const [payload, ...columns] of db
    .prepare('SELECT payload, position, commit_id, subject, type, version, entered_at, recorded_at, actor FROM events')
    .raw()
    .all()) {
    previous = createHash('sha256')
      .update(`${previous}\n${JSON.stringify(columns)}\n${payload}`)
      .digest('hex');
    db.prepare('UPDATE events SET hash = ? WHERE position = ?').run(previous, columns[0]);
  }
};

test('a backup taken while others write is one whole commit, and restores with its key', async () => {
  const { ledger } = await auditedLedger();
  const [file, before] = [pathFor(), await ledger.head()];
  let done = false;
  const taking = cliOn(ledger.folder)
    .ok('backup', file, '--json')
    .finally(() => {
      done = true;
    });
  for (let turn = 0; !done; turn++) await ledger.add('employees', { federal_extra: String(1 + (turn % 2)) });
  const { stdout, stderr } = await taking;
  const { events, headHash } = JSON.parse(stdout);
  expect([events > before, events < (await ledger.head()), statSync(file).mode & 0o777]).toEqual([true, true, 0o600]);
  expect(stderr).toContain(`Keep a copy of ${join(ledger.folder, 'ledger.key')}`);
  expect(readdirSync(join(file, '..'))).toEqual(['file']);
  expect(readFileSync(file).includes(readFileSync(join(ledger.folder, 'ledger.key'), 'utf8').trim())).toBe(false);

  const folder = pathFor('restored');
  expect((await cliOn(folder).ok('restore', file, '--key-file', join(ledger.folder, 'ledger.key'))).stderr).toBe('');
  const restored = await freshLedger(folder);
  expect(await restored.verify()).toMatchObject({ ok: true, events, headHash });
  expect(await restored.record()).toEqual(await ledger.record({ knownAt: events }));
  expect((await restored.pay('MO', '2025-04-30')).totals.gross).toBe('10500.00');
  expect(inDatabase(folder, (db) => db.pragma('journal_mode', { simple: true }))).toBe('wal');
});

test('restore overwrites nothing, says when the key is missing, and leaves nothing of a backup that fails', async () => {
  const { ledger, raised } = await auditedLedger();
  const file = pathFor();
  await backupLedger(ledger.folder, { file });
  expect((await refusalOf(restoreLedger(ledger.folder, { file }))).code).toBe('ledger-exists');
  expect((await restoreLedger(emptyFolder(), { file })).warnings[0].cause).toContain('ledger.key cannot be read');
  const folder = emptyFolder();
  expect((await restoreLedger(folder, { file, dryRun: true })).events).toBe(await ledger.head());

  const bytes = readFileSync(file);
  const cut = fileWith(bytes);
  truncateSync(cut, bytes.length / 2);
  const altered = fileWith(
    Buffer.from(bytes.toString('latin1').replaceAll('"rate":"5500.00"', '"rate":"9500.00"'), 'latin1'),
  );
  const cases = [
    [[altered], 3, `in the log at position ${raised}`],
    [[cut], 3, 'fails verification in the storage'],
    [[fileWith('employee_id\n'.repeat(99))], 3, 'not a database'],
    [[fileWith('')], 3, 'cut short'],
    [[pathFor()], 1, 'there is no such file'],
    [[file, '--key-file', fileWith('0'.repeat(64))], 1, "is not this ledger's key"],
  ];
  for (const [args, status, said] of cases)
    expect([await cliOn(folder).run('restore', ...args), readdirSync(folder)]).toEqual([
      { status, stdout: '', stderr: expect.stringContaining(said) },
      [],
    ]);
});

test('a backup replaces only an earlier backup of the same log, and only if it verifies', async () => {
  const { ledger } = await auditedLedger();
  const file = pathFor();
  await backupLedger(ledger.folder, { file });
  await ledger.add('employees', { federal_extra: '5' });
  expect((await backupLedger(ledger.folder, { file })).events).toBe(await ledger.head());
  const [kept, notes] = [readFileSync(file), fileWith('notes')];
  expect((await refusalOf(backupLedger((await freshLedger()).folder, { file }))).code).toBe('bad-file');
  expect((await refusalOf(backupLedger(ledger.folder, { file: notes }))).code).toBe('bad-file');
  inDatabase(ledger.folder, (db) => db.exec("UPDATE events SET actor = 'nobody' WHERE position = 5"));
  expect((await refusalOf(backupLedger(ledger.folder, { file }))).code).toBe('not-verified');
  expect([readFileSync(file).equals(kept), readFileSync(notes, 'utf8')]).toEqual([true, 'notes']);
});

test('a checkpoint can be checked from the documented format alone, and holds as the log grows', async () => {
  const { ledger } = await auditedLedger();
  const [out, { ok, json }] = [pathFor(), cliOn(ledger.folder)];
  await ok('checkpoint', '--out', out);
  const { publicKey, signature, ...head } = JSON.parse(readFileSync(out, 'utf8'));
  const { events, headHash } = await ledger.verify();
  const text = JSON.stringify([
    'payledger checkpoint 1',
    '03',
    ledger.settings.keyId,
    events,
    headHash,
    head.recordedAt,
    head.signedAt,
  ]);
  const jwk = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(publicKey, 'hex').toString('base64url') };
  expect(
    verify(null, Buffer.from(text), createPublicKey({ key: jwk, format: 'jwk' }), Buffer.from(signature, 'hex')),
  ).toBe(true);
  await ledger.pay('MO', '2025-04-30');
  expect((await json('verify', '--against', out)).checkpoint).toEqual({
    position: events,
    signedAt: head.signedAt,
    publicKey,
    signerChecked: true,
  });
  const withoutKey = await cliOn(ledger.folder, { PAYLEDGER_KEY_FILE: pathFor() }).ok('verify', '--against', out);
  expect(withoutKey.stdout).toContain(`Check that its public key is ${publicKey}`);
});

test.each([
  [
    'cut short',
    (db, { beforeInsertion }) =>
      db.exec(`DELETE FROM events WHERE position > ${beforeInsertion}; DELETE FROM cells; DELETE FROM projections`),
  ],
  ['rewritten', (db) => rehash(db.exec("UPDATE events SET payload = replace(payload, 'Merit', 'Favor')"))],
])('a log that was %s verifies by itself, but not against a checkpoint, which is kept', async (how, tamper) => {
  const { ledger, ...places } = await auditedLedger();
  const [out, { run }] = [pathFor(), cliOn(ledger.folder)];
  const signed = await ledger.checkpoint({ out });
  inDatabase(ledger.folder, (db) => tamper(db, places));
  await ledger.rebuild();
  expect((await ledger.verify()).ok).toBe(true);
  for (const args of [
    ['verify', '--against', out],
    ['checkpoint', '--out', out],
  ])
    expect(await run(...args)).toEqual({
      status: 3,
      stdout: '',
      stderr: expect.stringContaining(`it has been ${how}`),
    });
  expect(JSON.parse(readFileSync(out, 'utf8'))).toEqual(signed);
});

test('an edited, foreign or unreadable checkpoint fails, and a broken ledger is not signed', async () => {
  const ledger = await freshLedger();
  const foreignFolder = emptyFolder();
  await initLedger(foreignFolder);
  const [own, foreign] = [await ledger.checkpoint(), await (await freshLedger(foreignFolder)).checkpoint()];
  const causeWith = async (head) => (await ledger.verify({ against: { content: JSON.stringify(head) } })).problem.cause;
  for (const edit of [{ position: own.position - 1 }, { signature: 'x' }, { publicKey: foreign.publicKey }])
    expect(await causeWith({ ...own, ...edit })).toBe('its signature does not match its contents');
  expect(await causeWith(foreign)).toContain('another ledger');
  expect((await refusalOf(ledger.verify({ against: { content: '{}' } }))).code).toBe('bad-file');
  const out = pathFor();
  inDatabase(ledger.folder, (db) => db.exec("UPDATE events SET actor = 'nobody' WHERE position = 5"));
  expect([(await refusalOf(ledger.checkpoint({ out }))).code, existsSync(out)]).toEqual(['not-verified', false]);
});

test('the service gives a checkpoint and verifies against one, and reads no path', async () => {
  const ledger = await freshLedger();
  const { post } = (await served(ledger.folder)).as(await tokenFor(ledger, 'auditor'));
  const { body: head } = await post('checkpoint');
  expect((await post('verify')).body).toMatchObject({ ok: true });
  const against = (given) => post('verify', { against: given });
  expect((await against({ content: JSON.stringify(head) })).body).toMatchObject({
    ok: true,
    checkpoint: { position: await ledger.head() },
  });
  expect((await against({ content: JSON.stringify({ ...head, hash: '' }) })).body.ok).toBe(false);
  expect((await against(fileWith(JSON.stringify(head)))).status).toBe(400);
});
