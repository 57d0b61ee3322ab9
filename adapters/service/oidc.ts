import * as t from 'io-ts';
import { createRemoteJWKSet, errors, type JWTPayload, type JWTVerifyGetKey, jwtVerify } from 'jose';
import { type Caller, ROLES, type Role } from '../../domain/records/access/grants.js';
import { EmployeeId } from '../../domain/values/codecs.js';
import { orThrow, refuse } from '../../domain/values/refusal.js';
import { Unavailable } from './problems.js';

export interface OidcOptions {
  readonly issuer: string;
  readonly audience: string;
  /** The URL of the issuer's public keys. Without it, discovery finds them. */
  readonly jwks: string | undefined;
  readonly roleClaim: string;
  readonly departmentsClaim: string;
  readonly employeeClaim: string;
  readonly leewaySeconds: number;
}

/** A token can hold several roles, and `preferred` is the one that the request needs. */
export type VerifyOidc = (token: string, preferred?: Role) => Promise<Caller>;

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];
const WIDEST_FIRST: readonly Role[] = [...new Set<Role>(['admin', 'operator', 'auditor', ...ROLES])];
const ANSWER_WITHIN_MS = 5000;
const Discovered = t.type({ issuer: t.string, jwks_uri: t.string });
const Departments = t.array(t.string);

/** Whoever can change the keys on their way here can sign in as anyone. */
function isSafe(url: string): boolean {
  const { protocol, hostname = '' } = URL.canParse(url) ? new URL(url) : ({} as Partial<URL>);
  return protocol === 'https:' || (protocol === 'http:' && LOOPBACK.includes(hostname));
}

async function discover(issuer: string): Promise<string> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(ANSWER_WITHIN_MS) });
  const found: unknown = await response.json().catch(() => undefined);
  if (!response.ok || !Discovered.is(found)) throw new Error(`${url} answers ${response.status}, and names no keys`);
  if (found.issuer !== issuer) throw new Error(`it calls itself ${found.issuer}, and --oidc-issuer is ${issuer}`);
  if (!isSafe(found.jwks_uri)) throw new Error('its jwks_uri is not an https URL');
  return found.jwks_uri;
}

/** The provider is first asked when a token needs it, so the service starts while it is down. */
function keysOf({ issuer, jwks }: OidcOptions): JWTVerifyGetKey {
  const faultsOfToken = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
  const locate = async (): Promise<JWTVerifyGetKey> =>
    createRemoteJWKSet(new URL(jwks ?? (await discover(issuer))), { timeoutDuration: ANSWER_WITHIN_MS });
  let keys: Promise<JWTVerifyGetKey> | undefined;
  return async (header, token) => {
    try {
      keys ??= locate();
      return await (await keys)(header, token);
    } catch (error) {
      if (faultsOfToken.some((kind) => error instanceof kind)) throw error;
      keys = undefined;
      const { message, cause } = error as Error & { cause?: { code?: string } };
      throw new Unavailable(
        'provider-unavailable',
        `the identity provider's keys cannot be fetched: ${cause?.code ?? message}`,
        'try again with the same token; if it lasts, check the provider and --oidc-issuer',
      );
    }
  };
}

function refuseToken(error: unknown, { issuer, audience, leewaySeconds }: OidcOptions): never {
  if (error instanceof Unavailable) throw error;
  const { claim = '', reason, code = '' } = error as Partial<errors.JWTClaimValidationFailed>;
  const known: Readonly<Record<string, readonly [string, string]>> = {
    aud: [`its audience (aud) is not ${audience}`, 'ask the provider for a token for that audience'],
    iss: [`its issuer (iss) is not ${issuer}`, 'sign in with that issuer'],
    exp: ['it has expired', 'sign in again'],
    nbf: [`it is not valid (nbf) for more than ${leewaySeconds} s yet`, 'check the clocks, or raise --oidc-leeway'],
    ERR_JWS_SIGNATURE_VERIFICATION_FAILED: ["its signature is not the issuer's", 'sign in again'],
    ERR_JWKS_NO_MATCHING_KEY: ['the issuer does not list the key that signed it', 'sign in again'],
  };
  const [cause, remedy] =
    reason === 'missing'
      ? [`it has no ${claim} claim`, 'have the issuer set it']
      : (known[claim || code] ?? [`it is not a JWT signed with a public key (${code})`, 'send a JWT access token']);
  return orThrow(refuse('unauthenticated', `the token is not accepted: ${cause}`, remedy));
}

/** By its whole name, which may be a URL, or else by a path such as `realm_access.roles`. */
const claimOf = (payload: JWTPayload, name: string): unknown =>
  Object.hasOwn(payload, name)
    ? payload[name]
    : name.split('.').reduce<unknown>((at, part) => (t.UnknownRecord.is(at) ? at[part] : undefined), payload);

export function oidcVerifier(options: OidcOptions): VerifyOidc {
  const { issuer, audience, jwks, roleClaim, departmentsClaim, employeeClaim, leewaySeconds: clockTolerance } = options;
  if (!isSafe(jwks ?? issuer))
    orThrow(
      refuse('bad-value', `--oidc-${jwks ? 'jwks' : 'issuer'} is not an https URL`, 'give one, or one on loopback'),
    );
  const [keys, checks] = [keysOf(options), { issuer, audience, clockTolerance, requiredClaims: ['exp', 'sub'] }];
  return async (token, preferred) => {
    const { payload } = await jwtVerify(token, keys, checks).catch((error) => refuseToken(error, options));
    const [held, departments] = [[claimOf(payload, roleClaim)].flat(), claimOf(payload, departmentsClaim)];
    const role = [preferred, ...WIDEST_FIRST].find((each) => each && held.includes(each));
    const forbid = (cause: string, remedy: string): never => orThrow(refuse('forbidden', cause, remedy));
    if (typeof payload.sub !== 'string') return forbid("the token's sub is not text", 'have the issuer set it');
    if (!role)
      return forbid(
        `the token's claim ${roleClaim} grants no role here`,
        `have the issuer put one of ${ROLES.join(', ')} in it, or name another claim with --oidc-role-claim`,
      );
    if (departments !== undefined && !Departments.is(departments))
      return forbid(
        `the token's claim ${departmentsClaim} is not a list of codes`,
        'have the issuer send a list of text',
      );
    const employeeId = claimOf(payload, employeeClaim);
    if (employeeId !== undefined && !EmployeeId.is(employeeId))
      return forbid(
        `the token's claim ${employeeClaim} is not an employee id`,
        'have the issuer send its nine digits as text',
      );
    return { name: `oidc:${payload.sub}`, role, departments: departments ?? null, employeeId };
  };
}
