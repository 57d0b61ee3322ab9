import {
  createCipheriv,
  createDecipheriv,
  createHmac,
  createPrivateKey,
  createPublicKey,
  createSecretKey,
  hkdfSync,
  type KeyObject,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import { closeSync, existsSync, fsyncSync, linkSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import type { Vault } from '../../commands/core/ports.js';
import type { Sealed } from '../../domain/values/codecs.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** The DER that goes before the 32 bytes of an Ed25519 key (RFC 8410). */
const DER = { private: '302e020100300506032b657004220420', public: '302a300506032b6570032100' };

export function isSigned(text: string, signature: string, publicKey: string): boolean {
  if (!/^[\da-f]{128} [\da-f]{64}$/.test(`${signature} ${publicKey}`)) return false;
  const key = createPublicKey({ key: Buffer.from(DER.public + publicKey, 'hex'), format: 'der', type: 'spki' });
  return verify(null, Buffer.from(text), key, Buffer.from(signature, 'hex'));
}

function vaultOf(secret: Buffer): Vault {
  const keyFor = (purpose: string): Buffer => Buffer.from(hkdfSync('sha256', secret, '', `payledger ${purpose}`, 32));
  const [sealingKey, digestKey] = [createSecretKey(keyFor('seal')), createSecretKey(keyFor('digest'))];
  const matchKey = createSecretKey(keyFor('match'));
  const matchOf = (plain: string): string =>
    createHmac('sha256', matchKey).update(plain).digest().toString('base64url', 0, 16);
  const keyId = keyFor('id').subarray(0, 8).toString('hex');
  const signingKey = (): KeyObject =>
    createPrivateKey({
      key: Buffer.concat([Buffer.from(DER.private, 'hex'), keyFor('sign')]),
      format: 'der',
      type: 'pkcs8',
    });
  const open = ({ sealed }: Sealed): string | undefined => {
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
  };
  return {
    keyId,
    seal(plain) {
      const nonce = randomBytes(NONCE_BYTES);
      const cipher = createCipheriv(CIPHER, sealingKey, nonce);
      return {
        keyId,
        sealed: Buffer.concat([nonce, cipher.update(plain), cipher.final(), cipher.getAuthTag()]).toString('base64'),
        match: matchOf(plain),
      };
    },
    matchOf,
    matches: (sealed, plain) => open(sealed) === plain,
    open,
    sign: (text) => sign(null, Buffer.from(text), signingKey()).toString('hex'),
    publicKey: () =>
      createPublicKey(signingKey()).export({ format: 'der', type: 'spki' }).subarray(-32).toString('hex'),
    newSecret: () => randomBytes(32).toString('base64url'),
    digest(input) {
      const hmac = createHmac('sha256', digestKey);
      for (const piece of typeof input === 'string' ? [input] : input) hmac.update(piece);
      return hmac.digest('hex');
    },
  };
}

function synced(path: string, flags: string, write?: (fd: number) => void): void {
  const fd = openSync(path, flags, 0o600);
  try {
    write?.(fd);
    fsyncSync(fd);
  } finally {
    closeSync(fd);
  }
}

/** A new name is durable only once its folder is. */
export function syncFolderOf(file: string): void {
  if (process.platform !== 'win32') synced(dirname(file), 'r');
}

/** The key appears whole or not at all, is on disk before anything is sealed with it, and never replaces another. */
export function createKeyIfAbsent(file: string, text: string = `${randomBytes(32).toString('hex')}\n`): void {
  if (existsSync(file)) return;
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  synced(draft, 'wx', (fd) => writeSync(fd, text));
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
  syncFolderOf(file);
}

/** `keyId` is the one that the ledger was made with, if it is made yet. */
export function readVault(file: string, keyId: string | undefined): Outcome<Vault> {
  const remedy = "put the ledger's own key file there, or name it with PAYLEDGER_KEY_FILE";
  let hex: string;
  try {
    hex = readFileSync(file, 'utf8').trim();
  } catch {
    return refuse('missing-key', `the key file ${file} cannot be read, and nothing is recorded without it`, remedy);
  }
  const vault = /^[\da-f]{64}$/.test(hex) ? vaultOf(Buffer.from(hex, 'hex')) : undefined;
  return vault && (keyId ?? vault.keyId) === vault.keyId
    ? E.right(vault)
    : refuse('missing-key', `${file} is not this ledger's key`, remedy);
}
