import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { initLedger, moveLedger, openLedger } from '../../adapters/library/index.js';
import { cliOn } from '../support/cli.js';
import { eventStore } from '../support/eventstore.js';
import { emptyFolder, freshLedger, inDatabase, refusalOf, withShorthands } from '../support/ledger.js';
import { hireMany, running, served, tokenFor, until } from '../support/service.js';

const COMPUTE = ['compute', '--cycle', 'MO', '--period-end', '2026-01-31'];
const count = (list, wanted) => list.filter((each) => each === wanted).length;

async function cluster(employees) {
  const [server, first] = [await eventStore(), await freshLedger()];
  if (employees) await hireMany(first, employees);
  const keyFile = join(first.folder, 'ledger.key');
  const env = { EVENTSTORE_URL: server.url, PAYLEDGER_KEY_FILE: keyFile };
  const options = { eventstoreUrl: server.url, keyFile };
  await moveLedger(first.folder, { to: 'cluster' }, options);
  const node = async (more = {}, folder = emptyFolder()) => {
    const ledger = await openLedger(folder, { ...options, ...more });
    onTestFinished(() => ledger.close());
    return withShorthands(ledger, folder);
  };
  return { server, first, env, node };
}

const fund = (number) => [{ fund: String(20000 + number) }];

test('two processes that race a compute pay once', async () => {
  const { env, server } = await cluster(600);
  const results = await Promise.all(
    [emptyFolder(), emptyFolder()].map((folder) => cliOn(folder, env).json(...COMPUTE)),
  );
  expect([results.map(({ paid }) => paid).sort(), count(server.types(), 'EmployeePaid')]).toEqual([[0, 600], 600]);
});

test('a large proposal reaches every node, and two that race to approve it record it once', async () => {
  const { env, server, node } = await cluster(300);
  const [one, two] = [await node(), await node()];
  await one.load('approvals', [{ rule: 'time' }]);
  const token = await tokenFor(one, 'operator');
  const { stop, seen } = running(['serve', '--port', '0', '--ledger', emptyFolder()], env);
  const url = await until(() => /http:\S+/.exec(seen.stdout)?.[0]);
  const rows = Array.from({ length: 300 }, (_, index) => `${900000001 + index},FT,BYN,2026-01-31,10`);
  const response = await fetch(`${url}/v1/imports/time`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    body: ['employee_id,code,dos,period_end,amount', ...rows].join('\n'),
  });
  const { proposal } = await response.json();
  await stop('SIGTERM');
  const receipts = await Promise.all([one, two].map((each) => each.approve({ proposal })));
  expect([receipts.map(({ status }) => status).sort(), count(server.types(), 'TransactionEntered')]).toEqual([
    ['recorded', 'unchanged'],
    300,
  ]);
});

test('a compute finishes under a stream of small writes from another node', async () => {
  const { env, node, server } = await cluster(600);
  const small = await node();
  const { seen } = running([...COMPUTE, '--ledger', emptyFolder()], env);
  let written = 0;
  while (!seen.ended) await small.load('funds', fund(written++));
  expect(seen.stdout).toContain('600 paid');
  expect([(await small.showTable({ name: 'funds' })).rows.length, server.types().includes('LeaseTaken')]).toEqual([
    written,
    true,
  ]);
  expect((await small.verify()).ok).toBe(true);
});

test('a writer killed between chunks leaves nothing visible, and the next carries on', async () => {
  const { env, node, server } = await cluster(600);
  const other = await node();
  const head = await other.head();
  const writer = running([...COMPUTE, '--ledger', emptyFolder()], env);
  server.faults.afterAppend = async (types) => void (types.includes('EmployeePaid') && (await writer.stop()));
  await until(() => writer.seen.ended);
  server.faults.afterAppend = undefined;
  expect([server.types().at(-1), await other.head(), (await other.showPar()).rows]).toEqual(['EmployeePaid', head, []]);
  expect((await other.pay('MO', '2026-01-31')).paid).toBe(600);
  const fresh = await node();
  expect([(await fresh.showPar()).rows.length, await fresh.verify()]).toEqual([
    600,
    { ...(await other.verify()), ok: true },
  ]);
});

test('lost replies, a busy server, a new leader and short reads change nothing', async () => {
  const { node, server } = await cluster();
  const ledger = await node();
  const before = count(server.types(), 'CommitClosed');
  const once = (status) => {
    const left = [status];
    return () => left.pop();
  };
  const faults = [
    { afterAppend: once('UNAVAILABLE') },
    { afterAppend: once('ABORTED') },
    { afterAppend: once('UNKNOWN') },
    { beforeAppend: once('DEADLINE_EXCEEDED') },
    { leader: 1 },
    { leader: 0, longestRead: 50 },
  ];
  for (const [index, fault] of faults.entries()) {
    Object.assign(server.faults, fault);
    expect((await ledger.import({ kind: 'funds', file: fund(index) })).status).toBe('recorded');
  }
  expect([
    count(server.types(), 'CommitClosed') - before,
    (await (await node()).showTable({ name: 'funds' })).rows.length,
  ]).toEqual([6, 6]);
});

test('an outcome that stays unknown says so, and its key finds it', async () => {
  const { node, server } = await cluster();
  const ledger = await node({ retryMs: 300 });
  const request = { kind: 'funds', file: fund(1), key: 'once' };
  server.faults.afterAppend = () => {
    server.faults.beforeRead = () => 'UNAVAILABLE';
    return 'ABORTED';
  };
  expect((await refusalOf(ledger.import(request))).code).toBe('unknown-outcome');
  Object.assign(server.faults, { afterAppend: undefined, beforeRead: undefined });
  expect((await ledger.import(request)).status).toBe('repeated');
});

test('a serving node follows by itself, and subscribes again however a subscription ends', async () => {
  const { node, server } = await cluster();
  const [writer, folder] = [await node(), emptyFolder()];
  const service = await served(folder, '--eventstore-url', server.url);
  for (const [index, ending] of [undefined, 'UNAVAILABLE'].entries()) {
    await until(() => server.subscribers() === 1);
    server.dropSubscriptions(ending);
    await until(() => server.subscribers() === 1);
    const { position } = await writer.import({ kind: 'funds', file: fund(index) });
    await until(
      () => inDatabase(folder, (db) => db.prepare('SELECT max(position) FROM events').pluck().get()) === position,
    );
  }
  expect((await service.stop('SIGTERM')).status).toBe(0);
});

test('a ledger moves in and out with its head hash, and cannot fork on the way', async () => {
  const [server, ledger] = [await eventStore(), await freshLedger()];
  await hireMany(ledger, 900);
  const { hash: head } = await cliOn(ledger.folder).json('move', 'embedded', '--eventstore-url', server.url);
  expect(JSON.stringify(await ledger.verify())).toContain(head);
  const options = { eventstoreUrl: server.url, keyFile: join(ledger.folder, 'ledger.key'), retryMs: 0, waitMs: 200 };
  expect((await refusalOf(openLedger(ledger.folder, options))).code).toBe('wrong-mode');
  server.faults.beforeAppend = () => server.types().length > 0 && 'ABORTED';
  await refusalOf(moveLedger(ledger.folder, { to: 'cluster' }, options));
  server.faults.beforeAppend = undefined;
  const node = withShorthands(await openLedger(emptyFolder(), options));
  expect((await refusalOf(node.load('funds', fund(1)))).code).toBe('ledger-busy');
  expect((await moveLedger(ledger.folder, { to: 'cluster' }, options)).hash).toBe(head);
  expect((await refusalOf(ledger.load('funds', fund(1)))).code).toBe('wrong-mode');
  expect((await refusalOf(moveLedger((await freshLedger()).folder, { to: 'cluster' }, options))).code).toBe(
    'ledger-exists',
  );
  await node.load('funds', fund(1));
  const inCluster = await node.verify();
  await moveLedger(ledger.folder, { to: 'embedded' }, options);
  expect([await ledger.verify(), (await refusalOf(node.load('funds', fund(2)))).code]).toEqual([
    inCluster,
    'wrong-mode',
  ]);
  expect((await ledger.load('funds', fund(2))).changed).toBe(1);
  node.close();
});

test('init makes a ledger in the cluster, and its dry run does not', async () => {
  const server = await eventStore();
  const options = { eventstoreUrl: server.url };
  await initLedger(emptyFolder(), { dryRun: true }, options);
  expect(server.types()).toEqual([]);
  await initLedger(emptyFolder(), { campus: '04' }, options);
  const other = await openLedger(emptyFolder(), options);
  expect([other.settings.campus, (await refusalOf(other.import({ kind: 'funds', file: fund(1) }))).code]).toEqual([
    '04',
    'missing-key',
  ]);
  other.close();
});

test('a compute whose answer is lost says that it paid, also where a resend is turned down', async () => {
  const { node, server } = await cluster(2);
  const ledger = await node();
  server.faults.afterAppend = (types) => types.includes('CommitClosed') && 'UNAVAILABLE';
  const january = await ledger.pay('MO', '2026-01-31');
  const failing = [];
  Object.assign(server.faults, { forgetsIds: true, beforeRead: () => failing.pop() });
  server.faults.afterAppend = (types) => {
    if (!types.includes('CommitClosed')) return undefined;
    server.faults.afterAppend = undefined;
    failing.push('UNAVAILABLE');
    return 'UNAVAILABLE';
  };
  const february = await ledger.pay('MO', '2026-02-28');
  expect([january.paid, february.paid, count(server.types(), 'EmployeePaid')]).toEqual([2, 2, 4]);
});

test('while EventStoreDB is down, /readyz and /metrics say so', async () => {
  const { node, server, first } = await cluster();
  const token = await tokenFor(await node(), 'auditor');
  const { as } = await served(first.folder, '--eventstore-url', server.url);
  const look = async () => [
    (await as(token).call('/readyz')).status,
    /^payledger_log_reachable (\d)/m.exec((await as(token).call('/metrics')).body)[1],
    (await as('plt_wrong').call('/metrics')).status,
  ];
  server.faults.beforeRead = () => 'UNAVAILABLE';
  expect(await look()).toEqual([503, '0', 401]);
  server.faults.beforeRead = undefined;
  await until(async () => (await look()).join() === '200,1,401');
});

test('a user certificate is sent without Basic credentials, and a missing TLS file is named', async () => {
  const [cert, key, missing] = ['cert.pem', 'key.pem', 'missing.pem'].map((name) => join(emptyFolder(), name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-out', cert, '-keyout', key], { stdio: 'ignore' });
  const server = await eventStore({ tls: { cert: readFileSync(cert), key: readFileSync(key) } });
  const init = (user, ca, eventstoreStream) => {
    const eventstoreUrl = `esdb://${user}localhost:${server.port}?tlsCAFile=${ca}&userCertFile=${cert}&userKeyFile=${key}`;
    return initLedger(emptyFolder(), {}, { eventstoreUrl, eventstoreStream });
  };
  await init('', cert, 'first');
  expect([...server.authorizations]).toEqual([undefined]);
  await init('pat:50%25@', cert, 'second');
  expect([...server.authorizations]).toEqual([undefined, `Basic ${btoa('pat:50%')}`]);
  expect([await refusalOf(init('', missing)), await refusalOf(init('pat:50%@', cert))]).toMatchObject([
    {
      cause: `the EventStoreDB URL's tlsCAFile ${missing} cannot be read`,
      remedy: 'check the path and its permissions',
    },
    { remedy: 'write % as %25' },
  ]);
});
