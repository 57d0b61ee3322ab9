import type { MessagePort } from 'node:worker_threads';

/** Indexes into the counters that both threads share. */
export const CLAIMED = 0;
export const CONSUMED = 1;

/** Neither thread works further ahead of the commit than this many batches, which bounds memory. */
export const LEAD = 24;

export interface HelperData {
  readonly database: string;
  readonly keyFile?: string;
  /** In place of `LEAD`. */
  readonly lead?: number;
  readonly job: unknown;
  readonly batches: number;
  readonly counters: Int32Array;
  readonly results: MessagePort;
}

export interface Finished<T> {
  readonly index: number;
  readonly result: T;
}
