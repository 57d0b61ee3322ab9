import * as t from 'io-ts';

export const ROLES = ['auditor', 'operator', 'subscriber', 'admin'] as const;
export type Role = (typeof ROLES)[number];

const INCLUDES: Readonly<Record<Role, readonly Role[]>> = {
  auditor: ['auditor'],
  operator: ['auditor', 'operator'],
  subscriber: ['subscriber'],
  admin: ROLES,
};

export const includesRole = (held: Role, needed: Role): boolean => INCLUDES[held].includes(needed);

/** Who is asking, as authentication found. */
export interface Caller {
  readonly name: string;
  readonly role: Role;
  /** Null for the whole campus. */
  readonly departments: readonly string[] | null;
  /** The employee whose token it is, if it is tied to one. */
  readonly employeeId?: string | undefined;
}

const RoleCodec = t.keyof({ auditor: null, operator: null, subscriber: null, admin: null });

export const ACCESS_EVENTS = {
  TokenGranted: t.intersection([
    t.type({
      name: t.string,
      role: RoleCodec,
      departments: t.union([t.array(t.string), t.null]),
      expiresAt: t.string,
      /** SHA-256 of the token, which is too long and too random to be found from it. */
      hash: t.string,
    }),
    t.partial({ employeeId: t.string }),
  ]),
  TokenRevoked: t.type({ name: t.string }),
  SubsystemSwitched: t.type({ subsystem: t.string, enabled: t.boolean }),
  SecretOpened: t.type({ employeeId: t.string, element: t.string }),
  KeyRotated: t.type({
    keyId: t.string,
    /** Of the key that signs checkpoints from here on, and whether that is kept in a file of its own. */
    publicKey: t.string,
    apart: t.boolean,
    /** The new key's digest of the public key, which someone who can only write to the log cannot make. */
    tag: t.string,
  }),
};

export type Grant = t.TypeOf<typeof ACCESS_EVENTS.TokenGranted>;
