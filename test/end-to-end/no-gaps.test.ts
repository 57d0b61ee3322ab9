import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { headers } from 'nats';
import { expect, test } from 'vitest';
import { backupLedger, republish, restoreLedger } from '../../adapters/library/index.js';
import { BIN, cliOn } from '../support/cli.js';
import { changesOf, natsClient } from '../support/feeds.js';
import { emptyFolder, freshLedger, refusalOf } from '../support/ledger.js';
import { natsServer } from '../support/nats.js';
import { hireMany, running, served, tokenFor, until } from '../support/service.js';

const [STREAM, SUBJECTS] = ['PAYLEDGER_03', ['edb', 'par', 'balances', 'ucrs'].map((feed) => `payledger.03.${feed}.*`)];
const newFile = () => join(emptyFolder(), 'file');

async function campus(employees) {
  const [nats, ledger] = [await natsServer(), await freshLedger()];
  await hireMany(ledger, employees);
  const [token, client] = [await tokenFor(ledger, 'admin'), await natsClient(nats)];
  const answering = () => until(() => client.request('queries.find').catch(() => undefined));
  const serve = (folder = ledger.folder) => served(folder, '--nats-url', nats.url);
  const where = { natsUrl: nats.url, campus: '03' };
  const publishing = async () => {
    const server = await serve();
    await answering();
    await changesOf('edb', where);
    return server;
  };
  return { nats, ledger, token, where, serve, answering, publishing, ...client };
}

async function restored(ledger) {
  const [file, folder] = [newFile(), emptyFolder()];
  await backupLedger(ledger.folder, { file });
  await restoreLedger(folder, { file, keyFile: join(ledger.folder, 'ledger.key') });
  return freshLedger(folder);
}

async function outcome(projection, options) {
  const refusals = [];
  return [(await changesOf(projection, options, refusals)).length, ...refusals];
}

test("a stranger's messages on a feed's subject cost no change, and repeat none", async () => {
  const { ledger, where, publishing, client, manager } = await campus(5);
  const { seen } = await publishing();
  for (const [periodEnd, text] of [
    ['2026-01-31', 'test'],
    ['2026-02-28', '{"position":99999}'],
  ]) {
    await client.jetstream().publish('payledger.03.par.900000001', text);
    await ledger.pay('MO', periodEnd);
    expect(await changesOf('par', where)).toEqual(await changesOf('par', { ledger: ledger.folder }));
  }
  expect((await manager.streams.info(STREAM)).state.messages).toBe(3 * 5 + 2 * (1 + 3 * 5));
  expect(seen.stderr).toContain('messages that no ledger sent');
});

test('a copy answers nothing on NATS until it is republished, and then its original does not', async () => {
  const { nats, ledger, token, where, serve, answering, publishing, request, manager } = await campus(2);
  const original = await publishing();
  await manager.consumers.add(STREAM, { durable_name: 'loader', ack_policy: 'explicit' });
  const [copy, byHand] = [await restored(ledger), emptyFolder()];
  cpSync(ledger.folder, byHand, { recursive: true });
  const [second, third] = [await serve(copy.folder), await serve(byHand)];
  await until(
    () => second.seen.stderr.includes('belongs to another copy') && third.seen.stderr.includes('another copy'),
  );
  await third.stop();
  const addFund = (fund) => request('commands.import', token, { kind: 'funds', file: [{ fund: String(fund) }] });
  const funds = async (each) => (await each.showTable({ name: 'funds' })).rows.length;
  for (let fund = 20001; fund <= 20012; fund++) await addFund(fund);
  expect([await funds(ledger), await funds(copy)]).toEqual([12, 0]);

  await ledger.pay('MO', '2026-01-31');
  const checkpoint = newFile();
  await changesOf('par', { ...where, checkpoint });
  const waiting = running(['subscribe', 'par', '--nats-url', nats.url]);
  await until(() => waiting.seen.stdout.split('\n').length === 3);
  expect((await refusalOf(republish(copy.folder, { natsUrl: nats.url }))).remedy).toBe('stop its serve first');
  await original.stop('SIGTERM');
  for (const periodEnd of [
    '2026-01-31',
    '2026-02-28',
    '2026-03-31',
    '2026-04-30',
    '2026-05-31',
    '2026-06-30',
    '2026-07-31',
    '2026-08-31',
  ])
    await copy.pay('MO', periodEnd);
  const again = (...flags) => cliOn(copy.folder).json('republish', '--nats-url', nats.url, ...flags);
  const before = { name: STREAM, deleted: 12, consumers: ['loader'] };
  expect([(await again('--dry-run')).streams, (await again()).streams]).toEqual([
    [{ ...before, published: null }],
    [{ ...before, published: 6 + 8 * 6 }],
  ]);
  await answering();
  const back = await serve();
  await until(() => back.seen.stderr.includes('neither publishes nor answers'));
  for (let fund = 20021; fund <= 20026; fund++) await addFund(fund);
  expect([await funds(ledger), await funds(copy)]).toEqual([12, 6]);
  expect(await changesOf('par', where)).toEqual(await changesOf('par', { ledger: copy.folder }));

  const stale = [0, expect.stringContaining('from before a restore')];
  expect([
    await outcome('par', { ...where, checkpoint }),
    await outcome('par', { ledger: copy.folder, checkpoint }),
  ]).toEqual([stale, stale]);
  const { hash, position } = JSON.parse(readFileSync(checkpoint, 'utf8'));
  const overHttp = await second.as(token).call(`/v1/feeds/par?cursor=${position}.${hash.slice(0, 16)}`);
  expect([overHttp.status, overHttp.body.detail]).toEqual([400, stale[1]]);
  await until(() => waiting.seen.ended);
  expect([waiting.seen.stdout.split('\n').length, waiting.seen.stderr]).toEqual([3, stale[1]]);
  await second.stop();
  expect(await outcome('par', { ...where, checkpoint })).toEqual(stale);
});

test.each([
  ['the oldest', { max_msgs: 20 }],
  ['some between', { max_msgs_per_subject: 1 }],
  ["all of one feed's", { max_msgs: 1 }],
])('a subscriber is refused once limits have dropped %s, and the folder fills the gap', async (_, limits) => {
  const { ledger, where, publishing, manager } = await campus(5);
  await publishing();
  const [checkpoint, ofEdb] = [newFile(), newFile()];
  await ledger.pay('MO', '2026-01-31');
  expect([
    await outcome('par', { ...where, checkpoint }),
    await outcome('edb', { ...where, checkpoint: ofEdb }),
  ]).toEqual([[5], [15]]);
  await manager.streams.update(STREAM, limits);
  for (const periodEnd of ['2026-02-28', '2026-03-31', '2026-04-30']) await ledger.pay('MO', periodEnd);
  const dropped = [0, expect.stringContaining('has dropped changes of par')];
  expect([await outcome('par', { ...where, checkpoint }), await outcome('par', where)]).toEqual([dropped, dropped]);
  expect(await outcome('edb', { ...where, checkpoint: ofEdb })).toEqual([0]);
  expect([
    await outcome('par', { ledger: ledger.folder, checkpoint }),
    await outcome('par', { ...where, checkpoint }),
  ]).toEqual([[15], [0]]);
});

test("a stream and a checkpoint in the first release's form go on, and a gap in them shows", async () => {
  const { ledger, where, publishing, client, manager } = await campus(2);
  await manager.streams.add({ name: STREAM, subjects: SUBJECTS });
  await ledger.pay('MO', '2026-01-31');
  const old = (
    await Promise.all(['edb', 'par', 'balances', 'ucrs'].map((feed) => changesOf(feed, { ledger: ledger.folder })))
  )
    .flat()
    .sort((a, b) => a.position - b.position);
  for (const { commit, commitId, command, lastInCommit, cursor, key, ...change } of old) {
    const own = headers();
    own.set('Ledger-Position', String(change.position));
    own.set('Ledger-Hash', change.hash);
    await client
      .jetstream()
      .publish(`payledger.03.${change.projection}.${change.employeeId}`, JSON.stringify(change), { headers: own });
  }
  const checkpoint = newFile();
  writeFileSync(checkpoint, JSON.stringify({ projection: 'par', position: old[6].position, sequence: 7 }));
  await publishing();
  await ledger.pay('MO', '2026-02-28');
  expect([await outcome('par', { ...where, checkpoint }), (await manager.streams.info(STREAM)).state.messages]).toEqual(
    [[3], 18],
  );
  await manager.streams.purge(STREAM, { seq: 8 });
  expect(await outcome('par', where)).toEqual([0, expect.stringContaining('has dropped')]);
});

test('catching up over NATS says when it cannot know that it has', async () => {
  const { ledger, where, publishing } = await campus(2);
  await ledger.pay('MO', '2026-01-31');
  const server = await publishing();
  expect([await outcome('par', { ...where, after: 999999 }), await outcome('par', { ...where, mirror: true })]).toEqual(
    [
      [0, `position 999999 is past the end of the log, ${await ledger.head()}`],
      [0, expect.stringContaining('--nats-mirror')],
    ],
  );
  await server.stop();
  expect(await outcome('par', where)).toEqual([2, expect.stringContaining('no publisher answers')]);
});

test('a page that would not fit a message is shorter, and has a cursor', async () => {
  const { ledger, token, publishing, request } = await campus(900);
  await publishing();
  const pages = [await request('queries.show-employee', token)];
  while (pages.at(-1).cursor)
    pages.push(await request('queries.show-employee', token, { cursor: pages.at(-1).cursor }));
  expect([pages.map(({ code }) => code), pages.flatMap(({ body }) => body)]).toEqual([
    ['200', '200'],
    (await ledger.showEmployee()).rows,
  ]);
});

test('a % in the NATS password is refused without the password', async () => {
  const { run } = cliOn((await freshLedger()).folder);
  for (const command of [['subscribe', 'par'], ['serve', '--port', '0', '--quiet'], ['republish']]) {
    const { status, stderr } = await run(...command, '--nats-url', 'nats://user:50%off@127.0.0.1:1');
    expect([status, stderr]).toEqual([
      1,
      "refused (bad-value): the NATS URL's user or password has a % that begins no escape. Remedy: write % as %25.\n",
    ]);
  }
});

test('subscribe is loud about a pipe, a reader that has gone and a full disk', async () => {
  const ledger = await freshLedger();
  await hireMany(ledger, 100);
  const shell = async (script) => {
    const [CHECKPOINT, OUT] = [newFile(), newFile()];
    const follow = `follow() { "${process.execPath}" "${BIN}" subscribe edb --until-caught-up --ledger "${ledger.folder}" "$@"; }`;
    const child = spawn('bash', ['-o', 'pipefail', '-c', `${follow}; ${script}`], {
      env: { ...process.env, CHECKPOINT, OUT },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    return { status, stderr: stderr.join(''), OUT };
  };
  expect(await shell('follow | head -1')).toMatchObject({ status: 0, stderr: '' });
  const piped = await shell('follow --checkpoint "$CHECKPOINT" | head -1');
  expect([piped.status, piped.stderr]).toEqual([
    1,
    expect.stringMatching(/^warning: .* pipe.*\nrefused .* reader has gone/),
  ]);
  const full = await shell(
    '(ulimit -f 100; follow --checkpoint "$CHECKPOINT" >> "$OUT"); follow --checkpoint "$CHECKPOINT" >> "$OUT"',
  );
  expect(full.stderr).toMatch(/^refused \(storage-failed\): standard output failed at position \d+: EFBIG.*\n$/);
  expect(
    readFileSync(full.OUT, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual(await changesOf('edb', { ledger: ledger.folder }));
});
