import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Service } from '../service/service.js';
import type { Status } from '../service/status.js';
import type { OpenFeeds } from './feed-routes.js';

export interface Metrics {
  readonly registry: Registry;
  readonly reachable: Gauge;
  readonly requests: Histogram<'method' | 'route' | 'status'>;
}

export type Lags = Pick<Status, 'position' | 'projectionLag' | 'feedLags' | 'publisherLag'>;

/** `published` gives the position that the NATS publisher has reached, if there is one. */
export function lagsOf(service: Service, feeds: OpenFeeds, published: (() => number) | undefined): Lags {
  const { position, projectionLag } = service.state();
  const behind = (reached: number): number => Math.max(0, position - reached);
  const publisherLag = published ? behind(published()) : null;
  return { position, projectionLag, feedLags: Array.from(feeds.values(), behind), publisherLag };
}

export function metricsOf(lags: () => Lags, publishes: boolean): Metrics {
  const registry = new Registry();
  collectDefaultMetrics({ register: registry });
  const gauge = (name: string, help: string, read: () => number): unknown =>
    new Gauge({
      name: `payledger_${name}`,
      help,
      registers: [registry],
      collect() {
        this.set(read());
      },
    });
  gauge('position', 'The position at which the log ends', () => lags().position);
  gauge('projection_lag_events', 'Events that the stored projections lack', () => lags().projectionLag);
  gauge('feeds_open', 'Open server-sent feeds', () => lags().feedLags.length);
  gauge('feed_lag_events', 'Events that the slowest open feed has yet to pass', () => Math.max(0, ...lags().feedLags));
  if (publishes)
    gauge('publisher_lag_events', 'Events that the NATS publisher has yet to pass', () => lags().publisherLag ?? 0);
  const requests = new Histogram({
    name: 'payledger_request_seconds',
    help: 'The time taken to answer a request',
    labelNames: ['method', 'route', 'status'] as const,
    buckets: [0.005, 0.025, 0.1, 0.5, 2, 10, 60],
    registers: [registry],
  });
  const reachable = new Gauge({
    name: 'payledger_log_reachable',
    help: 'Whether the log can be read: 0 while EventStoreDB is down',
    registers: [registry],
  });
  return { registry, requests, reachable };
}
