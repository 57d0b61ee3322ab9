import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { expect, onTestFinished, test } from 'vitest';
import { cliOn } from '../support/cli.js';
import { freshLedger } from '../support/ledger.js';
import { served, tokenFor, until } from '../support/service.js';

const AUDIENCE = 'https://payledger.example';
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;

/** The real provider on loopback. `token` signs in with client credentials, and has it add some claims. */
async function provider() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  const issuer = `http://127.0.0.1:${port}`;
  const key = await exportJWK((await generateKeyPair('RS256', { extractable: true })).privateKey);
  let extra = {};
  const real = new Provider(issuer, {
    jwks: { keys: [key] },
    cookies: { keys: ['only for this test'] },
    clients: [
      {
        client_id: 'job',
        client_secret: 'secret',
        grant_types: ['client_credentials'],
        redirect_uris: [],
        response_types: [],
      },
    ],
    ttl: { ClientCredentials: 600 },
    formats: { customizers: { jwt: (_context, _token, { payload }) => void Object.assign(payload, extra) } },
    features: {
      devInteractions: { enabled: false },
      clientCredentials: { enabled: true },
      resourceIndicators: {
        getResourceServerInfo: (_, audience) => ({ audience, scope: '', accessTokenFormat: 'jwt' }),
      },
    },
  });
  server.on('request', real.callback());
  const stop = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  onTestFinished(stop);
  async function token(claims, resource = AUDIENCE) {
    extra = claims;
    const body = new URLSearchParams({ grant_type: 'client_credentials', resource });
    const response = await fetch(`${issuer}/token`, {
      method: 'POST',
      body,
      headers: { authorization: `Basic ${btoa('job:secret')}` },
    });
    return (await response.json()).access_token;
  }
  const flags = ['--oidc-issuer', issuer, '--oidc-audience', AUDIENCE];
  return { issuer, flags, token, stop, start: () => once(server.listen(port, '127.0.0.1'), 'listening') };
}

test('the keys are found by discovery, clocks may differ a little, and each refusal names its cause', async () => {
  const [{ flags, token }, ledger] = [await provider(), await freshLedger()];
  const { as } = await served(ledger.folder, ...flags);
  const answer = async (claims, resource) => {
    const { status, body } = await as(await token({ payledger_role: 'auditor', ...claims }, resource)).call(
      '/v1/status',
    );
    return `${status} ${body.detail ?? `${body.caller.name} ${body.caller.role}`}`;
  };
  expect([
    await answer({ nbf: inSeconds(2) }),
    await answer({ payledger_role: ['staff', 'auditor', 'operator'] }),
    await answer({ nbf: inSeconds(500) }),
    await answer({ exp: inSeconds(-60) }),
    await answer({}, 'https://other.example'),
    await answer({ payledger_role: ['staff'] }),
  ]).toEqual([
    '200 oidc:job auditor',
    '200 oidc:job operator',
    '401 the token is not accepted: it is not valid (nbf) for more than 30 s yet',
    '401 the token is not accepted: it has expired',
    `401 the token is not accepted: its audience (aud) is not ${AUDIENCE}`,
    "403 the token's claim payledger_role grants no role here",
  ]);
  const both = as(await token({ payledger_role: ['auditor', 'subscriber'] }));
  const feed = await both.raw('/v1/feeds/par');
  await feed.body.cancel();
  expect([feed.status, (await both.call('/v1/queries/find')).status, (await both.post('retro')).status]).toEqual([
    200, 200, 403,
  ]);
});

test('claims can be named, and a provider that is down is a logged 503 until it is back', async () => {
  const [{ issuer, flags, token, stop, start }, ledger] = [await provider(), await freshLedger()];
  const held = await token({ realm_access: { roles: ['auditor'] }, 'https://campus.example/units': ['100100'] });
  await stop();
  const claims = [
    '--oidc-role-claim',
    'realm_access.roles',
    '--oidc-departments-claim',
    'https://campus.example/units',
  ];
  const { as, seen } = await served(ledger.folder, ...flags, ...claims);
  const down = await as(held).call('/v1/status');
  const own = await as(await tokenFor(ledger, 'auditor')).call('/v1/status');
  expect([down.status, down.body.code, own.status]).toEqual([503, 'provider-unavailable', 200]);
  await until(() => seen.stderr.includes('ECONNREFUSED'));
  await start();
  expect((await as(held).call('/v1/status')).body.caller).toEqual({
    name: 'oidc:job',
    role: 'auditor',
    departments: ['100100'],
  });
  const misnamed = await served(ledger.folder, '--oidc-issuer', `${issuer}/`, '--oidc-audience', AUDIENCE);
  expect((await misnamed.as(held).call('/v1/status')).body.detail).toContain(`it calls itself ${issuer},`);
  expect((await cliOn(ledger.folder).run('serve', '--oidc-role-claim', 'roles')).status).toBe(2);
});
