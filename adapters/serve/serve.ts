import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { createSecureContext } from 'node:tls';
import { decodeInput, flagOf, type Input } from '../../commands/core/parameters.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { buildApp, type HttpOptions } from '../http/app.js';
import { joinCluster, type OpenOptions } from '../ledger/folder.js';
import type { NatsService } from '../nats/nats-service.js';
import { withView } from '../service/jobs.js';
import type { OidcOptions } from '../service/oidc.js';
import { traceOf } from '../service/problems.js';
import type { Untyped } from '../service/remote-input.js';
import { Service } from '../service/service.js';
import { SERVE, SERVE_DEFAULTS, type Serving } from './serve-options.js';

type Options = Input<typeof SERVE.parameters>;

function allOrNone(input: Options, ...names: (keyof Options)[]): void {
  const missing = names.filter((name) => input[name] === undefined);
  if (missing.length > 0 && missing.length < names.length)
    orThrow(
      refuse('usage', `${names.map(flagOf).join(', ')} go together`, `give ${missing.map(flagOf).join(', ')} too`),
    );
}

function oidcOf(input: Options): OidcOptions | undefined {
  const { oidcIssuer: issuer, oidcAudience: audience } = input;
  const given = (Object.keys(input) as (keyof Options)[]).filter((name) => name.startsWith('oidc'));
  allOrNone(input, ...new Set<keyof Options>(['oidcIssuer', 'oidcAudience', ...given]));
  if (!issuer || !audience) return undefined;
  return {
    issuer,
    audience,
    jwks: input.oidcJwks,
    roleClaim: input.oidcRoleClaim ?? SERVE_DEFAULTS.oidcRoleClaim,
    departmentsClaim: input.oidcDepartmentsClaim ?? SERVE_DEFAULTS.oidcDepartmentsClaim,
    employeeClaim: input.oidcEmployeeClaim ?? SERVE_DEFAULTS.oidcEmployeeClaim,
    leewaySeconds: Number(input.oidcLeeway ?? SERVE_DEFAULTS.oidcLeeway),
  };
}

function tlsOf({ tlsCert, tlsKey }: Options): HttpOptions['tls'] {
  try {
    const tls = tlsCert && tlsKey ? { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) } : undefined;
    if (tls) createSecureContext(tls);
    return tls;
  } catch (error) {
    return orThrow(refuse('bad-file', `the TLS files cannot be used: ${(error as Error).message}`, 'give a PEM pair'));
  }
}

export async function serveFolder(
  folder: string,
  given: Untyped,
  { onProgress: _, ...options }: OpenOptions,
): Promise<Serving> {
  const input = orThrow(decodeInput(SERVE.parameters, given));
  allOrNone(input, 'tlsCert', 'tlsKey');
  const { host = SERVE_DEFAULTS.host, natsMirror: mirrors = false } = input;
  const setting = (name: 'port' | 'bodyLimit' | 'rateLimit'): number => Number(input[name] ?? SERVE_DEFAULTS[name]);
  const [bodyLimit, rateLimit, tls] = [setting('bodyLimit'), setting('rateLimit'), tlsOf(input)];
  if (bodyLimit === 0 || rateLimit === 0)
    orThrow(refuse('bad-value', 'a limit of 0 lets nothing in', 'give 1 or more'));
  const [oidc, natsUrl] = [oidcOf(input), input.natsUrl ?? process.env.NATS_URL];
  if (mirrors && !natsUrl) orThrow(refuse('usage', '--nats-mirror has no NATS server', 'give --nats-url too'));
  await joinCluster(folder, options);
  let nats: NatsService | undefined;
  const service = new Service({ folder, options }, oidc);
  const app = await buildApp(service, {
    bodyLimit,
    rateLimit,
    tls,
    quiet: input.quiet ?? false,
    published: natsUrl ? () => nats?.published() ?? 0 : undefined,
  });
  const close = async (): Promise<void> => {
    await Promise.all([app.close(), nats?.close()]);
    await service.close();
  };
  try {
    // Any rebuild happens now, and not under the first request.
    await withView(service.connection, () => undefined);
    await app
      .listen({ host, port: setting('port') })
      .catch(({ code }: NodeJS.ErrnoException) =>
        orThrow(
          refuse(
            'bad-value',
            `${host} port ${setting('port')} cannot be listened on: ${code}`,
            'give another --port or --host',
          ),
        ),
      );
    if (natsUrl) {
      const { NatsService: Started } = await import('../nats/nats-service.js');
      nats = new Started(service, { folder, options, url: natsUrl, mirrors }, app.log);
    }
    service.keepUp((error) => app.log.warn(traceOf(error), 'the follower will try again'));
  } catch (error) {
    await close();
    throw error;
  }
  const { port } = app.server.address() as AddressInfo;
  return { url: `${tls ? 'https' : 'http'}://${host.includes(':') ? `[${host}]` : host}:${port}`, close };
}
