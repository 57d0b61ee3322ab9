import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { keyOf } from '../../../adapters/files/vault.js';
import { checkCheckpoint, checkProof } from '../../../adapters/library/index.js';
import { cliOn, fileWith } from '../../support/cli.js';
import { pathFor } from '../../support/files.js';
import { emptyFolder, freshLedger, ID, inDatabase, OTHER, refusalOf } from '../../support/ledger.js';
import { accepts, hashOf, isExtension, leafOf, linesSigned, stranger, treeHash } from '../../support/outsider.js';
import { served, tokenFor } from '../../support/service.js';

const asFile = (json) => ({ content: typeof json === 'string' ? json : JSON.stringify(json) });

/** The first employee has an inserted entry, so position order is not key order, and a cancelled check. */
async function signed() {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-01', employee: { name: 'MUÑOZ,JOSÉ', ssn: '111-22-3333' } });
  await ledger.hire({ id: OTHER, employee: { name: 'NEIGHBOUR,SAM', home_dept: '100200' } });
  await ledger.pay('MO', '2026-01-31');
  await ledger.add('employees', { city: 'Davis' }, { enteredAt: '2025-06-01', insert: true, reason: 'found late' });
  await ledger.cancel({ employeeId: ID, par: 1 });
  const head = await ledger.checkpoint();
  const proofOf = (employeeId, at = head) => ledger.prove({ employeeId, checkpoint: asFile(at) });
  const faultOf = async (proof, verifier = head.verifier) =>
    (await checkProof({ file: asFile(proof), verifier })).fault;
  return { ledger, head, proofOf, faultOf };
}

test("a note has the roots that an outsider makes from the log, and a proof is all of one employee's entries", async () => {
  const { ledger, head, proofOf } = await signed();
  const events = inDatabase(ledger.folder, (db) => db.prepare('SELECT * FROM events ORDER BY position').all());
  const subjects = [...new Set(events.map(({ subject }) => subject))].sort();
  const own = (wanted) => events.filter(({ subject }) => subject === wanted);
  const leaves = subjects.map((subject) =>
    leafOf(
      subject,
      own(subject).map(({ hash }) => hash),
    ),
  );
  expect(linesSigned(head.note, head.verifier)).toEqual([
    `payledger/campus-03/${ledger.settings.keyId}`,
    String(events.length),
    treeHash(events.map(({ hash }) => Buffer.from(hash, 'hex'))).toString('base64'),
    `subjects ${subjects.length} ${treeHash(leaves).toString('base64')}`,
  ]);
  await ledger.pay('MO', '2026-02-28');
  for (const id of [ID, OTHER]) {
    const proof = await proofOf(id);
    expect(proof.entries.map(hashOf)).toEqual(own(`employee:${id}`).map(({ hash }) => hash));
    expect(accepts(proof, head.verifier)).toBe(true);
  }
  expect(JSON.stringify(await proofOf(ID))).not.toMatch(new RegExp(`${OTHER}|NEIGHBOUR|111-?22-?3333`));
});

test('every way in which a proof could lie is found', async () => {
  const { ledger, head, proofOf, faultOf } = await signed();
  const [proof, other] = [await proofOf(ID), await proofOf(OTHER)];
  await ledger.pay('MO', '2026-02-28');
  const later = await proofOf(ID, await ledger.checkpoint());
  const { entries, path, note } = proof;
  const rehashed = (entry) => ({ ...entry, hash: hashOf(entry) });
  const raised = { ...entries[2], payload: entries[2].payload.replace('5000', '9000') };
  const [text, forger] = [note.slice(0, note.indexOf('\n\n') + 1), stranger(note.split('\n')[0])];
  const altered = (value) =>
    typeof value === 'number' ? value - 0.5 : value.replace(/.$/, (last) => (last === '1' ? '2' : '1'));
  const lies: [object, RegExp][] = [
    ...entries.map((_, at) => [{ entries: entries.toSpliced(at, 1) }, /signed root/]),
    ...Object.entries(entries[1]).map(([field, value]) => [
      { entries: entries.with(1, { ...entries[1], [field]: altered(value) }) },
      /match its hash|another subject/,
    ]),
    [{ entries: [] }, /no entries/],
    [{ entries: entries.toReversed() }, /out of order/],
    [{ entries: [...entries, entries.at(-1)] }, /repeated/],
    [{ entries: entries.toSpliced(3, 0, other.entries[0]) }, /another subject/],
    [{ entries: entries.toSpliced(3, 0, rehashed({ ...other.entries[0], subject: proof.subject })) }, /signed root/],
    [{ entries: entries.with(2, raised) }, /match its hash/],
    [{ entries: entries.with(2, rehashed(raised)) }, /signed root/],
    [{ entries: later.entries }, /later than the checkpoint/],
    [{ note: later.note }, /signed root/],
    [{ subject: other.subject }, /another subject/],
    [{ index: other.index, path: other.path }, /signed root/],
    ...[1, -1, 0.5, 2 ** path.length, 2 ** 32].map((more) => [{ index: proof.index + more }, /signed root/]),
    [{ index: String(proof.index) }, /index is missing or malformed/],
    ...[path.slice(1), [...path, path[0]], path.toReversed()].map((wrong) => [{ path: wrong }, /signed root/]),
    [{ path: path.with(0, `${path[0]}zz`) }, /path.0 is missing or malformed/],
    [{ name: 'SOMEONE,ELSE' }, /extra or repeated field/],
    [{ entries: entries.with(0, { ...entries[0], data: { rate: '9000' } }) }, /extra or repeated field/],
    [{ note: `${text}\n${forger.line(text)}` }, /not signed with that verifier key/],
    [{ note: note.replace(`\n${head.position}\n`, `\n${head.position + 1}\n`) }, /signature does not match/],
    [{ note: note.replace('\n\n', '\naudited and approved\n\n') }, /signature does not match/],
    [{ note: `${note}audited and approved\n` }, /neither signed nor a signature/],
    [{ note: `${note}\n${forger.line(note)}` }, /not signed with that verifier key/],
    [{ note: text }, /malformed/],
  ];
  for (const [lie, fault] of lies) expect(await faultOf({ ...proof, ...lie }), JSON.stringify(lie)).toMatch(fault);
  const twice = JSON.stringify(proof).replace('"payload":', '"payload":"{}","payload":');
  expect(await faultOf(twice)).toMatch(/repeated field/);
  expect(await faultOf(proof, forger.verifier)).toMatch(/not signed with that verifier key/);
  const borrowed = head.verifier.slice(0, -44) + forger.verifier.slice(-44);
  expect(await faultOf(proof, borrowed)).toMatch(/its own id/);
  const witnessed = { ...proof, note: note + stranger('witness.example').line(text) };
  expect([await faultOf(proof), await faultOf(witnessed)]).toEqual([null, null]);
});

test('a checkpoint made after another proves that it extends it, and a fork cannot', async () => {
  const { ledger, head } = await signed();
  const copy = emptyFolder();
  cpSync(ledger.folder, copy, { recursive: true });
  const fork = await freshLedger(copy);
  const heads = [head, await ledger.checkpoint({ after: asFile(head) })];
  for (const fund of ['20001', '20002', '20003']) {
    await ledger.load('funds', [{ fund }]);
    heads.push(await ledger.checkpoint({ after: asFile(heads.at(-1)) }));
  }
  const gap = async (earlier, later) => (await checkCheckpoint({ file: asFile(later), after: asFile(earlier) })).fault;
  for (const [at, later] of heads.slice(1).entries())
    expect([isExtension(heads[at], later), await gap(heads[at], later)]).toEqual([true, null]);
  await fork.load('funds', [{ fund: '29999' }]);
  expect(await gap(await fork.checkpoint(), heads[3])).toBe('its log does not begin with the earlier one');
  expect(await gap(heads[1], heads[3])).toBe('it was not made after that checkpoint');
  expect((await refusalOf(fork.checkpoint({ after: asFile(heads[2]) }))).cause).toContain('rewritten');
  const wrong = { ...heads[3], consistency: heads[3].consistency.toReversed() };
  expect((await ledger.verify({ against: asFile(wrong) })).problem.cause).toContain('consistency proof');
});

test('verify makes both roots again, so keepers cannot sign a subject tree that leaves something out', async () => {
  const { ledger, head, proofOf } = await signed();
  const { sign } = keyOf(readFileSync(join(ledger.folder, 'ledger.key'), 'utf8').trim()).signer();
  const [origin, size, root, subjects] = head.note.split('\n');
  const noted = (...lines) => {
    const text = `${lines.join('\n')}\n`;
    const signature = Buffer.from(head.verifier.split('+')[1] + sign(text), 'hex').toString('base64');
    return { ...head, note: `${text}\n— ${origin} ${signature}\n` };
  };
  const causeOf = async (against) => (await ledger.verify({ against: asFile(against) })).problem?.cause;
  const partial = noted(origin, size, root, subjects.slice(0, -44) + root);
  await ledger.load('funds', [{ fund: '20001' }]);
  expect([
    await causeOf(noted(origin, size, root, subjects)),
    await causeOf(partial),
    await causeOf(noted(origin, size, subjects.slice(-44), subjects)),
    await causeOf({ ...head, note: (await ledger.checkpoint()).note }),
    await causeOf({ ...head, verifier: stranger(origin).verifier }),
    await causeOf({ ...head, note: undefined }),
  ]).toEqual([
    undefined,
    'its subject tree is not that of this log',
    'its log tree is not that of this log',
    'its note is that of another checkpoint',
    'its verifier key is not its public key',
    'the note is malformed',
  ]);
  expect((await refusalOf(proofOf(ID, partial))).code).toBe('not-verified');
  inDatabase(ledger.folder, (db) => db.exec("UPDATE events SET actor = 'nobody' WHERE type = 'EmployeeHired'"));
  expect((await refusalOf(proofOf(ID))).cause).toContain('does not match its hash');
});

test('the command line proves, checks with no ledger, and says why it cannot', async () => {
  const { ledger, head } = await signed();
  const [checkpoint, out, { run }] = [fileWith(JSON.stringify(head)), pathFor(), cliOn(ledger.folder)];
  expect((await run('prove', ID, '--checkpoint', checkpoint, '--out', out)).status).toBe(0);
  const check = (file) => cliOn(pathFor()).run('check-proof', file, '--verifier', head.verifier);
  const [good, bad] = [await check(out), await check(fileWith(readFileSync(out, 'utf8').replace('5000', '9000')))];
  expect([good.status, bad.status, bad.stdout]).toEqual([0, 3, '']);
  expect(good.stdout).toContain(`of employee:${ID} at position ${head.position}, unaltered: 6 events`);
  const { note: _, verifier: __, ...old } = head;
  await ledger.hire({ id: '900000003' });
  const refused = async (employeeId, at, path = pathFor()) => {
    const { cause } = await refusalOf(ledger.prove({ employeeId, checkpoint: asFile(at), out: path }));
    return existsSync(path) ? 'written' : cause;
  };
  expect([await refused(ID, old), await refused('900000003', head), await refused('900000009', head)]).toEqual([
    'the checkpoint is from an earlier release, and has no note for a proof to lead to',
    `employee 900000003 has no entries by position ${head.position}`,
    'there is no employee 900000009',
  ]);
  expect((await ledger.verify({ against: asFile(old) })).ok).toBe(true);
  expect(isExtension(head, await ledger.checkpoint({ after: asFile(old) }))).toBe(true);
});

test("the service proves a department's own people only, says whose key it checked with, and reads no path", async () => {
  const { ledger, head } = await signed();
  const limited = await tokenFor(ledger, 'auditor', { department: ['100100'] });
  const whole = await tokenFor(ledger, 'auditor', { name: 'campus' });
  const { as } = await served(ledger.folder);
  const [{ post }, checkpoint] = [as(limited), asFile(head)];
  const { body: proof } = await post('prove', { employeeId: ID, checkpoint });
  expect(accepts(proof, head.verifier)).toBe(true);
  const statusOf = async (input) => (await post('prove', { employeeId: ID, checkpoint, ...input })).status;
  expect([
    await statusOf({ employeeId: OTHER }),
    await statusOf({ checkpoint: fileWith(checkpoint.content) }),
    await statusOf({ out: pathFor() }),
  ]).toEqual([404, 400, 400]);
  const checked = async (verifier) => {
    const { body } = await post('check-proof', { file: asFile(proof), verifier });
    return [body.ok, body.verifierFrom, body.verifier];
  };
  const { verifier } = stranger('someone');
  expect([await checked(undefined), await checked(head.verifier), await checked(verifier)]).toEqual([
    [true, 'ledger', head.verifier],
    [true, 'given', head.verifier],
    [false, 'given', verifier],
  ]);
  expect(isExtension(head, (await as(whole).post('checkpoint', { after: checkpoint })).body)).toBe(true);
});
