import { type ConnectionOptions, connect, type NatsConnection, NatsError } from 'nats';
import { orThrow, RefusedError, refuse } from '../../domain/values/refusal.js';
import { traceOf } from '../service/problems.js';

/** Every token is a fixed word or digits, so no user's text can shape a subject. */
export const subjectOf = (campus: string, ...tokens: string[]): string => ['payledger', campus, ...tokens].join('.');

export const HEADERS = {
  position: 'Ledger-Position',
  /** The hash of the event, which ties a stream to one ledger. */
  hash: 'Ledger-Hash',
  status: 'Ledger-Status',
  code: 'Ledger-Code',
  warning: 'Ledger-Warning',
  cursor: 'Ledger-Cursor',
  /** The cursor of each feed's message before this one, by which a reader finds a gap. */
  previous: 'Ledger-Previous',
};

function decoded(part = ''): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return orThrow(
      refuse('bad-value', "the NATS URL's user or password has a % that begins no escape", 'write % as %25'),
    );
  }
}

/** The client does not read a user and password, or a token, from a URL. */
export function serversOf(urls: string): ConnectionOptions {
  const parsed = urls.split(',').map((each) => {
    const url = each.includes('://') ? each.trim() : `nats://${each.trim()}`;
    if (URL.canParse(url) && /^(nats|tls):/.test(url)) return new URL(url);
    return orThrow(
      refuse(
        'bad-value',
        'the NATS URL cannot be read',
        'write it as nats://USER:PASSWORD@HOST:PORT, with any / ? # , or % in a password escaped',
      ),
    );
  });
  const [user, pass] = [parsed[0]?.username, parsed[0]?.password].map(decoded);
  return {
    servers: parsed.map(({ host }) => host),
    ...(pass ? { user, pass } : user && { token: user }),
    ...(parsed[0]?.protocol === 'tls:' && { tls: {} }),
  };
}

/** It does not reconnect by itself: after a break, its user must find its place again. */
export const connectOnce = (urls: string): Promise<NatsConnection> =>
  connect({ ...serversOf(urls), reconnect: false, timeout: 3000, pingInterval: 10_000 });

export const isOutage = (error: unknown): error is Error =>
  error instanceof NatsError || (error instanceof Error && 'syscall' in error);

/** For the log, which gets no other error's message. */
export const troubleOf = (error: unknown): string =>
  isOutage(error) || error instanceof RefusedError ? error.message : JSON.stringify(traceOf(error));
