import { createCipheriv, createDecipheriv, createHmac, createSecretKey, hkdfSync, randomBytes } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, linkSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { dirname } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import type { Vault } from '../../commands/ports.js';
import type { Sealed } from '../../domain/codecs.js';
import { type Outcome, refuse } from '../../domain/refusal.js';

const CIPHER = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function vaultOf(secret: Buffer): Vault {
  const keyFor = (purpose: string): Buffer => Buffer.from(hkdfSync('sha256', secret, '', `payledger ${purpose}`, 32));
  const [sealingKey, digestKey] = [createSecretKey(keyFor('seal')), createSecretKey(keyFor('digest'))];
  const keyId = keyFor('id').subarray(0, 8).toString('hex');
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
      };
    },
    matches: (sealed, plain) => open(sealed) === plain,
    open,
    newSecret: () => randomBytes(32).toString('base64url'),
    digest: (input) => createHmac('sha256', digestKey).update(input).digest('hex'),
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

/** The key appears whole or not at all, is on disk before anything is sealed with it, and never replaces another. */
export function createKeyIfAbsent(file: string): void {
  if (existsSync(file)) return;
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  synced(draft, 'wx', (fd) => writeSync(fd, `${randomBytes(32).toString('hex')}\n`));
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
  if (process.platform !== 'win32') synced(dirname(file), 'r');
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
