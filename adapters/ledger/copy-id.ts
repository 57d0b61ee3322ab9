import { randomUUID } from 'node:crypto';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { OpenOptions } from './open-options.js';
import { clusterOf, databaseIn, orRefuse } from './stores.js';

const fileIn = (folder: string): string => join(folder, 'ledger.copy');

/** A restored ledger has its original's hashes, so it is told apart by an id that no backup holds. */
export function newCopyId(folder: string): string {
  const id = randomUUID();
  orRefuse(fileIn(folder), () => writeFileSync(fileIn(folder), `${id}\n`, { flush: true }));
  return id;
}

/** Empty for an original. The nodes of a cluster share one log, so theirs does not count. */
export function copyIdOf(folder: string, options: OpenOptions): string | undefined {
  if (clusterOf(options)) return undefined;
  return existsSync(fileIn(folder)) ? readFileSync(fileIn(folder), 'utf8').trim() : '';
}

/** The same for running nodes that write to one log, and not for a folder and a copy of it. */
export function homeOf(folder: string, options: OpenOptions): string {
  const cluster = clusterOf(options);
  if (cluster) return `stream ${cluster.stream}`;
  const { dev, ino } = statSync(databaseIn(folder), { bigint: true });
  return `file ${dev} ${ino}`;
}
