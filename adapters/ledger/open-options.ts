import type { Progress } from '../../commands/core/ports.js';

export interface OpenOptions {
  /** By default `PAYLEDGER_KEY_FILE`, else `ledger.key` in the ledger's folder. */
  readonly keyFile?: string;
  /** By default `PAYLEDGER_SIGNING_KEY_FILE`. With one, a rotation keeps the signing key there. */
  readonly signingKeyFile?: string;
  /** How long a command waits for another writer. By default 15 minutes. */
  readonly waitMs?: number;
  readonly onProgress?: Progress;
  /** By default `EVENTSTORE_URL`. With one, the folder is a follower of the log there; an empty one means embedded. */
  readonly eventstoreUrl?: string;
  /** By default `EVENTSTORE_STREAM`, else `payledger`. */
  readonly eventstoreStream?: string;
  /** In a cluster: the least wait on a writer that has gone silent (10 s), and how long a call is tried again (30 s). */
  readonly leaseMs?: number;
  readonly retryMs?: number;
}
