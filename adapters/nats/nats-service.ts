import type { ThreadData } from '../service/job-thread.js';
import { traceOf } from '../service/problems.js';
import type { Service } from '../service/service.js';
import { startThread } from '../threads/start-thread.js';
import type { PublisherNews } from './publisher-worker.js';
import { answerRequests, type Log } from './requests.js';
import { serversOf } from './subjects.js';

export interface NatsService {
  /** The position through which the log is on the stream. */
  published(): number;
  close(): Promise<void>;
}

/** Nothing here waits for NATS, so the service starts and records while it is down. */
export function startNats(service: Service, data: ThreadData, url: string, log: Log): NatsService {
  serversOf(url);
  const stop = new AbortController();
  let [position, trouble] = [0, ''];
  const heard = (news: PublisherNews): void => {
    if ('position' in news) position = news.position;
    else if (news.trouble !== trouble) log.warn({ trouble: news.trouble }, 'the publisher will try again');
    trouble = 'trouble' in news ? news.trouble : '';
  };
  async function keepPublishing(): Promise<void> {
    while (!stop.signal.aborted) {
      const worker = startThread('nats/publisher-worker', {
        workerData: { ...data, url },
      });
      const close = (): void => worker.postMessage('close');
      stop.signal.addEventListener('abort', close);
      worker.on('message', heard).on('error', (error) => log.error(traceOf(error), 'the publisher failed'));
      await new Promise((resolve) => worker.once('exit', resolve));
      stop.signal.removeEventListener('abort', close);
    }
  }
  const running = Promise.all([keepPublishing(), answerRequests(service, url, log, stop.signal)]);
  return {
    published: () => position,
    async close() {
      stop.abort();
      await running;
    },
  };
}
