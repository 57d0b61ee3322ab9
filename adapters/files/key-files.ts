import { randomBytes } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, linkSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import type { Keyring, NextKey, Signer, Vault } from '../../commands/core/ports.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { type Key, keyOf, vaultOf } from './vault.js';

const REMEDY = "put the ledger's own key file there, or name it with PAYLEDGER_KEY_FILE";

const newLine = (): string => randomBytes(32).toString('hex');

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
export function createKeyIfAbsent(file: string, text: string = `${newLine()}\n`): void {
  if (existsSync(file)) return;
  const draft = `${file}.${randomBytes(6).toString('hex')}`;
  synced(draft, 'wx', (fd) => writeFileSync(fd, text));
  try {
    linkSync(draft, file);
  } catch (error) {
    if (!existsSync(file)) throw error;
  } finally {
    rmSync(draft);
  }
  syncFolderOf(file);
}

/** A file has a key on each line. Any other line is what a crash left of one, which nothing has used. */
function keysIn(file: string): Key[] | undefined {
  try {
    const lines = readFileSync(file, 'utf8').split('\n');
    return lines.flatMap((line) => (/^[\da-f]{64}$/.test(line.trim()) ? keyOf(line.trim()) : []));
  } catch {
    return undefined;
  }
}

/** It appends, so that neither a crash nor another rotation can cost the file a key that it had. */
function addKey(file: string, line: string): Outcome<void> {
  try {
    createKeyIfAbsent(file, '');
    const isOpenLine = /[^\n]$/.test(readFileSync(file, 'utf8'));
    synced(file, 'a', (fd) => writeFileSync(fd, `${isOpenLine ? '\n' : ''}${line}\n`));
    return E.right(undefined);
  } catch (error) {
    const cause = `a key cannot be added to ${file}: ${(error as Error).message}`;
    return refuse('storage-failed', cause, 'make it writable, or add a key yourself and give --prepared');
  }
}

export class KeyFiles implements Keyring {
  private readonly known = new Map<string, Key>();
  /** Whether the file has had any key that was asked for. */
  private isOurs = false;

  constructor(
    private readonly file: string,
    private readonly signingFile?: string,
  ) {}

  vaultOf(keyIds: readonly string[]): Outcome<Vault> {
    const keys = E.traverseArray(this.find)(keyIds);
    return E.isRight(keys) ? E.right(vaultOf(keys.right, this.find)) : keys;
  }

  signerOf({ keyId, publicKey, apart }: Parameters<Keyring['signerOf']>[0]): Outcome<Signer> {
    if (!apart) return E.map((key: Key) => key.signer())(this.find(keyId));
    const signers = (this.signingFile ? keysIn(this.signingFile) : undefined)?.map((key) => key.signer());
    const signer = signers?.find((each) => each.publicKey === publicKey);
    if (signer) return E.right(signer);
    const lack = this.signingFile ? `${this.signingFile} does not hold it` : 'its file is not named';
    return refuse('missing-key', `the signing key is kept apart, and ${lack}`, 'set PAYLEDGER_SIGNING_KEY_FILE');
  }

  next(used: readonly string[], prepared: boolean): Outcome<NextKey> {
    const { file, signingFile } = this;
    // What this process remembers is not enough: the file is what the next one will have.
    const onDisk = new KeyFiles(file).vaultOf(used);
    if (E.isLeft(onDisk)) return onDisk;
    if (signingFile && resolve(signingFile) === resolve(file))
      return refuse('bad-value', `${file} is named for the signing key too`, 'name another file for that');
    if (signingFile && existsSync(signingFile) && /[^\da-f\s]/.test(readFileSync(signingFile, 'latin1')))
      return refuse('bad-file', `${signingFile} is not a key file`, 'name a new file for the signing key');
    const [line, signingLine] = [newLine(), newLine()];
    const key = prepared ? keysIn(file)?.at(-1) : keyOf(line);
    if (!key || used.includes(key.keyId))
      return refuse('missing-key', `${file} does not end with an unused key`, 'add a line of 64 random hex digits');
    return E.right({
      keyId: key.keyId,
      publicKey: (signingFile ? keyOf(signingLine) : key).signer().publicKey,
      apart: Boolean(signingFile),
      digest: key.digest,
      keep: () =>
        E.flatMap(signingFile ? addKey(signingFile, signingLine) : E.right(undefined), () =>
          prepared ? E.right(undefined) : addKey(file, line),
        ),
    });
  }

  private readonly find = (keyId: string): Outcome<Key> => {
    const { file, known } = this;
    const read = known.has(keyId) ? [] : keysIn(file);
    if (!read)
      return refuse('missing-key', `the key file ${file} cannot be read, and nothing is recorded without it`, REMEDY);
    for (const key of read) known.set(key.keyId, key);
    const key = known.get(keyId);
    this.isOurs ||= key !== undefined;
    if (key) return E.right(key);
    return this.isOurs
      ? refuse('missing-key', `${file} lacks the key ${keyId}`, 'use a copy of the file made since the last key rotate')
      : refuse('missing-key', `${file} is not this ledger's key`, REMEDY);
  };
}

/** `keyIds` are those that the ledger has had. Without any, as for a new ledger, the file's last key is taken. */
export function readVault(file: string, ...keyIds: readonly (string | undefined)[]): Outcome<Vault> {
  const named = keyIds.filter((keyId) => keyId !== undefined);
  return new KeyFiles(file).vaultOf(named.length > 0 ? named : [keysIn(file)?.at(-1)?.keyId ?? '']);
}
