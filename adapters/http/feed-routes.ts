import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { decodeInput, number, optional } from '../../commands/core/parameters.js';
import { type Changes, FEED_NAMES, type FeedName } from '../../commands/queries/feed.js';
import { orThrow } from '../../domain/values/refusal.js';
import { problemOf, traceOf } from '../service/problems.js';
import type { Untyped } from '../service/remote-input.js';
import type { Service } from '../service/service.js';

export const FEED_PARAMETERS = {
  after: optional(number('start after this position (default 0); Last-Event-ID overrides it')),
};

const POLL_MS = 200;
/** Proxies drop a connection that stays silent. */
const KEEP_ALIVE_MS = 15_000;

/** The last line moves the client's Last-Event-ID past the events that were not for it. */
const eventsOf = ({ changes, through }: Changes): string =>
  `${changes.map((change) => `id: ${change.position}\ndata: ${JSON.stringify(change)}\n\n`).join('')}id: ${through}\n\n`;

/** The open feeds, each with the position that it has sent through. */
export type OpenFeeds = Map<AbortController, number>;

export function addFeedRoutes(app: FastifyInstance, service: Service, open: OpenFeeds): void {
  async function follow(feed: FeedName, first: Changes, request: FastifyRequest, out: PassThrough): Promise<void> {
    const stop = new AbortController();
    const { signal } = stop;
    out.once('close', () => stop.abort());
    let [stretch, sentAt] = [first, 0];
    try {
      while (!signal.aborted) {
        const isDue = stretch.through !== open.get(stop) || performance.now() - sentAt > KEEP_ALIVE_MS;
        open.set(stop, stretch.through);
        if (isDue) sentAt = performance.now();
        if (isDue && !out.write(eventsOf(stretch))) await once(out, 'drain', { signal });
        if (stretch.through === stretch.head) await sleep(POLL_MS, undefined, { signal });
        stretch = await service.changes(
          await service.authenticate(request.headers.authorization),
          feed,
          stretch.through,
        );
      }
    } catch (error) {
      const problem = problemOf(error);
      if (!signal.aborted) out.write(`event: problem\ndata: ${JSON.stringify(problem)}\n\n`);
      if (!signal.aborted && problem.status === 500) request.log.error(traceOf(error), 'feed failed');
    } finally {
      open.delete(stop);
      // A client that has stopped reading would hold up a shutdown.
      if (signal.aborted && out.writableNeedDrain) out.destroy();
      else out.end();
    }
  }

  for (const feed of FEED_NAMES)
    app.get<{ Querystring: Untyped }>(`/v1/feeds/${feed}`, { exposeHeadRoute: false }, async (request, reply) => {
      const given = { ...request.query, after: request.headers['last-event-id'] ?? request.query.after };
      const { after = '0' } = orThrow(decodeInput(FEED_PARAMETERS, given));
      const first = await service.changes(request.caller, feed, Number(after));
      const out = new PassThrough();
      void follow(feed, first, request, out);
      return reply.type('text/event-stream').header('connection', 'close').send(out);
    });
  app.addHook('preClose', async () => {
    for (const stop of open.keys()) stop.abort();
  });
}
