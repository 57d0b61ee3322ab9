import type { Socket } from 'node:net';
import rateLimit from '@fastify/rate-limit';
import fastify, { type FastifyInstance, type FastifyReply, LogController } from 'fastify';
import { headOf } from '../../commands/core/connection.js';
import { vaultInForce } from '../../commands/core/keys.js';
import { withReader } from '../../commands/core/ports.js';
import type { Caller } from '../../domain/records/access/grants.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { packageVersion } from '../files/package-files.js';
import { logFailure, type Problem, problem, problemOf, Unavailable } from '../service/problems.js';
import type { Service } from '../service/service.js';
import type { Ready, Status } from '../service/status.js';
import { addConsoleRoutes, CONSOLE_ROUTES } from './console-routes.js';
import { addDownloadRoutes } from './download-routes.js';
import { addFeedRoutes, type OpenFeeds } from './feed-routes.js';
import { addLedgerRoutes } from './ledger-routes.js';
import { type Lags, lagsOf, metricsOf } from './metrics.js';
import { openApi } from './openapi.js';

declare module 'fastify' {
  interface FastifyRequest {
    caller: Caller;
    /** On the routes that watch the service: why the cluster's log is out of reach. */
    outage: string | undefined;
  }
}

export interface HttpOptions {
  readonly bodyLimit: number;
  /** Requests a minute from one caller. */
  readonly rateLimit: number;
  readonly tls: { readonly cert: Buffer; readonly key: Buffer } | undefined;
  readonly quiet: boolean;
  readonly published: (() => number) | undefined;
}

const PROBLEM_TYPE = 'application/problem+json';
const OPEN_ROUTES = ['/healthz', '/openapi.json', ...CONSOLE_ROUTES];
const WATCHING_ROUTES = ['/readyz', '/metrics'];
const FAILED_SIGN_INS_A_MINUTE = 600;
const RECEIVE_WITHIN_MS = 300_000;

function sendProblem(reply: FastifyReply, sent: Problem): FastifyReply {
  if (sent.status === 401) reply.header('www-authenticate', 'Bearer');
  return reply.code(sent.status).type(PROBLEM_TYPE).send(JSON.stringify(sent));
}

/** Fastify's own messages can quote the request, so they are not passed on. */
function requestProblem(error: unknown, bodyLimit: number): Problem {
  const status = (error as { statusCode?: number }).statusCode ?? 500;
  if (status === 413) return problem(413, 'too-large', `the body is over ${bodyLimit} bytes`, 'split the file');
  if (status === 415) return problem(415, 'malformed', 'the body is not JSON', 'send Content-Type: application/json');
  if (status < 500) return problem(status, 'malformed', 'the URL or the body cannot be parsed', 'check its syntax');
  return problemOf(error);
}

/** What is not even HTTP never reaches a route. */
function refuseOnSocket(error: { code?: string }, socket: Socket): void {
  const status = { HPE_HEADER_OVERFLOW: 431, ERR_HTTP_REQUEST_TIMEOUT: 408 }[error.code ?? ''] ?? 400;
  const sent = problem(status, 'malformed', 'the request cannot be read', 'check its headers');
  const body = JSON.stringify(sent);
  const head = `HTTP/1.1 ${status} ${sent.title}\r\nContent-Type: ${PROBLEM_TYPE}\r\nContent-Length: ${body.length}`;
  if (socket.writable) socket.write(`${head}\r\nConnection: close\r\n\r\n${body}`);
  socket.destroySoon();
}

/** Every route but the open ones needs a token, and so does learning that a route does not exist. */
async function guard(app: FastifyInstance, service: Service, most: number): Promise<void> {
  await app.register(rateLimit, { global: false });
  const timeWindow = 60_000;
  const ofCaller = app.createRateLimit({ max: most, timeWindow, keyGenerator: ({ caller }) => caller.name });
  const ofAddress = app.createRateLimit({ max: Math.min(most, FAILED_SIGN_INS_A_MINUTE), timeWindow });
  app.decorateRequest('caller');
  app.decorateRequest('outage');
  app.addHook('onRequest', async (request, reply) => {
    reply.headers({ 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' });
    const { url = '' } = request.routeOptions;
    if (OPEN_ROUTES.includes(url)) return;
    if (WATCHING_ROUTES.includes(url)) request.outage = await service.outage();
    let failure: unknown;
    try {
      request.caller = await service.authenticate(request.headers.authorization, {
        role: url.startsWith('/v1/feeds/') ? 'subscriber' : undefined,
        asLastKnown: request.outage !== undefined,
      });
    } catch (error) {
      // That is no failed sign-in.
      if (error instanceof Unavailable) throw error;
      failure = error;
    }
    const limit = await (failure ? ofAddress : ofCaller)(request);
    if (!limit.isAllowed && limit.isExceeded) {
      reply.header('retry-after', limit.ttlInSeconds);
      return sendProblem(
        reply,
        problem(429, 'rate-limited', `over ${limit.max} requests in a minute`, 'wait for Retry-After'),
      );
    }
    if (failure) throw failure;
  });
}

export async function buildApp(service: Service, options: HttpOptions): Promise<FastifyInstance> {
  const { bodyLimit, tls } = options;
  const app = fastify({
    ...(tls && { https: tls }),
    bodyLimit,
    requestTimeout: RECEIVE_WITHIN_MS,
    logger: { stream: process.stderr, level: options.quiet ? 'warn' : 'info' },
    // Its lines hold the URL, and a URL holds an employee's id.
    logController: new LogController({ disableRequestLogging: true }),
    clientErrorHandler: refuseOnSocket,
    frameworkErrors: (error, _, reply) => void sendProblem(reply, requestProblem(error, bodyLimit)),
  });
  const feeds: OpenFeeds = new Map();
  const lags = (): Lags => lagsOf(service, feeds, options.published);
  const { registry, requests, reachable } = metricsOf(lags, options.published !== undefined);
  let closing = false;
  app.setErrorHandler((error, request, reply) => {
    const sent = requestProblem(error, bodyLimit);
    logFailure(request.log, error, sent);
    return sendProblem(reply, sent);
  });
  await guard(app, service, options.rateLimit);
  app.setNotFoundHandler((_, reply) =>
    sendProblem(reply, problem(404, 'not-found', 'there is no such route', 'see /openapi.json')),
  );
  app.addHook('preClose', async () => {
    closing = true;
  });
  app.addHook('onSend', async (_, reply) => {
    // Or a shutdown would wait for the client to drop a connection that was busy when it began.
    if (closing) reply.header('connection', 'close');
  });
  app.addHook('onResponse', async ({ method, routeOptions, caller, log }, { statusCode: status, elapsedTime }) => {
    const route = routeOptions.url ?? 'none';
    requests.observe({ method, route, status }, elapsedTime / 1000);
    log.info({ method, route, status, ms: Math.round(elapsedTime), role: caller?.role }, 'request');
  });
  let described: object | undefined;
  app.get('/openapi.json', async () => (described ??= openApi(packageVersion())));
  app.get('/healthz', async () => ({ ok: true }));
  app.get('/readyz', async ({ outage }): Promise<Ready> => {
    if (outage) orThrow(refuse('storage-failed', outage, 'check the server and its URL'));
    const { connection } = service;
    orThrow(withReader(connection.store.read(), (log) => vaultInForce(connection, log)));
    return { ok: true, ...service.state() };
  });
  app.get('/v1/status', async ({ caller }): Promise<Status> => {
    const { campus, timeZone } = service.connection.settings;
    const { hash: headHash = '', recordedAt = '' } = withReader(service.connection.store.read(), headOf) ?? {};
    return { caller, campus, timeZone, headHash, recordedAt, ...lags(), work: service.workOf(caller) };
  });
  app.get('/metrics', async ({ outage }, reply) => {
    reachable.set(outage ? 0 : 1);
    return reply.type(registry.contentType).send(await registry.metrics());
  });
  addConsoleRoutes(app);
  addLedgerRoutes(app, service);
  addDownloadRoutes(app, service);
  addFeedRoutes(app, service, feeds);
  return app;
}
