import { READ_PARAMETERS } from '../../commands/core/ask.js';
import { WRITE_PARAMETERS } from '../../commands/core/execute.js';
import { PAGE_PARAMETERS } from '../../commands/core/paging.js';
import type { Parameter, ParameterSet } from '../../commands/core/parameters.js';
import type { Requirement } from '../../commands/core/permission.js';
import { importFile } from '../../commands/imports/import-file.js';
import { UPKEEP } from '../../commands/integrity/upkeep.js';
import { FEEDS } from '../../commands/queries/feed.js';
import { SERVED_COMMANDS, SERVED_QUERIES } from '../service/routes.js';
import { DOWNLOADS } from './download-routes.js';
import { FEED_PARAMETERS } from './feed-routes.js';
import { EMPLOYEE_ROUTES } from './ledger-routes.js';

type Json = Record<string, unknown>;

const [TEXT, OBJECT] = [{ type: 'string' }, { type: 'object' }];
const ROWS = { type: 'array', items: OBJECT };
const objectWith = (field: string): Json => ({ ...OBJECT, required: [field], properties: { [field]: TEXT } });

function schemaOf({ form, choices, placeholder, describe }: Parameter): Json {
  const one = { type: placeholder === 'N' ? ['string', 'integer'] : 'string', enum: choices };
  const files = [objectWith('content'), objectWith('base64')];
  const schemas = {
    value: one,
    list: { type: 'array', items: one },
    switch: { type: 'boolean' },
    output: { type: 'boolean', description: 'return this file under files' },
    text: { oneOf: files },
    sheet: { oneOf: [...files, ROWS] },
  };
  return { description: describe, ...schemas[form] };
}

const inUrl = (parameters: ParameterSet, inPath: readonly string[] = []): Json[] =>
  Object.entries(parameters).map(([name, parameter]) => ({
    name,
    in: inPath.includes(name) ? 'path' : 'query',
    required: inPath.includes(name) || !parameter.optional,
    schema: schemaOf(parameter),
  }));

const bodyOf = (parameters: ParameterSet): Json => ({
  content: {
    'application/json': {
      schema: {
        ...OBJECT,
        additionalProperties: false,
        required: Object.keys(parameters).filter((name) => !parameters[name]?.optional),
        properties: Object.fromEntries(Object.entries(parameters).map(([name, each]) => [name, schemaOf(each)])),
      },
    },
  },
});

function operation(
  { summary, role, subsystem }: Partial<Requirement> & { summary: string },
  schema: Json,
  type = 'application/json',
): Json {
  const refused = { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } };
  return {
    summary,
    'x-role': role,
    'x-subsystem': subsystem,
    responses: {
      200: { description: 'Done', content: { [type]: { schema } } },
      default: { description: 'Refused', content: refused },
    },
  };
}

const KEY_HEADER = { name: 'Idempotency-Key', in: 'header', schema: TEXT };

function* paths(): Iterable<[string, Json]> {
  const reading = { ...READ_PARAMETERS, ...PAGE_PARAMETERS };
  for (const [name, query] of SERVED_QUERIES) {
    yield [
      `/v1/queries/${name}`,
      { get: { ...operation(query, ROWS), parameters: inUrl({ ...query.parameters, ...reading }) } },
    ];
    for (const { path, idAs, whole } of EMPLOYEE_ROUTES.filter((route) => route.query === name)) {
      const { [idAs]: _, ...rest } = query.parameters;
      const parameters = [{ name: 'id', in: 'path', required: true, schema: TEXT }, ...inUrl({ ...rest, ...reading })];
      yield [`/v1/employees/{id}${path}`, { get: { ...operation(query, whole ? OBJECT : ROWS), parameters } }];
    }
  }
  for (const [name, command] of SERVED_COMMANDS) {
    const requestBody = bodyOf({ ...command.parameters, ...WRITE_PARAMETERS });
    yield [`/v1/commands/${name}`, { post: { ...operation(command, OBJECT), parameters: [KEY_HEADER], requestBody } }];
  }
  for (const [name, upkeep] of Object.entries(UPKEEP))
    yield [`/v1/commands/${name}`, { post: { ...operation(upkeep, OBJECT), requestBody: bodyOf(upkeep.parameters) } }];
  const { file: _, ...options } = importFile.parameters;
  const parameters = [KEY_HEADER, ...inUrl({ ...options, ...WRITE_PARAMETERS }, ['kind'])];
  yield [
    '/v1/imports/{kind}',
    { post: { ...operation(importFile, OBJECT), parameters, requestBody: { content: { '*/*': {} } } } },
  ];
  for (const { path, inPath, parameters: own, ...download } of Object.values(DOWNLOADS))
    yield [`${path}/{${inPath}}`, { get: { ...operation(download, TEXT, '*/*'), parameters: inUrl(own, [inPath]) } }];
  for (const [name, { subsystem }] of Object.entries(FEEDS)) {
    const feed = operation(
      { summary: `Follow the ${name} projection`, role: 'subscriber', subsystem },
      TEXT,
      'text/event-stream',
    );
    yield [`/v1/feeds/${name}`, { get: { ...feed, parameters: inUrl(FEED_PARAMETERS) } }];
  }
  yield ['/v1/status', { get: operation({ summary: "The caller, the head, the lags and the caller's work" }, OBJECT) }];
  yield ['/readyz', { get: operation({ summary: 'Whether the ledger can be read and written' }, OBJECT) }];
  yield ['/metrics', { get: operation({ summary: 'Prometheus metrics' }, TEXT, 'text/plain') }];
  yield ['/healthz', { get: { ...operation({ summary: 'Whether the process answers' }, OBJECT), security: [] } }];
}

export const openApi = (version: string): Json => ({
  openapi: '3.1.0',
  info: { title: 'payledger', version },
  security: [{ token: [] }],
  paths: Object.fromEntries(paths()),
  components: {
    securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    schemas: {
      Problem: {
        ...OBJECT,
        properties: {
          type: TEXT,
          title: TEXT,
          status: { type: 'integer' },
          detail: TEXT,
          code: TEXT,
          remedy: TEXT,
          faults: ROWS,
        },
      },
    },
  },
});
