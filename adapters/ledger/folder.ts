import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import type { Connection } from '../../commands/core/connection.js';
import { execute } from '../../commands/core/execute.js';
import { decodeInput } from '../../commands/core/parameters.js';
import { type Ports, withReader } from '../../commands/core/ports.js';
import type { Receipt } from '../../commands/core/receipts.js';
import { WRITE_PARAMETERS } from '../../commands/core/request.js';
import { settingsOf } from '../../commands/core/view.js';
import { DEFAULT_CAMPUS, DEFAULT_TIME_ZONE, INIT, type Initialized, init } from '../../commands/init.js';
import { type Scope, unopenable, type Verification, verify } from '../../commands/integrity/verify.js';
import { FORMAT_VERSION } from '../../domain/records/log/events.js';
import { instantAt } from '../../domain/values/calendar/instants.js';
import { orThrow, RefusedError } from '../../domain/values/refusal.js';
import { DISCARDED } from '../files/drafts.js';
import { createKeyIfAbsent, KeyFiles, readVault } from '../files/key-files.js';
import { shippedTables } from '../files/shipped-data.js';
import { CRYPTOGRAPHY } from '../files/vault.js';
import { sizeOf } from '../sqlite/database.js';
import { sharing } from '../threads/share.js';

import { sharePayOf } from '../threads/share-pay.js';
import { checkpointMemoIn } from './last-checkpoint.js';
import type { OpenOptions } from './open-options.js';
import { clusterOf, databaseIn, noLedger, orRefuse, storeOf } from './stores.js';

export type { OpenOptions };

export const ledgerFolder = (given?: string): string => given || process.env.PAYLEDGER_LEDGER || 'ledger';

export const keyFileOf = (folder: string, { keyFile }: OpenOptions): string =>
  keyFile ?? (process.env.PAYLEDGER_KEY_FILE || join(folder, 'ledger.key'));

function systemUser(): string {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return `uid ${process.getuid?.()}`;
  }
}

/** In a cluster a folder is only a follower, so one that is missing is made and filled from the log. */
export async function joinCluster(folder: string, options: OpenOptions): Promise<void> {
  if (!clusterOf(options)) return;
  const store = storeOf(folder, options, true);
  await store.catchUp?.().finally(() => store.close());
}

export async function openConnection(folder: string, options: OpenOptions = {}): Promise<Connection> {
  await joinCluster(folder, options);
  return connectTo(folder, options);
}

function openStorage(folder: string, options: OpenOptions, create = false): Omit<Ports, 'vault'> {
  return {
    store: storeOf(folder, options, create),
    actor: systemUser(),
    now: () => instantAt(Date.now()),
    newId: randomUUID,
    ...CRYPTOGRAPHY,
    keyring: new KeyFiles(keyFileOf(folder, options), options.signingKeyFile ?? process.env.PAYLEDGER_SIGNING_KEY_FILE),
    sharePay: sharePayOf(databaseIn(folder)),
    // Its results are small and its first task is long, so the helper may run ahead as far as it can.
    shareVerify: sharing('threads/verify-helper', databaseIn(folder), {
      keyFile: keyFileOf(folder, options),
      lead: Number.POSITIVE_INFINITY,
    }),
    // Batches that wait longer outlive the young heap, and then fill the old one.
    shareLoad: sharing('threads/load-helper', databaseIn(folder), {
      keyFile: keyFileOf(folder, options),
      lead: 8,
      heapMb: 512,
    }),
    shareReplay: sharing('threads/replay-helper', databaseIn(folder)),
    shareReading: sharing('threads/reading-helper', databaseIn(folder), { keyFile: keyFileOf(folder, options) }),
    draft: DISCARDED,
    shipped: shippedTables,
    checkpointMemo: checkpointMemoIn(folder),
    progress: options.onProgress ?? (() => undefined),
  };
}

export function connectTo(folder: string, options: OpenOptions = {}): Connection {
  const storage = openStorage(folder, options);
  try {
    const settings = withReader(storage.store.read(), settingsOf);
    if (!settings) throw noLedger(folder);
    return {
      ...storage,
      settings,
      vault: readVault(keyFileOf(folder, options), settings.keyId),
      tableCache: new Map(),
    };
  } catch (error) {
    storage.store.close();
    throw error;
  }
}

/** False too where an init was cut short before it recorded anything. */
export async function holdsLedger(folder: string, options: OpenOptions): Promise<boolean> {
  if (!clusterOf(options) && sizeOf(databaseIn(folder)) === 0) return false;
  try {
    (await openConnection(folder, options)).store.close();
    return true;
  } catch (error) {
    if (error instanceof RefusedError && error.refusal.code === 'no-ledger') return false;
    throw error;
  }
}

/** It reads no event in opening, so a damaged log can be examined; a file too damaged to open fails too. */
export function verifyFolder(folder: string, options: OpenOptions, scope: Scope): Verification {
  let storage: ReturnType<typeof openStorage> | undefined;
  try {
    storage = openStorage(folder, options);
    return verify(
      { ...storage, vault: readVault(keyFileOf(folder, options), (scope.against ?? scope.since)?.keyId) },
      scope,
    );
  } catch (error) {
    if (error instanceof RefusedError && error.refusal.code === 'storage-failed') return unopenable(error.refusal);
    throw error;
  } finally {
    storage?.store.close();
  }
}

/** For a dry run of what makes a ledger. */
export async function inScratchFolder<T>(work: (folder: string, options: OpenOptions) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'payledger-'));
  try {
    return await work(folder, { keyFile: join(folder, 'ledger.key'), eventstoreUrl: '' });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Only the sample campus gives an `occasion`, since its history is played on a clock of its own. */
export async function initIn(
  folder: string,
  given: Readonly<Record<string, unknown>>,
  options: OpenOptions,
  occasion?: Pick<Ports, 'actor' | 'now'>,
): Promise<Receipt<Initialized>> {
  const { campus = DEFAULT_CAMPUS, timeZone = DEFAULT_TIME_ZONE } = orThrow(
    decodeInput({ ...INIT.parameters, ...WRITE_PARAMETERS }, given),
  );
  await joinCluster(folder, options);
  const storage = openStorage(folder, options, true);
  try {
    const existing = withReader(storage.store.read(), settingsOf);
    const keyFile = keyFileOf(folder, options);
    if (!existing) orRefuse(`the key file ${keyFile}`, () => createKeyIfAbsent(keyFile));
    const vault = readVault(keyFile, existing?.keyId);
    const settings = existing ?? { formatVersion: FORMAT_VERSION, campus, timeZone, keyId: orThrow(vault).keyId };
    return orThrow(await execute({ ...storage, ...occasion, settings, vault, tableCache: new Map() }, init, given));
  } finally {
    storage.store.close();
  }
}

export const initFolder = async (
  folder: string,
  given: Readonly<Record<string, unknown>>,
  options: OpenOptions,
): Promise<Receipt<Initialized>> =>
  given.dryRun && !(await holdsLedger(folder, options))
    ? inScratchFolder((scratch, own) => initIn(scratch, given, own))
    : initIn(folder, given, options);
