import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { fileWith } from '../support/cli.js';
import { emptyFolder, freshLedger, ID } from '../support/ledger.js';
import { hireMany, served, tokenFor, until } from '../support/service.js';

const JANUARY = { cycle: 'MO', periodEnd: '2026-01-31' };

async function service(employees, ...flags) {
  const ledger = await freshLedger();
  const ids = await hireMany(ledger, employees);
  const token = await tokenFor(ledger, 'admin');
  const server = await served(ledger.folder, ...flags);
  return { ledger, ids, token, server, ...server.as(token) };
}

async function* eventsOf(response) {
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    const blocks = (text + chunk).split('\n\n');
    text = blocks.pop();
    for (const data of blocks.flatMap((block) => /^data: (.*)$/m.exec(block)?.[1] ?? [])) yield JSON.parse(data);
  }
}

test('commands and reads give what the library gives, and a key is honoured', async () => {
  const { ledger, call, post } = await service(2);
  const key = { 'idempotency-key': 'january' };
  const [dry, first, retry] = [
    await post('compute', { ...JANUARY, dryRun: true }),
    await post('compute', JANUARY, key),
    await post('compute', JANUARY, key),
  ];
  expect([dry, first, retry].map(({ headers, body }) => [headers.get('ledger-status'), body.totals.gross])).toEqual([
    ['dry-run', '10000.00'],
    ['recorded', '10000.00'],
    ['repeated', '10000.00'],
  ]);
  const reused = await post('compute', { ...JANUARY, periodEnd: '2026-02-28' }, key);
  expect([reused.status, reused.body.code]).toEqual([409, 'key-reused']);
  const read = async (path) => (await call(`/v1/employees/${ID}${path}`)).body;
  expect([await read(''), await read('/pars'), await read('/balances'), await read('/history')]).toEqual([
    await ledger.record(),
    await ledger.pars(),
    await ledger.balances(),
    await ledger.entries(),
  ]);
  expect([
    (await read('?asOf=2001-01-01')).status,
    await read(`/pars?knownAt=${dry.headers.get('ledger-position')}`),
  ]).toEqual([404, []]);
  const sum = {
    file: [{ employee_id: ID }],
    from: '2026-01-01',
    to: '2026-01-31',
    percent: '2',
    periodEnd: '2026-02-28',
  };
  expect((await post('lump-sum', { ...sum, costing: true })).body.files.costing).toMatch(/19900--1\t100\.00\n$/);
  expect((await post('import', { kind: 'funds', file: { base64: btoa('fund\n20001') } })).body.changed).toBe(1);
});

test('pages give each row once, at the position of the first, whatever is recorded between them', async () => {
  const { ledger, call } = await service(5);
  for (const periodEnd of ['2026-01-31', '2026-02-28', '2026-03-31']) await ledger.pay('MO', periodEnd);
  const cases = [
    ['show-par?limit=2', () => ledger.showPar(), '2026-04-30'],
    ['show-par?limit=4', () => ledger.showPar(), '2026-05-31'],
    [`history?id=${ID}&limit=3`, () => ledger.history({ id: ID }), '2026-06-30'],
  ];
  for (const [path, whole, periodEnd] of cases) {
    const [{ rows }, paged] = [await whole(), []];
    for (let next = `/v1/queries/${path}`; next; ) {
      const { body, headers } = await call(next);
      paged.push(...body);
      await ledger.pay('MO', periodEnd);
      next = /<(.*)>/.exec(headers.get('link'))?.[1];
    }
    expect(paged).toEqual(rows);
  }
});

test('a malformed or oversized request gets a 4xx problem, reads no file here and records nothing', async () => {
  const { ledger, call, post } = await service(1, '--body-limit', '2000');
  const head = await ledger.head();
  const send = (path, body, type = 'application/json') =>
    call(path, { method: 'POST', body, headers: { 'content-type': type } });
  const out = join(emptyFolder(), 'out.tsv');
  const cases = [
    [400, () => send('/v1/commands/compute', '{"cycle":')],
    [400, () => send('/v1/commands/compute', '[]')],
    [400, () => send('/v1/commands/retro', 'null')],
    [400, () => send('/v1/commands/compute?dryRun=true', JSON.stringify(JANUARY))],
    [415, () => send('/v1/commands/compute', 'x', 'application/xml')],
    [413, () => send('/v1/imports/funds', `fund\n${'20001\n'.repeat(400)}`, 'text/csv')],
    [422, () => send('/v1/imports/funds', 'fund,federal\n20001,maybe', 'text/csv')],
    [400, () => send('/v1/imports/funds?dryRun=maybe', 'fund\n20001', 'text/csv')],
    [400, () => send('/v1/imports/nothing', 'fund\n20001', 'text/csv')],
    [400, () => post('compute', { ...JANUARY, actor: 'someone' })],
    [400, () => post('compute', { ...JANUARY, employee: { a: 1 } })],
    [400, () => post('import', { kind: 'funds', file: fileWith('fund\n20001') })],
    [400, () => post('import', { kind: 'funds', file: { content: 5 } })],
    [400, () => post('furlough-clear-pto', { begin: '2026-01-01', out })],
    [404, () => post('nothing')],
    [400, () => call('/v1/employees/ledger/history')],
    [400, () => call('/v1/employees/%zz')],
    [400, () => call('/v1/queries/show-par?limit=0')],
    [400, () => call('/v1/queries/show-par?cursor=x')],
    [400, () => call('/v1/queries/show-par?asOf=1&asOf=2')],
    [400, () => call('/v1/feeds/par?after=99999999')],
    [431, () => call('/readyz', { headers: { filler: 'x'.repeat(20_000) } })],
  ];
  for (const [index, [wanted, request]] of cases.entries()) {
    const { status, headers, body } = await request();
    expect([index, status, body.status, headers.get('content-type').split(';')[0]]).toEqual([
      index,
      wanted,
      wanted,
      'application/problem+json',
    ]);
  }
  expect([await ledger.head(), existsSync(out)]).toEqual([head, false]);
});

test('a feed resumes where it stopped, goes on live, and ends when its token is revoked', async () => {
  const { ledger, ids, raw, call } = await service(3);
  await ledger.pay('MO', '2026-01-31');
  const first = eventsOf(await raw('/v1/feeds/par'));
  const seen = [(await first.next()).value];
  await first.return();
  const resumed = eventsOf(await raw('/v1/feeds/par?after=0', { headers: { 'last-event-id': seen[0].position } }));
  await ledger.pay('MO', '2026-02-28');
  while (seen.length < 6) seen.push((await resumed.next()).value);
  expect(seen.map(({ employeeId }) => employeeId)).toEqual([...ids, ...ids]);
  expect(seen.map(({ row }) => row)).toEqual((await ledger.showPar()).rows.sort((a, b) => a.position - b.position));
  expect((await call('/metrics')).body).toMatch(
    new RegExp(`payledger_position ${await ledger.head()}\\n[^]*payledger_projection_lag_events 0\\n`),
  );
  await ledger.revokeToken({ name: 'admin' });
  expect([(await resumed.next()).value.status, (await resumed.next()).done]).toEqual([401, true]);
});

test('reads answer while a compute runs, and a shutdown lets it finish', async () => {
  const { ledger, server, call, post, raw } = await service(3000);
  const feed = await raw('/v1/feeds/ucrs');
  const db = new Database(join(ledger.folder, 'ledger.db'), { timeout: 0 });
  const isWriting = () => {
    try {
      return !db.exec('BEGIN IMMEDIATE; ROLLBACK');
    } catch {
      return true;
    }
  };
  const computing = post('compute', JANUARY);
  await until(isWriting);
  expect((await call(`/v1/employees/${ID}/pars`)).body).toEqual([]);
  db.close();
  const stopped = server.stop('SIGTERM');
  await feed.text();
  expect([(await computing).body.paid, (await stopped).status]).toEqual([3000, 0]);
});

test('the rate limit is for each caller, and failed sign-ins do not use it up', async () => {
  const { server, call } = await service(1, '--rate-limit', '2');
  const three = async (request) => [
    (await request('/readyz')).status,
    (await request('/readyz')).status,
    (await request('/readyz')).status,
  ];
  expect([await three(server.as('plt_wrong').call), await three(call)]).toEqual([
    [401, 401, 429],
    [200, 200, 429],
  ]);
});

test('TLS by option', async () => {
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => join(emptyFolder(), name));
  const request = [
    'req',
    '-x509',
    '-newkey',
    'rsa:2048',
    '-nodes',
    '-subj',
    '/CN=test',
    '-addext',
    'subjectAltName=IP:127.0.0.1',
  ];
  execFileSync('openssl', [...request, '-out', cert, '-keyout', key], { stdio: 'ignore' });
  const { url } = await served((await freshLedger()).folder, '--tls-cert', cert, '--tls-key', key);
  const response = await new Promise((resolve, reject) =>
    get(`${url}/healthz`, { ca: readFileSync(cert) }, resolve).on('error', reject),
  );
  expect(response.resume().statusCode).toBe(200);
});

test('a long report is sent while it is made, and a short one or a file with its length', async () => {
  const { ledger, raw } = await service(1200);
  await ledger.pay('MO', '2026-03-31');
  const fetched = async (path) => {
    const response = await raw(path);
    return [response.headers.get('content-length'), Buffer.from(await response.arrayBuffer()).toString('latin1')];
  };
  const printed = async (more) =>
    Buffer.from((await ledger.printReport({ name: 'PPP4401', month: '2026-04', ...more })).bytes).toString('latin1');
  const out = join(emptyFolder(), 'file');
  const { result } = await ledger.export({ name: 'ucrs', month: '2026-04', out });
  const short = await printed({ employee: ID });
  await (await raw('/v1/reports/PPP4401?month=2026-04')).body.cancel();
  expect(await fetched('/v1/reports/PPP4401?month=2026-04')).toEqual([null, await printed()]);
  expect(await fetched(`/v1/reports/PPP4401?month=2026-04&employee=${ID}`)).toEqual([String(short.length), short]);
  const { id } = (await ledger.listFiles()).rows[0];
  expect(await fetched(`/v1/files/${id}`)).toEqual([String(result.bytes), readFileSync(out, 'latin1')]);
  expect(readdirSync(ledger.folder).filter((name) => !name.startsWith('ledger.'))).toEqual([]);
});
