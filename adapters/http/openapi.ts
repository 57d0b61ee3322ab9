import { readFileSync } from 'node:fs';
import { QUERIES } from '../../commands/catalog.js';
import { READ_PARAMETERS } from '../../commands/core/ask.js';
import type { Command, Query } from '../../commands/core/declarations.js';
import { PAGE_PARAMETERS } from '../../commands/core/paging.js';
import type { Parameter, ParameterSet } from '../../commands/core/parameters.js';
import type { Requirement } from '../../commands/core/permission.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { importFile } from '../../commands/imports/import-file.js';
import { PROOFS } from '../../commands/integrity/prove.js';
import { UPKEEP } from '../../commands/integrity/upkeep.js';
import { FEEDS } from '../../commands/queries/feeds/catalog.js';
import { packagePath } from '../files/package-files.js';
import { SAVING } from '../ledger/reports.js';
import type { Served } from '../service/jobs.js';
import { REMOTE_COMMANDS, routeNameOf, takesFiles } from '../service/routes.js';
import type { Answers } from './answers.js';
import { DOWNLOADS } from './download-routes.js';
import { FEED_PARAMETERS } from './feed-routes.js';
import { EMPLOYEE_ROUTES } from './ledger-routes.js';

type Json = Record<string, unknown>;

/** What the build makes of `Answers`. */
type Schemas = Readonly<Record<keyof Answers | 'schemas', Readonly<Record<string, Json>>>>;

const [TEXT, OBJECT] = [{ type: 'string' }, { type: 'object' }];
const ROWS = { type: 'array', items: { ...OBJECT, additionalProperties: TEXT } };
const BYTES = { ...TEXT, format: 'binary' };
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
  required: Object.values(parameters).some(({ optional }) => !optional),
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

const STATUSES: Record<NonNullable<Served['status']>, null> = {
  recorded: null,
  unchanged: null,
  repeated: null,
  'dry-run': null,
  proposed: null,
};

const HEADERS = {
  'Ledger-Position': {
    description: 'The position that the answer was read at, or at which the command left the log',
    required: true,
    schema: { type: 'integer' },
  },
  'Ledger-Status': {
    description: 'What became of the command',
    required: true,
    schema: { ...TEXT, enum: Object.keys(STATUSES) },
  },
  'Ledger-Warning': { description: 'What the rows leave out, if anything', schema: TEXT },
  Link: { description: 'The URL of the next page, as rel="next", if there is one', schema: TEXT },
  'Content-Disposition': { description: "The file's name", required: true, schema: TEXT },
  'Retry-After': { description: 'With a 429: the seconds to wait', schema: { type: 'integer' } },
  'WWW-Authenticate': { description: 'With a 401: Bearer', schema: TEXT },
};

type Header = keyof typeof HEADERS;

const headersOf = (names: readonly Header[]): Json =>
  Object.fromEntries(names.map((name) => [name, { $ref: `#/components/headers/${name}` }]));

const answer = (schema: Json | undefined, headers: readonly Header[] = [], type = 'application/json'): Json => ({
  description: 'Done',
  headers: headersOf(headers),
  content: { [type]: { schema } },
});

const operation = (
  operationId: string,
  { summary, role, subsystem }: Partial<Requirement> & { summary: string },
  done: Json,
  request: Json = {},
  mayWait = false,
): Json => ({
  operationId,
  summary,
  'x-role': role,
  'x-subsystem': subsystem,
  ...request,
  responses: {
    200: done,
    ...(mayWait && { 202: { $ref: '#/components/responses/Proposed' } }),
    default: { $ref: '#/components/responses/Refused' },
  },
});

const capital = (word: string): string => word.replace(/(?:^|\W)(\w)/g, (_, letter: string) => letter.toUpperCase());
const changeName = (feed: string): string => `${capital(feed)}FeedChange`;
const inHeader = (name: string, description: string): Json => ({ name, in: 'header', description, schema: TEXT });
const KEY_HEADER = inHeader('Idempotency-Key', WRITE_PARAMETERS.key.describe);
const [READ, PAGED, RECORDED]: Header[][] = [
  ['Ledger-Position'],
  ['Ledger-Position', 'Link', 'Ledger-Warning'],
  ['Ledger-Position', 'Ledger-Status'],
];

type Paths = Iterable<[string, Json]>;

function* queryPaths({ rows }: Schemas): Paths {
  const reading = { ...READ_PARAMETERS, ...PAGE_PARAMETERS };
  for (const [id, query] of Object.entries<Query>(QUERIES)) {
    const [name, page] = [routeNameOf(query), answer({ type: 'array', items: rows[id] }, PAGED)];
    const plain = Object.fromEntries(Object.entries(query.parameters).filter(([, { form }]) => form !== 'sheet'));
    const get = operation(id, query, page, { parameters: inUrl({ ...plain, ...reading, format: SAVING.format }) });
    const post = takesFiles(query) && operation(`${id}Posted`, query, page, { requestBody: bodyOf(query.parameters) });
    yield [`/v1/queries/${name}`, post ? { get, post } : { get }];
    for (const { path, idAs, whole } of EMPLOYEE_ROUTES.filter((route) => route.query === name)) {
      const { [idAs]: _, ...rest } = query.parameters;
      const parameters = [{ name: 'id', in: 'path', required: true, schema: TEXT }, ...inUrl({ ...rest, ...reading })];
      const get = operation(`getEmployee${capital(path)}`, query, whole ? answer(rows[id], READ) : page, {
        parameters,
      });
      yield [`/v1/employees/{id}${path}`, { get }];
    }
  }
}

function withFiles(result: Json | undefined, parameters: ParameterSet): Json | undefined {
  const outputs = Object.keys(parameters).filter((name) => parameters[name]?.form === 'output');
  const files = { ...OBJECT, properties: Object.fromEntries(outputs.map((name) => [name, TEXT])) };
  return outputs.length > 0 ? { allOf: [result, { ...OBJECT, properties: { files } }] } : result;
}

function* commandPaths({ results, others }: Schemas): Paths {
  for (const [id, command] of Object.entries<Command>(REMOTE_COMMANDS)) {
    const request = { parameters: [KEY_HEADER], requestBody: bodyOf({ ...command.parameters, ...WRITE_PARAMETERS }) };
    const done = answer(withFiles(results[id], command.parameters), RECORDED);
    yield [
      `/v1/commands/${routeNameOf(command)}`,
      { post: operation(id, command, done, request, !command.neverProposed) },
    ];
  }
  for (const [name, upkeep] of Object.entries({ ...UPKEEP, ...PROOFS })) {
    const request = { requestBody: bodyOf(upkeep.parameters) };
    yield [`/v1/commands/${upkeep.name}`, { post: operation(name, upkeep, answer(others[name], READ), request) }];
  }
  const { file: _, ...options } = importFile.parameters;
  const request = {
    parameters: [KEY_HEADER, ...inUrl({ ...options, ...WRITE_PARAMETERS }, ['kind'])],
    requestBody: { required: true, content: { '*/*': { schema: BYTES } } },
  };
  yield [
    '/v1/imports/{kind}',
    { post: operation('importFile', importFile, answer(results.import, RECORDED), request, true) },
  ];
}

function* streamPaths({ changes }: Schemas): Paths {
  const file = answer(BYTES, ['Ledger-Position', 'Content-Disposition'], '*/*');
  for (const [kind, { path, inPath, parameters, ...download }] of Object.entries(DOWNLOADS)) {
    const get = operation(`download${capital(kind)}`, download, file, { parameters: inUrl(parameters, [inPath]) });
    yield [inPath ? `${path}/{${inPath}}` : path, { get }];
  }
  const parameters = [
    ...inUrl(FEED_PARAMETERS),
    inHeader('Last-Event-ID', 'the id of the last event that was handled'),
  ];
  for (const name of Object.keys(changes)) {
    const about = { summary: `Follow the ${name} projection`, role: 'subscriber' } as const;
    const events = { ...TEXT, description: `Each event's data is the JSON of the schema ${changeName(name)}` };
    const { subsystem } = FEEDS[name as keyof typeof FEEDS].query;
    const get = operation(`follow${capital(name)}`, { ...about, subsystem }, answer(events, [], 'text/event-stream'), {
      parameters,
    });
    yield [`/v1/feeds/${name}`, { get }];
  }
}

function* watchingPaths({ others: { status, ready, health } }: Schemas): Paths {
  const get = (id: string, summary: string, done: Json, more?: Json): Json => ({
    get: operation(id, { summary }, done, more),
  });
  yield ['/v1/status', get('getStatus', "The caller, the head, the lags and the caller's work", answer(status))];
  yield ['/readyz', get('getReadiness', 'Whether the ledger can be read and written', answer(ready))];
  yield ['/metrics', get('getMetrics', 'Prometheus metrics', answer(TEXT, [], 'text/plain'))];
  yield ['/healthz', get('getHealth', 'Whether the process answers', answer(health), { security: [] })];
}

export function openApi(version: string): Json {
  const built: Schemas = JSON.parse(readFileSync(packagePath('dist', 'answers.json'), 'utf8'));
  const changes = Object.entries(built.changes).map(([name, schema]) => [changeName(name), schema]);
  const Refused = {
    ...answer(built.others.problem, ['Retry-After', 'WWW-Authenticate'], 'application/problem+json'),
    description: 'Refused',
  };
  return {
    openapi: '3.1.0',
    info: { title: 'payledger', version },
    security: [{ token: [] }],
    paths: Object.fromEntries(
      [queryPaths, commandPaths, streamPaths, watchingPaths].flatMap((paths) => [...paths(built)]),
    ),
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      headers: HEADERS,
      responses: {
        Refused,
        Proposed: { ...answer(built.others.proposed, RECORDED), description: 'It waits for a second person' },
      },
      schemas: { ...built.schemas, ...Object.fromEntries(changes) },
    },
  };
}
