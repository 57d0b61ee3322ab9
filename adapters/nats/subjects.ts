import { type ConnectionOptions, connect, type NatsConnection } from 'nats';
import { orThrow, refuse } from '../../domain/values/refusal.js';

export const STREAM_PREFIX = 'PAYLEDGER_';
export const streamOf = (campus: string): string => `${STREAM_PREFIX}${campus}`;

/** Every token is a fixed word or digits, so no user's text can shape a subject. */
export const subjectOf = (campus: string, ...tokens: string[]): string => ['payledger', campus, ...tokens].join('.');

export const HEADERS = {
  position: 'Ledger-Position',
  /** The hash of the event, which ties a stream to one ledger. */
  hash: 'Ledger-Hash',
  status: 'Ledger-Status',
  code: 'Ledger-Code',
  cursor: 'Ledger-Cursor',
};

/** The client does not read a user and password, or a token, from a URL. */
export function serversOf(urls: string): ConnectionOptions {
  const parsed = urls.split(',').map((each) => {
    const url = each.includes('://') ? each.trim() : `nats://${each.trim()}`;
    if (URL.canParse(url) && /^(nats|tls):/.test(url)) return new URL(url);
    return orThrow(refuse('bad-value', 'the NATS URL cannot be read', 'write it as nats://HOST:PORT'));
  });
  const [user, pass] = [parsed[0]?.username, parsed[0]?.password].map((part) => decodeURIComponent(part ?? ''));
  return {
    servers: parsed.map(({ host }) => host),
    ...(pass ? { user, pass } : user && { token: user }),
    ...(parsed[0]?.protocol === 'tls:' && { tls: {} }),
  };
}

/** It does not reconnect by itself: after a break, its user must find its place again. */
export const connectOnce = (urls: string): Promise<NatsConnection> =>
  connect({ ...serversOf(urls), reconnect: false, timeout: 3000, pingInterval: 10_000 });
