import { setTimeout as sleep } from 'node:timers/promises';
import { headers, type Msg, type NatsConnection } from 'nats';
import { checkRole } from '../../commands/core/permission.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Served } from '../service/jobs.js';
import { type Problem, problem, problemOf, traceOf } from '../service/problems.js';
import { remoteInput, withKey } from '../service/remote-input.js';
import { SERVED_COMMANDS, SERVED_QUERIES } from '../service/routes.js';
import type { Service } from '../service/service.js';
import { connectOnce, HEADERS, subjectOf } from './subjects.js';

export interface Log {
  info(fields: object, message: string): void;
  warn(fields: object, message: string): void;
  error(fields: object, message: string): void;
}

const ROOM_FOR_HEADERS = 1024;
const RETRY_MS = 500;

function bodyOf(message: Msg): unknown {
  try {
    return JSON.parse(message.string() || '{}');
  } catch {
    return orThrow(refuse('usage', 'the request is not JSON', "send the command's options in camelCase"));
  }
}

async function serve(service: Service, message: Msg): Promise<Served> {
  const header = (name: string): string | undefined => {
    const key = message.headers?.keys().find((each) => each.toLowerCase() === name);
    return key && message.headers?.get(key);
  };
  const caller = await service.authenticate(header('authorization'));
  const [, , kind, name = ''] = message.subject.split('.');
  const declared = (kind === 'commands' ? SERVED_COMMANDS : SERVED_QUERIES).get(name);
  if (!declared) return orThrow(refuse('not-found', 'there is no such subject', 'use the name of an HTTP route'));
  orThrow(checkRole(caller, declared.role));
  return kind === 'commands'
    ? service.command(caller, name, withKey(header('idempotency-key'), bodyOf(message)))
    : service.page(caller, name, remoteInput({}, bodyOf(message)).input);
}

async function answer(service: Service, nats: NatsConnection, message: Msg, log: Log): Promise<void> {
  const own = headers();
  let outcome: Problem | string;
  try {
    const { position, status, next, json } = await serve(service, message);
    own.set(HEADERS.position, String(position));
    if (status) own.set(HEADERS.status, status);
    if (next) own.set(HEADERS.cursor, next);
    outcome = json;
  } catch (error) {
    outcome = problemOf(error);
    if (outcome.status === 500) log.error(traceOf(error), 'request failed');
  }
  const fits = (text: string): boolean => Buffer.byteLength(text) + ROOM_FOR_HEADERS <= (nats.info?.max_payload ?? 0);
  if (typeof outcome !== 'string' && !fits(JSON.stringify(outcome)))
    outcome = { ...outcome, faults: outcome.faults.slice(0, 20) };
  if (typeof outcome === 'string' && !fits(outcome))
    outcome = problem(
      507,
      'too-large',
      'it is done, but the answer does not fit a message',
      'lower limit, or retry over HTTP with the same key',
    );
  const code = typeof outcome === 'string' ? 200 : outcome.status;
  own.set(HEADERS.code, String(code));
  log.info({ route: 'nats', status: code }, 'request');
  if (!nats.isClosed())
    message.respond(typeof outcome === 'string' ? outcome : JSON.stringify(outcome), { headers: own });
}

/** Until `signal`, through any outage. Nodes share a queue group, so one of them takes each request. */
export async function answerRequests(service: Service, url: string, log: Log, signal: AbortSignal): Promise<void> {
  const { campus } = service.connection.settings;
  while (!signal.aborted) {
    // The publisher logs an outage.
    const nats = await connectOnce(url).catch(() => undefined);
    const running = new Set<Promise<unknown>>();
    const listening = ['commands', 'queries'].map((kind) =>
      nats?.subscribe(subjectOf(campus, kind, '*'), {
        queue: 'payledger',
        callback(error, message) {
          if (error) return log.warn({ error: error.code }, 'NATS refused a subscription');
          const work = answer(service, nats, message, log)
            .catch((failure) => log.error(traceOf(failure), 'reply failed'))
            .finally(() => running.delete(work));
          running.add(work);
        },
      }),
    );
    do await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
    while (nats?.isClosed() === false && !signal.aborted);
    for (const each of listening) each?.unsubscribe();
    await Promise.all(running);
    await nats?.drain().catch(() => nats.close());
  }
}
