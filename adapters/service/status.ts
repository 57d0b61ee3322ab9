import type { Caller } from '../../domain/records/access/grants.js';

export interface Work {
  readonly task: string;
  readonly done: number;
  readonly total: number;
}

/** What `GET /v1/status` gives. A lag is a number of events. */
export interface Status {
  readonly caller: Caller;
  readonly campus: string;
  readonly timeZone: string;
  readonly position: number;
  readonly headHash: string;
  readonly recordedAt: string;
  readonly projectionLag: number;
  readonly feedLags: readonly number[];
  /** Null without NATS. */
  readonly publisherLag: number | null;
  readonly work: readonly Work[];
}

/** What `GET /readyz` gives. */
export interface Ready extends Pick<Status, 'position' | 'projectionLag'> {
  readonly ok: true;
}
