import { number, optional, toggle, value } from '../../commands/core/parameters.js';
import { count, text } from '../../domain/values/fields/columns.js';

export const SERVE_DEFAULTS = {
  port: 8080,
  host: '127.0.0.1',
  bodyLimit: 64 * 2 ** 20,
  rateLimit: 300_000,
  oidcRoleClaim: 'payledger_role',
  oidcDepartmentsClaim: 'payledger_departments',
  oidcEmployeeClaim: 'payledger_employee',
  oidcLeeway: 30,
};

const option = (placeholder: string, describe: string): ReturnType<typeof optional<string, string>> =>
  optional(value(placeholder, describe, text(2000)));

export const SERVE = {
  name: 'serve',
  summary: 'Serve the HTTP API and the console until stopped',
  example: 'serve --port 8080',
  parameters: {
    port: optional({
      ...number(`the port (default ${SERVE_DEFAULTS.port}; 0 picks a free one)`),
      codec: value('N', '', count('65535')).codec,
    }),
    host: option('ADDRESS', `the address to listen on (default ${SERVE_DEFAULTS.host})`),
    tlsCert: option('FILE', 'serve HTTPS with this PEM certificate'),
    tlsKey: option('FILE', 'and this PEM key'),
    oidcIssuer: option('URL', "accept this issuer's OIDC tokens"),
    oidcAudience: option('NAME', 'if they are for this audience'),
    oidcJwks: option('URL', "where the issuer's keys are (default: found by discovery)"),
    oidcRoleClaim: option('NAME', `the claim with a role or a list of them (default ${SERVE_DEFAULTS.oidcRoleClaim})`),
    oidcDepartmentsClaim: option(
      'NAME',
      `the claim that limits a token to departments (default ${SERVE_DEFAULTS.oidcDepartmentsClaim})`,
    ),
    oidcEmployeeClaim: option(
      'NAME',
      `the claim with the holder's employee id (default ${SERVE_DEFAULTS.oidcEmployeeClaim})`,
    ),
    oidcLeeway: optional(
      number(`the seconds by which the issuer's clock may differ (default ${SERVE_DEFAULTS.oidcLeeway})`),
    ),
    natsUrl: option('URL', 'publish to this NATS server and answer its requests (default: NATS_URL)'),
    natsMirror: toggle('also publish the mirror of each projection there'),
    quiet: toggle('log only warnings and errors, and not each request'),
    bodyLimit: optional(number(`the largest request in bytes (default ${SERVE_DEFAULTS.bodyLimit})`)),
    rateLimit: optional(number(`requests a minute from one caller (default ${SERVE_DEFAULTS.rateLimit})`)),
  },
};

export interface Serving {
  readonly url: string;
  /** Takes no more requests, ends the feeds, and waits for the commands that have begun. */
  close(): Promise<void>;
}
