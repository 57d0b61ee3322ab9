import { choice, number, optional, positional, toggle, value } from '../../commands/core/parameters.js';
import { FEED_NAMES } from '../../commands/queries/feeds/catalog.js';
import { digits, text } from '../../domain/values/fields/columns.js';

export const SUBSCRIBE = {
  name: 'subscribe',
  summary: "Follow a projection's changes, one line of JSON each",
  example: 'subscribe par --checkpoint par.checkpoint',
  parameters: {
    projection: positional(choice('PROJECTION', 'what to follow', FEED_NAMES)),
    mirror: toggle('send each row again whenever it moves, and null when it goes'),
    natsUrl: optional(
      value('URL', "the NATS server (default: NATS_URL, else the ledger's folder is read)", text(2000)),
    ),
    campus: optional(value('NN', 'the campus, if several publish there', digits(2))),
    after: optional(number('start after this position, unless there is a checkpoint (default 0)')),
    cursor: optional(
      value('CURSOR', 'start after the change with this cursor, unless there is a checkpoint', text(60)),
    ),
    checkpoint: optional(value('FILE', 'keep the place in this file, and resume from it', text(2000))),
    untilCaughtUp: toggle('stop at the end, and do not wait for more'),
  },
};
