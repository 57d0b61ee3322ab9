import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Service } from '../service/service.js';
import type { OpenFeeds } from './feed-routes.js';

export interface Metrics {
  readonly registry: Registry;
  readonly requests: Histogram<'method' | 'route' | 'status'>;
}

/** `published` gives the position that the NATS publisher has reached, if there is one. */
export function metricsOf(service: Service, feeds: OpenFeeds, published: (() => number) | undefined): Metrics {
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
  const behind = (...positions: number[]): number => {
    const { position } = service.state();
    return position - Math.min(position, ...positions);
  };
  gauge('position', 'The position at which the log ends', () => service.state().position);
  gauge('projection_lag_events', 'Events that the stored projections lack', () => service.state().projectionLag);
  gauge('feeds_open', 'Open server-sent feeds', () => feeds.size);
  gauge('feed_lag_events', 'Events that the slowest open feed has yet to pass', () => behind(...feeds.values()));
  if (published)
    gauge('publisher_lag_events', 'Events that the NATS publisher has yet to pass', () => behind(published()));
  const requests = new Histogram({
    name: 'payledger_request_seconds',
    help: 'The time taken to answer a request',
    labelNames: ['method', 'route', 'status'] as const,
    buckets: [0.005, 0.025, 0.1, 0.5, 2, 10, 60],
    registers: [registry],
  });
  return { registry, requests };
}
