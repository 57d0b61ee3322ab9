import { headers, type Msg, type NatsConnection } from 'nats';
import { checkRole } from '../../commands/core/permission.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import type { Served } from '../service/jobs.js';
import { type Log, logFailure, type Problem, problem, problemOf } from '../service/problems.js';
import { remoteInput, withKey } from '../service/remote-input.js';
import { SERVED_COMMANDS, SERVED_QUERIES } from '../service/routes.js';
import type { Service } from '../service/service.js';
import { HEADERS } from './subjects.js';

const ROOM_FOR_HEADERS = 1024;

function bodyOf(message: Msg): unknown {
  try {
    return JSON.parse(message.string() || '{}');
  } catch {
    return orThrow(refuse('usage', 'the request is not JSON', "send the command's options in camelCase"));
  }
}

async function serve(service: Service, message: Msg, mostBytes: number): Promise<Served> {
  const header = (name: string): string | undefined => {
    const key = message.headers?.keys().find((each) => each.toLowerCase() === name);
    return key && message.headers?.get(key);
  };
  const caller = await service.authenticate(header('authorization'));
  const [, , kind, name = ''] = message.subject.split('.');
  const declared = (kind === 'commands' ? SERVED_COMMANDS : SERVED_QUERIES).get(name);
  if (!declared) return orThrow(refuse('not-found', 'there is no such subject', 'use the name of an HTTP route'));
  orThrow(checkRole(caller, declared.role, declared.departmental));
  return kind === 'commands'
    ? service.command(caller, name, withKey(header('idempotency-key'), bodyOf(message)))
    : service.page(caller, name, remoteInput({}, bodyOf(message)).input, mostBytes);
}

export async function answer(service: Service, nats: NatsConnection, message: Msg, log: Log): Promise<void> {
  const [own, mostBytes] = [headers(), (nats.info?.max_payload ?? 0) - ROOM_FOR_HEADERS];
  let outcome: Problem | string;
  try {
    const { position, status, next, warning, json } = await serve(service, message, mostBytes);
    own.set(HEADERS.position, String(position));
    if (status) own.set(HEADERS.status, status);
    if (warning) own.set(HEADERS.warning, warning);
    if (next) own.set(HEADERS.cursor, next);
    outcome = json;
  } catch (error) {
    outcome = problemOf(error);
    logFailure(log, error, outcome);
  }
  const fits = (text: string): boolean => Buffer.byteLength(text) <= mostBytes;
  if (typeof outcome !== 'string' && !fits(JSON.stringify(outcome)))
    outcome = { ...outcome, faults: outcome.faults.slice(0, 20) };
  if (typeof outcome === 'string' && !fits(outcome))
    outcome = problem(
      507,
      'too-large',
      'it is done, but the answer does not fit a message',
      'ask over HTTP, with the same key for a command',
    );
  const done = own.get(HEADERS.status) === 'proposed' ? 202 : 200;
  const code = typeof outcome === 'string' ? done : outcome.status;
  own.set(HEADERS.code, String(code));
  log.info({ route: 'nats', status: code }, 'request');
  if (!nats.isClosed())
    message.respond(typeof outcome === 'string' ? outcome : JSON.stringify(outcome), { headers: own });
}
