import * as t from 'io-ts';
import { createRemoteJWKSet, errors, jwtVerify } from 'jose';
import { type Caller, RoleCodec } from '../../domain/records/access/grants.js';
import { orThrow, RefusedError, refusal, refuse } from '../../domain/values/refusal.js';

export interface OidcOptions {
  readonly issuer: string;
  readonly audience: string;
  /** The URL of the issuer's public keys. */
  readonly jwks: string;
}

const Claims = t.intersection([
  t.type({ sub: t.string, payledger_role: RoleCodec }),
  t.partial({ payledger_departments: t.array(t.string) }),
]);

const LOOPBACK = ['localhost', '127.0.0.1', '[::1]'];

export function oidcVerifier({ issuer, audience, jwks }: OidcOptions): (token: string) => Promise<Caller> {
  const url = URL.canParse(jwks) ? new URL(jwks) : undefined;
  // Whoever can change the keys on their way here can sign in as anyone.
  if (!url || !(url.protocol === 'https:' || (url.protocol === 'http:' && LOOPBACK.includes(url.hostname))))
    throw new RefusedError(refusal('bad-value', '--oidc-jwks is not an https URL', "give the issuer's jwks_uri"));
  const keys = createRemoteJWKSet(url);
  return async (token) => {
    const { payload } = await jwtVerify(token, keys, { issuer, audience, requiredClaims: ['exp', 'sub'] }).catch(
      (error) => {
        const cause = error instanceof errors.JOSEError ? error.code : "the issuer's keys cannot be fetched";
        return orThrow(refuse('unauthenticated', `the token is not accepted: ${cause}`, 'sign in again'));
      },
    );
    if (!Claims.is(payload))
      return orThrow(
        refuse(
          'forbidden',
          'the token grants no role here',
          'have the issuer set payledger_role, and any payledger_departments as a list',
        ),
      );
    return {
      name: `oidc:${payload.sub}`,
      role: payload.payledger_role,
      departments: payload.payledger_departments ?? null,
    };
  };
}
