import { existsSync, linkSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import { keysOf } from '../../commands/core/keys.js';
import { decodeInput, type Given, optional, positional, toggle, value } from '../../commands/core/parameters.js';
import { type Heading, type Reader, withReader } from '../../commands/core/ports.js';
import { settingsOf } from '../../commands/core/view.js';
import type { SignedHead } from '../../commands/integrity/signed-head.js';
import { AGAINST } from '../../commands/integrity/upkeep.js';
import { mustVerify, unopenable } from '../../commands/integrity/verify.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Fault, orThrow, RefusedError, refuse } from '../../domain/values/refusal.js';
import { createKeyIfAbsent, readVault, syncFolderOf } from '../files/key-files.js';
import { checkWritable } from '../files/outputs.js';
import { cannotRead } from '../files/sources.js';
import { copyDatabase } from '../sqlite/copy.js';
import { isDamage, sizeOf } from '../sqlite/database.js';
import { SqliteStore } from '../sqlite/store.js';
import { checkpointsIn } from './checkpoints.js';
import { newCopyId } from './copy-id.js';
import { joinCluster, keyFileOf, ledgerFolder, verifyFolder } from './folder.js';
import type { OpenOptions } from './open-options.js';
import { databaseIn, localStore, orRefuse } from './stores.js';

const PATH = text(4096);

export const BACKUP = {
  name: 'backup',
  summary: 'Copy the ledger to one verified file, while it stays in use. The key is not in it.',
  example: 'backup /backups/2026-12-20.payledger',
  parameters: { file: positional(value('FILE', 'a new file, or an earlier backup of this ledger', PATH)) },
};

export const RESTORE = {
  name: 'restore',
  summary: 'Verify a backup and make it a ledger, in a folder that holds none',
  example: 'restore /backups/2026-12-20.payledger --ledger ./restored --key-file /safe/ledger.key',
  parameters: {
    file: positional(value('FILE', 'a backup', PATH)),
    keyFile: optional(value('FILE', "the kept copy of the ledger's key, to be put in place too", PATH)),
    ...AGAINST,
    dryRun: toggle('verify the backup and leave nothing'),
  },
};

export interface Copied {
  readonly events: number;
  readonly headHash: string;
  /** Which key goes with the ledger, and where it is looked for. */
  readonly keyId: string;
  /** Every key that it has had, oldest first. The key file must hold them all. */
  readonly keyIds: readonly string[];
  readonly keyFile: string;
  readonly warnings: readonly Fault[];
}

function reading<T>(database: string, work: (reader: Reader) => T): T {
  const store = new SqliteStore(database);
  try {
    return withReader(store.read(), work);
  } finally {
    store.close();
  }
}

/** The draft of a copy is in a folder of its own, on the disk where it is to stay. */
function inDraftFolder<T>(parent: string, work: (draft: string) => T): T {
  const draft = orRefuse(`a draft in ${parent}`, () => mkdtempSync(join(parent, 'payledger-draft-')));
  try {
    return work(draft);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function verifiedCopy(
  from: string,
  draft: string,
  journal: 'WAL' | 'DELETE',
  options: OpenOptions & { keyFile: string },
  against?: SignedHead,
): Omit<Copied, 'keyFile' | 'warnings'> {
  const remedy = journal === 'WAL' ? 'use another backup' : undefined;
  try {
    copyDatabase(from, databaseIn(draft), journal);
  } catch (error) {
    if (isDamage(error)) mustVerify(from, unopenable(error.refusal), remedy);
    throw error;
  }
  const { events, headHash } = mustVerify(
    from,
    verifyFolder(draft, { ...options, eventstoreUrl: '' }, { against, asCopy: true }),
    remedy,
  );
  const keys = reading(databaseIn(draft), (log) => keysOf(log, settingsOf(log)?.keyId ?? ''));
  const keyIds = keys.map(({ keyId }) => keyId);
  return { events, headHash, keyId: keyIds.at(-1) ?? '', keyIds };
}

function headIn(file: string): Heading | undefined {
  try {
    return reading(file, (reader) => reader.lastRecord());
  } catch {
    return undefined;
  }
}

function keyWarnings(keyFile: string, keyIds: readonly string[]): Fault[] {
  const vault = readVault(keyFile, ...keyIds);
  return E.isLeft(vault) ? [{ cause: vault.left.cause, remedy: vault.left.remedy }] : [];
}

/** It takes the place of a file only if that is a backup whose whole log the new one holds. */
export async function backupLedger(
  given: string | undefined,
  input: Given<typeof BACKUP.parameters>,
  options: OpenOptions = {},
): Promise<Copied> {
  const [folder, { file }] = [ledgerFolder(given), orThrow(decodeInput(BACKUP.parameters, input))];
  const keyFile = keyFileOf(folder, options);
  checkWritable(file);
  await joinCluster(folder, options);
  localStore(folder, options, false).close();
  return inDraftFolder(dirname(file), (draft) => {
    const copied = verifiedCopy(databaseIn(folder), draft, 'DELETE', { ...options, keyFile });
    const earlier = sizeOf(file) ? headIn(file) : undefined;
    const isHeld =
      earlier && reading(databaseIn(draft), (reader) => reader.recordAt(earlier.position))?.hash === earlier.hash;
    if (sizeOf(file) && !isHeld)
      orThrow(refuse('bad-file', `${file} exists, and is not an earlier backup of this log`, 'name a new file'));
    orRefuse(file, () => {
      renameSync(databaseIn(draft), file);
      syncFolderOf(file);
    });
    return { ...copied, keyFile, warnings: keyWarnings(keyFile, copied.keyIds) };
  });
}

/** The ledger appears whole, after it has verified, or not at all. */
export async function restoreLedger(
  given: string | undefined,
  input: Given<typeof RESTORE.parameters>,
  options: OpenOptions = {},
): Promise<Copied> {
  const { against } = await checkpointsIn({ against: input.against });
  const { file, keyFile: kept, dryRun } = orThrow(decodeInput(RESTORE.parameters, { ...input, against: undefined }));
  const folder = ledgerFolder(given);
  const [database, keyFile] = [databaseIn(folder), keyFileOf(folder, options)];
  // A journal left by another database would be played into this one.
  if (!dryRun && [database, `${database}-wal`].some(existsSync))
    orThrow(refuse('ledger-exists', `${folder} already holds a ledger`, 'name a new folder with --ledger'));
  try {
    statSync(file);
  } catch (error) {
    throw new RefusedError(cannotRead(file, error));
  }
  if (!dryRun) orRefuse(`the folder ${folder}`, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  return inDraftFolder(dryRun ? tmpdir() : folder, (draft) => {
    const copied = verifiedCopy(file, draft, 'WAL', { ...options, keyFile: kept ?? keyFile }, against);
    if (kept) orThrow(readVault(kept, ...copied.keyIds));
    if (!dryRun)
      orRefuse(database, () => {
        if (kept) createKeyIfAbsent(keyFile, readFileSync(kept, 'utf8'));
        newCopyId(folder);
        // Unlike a rename, this fails if a ledger has been made there meanwhile.
        linkSync(databaseIn(draft), database);
        syncFolderOf(database);
      });
    return { ...copied, keyFile, warnings: dryRun && kept ? [] : keyWarnings(keyFile, copied.keyIds) };
  });
}
