import type { MessagePort } from 'node:worker_threads';

/** Indexes into the counters that both threads share. */
export const CLAIMED = 0;
export const CONSUMED = 1;

export interface Setting {
  readonly database: string;
  readonly keyFile?: string;
  /** Neither thread works more than this many batches ahead of the one that is awaited, which bounds memory. */
  readonly lead: number;
}

export interface HelperData extends Setting {
  readonly job: unknown;
  readonly batches: number;
  readonly counters: Int32Array;
  readonly results: MessagePort;
}

export interface Finished<T> {
  readonly index: number;
  readonly result: T;
}
