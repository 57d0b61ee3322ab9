import { optional, toggle, value } from '../../commands/core/parameters.js';
import { text } from '../../domain/values/fields/columns.js';

export const REPUBLISH = {
  name: 'republish',
  summary: "Make the campus's NATS streams afresh from this ledger, as is needed after a restore",
  example: 'republish --nats-url nats://127.0.0.1:4222 --dry-run',
  parameters: {
    natsUrl: optional(value('URL', 'the NATS server (default: NATS_URL)', text(2000))),
    dryRun: toggle('show what would be deleted, and change nothing'),
  },
};

export interface Republished {
  /** The streams hold the log through here. */
  readonly position: number;
  readonly streams: readonly {
    readonly name: string;
    readonly deleted: number;
    /** Null in a dry run. */
    readonly published: number | null;
    /** Durable consumers go with a stream, and have to be made again. */
    readonly consumers: readonly string[];
  }[];
}
