import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { node } from '../support/cli.js';
import { changesOf } from '../support/feeds.js';
import { emptyFolder, freshLedger, ID } from '../support/ledger.js';
import { served, tokenFor } from '../support/service.js';

async function service() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { retirement: 'U', ssn: '987654321' }, appointment: { leave_code: 'A' } });
  const [token, server] = [await tokenFor(ledger, 'admin'), await served(ledger.folder)];
  return { ledger, token, server, described: (await server.as().call('/openapi.json')).body };
}

const CLIENT = `
import createClient from 'openapi-fetch';
import type { components, operations, paths } from './api.js';

const client = createClient<paths>({ baseUrl: process.argv[2], headers: { authorization: 'Bearer ' + process.argv[3] } });
const params = { header: { 'Idempotency-Key': 'january' } };
const computed = await client.POST('/v1/commands/compute', { params, body: { cycle: 'MO', periodEnd: '2026-01-31' } });
const paid: number | undefined = computed.data?.paid;
const { data: pars = [] } = await client.GET('/v1/employees/{id}/pars', { params: { path: { id: '${ID}' } } });
const grosses: string[] = pars.map((par) => par.grosses.total);
const { data: employee } = await client.GET('/v1/employees/{id}', { params: { path: { id: '${ID}' } } });
const rate: string | undefined = employee?.distributions[0]?.rate;
const { error } = await client.POST('/v1/commands/cancel', { body: { employeeId: '${ID}', par: 9 } });
const code: string | undefined = error?.code;
console.log(JSON.stringify([paid, grosses, rate, code]));

export const status: operations['compute']['responses'][200]['headers']['Ledger-Status'] = 'dry-run';
export const net = (change: components['schemas']['ParFeedChange']): string | undefined => change.row?.net;
export const mistakes = () => [
  // @ts-expect-error
  pars[0]?.nett,
  // @ts-expect-error
  pars[0]?.net satisfies number | undefined,
  // @ts-expect-error
  client.POST('/v1/commands/compute', { body: { cycle: 'YR', periodEnd: '2026-01-31' } }),
  // @ts-expect-error
  client.POST('/v1/commands/compute'),
];`;

test('a client that openapi-typescript generates compiles, refuses mistakes and works', async () => {
  const [{ token, server, described }, cwd] = [await service(), emptyFolder()];
  const compilerOptions = { strict: true, module: 'NodeNext', target: 'ES2023', types: ['node'], skipLibCheck: true };
  const files = { 'openapi.json': described, 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions } };
  for (const [name, json] of Object.entries(files)) writeFileSync(join(cwd, name), JSON.stringify(json));
  writeFileSync(join(cwd, 'main.ts'), CLIENT);
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const run = async (...args) => {
    const { status, stdout, stderr } = await node(args, { cwd });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  await run(resolve('.ci/typescript-5/node_modules/openapi-typescript/bin/cli.js'), 'openapi.json', '-o', 'api.ts');
  await run('node_modules/typescript/bin/tsc');
  expect(JSON.parse(await run('main.js', server.url, token))).toEqual([1, ['5000.00'], '5000.00', 'not-found']);
});

test('each operation has an id and a schema, and real answers and their headers are as described', async () => {
  const { ledger, token, server, described } = await service();
  const operations = Object.values(described.paths).flatMap(Object.values);
  const ids = operations.map(({ operationId }) => operationId);
  const bare = operations.filter(({ responses }) =>
    Object.values(responses[200].content).some(({ schema }) => !schema),
  );
  expect([ids.filter((id, at) => !id || ids.indexOf(id) !== at), bare]).toEqual([[], []]);

  const ajv = new Ajv({ strict: false, validateFormats: false });
  ajv.addSchema({ components: described.components }, 'api');
  const faultsOf = (schema, value) => {
    const check = ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"api#/')));
    return check(value) ? [] : check.errors;
  };
  const { call, post } = server.as(token);
  const agrees = (path, { status, headers, body }) => {
    const promised =
      status === 200 ? Object.values(described.paths[path])[0].responses[200] : described.components.responses.Refused;
    const sent = Object.keys(described.components.headers).filter((name) => headers.has(name));
    const required = Object.keys(promised.headers).filter((name) => described.components.headers[name].required);
    expect([path, sent, faultsOf(Object.values(promised.content)[0].schema, body)]).toEqual([path, required, []]);
    return status;
  };
  await ledger.add('bank', { routing: '121000358', account: '123456789' });
  const commands = [
    ['import', { kind: 'deductions', file: [{ employee_id: ID, gtn: '396', amount: '100' }] }],
    ['compute', { cycle: 'MO', periodEnd: '2026-01-31' }],
    ['compute', { cycle: 'MO', periodEnd: '2026-02-28' }],
    ['cancel', { employeeId: ID, par: 2 }],
    ['range-adjust', { unit: 'CX', percent: '4.5', effective: '2026-01-01' }],
    ['retro'],
    ['export', { name: 'ucrs', month: '2026-04' }],
    ['verify'],
    ['checkpoint'],
    ['rebuild'],
  ];
  for (const [name, body] of commands)
    expect([name, agrees(`/v1/commands/${name}`, await post(name, body))]).toEqual([name, 200]);
  const position = (await ledger.entries())[2].position;
  const values = { id: ID, employeeId: ID, par: 1, month: '2026-01', from: '2000-01-01', to: '2100-01-01', position };
  const reads = Object.entries(described.paths).filter(([path]) => /queries|employees|status|z$/.test(path));
  for (const [path, { get }] of reads) {
    const needed = (get.parameters ?? []).filter((each) => each.required && each.in === 'query');
    const query = new URLSearchParams(needed.map(({ name, schema }) => [name, schema.enum?.[0] ?? values[name]]));
    agrees(path, await call(`${path.replace('{id}', ID)}?${query}`));
  }
  for (const [feed, schema] of [
    ['edb', 'EdbFeedChange'],
    ['par', 'ParFeedChange'],
  ]) {
    const changes = JSON.parse(JSON.stringify(await changesOf(feed, { ledger: ledger.folder, mirror: true })));
    expect(faultsOf({ type: 'array', minItems: 1, items: described.components.schemas[schema] }, changes)).toEqual([]);
  }
});
