import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  hash,
  hkdfSync,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import * as E from 'fp-ts/lib/Either.js';
import type { Ports, Signer, Vault } from '../../commands/core/ports.js';
import type { Sealed } from '../../domain/values/codecs.js';
import { type Outcome, orThrow } from '../../domain/values/refusal.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** The DER that goes before the 32 bytes of an Ed25519 key (RFC 8410). */
const DER = { private: '302e020100300506032b657004220420', public: '302a300506032b6570032100' };

function isSigned(text: string, signature: string, publicKey: string): boolean {
  if (!/^[\da-f]{128} [\da-f]{64}$/.test(`${signature} ${publicKey}`)) return false;
  const key = createPublicKey({ key: Buffer.from(DER.public + publicKey, 'hex'), format: 'der', type: 'spki' });
  return verify(null, Buffer.from(text), key, Buffer.from(signature, 'hex'));
}

export const CRYPTOGRAPHY: Pick<Ports, 'sha256' | 'isSigned'> = {
  sha256: (text, encoding) => hash('sha256', encoding ? Buffer.from(text, encoding) : text),
  isSigned,
};

/** All that comes from one line of a key file. */
export interface Key extends Pick<Vault, 'keyId' | 'seal' | 'open' | 'matchOf'> {
  digest(input: string | Iterable<string>): string;
  signer(): Signer;
}

export function keyOf(hex: string): Key {
  const keyFor = (purpose: string): Buffer =>
    Buffer.from(hkdfSync('sha256', Buffer.from(hex, 'hex'), '', `payledger ${purpose}`, 32));
  const [sealingKey, digestKey] = [createSecretKey(keyFor('seal')), createSecretKey(keyFor('digest'))];
  const matchKey = createSecretKey(keyFor('match'));
  const matchOf = (plain: string): string =>
    createHmac('sha256', matchKey).update(plain).digest().toString('base64url', 0, 16);
  const keyId = keyFor('id').subarray(0, 8).toString('hex');
  return {
    keyId,
    matchOf,
    digest(input) {
      const hmac = createHmac('sha256', digestKey);
      for (const piece of typeof input === 'string' ? [input] : input) hmac.update(piece);
      return hmac.digest('hex');
    },
    seal(plain) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, sealingKey, nonce);
      return {
        keyId,
        sealed: Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString('base64'),
        match: matchOf(plain),
      };
    },
    open({ sealed }) {
      try {
        const bytes = Buffer.from(sealed, 'base64');
        const decipher = createDecipheriv(CIPHER, sealingKey, bytes.subarray(0, NONCE_BYTES), {
          authTagLength: TAG_BYTES,
        });
        decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
        return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
      } catch {
        return undefined;
      }
    },
    signer() {
      const der = Buffer.concat([Buffer.from(DER.private, 'hex'), keyFor('sign')]);
      const key = createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
      return {
        publicKey: createPublicKey(key).export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex'),
        sign: (text) => sign(null, Buffer.from(text), key).toString('hex'),
      };
    },
  };
}

/** `keys` are those that the ledger has had, the one in force last. `find` also knows any that has come since. */
export function vaultOf(keys: readonly Key[], find: (keyId: string) => Outcome<Key>): Vault {
  const { keyId, seal, matchOf } = keys.at(-1) as Key;
  const atHand = (id: string): Key | undefined => E.getOrElseW(() => undefined)(find(id));
  const open = (sealed: Sealed): string | undefined => atHand(sealed.keyId)?.open(sealed);
  return {
    keyId,
    keyIds: keys.map((key) => key.keyId),
    seal,
    open,
    matchOf,
    matchesOf: (plain) => keys.map((key) => key.matchOf(plain)),
    matches: (sealed, plain) => open(sealed) === plain,
    digest: (input, id = keyId) => orThrow(find(id)).digest(input),
    publicKeyOf: (id) => atHand(id)?.signer().publicKey,
    newSecret: () => randomBytes(32).toString('base64url'),
  };
}
