import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { decodeInput, number, optional, toggle, value } from '../../commands/core/parameters.js';
import { FEED_NAMES } from '../../commands/queries/feeds/catalog.js';
import { cursorOf, placeAt } from '../../commands/queries/feeds/place.js';
import { type Changes, type Following, following } from '../../commands/queries/feeds/read.js';
import { text } from '../../domain/values/fields/columns.js';
import { orThrow } from '../../domain/values/refusal.js';
import { logFailure, problemOf } from '../service/problems.js';
import type { Untyped } from '../service/remote-input.js';
import type { Service } from '../service/service.js';
import { withSwitches } from './ledger-routes.js';

export const FEED_PARAMETERS = {
  after: optional(number('start after this position (default 0); Last-Event-ID overrides it')),
  cursor: optional(
    value('CURSOR', "start after the change with this cursor, and give cursors as the events' ids", text(60)),
  ),
  mirror: toggle('send each row again whenever it moves, and null when it goes'),
};

const POLL_MS = 200;
/** Proxies drop a connection that stays silent. */
const KEEP_ALIVE_MS = 15_000;

type IdOf = (cursor: string) => string;

const asCursor: IdOf = (cursor) => cursor;
const asPosition: IdOf = (cursor) => cursor.replace(/\..*/, '');

/** The last line moves the client's Last-Event-ID past the events that were not for it. */
const eventsOf = ({ changes, through }: Changes, idOf: IdOf): string =>
  `${changes.map((change) => `id: ${idOf(change.cursor)}\ndata: ${JSON.stringify(change)}\n\n`).join('')}id: ${idOf(cursorOf(through))}\n\n`;

/** The open feeds, each with the position that it has sent through. */
export type OpenFeeds = Map<AbortController, number>;

export function addFeedRoutes(app: FastifyInstance, service: Service, open: OpenFeeds): void {
  async function follow(
    feed: Following,
    idOf: IdOf,
    first: Changes,
    request: FastifyRequest,
    out: PassThrough,
  ): Promise<void> {
    const stop = new AbortController();
    const { signal } = stop;
    out.once('close', () => stop.abort());
    let [stretch, sentAt] = [first, 0];
    try {
      while (!signal.aborted) {
        const isDue =
          stretch.changes.length > 0 ||
          stretch.through.position !== open.get(stop) ||
          performance.now() - sentAt > KEEP_ALIVE_MS;
        open.set(stop, stretch.through.position);
        if (isDue) sentAt = performance.now();
        if (isDue && !out.write(eventsOf(stretch, idOf))) await once(out, 'drain', { signal });
        if (stretch.caughtUp) await sleep(POLL_MS, undefined, { signal });
        stretch = await service.changes(
          await service.authenticate(request.headers.authorization, { role: 'subscriber' }),
          feed,
          stretch.through,
        );
      }
    } catch (error) {
      const problem = problemOf(error);
      if (!signal.aborted) out.write(`event: problem\ndata: ${JSON.stringify(problem)}\n\n`);
      if (!signal.aborted) logFailure(request.log, error, problem);
    } finally {
      open.delete(stop);
      // A client that has stopped reading would hold up a shutdown.
      if (signal.aborted && out.writableNeedDrain) out.destroy();
      else out.end();
    }
  }

  for (const name of FEED_NAMES)
    app.get<{ Querystring: Untyped }>(`/v1/feeds/${name}`, { exposeHeadRoute: false }, async (request, reply) => {
      const resumed = request.headers['last-event-id']?.toString();
      const given = { ...withSwitches(FEED_PARAMETERS, request.query), ...(resumed && { after: undefined }) };
      const { after = '0', cursor, mirror } = orThrow(decodeInput(FEED_PARAMETERS, given));
      const feed = following(name, mirror);
      const idOf = feed.mirror || cursor !== undefined ? asCursor : asPosition;
      const first = await service.changes(request.caller, feed, orThrow(placeAt(resumed || (cursor ?? after))));
      const out = new PassThrough();
      void follow(feed, idOf, first, request, out);
      return reply.type('text/event-stream').header('connection', 'close').send(out);
    });
  app.addHook('preClose', async () => {
    for (const stop of open.keys()) stop.abort();
  });
}
