import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { cliOn } from '../support/cli.js';
import { freshLedger, ID, inDatabase, OTHER, refusalOf } from '../support/ledger.js';
import { served, tokenFor, until } from '../support/service.js';

const ROLES = ['auditor', 'operator', 'subscriber', 'admin'];

/** Written out by hand, and not read from the declarations. */
function rolesFor(path) {
  if (/^\/(readyz|metrics|v1\/status)/.test(path)) return ROLES;
  if (/token-|subsystem-|reveal|key-|rebuild|acknowledge/.test(path)) return ['admin'];
  if (/feeds/.test(path)) return ['subscriber', 'admin'];
  return /queries|employees\/|verify|checkpoint|extract|\/prove|check-proof|reports\/|exports\//.test(path)
    ? ['auditor', 'operator', 'admin']
    : ['operator', 'admin'];
}

test('every route against every role, and against no token', async () => {
  const ledger = await freshLedger();
  const tokens = Object.fromEntries(await Promise.all(ROLES.map(async (role) => [role, await tokenFor(ledger, role)])));
  const { as } = await served(ledger.folder);
  const { paths } = (await as().call('/openapi.json')).body;
  expect([(await as().call('/healthz')).status, Object.keys(paths).length > 50]).toEqual([200, true]);
  for (const [path, methods] of Object.entries(paths).filter(([path]) => path !== '/healthz')) {
    const statusAs = async (token) => {
      const response = await as(token).raw(path.replace('{id}', ID).replace('{kind}', 'funds'), {
        method: Object.keys(methods)[0].toUpperCase(),
      });
      await response.body.cancel();
      return response.status;
    };
    const statuses = [];
    for (const role of ROLES) statuses.push(await statusAs(tokens[role]));
    expect([path, await statusAs(), await statusAs('plt_made-up')]).toEqual([path, 401, 401]);
    expect([path, ROLES.filter((_, at) => statuses[at] !== 403), statuses.filter((each) => each >= 500)]).toEqual([
      path,
      rolesFor(path),
      [],
    ]);
  }
});

test('a token is printed alone, stored only as a hash, is the actor, and ends when revoked or expired', async () => {
  const ledger = await freshLedger();
  const cli = cliOn(ledger.folder);
  const { stdout } = await cli.ok('token', 'create', 'nightly', '--role', 'operator', '--key', 'k');
  expect(stdout).toMatch(/^plt_[\w-]{43}\n$/);
  const token = stdout.trim();
  expect(inDatabase(ledger.folder, (db) => db.serialize().includes(token.slice(4)))).toBe(false);
  expect((await refusalOf(ledger.createToken({ name: 'nightly', role: 'admin' }))).code).toBe('bad-value');
  const { as } = await served(ledger.folder);
  await as(token).call('/v1/imports/funds', { method: 'POST', body: 'fund\n20001' });
  expect((await ledger.history({ id: 'funds' })).rows.map(({ actor }) => actor)).toEqual(['nightly']);
  await cli.ok('token', 'revoke', 'nightly');
  expect([(await as(token).call('/readyz')).status, (await ledger.revokeToken({ name: 'nightly' })).status]).toEqual([
    401,
    'unchanged',
  ]);
  // This process's clock stands still, so the expiry is ahead however long the grant takes.
  vi.setSystemTime(Date.now());
  const expires = new Date(Date.now() + 500).toISOString();
  const brief = await tokenFor(ledger, 'auditor', { expires }).finally(() => vi.useRealTimers());
  await until(async () => (await as(brief).call('/readyz')).body.detail === 'the token has expired');
  const types = (await ledger.history({ id: 'access:tokens' })).rows.map(({ type }) => type);
  expect(types).toEqual(['TokenGranted', 'TokenRevoked', 'TokenGranted']);
});

test('a limit to departments holds in every query and feed, and allows no command', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { home_dept: '100200', name: 'HIDDEN,SAMPLE' }, distributions: [{ rate: '7777' }] });
  await ledger.hire({ id: OTHER });
  await ledger.pay('MO', '2026-03-31');
  await ledger.add('time', { code: 'FT', period_end: '2026-04-30', amount: '7777' });
  const [operator, subscriber] = [
    await tokenFor(ledger, 'operator', { department: ['100100'] }),
    await tokenFor(ledger, 'subscriber', { department: ['100100'] }),
  ];
  const { as } = await served(ledger.folder);
  const read = async (path) => (await as(operator).call(`/v1/queries/${path}`)).body;
  const everyone = [
    'show-employee',
    'show-par',
    'show-balances',
    'show-ucrs?month=2026-04',
    'show-expenses?month=2026-04',
    'diff?from=2000-01-01&to=2100-01-01',
    'report?name=PPP4401&month=2026-04',
    'report?name=PPP5302&month=2026-04',
  ];
  for (const path of everyone)
    expect([path, [...new Set((await read(path)).map((row) => row.employeeId))]]).toEqual([path, [OTHER]]);
  for (const path of [
    'show-waiting',
    `show-par?employeeId=${ID}`,
    `history?id=${ID}`,
    'history?id=ledger',
    'history?id=run:MO:2026-03-31',
    'history?id=access:tokens',
  ])
    expect([path, await read(path)]).toEqual([path, []]);
  expect((await read(`explain?employeeId=${ID}&par=1`)).status).toBe(404);
  expect((await read('show-fau-totals?month=2026-04')).map(({ gross }) => gross)).toEqual(['5000.00']);
  expect((await read('show-expenses?month=2026-04')).map(({ line }) => line)).toEqual([2]);
  for (const path of ['reports/check-register?month=2026-04&format=csv', 'exports/cps-employees?month=2026-04']) {
    const { body } = await as(operator).call(`/v1/${path}`);
    expect([path, body.includes(OTHER), body.includes(ID)]).toEqual([path, true, false]);
  }
  for (const name of ['retro', 'verify']) expect((await as(operator).post(name)).status).toBe(403);
  const feed = await as(subscriber).raw('/v1/feeds/par');
  const end = `id: ${await ledger.head()}\n\n`;
  let text = '';
  for await (const chunk of feed.body) {
    text += Buffer.from(chunk);
    if (text.endsWith(end)) break;
  }
  expect([text.includes(OTHER), text.includes(ID)]).toEqual([true, false]);
});

test('an SSN is opened only by an admin, with a record of it, and reaches no log', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { ssn: '987654321' } });
  const token = await tokenFor(ledger, 'admin');
  const { as, stop } = await served(ledger.folder);
  const { post, call } = as(token);
  const request = { employeeId: ID, reason: 'W-2 correction' };
  expect([(await call(`/v1/employees/${ID}`)).body.ssn, (await post('reveal', { employeeId: ID })).status]).toEqual([
    '***-**-4321',
    400,
  ]);
  const values = [];
  for (const more of [{ dryRun: true }, { key: 'k' }, { key: 'k' }])
    values.push((await post('reveal', { ...request, ...more })).body.value);
  expect(values).toEqual([undefined, '987654321', undefined]);
  const opened = (await call('/v1/queries/history?id=access:secrets')).body;
  expect(opened.map(({ actor, reason, data }) => [actor, reason, data])).toEqual([
    ['admin', 'W-2 correction', { employeeId: ID, element: 'ssn' }],
  ]);
  const { stderr } = await stop('SIGTERM');
  expect(stderr).toContain('"route":"/v1/employees/:id"');
  const kept = stderr + readFileSync(join(ledger.folder, 'ledger.db'), 'latin1');
  expect([kept.includes('987654321'), [ID, 'SAMPLE', token].filter((text) => stderr.includes(text))]).toEqual([
    false,
    [],
  ]);
});

test('UCSSIMNT switches subsystems off, and an admin can always switch them back', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const tokens = [await tokenFor(ledger, 'operator'), await tokenFor(ledger, 'admin')];
  const { as } = await served(ledger.folder);
  const [operator, admin] = tokens.map(as);
  const card = (content) => ({ card: { content } });
  const statuses = async () => [
    (await operator.call(`/v1/employees/${ID}`)).status,
    (await operator.call(`/v1/employees/${ID}/pars`)).status,
    (await operator.post('run', card('PPP561-SPEC090000'))).status,
  ];
  expect((await operator.post('run', card('UCSSIMNT-SPECD'))).status).toBe(403);
  await admin.post('run', card('UCSSIMNT-SPECD\nEPI'));
  expect(await statuses()).toEqual([503, 200, 503]);
  expect((await admin.call('/v1/feeds/edb')).body.detail).toBe('subsystem EI (EDB Inquiry) is disabled');
  await admin.post('run', card('UCSSIMNT-SPECS\nEEI\nDPI'));
  expect(await statuses()).toEqual([200, 503, 503]);
  expect((await ledger.pay('MO', '2026-01-31')).paid).toBe(1);
  await admin.post('subsystem-enable', { all: true });
  expect(await statuses()).toEqual([200, 200, 200]);
  const { faults } = await refusalOf(ledger.run(card('UCSSIMNT-SPECX\nDZZ\nXEI\nDPI\nEPI')));
  expect(faults.map(({ row, column }) => `${row} ${column}`)).toEqual([
    '1 14 (overall action)',
    '2 2-3 (subsystem)',
    '3 1 (action)',
    '5 2-3 (subsystem)',
  ]);
});

test("an OIDC token counts only with the issuer's signature, this audience, an expiry to come and a role", async () => {
  const [own, stranger] = [await generateKeyPair('ES256'), await generateKeyPair('ES256')];
  const keys = JSON.stringify({ keys: [await exportJWK(own.publicKey)] });
  const issuer = createServer((_, response) => response.end(keys));
  await new Promise((resolve) => issuer.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void issuer.close());
  const iss = `http://127.0.0.1:${issuer.address().port}`;
  const ledger = await freshLedger();
  const { as } = await served(ledger.folder, '--oidc-issuer', iss, '--oidc-audience', 'payledger', '--oidc-jwks', iss);
  const good = {
    iss,
    aud: 'payledger',
    sub: 'sample',
    exp: Math.floor(Date.now() / 1000) + 600,
    payledger_role: 'operator',
  };
  const signed = (claims, { privateKey } = own) =>
    new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg: 'ES256' }).sign(privateKey);
  const cases = [
    [signed({}, stranger), 401],
    [new UnsecuredJWT(good).encode(), 401],
    [signed({ aud: 'other' }), 401],
    [signed({ iss: 'other' }), 401],
    [signed({ exp: 1 }), 401],
    [signed({ exp: undefined }), 401],
    [signed({ payledger_role: 'constructor' }), 403],
    [signed({ payledger_departments: '100100' }), 403],
    [signed({ payledger_departments: ['100100'] }), 403],
    [signed({}), 200],
  ];
  const statuses = [];
  for (const [token] of cases)
    statuses.push((await as(await token).call('/v1/imports/funds', { method: 'POST', body: 'fund\n20001' })).status);
  expect(statuses).toEqual(cases.map(([, status]) => status));
  expect((await ledger.history({ id: 'funds' })).rows.map(({ actor }) => actor)).toEqual(['oidc:sample']);
});
