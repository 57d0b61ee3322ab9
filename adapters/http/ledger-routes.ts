import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { refuseUnknownEmployee } from '../../commands/core/declarations.js';
import type { ParameterSet } from '../../commands/core/parameters.js';
import { checkRole } from '../../commands/core/permission.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { importFile } from '../../commands/imports/import-file.js';
import { PROOFS } from '../../commands/integrity/prove.js';
import { UPKEEP } from '../../commands/integrity/upkeep.js';
import type { Role } from '../../domain/records/access/grants.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Served } from '../service/jobs.js';
import { traceOf } from '../service/problems.js';
import { remoteInput, type Untyped, withKey } from '../service/remote-input.js';
import { SERVED_COMMANDS, SERVED_QUERIES, takesFiles } from '../service/routes.js';
import type { Service } from '../service/service.js';

/** The short routes of one employee. `whole` gives the row itself, or a 404, in place of a list. */
export const EMPLOYEE_ROUTES = [
  { path: '', query: 'show-employee', idAs: 'employeeId', whole: true },
  { path: '/pars', query: 'show-par', idAs: 'employeeId', whole: false },
  { path: '/balances', query: 'show-balances', idAs: 'employeeId', whole: true },
  { path: '/ucrs', query: 'show-ucrs', idAs: 'employeeId', whole: false },
  { path: '/history', query: 'history', idAs: 'id', whole: false },
] as const;

/** A query string has only text, so its switches are read by their declarations. */
export const withSwitches = (parameters: ParameterSet, query: unknown): Untyped =>
  Object.fromEntries(
    Object.entries(query as Untyped).map(([name, given]) => {
      const isSwitch = parameters[name]?.form === 'switch' && ['', 'true', 'false'].includes(String(given));
      return [name, isSwitch ? given !== 'false' : given];
    }),
  );

/** Checked before the body is read. The ledger checks again, with the subsystem, as it does the work. */
export const needing = (role: Role, departmental?: boolean): { onRequest(request: FastifyRequest): Promise<void> } => ({
  onRequest: async ({ caller }) => orThrow(checkRole(caller, role, departmental)),
});

function send(reply: FastifyReply, { position, status, next, warning, json }: Served): FastifyReply {
  reply.header('ledger-position', position);
  if (status) reply.header('ledger-status', status);
  if (status === 'proposed') reply.code(202);
  if (warning) reply.header('ledger-warning', warning);
  if (next) {
    const url = new URL(reply.request.url, 'http://service');
    url.searchParams.set('cursor', next);
    reply.header('link', `<${url.pathname}${url.search}>; rel="next"`);
  }
  return reply.type('application/json').send(json);
}

export function sendFile(reply: FastifyReply, made: Awaited<ReturnType<Service['download']>>): FastifyReply {
  const { position, type, name, bytes, body } = made;
  reply.headers({
    'ledger-position': position,
    ...(bytes !== undefined && { 'content-length': bytes }),
    'content-disposition': `attachment; filename="${name.replace(/[^\w.-]/g, '-')}"`,
  });
  body.once('error', (error) => reply.log.error(traceOf(error), 'a download was cut short'));
  return reply.type(type).send(body);
}

const keyOf = ({ headers }: FastifyRequest): string | undefined => headers['idempotency-key']?.toString();

/** An option in the query string must not be dropped in silence: `?dryRun=true` would then record. */
function bodyOf({ query, body = {} }: FastifyRequest): unknown {
  const [stray] = Object.keys(query as Untyped);
  return stray ? orThrow(refuse('usage', `${stray} is in the query string`, 'put it in the JSON body')) : body;
}

/** Nothing else in the request bears on upkeep. */
const upkeepInput = (parameters: ParameterSet, { body, query }: FastifyRequest): Untyped =>
  Object.fromEntries(
    Object.keys(parameters).map((name) => [name, (body as Untyped | undefined)?.[name] ?? (query as Untyped)[name]]),
  );

function addImports(app: FastifyInstance, service: Service): void {
  app.removeAllContentTypeParsers();
  app.addContentTypeParser('*', { parseAs: 'buffer' }, (_, body, done) => done(null, body));
  app.post<{ Params: { kind: string }; Querystring: Untyped }>(
    '/v1/imports/:kind',
    needing(importFile.role, importFile.departmental),
    async (request, reply) => {
      const given = {
        ...withSwitches({ ...importFile.parameters, ...WRITE_PARAMETERS }, request.query),
        kind: request.params.kind,
        file: { content: request.body ?? '' },
      };
      return send(reply, await service.command(request.caller, 'import', withKey(keyOf(request), given)));
    },
  );
}

export function addLedgerRoutes(app: FastifyInstance, service: Service): void {
  for (const [name, { role, departmental }] of SERVED_COMMANDS)
    app.post(`/v1/commands/${name}`, needing(role, departmental), async (request, reply) =>
      send(reply, await service.command(request.caller, name, withKey(keyOf(request), bodyOf(request)))),
    );
  for (const name of Object.keys(UPKEEP) as (keyof typeof UPKEEP)[])
    app.post(`/v1/commands/${name}`, needing(UPKEEP[name].role), async (request, reply) =>
      send(reply, await service.upkeep(request.caller, name, upkeepInput(UPKEEP[name].parameters, request))),
    );
  for (const id of Object.keys(PROOFS) as (keyof typeof PROOFS)[])
    app.post(`/v1/commands/${PROOFS[id].name}`, needing(PROOFS[id].role), async (request, reply) =>
      send(reply, await service.proof(request.caller, id, bodyOf(request))),
    );
  for (const [name, declared] of SERVED_QUERIES) {
    const { role, departmental, parameters } = declared;
    const answer = async ({ caller }: FastifyRequest, reply: FastifyReply, given: Untyped): Promise<FastifyReply> =>
      given.format === undefined
        ? send(reply, await service.page(caller, name, given))
        : sendFile(reply, await service.download(caller, 'rows', { ...given, query: name }));
    app.get(`/v1/queries/${name}`, needing(role, departmental), (request, reply) =>
      answer(request, reply, withSwitches(parameters, request.query)),
    );
    if (takesFiles(declared))
      app.post(`/v1/queries/${name}`, needing(role), async (request, reply) =>
        answer(request, reply, remoteInput({}, bodyOf(request)).input),
      );
  }
  for (const { path, query: name, idAs, whole } of EMPLOYEE_ROUTES)
    app.get<{ Params: { id: string }; Querystring: Untyped }>(
      `/v1/employees/:id${path}`,
      needing('auditor'),
      async ({ caller, params: { id }, query }, reply) => {
        if (!/^\d+$/.test(id)) orThrow(refuse('bad-value', 'the employee id is not a number', 'give up to 9 digits'));
        const page = await service.page(caller, name, {
          ...withSwitches(SERVED_QUERIES.get(name)?.parameters ?? {}, query),
          [idAs]: id,
        });
        if (whole && page.json === '[]') orThrow(refuseUnknownEmployee(id));
        return send(reply, whole ? { ...page, json: page.json.slice(1, -1) } : page);
      },
    );
  app.register(async (scope) => addImports(scope, service));
}
