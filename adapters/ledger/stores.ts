import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Store, withReader } from '../../commands/core/ports.js';
import { RefusedError, refusal } from '../../domain/values/refusal.js';
import { type ClusterOptions, ClusterStore } from '../eventstore/cluster-store.js';
import { SqliteStore } from '../sqlite/store.js';
import type { OpenOptions } from './open-options.js';

export const databaseIn = (folder: string): string => resolve(folder, 'ledger.db');

export const noLedger = (folder: string): RefusedError =>
  new RefusedError(
    refusal(
      'no-ledger',
      `there is no ledger in ${folder}`,
      'run init or demo, or name the folder with --ledger or PAYLEDGER_LEDGER',
    ),
  );

export function orRefuse<T>(what: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new RefusedError(
      refusal(
        'storage-failed',
        `${what} cannot be made: ${(error as Error).message}`,
        'check the path, its permissions and the space on its disk',
      ),
    );
  }
}

export function clusterOf({
  eventstoreUrl,
  eventstoreStream,
  waitMs,
  leaseMs,
  retryMs,
}: OpenOptions): ClusterOptions | undefined {
  const url = eventstoreUrl ?? process.env.EVENTSTORE_URL;
  const stream = eventstoreStream || process.env.EVENTSTORE_STREAM || 'payledger';
  return url ? { url, stream, waitMs, leaseMs, retryMs } : undefined;
}

export function localStore(folder: string, { waitMs }: OpenOptions, create: boolean): SqliteStore {
  if (create) orRefuse(`the folder ${folder}`, () => mkdirSync(folder, { recursive: true, mode: 0o700 }));
  else if (!existsSync(databaseIn(folder))) throw noLedger(folder);
  return new SqliteStore(databaseIn(folder), { create, waitMs });
}

export function storeOf(folder: string, options: OpenOptions, create: boolean): Store {
  const [local, cluster] = [localStore(folder, options, create), clusterOf(options)];
  if (!cluster) return local;
  const [followed, isNew] = withReader(local.read(), (reader) => [reader.following()?.stream, !reader.lastRecord()]);
  if (isNew || followed === cluster.stream) return new ClusterStore(local, cluster);
  local.close();
  throw new RefusedError(
    followed
      ? refusal('wrong-mode', `${folder} follows the stream ${followed}`, 'name it with --eventstore-stream')
      : refusal('wrong-mode', `${folder} holds an embedded ledger`, 'run move cluster, or unset EVENTSTORE_URL'),
  );
}
