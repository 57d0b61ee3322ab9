import * as E from 'fp-ts/lib/Either.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import { type Fault, refuse } from '../../domain/values/refusal.js';
import { command, type Decision, type Result } from '../core/declarations.js';
import { keysOf } from '../core/keys.js';
import { toggle } from '../core/parameters.js';
import { verifierOf } from '../proofs/signed-note.js';
import { originOf } from '../proofs/trees.js';

export interface Rotated extends Result {
  readonly keyId: string;
  readonly retired: string;
  /** The verifier key of checkpoints from here on. */
  readonly verifier: string;
  readonly signingKey: 'in the key file' | 'kept apart' | 'kept apart, and unchanged';
}

const COPY_IT: Fault = {
  cause: 'a copy of the key file from before the new key was added cannot open what is sealed from now on',
  remedy: 'copy the file again, to where you keep it safe and to every cluster node',
};

export const rotateKey = command({
  name: 'key rotate',
  summary: 'Add a key to the key file, and seal and sign with it from now on. The old keys stay, for what they sealed',
  example: 'key rotate --reason "yearly rotation"',
  role: 'admin',
  subsystem: null,
  parameters: { prepared: toggle("take the key that you have added as the file's last line, and make none") },
  *decide({ prepared = false }, { current, settings, nextKey, sha256, stamp, recordedAt }): Decision<Rotated> {
    if (stamp !== recordedAt) return refuse('usage', 'a rotation cannot be backdated', 'leave out --entered-at');
    const keys = keysOf(current.log, settings.keyId);
    const retired = keys.at(-1) ?? keys[0];
    const next = nextKey(
      keys.map(({ keyId }) => keyId),
      prepared,
    );
    if (E.isLeft(next)) return next;
    const { keyId, digest, apart } = next.right;
    // Whoever has only the sealing key does not gain the signing key by rotating.
    const unchanged = retired.apart && !apart ? retired.publicKey : undefined;
    const publicKey = unchanged ?? next.right.publicKey;
    yield {
      subject: ACCESS_SUBJECTS.keys,
      type: 'KeyRotated',
      data: { keyId, publicKey, apart: apart || unchanged !== undefined, tag: digest(publicKey) },
    };
    return E.right({
      keyId,
      retired: retired.keyId,
      verifier: verifierOf(sha256, originOf(settings), publicKey),
      signingKey: unchanged ? 'kept apart, and unchanged' : apart ? 'kept apart' : 'in the key file',
      warnings: [COPY_IT],
    });
  },
});
