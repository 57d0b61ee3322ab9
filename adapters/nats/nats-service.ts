import { setTimeout as sleep } from 'node:timers/promises';
import * as E from 'fp-ts/lib/Either.js';
import { ErrorCode, type Msg, type NatsConnection, NatsError } from 'nats';
import { placeAt } from '../../commands/queries/feeds/place.js';
import { describeFault, type Outcome, refuse } from '../../domain/values/refusal.js';
import { copyIdOf, homeOf } from '../ledger/copy-id.js';
import { withView } from '../service/jobs.js';
import { type Log, traceOf } from '../service/problems.js';
import type { Service } from '../service/service.js';
import { startThread } from '../threads/start-thread.js';
import { checkOwner, heldBy } from './ownership.js';
import { askPublisher, type PublisherStatus, statusSubject } from './publisher-status.js';
import type { PublisherData, PublisherNews } from './publisher-worker.js';
import { answer } from './requests.js';
import { infoOf, lastPublished, mainStream, streamsOf } from './streams.js';
import { connectOnce, serversOf, subjectOf, troubleOf } from './subjects.js';

const CHECK_MS = 500;
/** Where there is no JetStream for this user, there is no stream to belong to. */
const NO_JETSTREAM: readonly string[] = [ErrorCode.JetStreamNotEnabled, ErrorCode.PermissionsViolation];

/** Publishes and answers for as long as this node is the stream's ledger. Nothing waits for NATS, which may be down. */
export class NatsService {
  private readonly stop = new AbortController();
  private readonly campus: string;
  private readonly home: string;
  private readonly streams: PublisherStatus['streams'];
  private readonly running: Promise<void>;
  private trouble = '';

  constructor(
    private readonly service: Service,
    private readonly data: PublisherData,
    private readonly log: Log,
  ) {
    serversOf(data.url);
    this.campus = service.connection.settings.campus;
    this.home = homeOf(data.folder, data.options);
    this.streams = Object.fromEntries(
      streamsOf(this.campus, data.mirrors).map(({ name }) => [name, { position: 0, trouble: '' }]),
    );
    this.running = this.run();
  }

  /** The position through which the log is on every stream. */
  published(): number {
    return Math.min(...Object.values(this.streams).map(({ position }) => position));
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.running;
  }

  private pause(): Promise<void> {
    return sleep(CHECK_MS, undefined, { signal: this.stop.signal }).catch(() => undefined);
  }

  private warn(trouble: string, message: string): void {
    if (trouble !== this.trouble) this.log.warn({ trouble }, message);
    this.trouble = trouble;
  }

  private async run(): Promise<void> {
    for (; !this.stop.signal.aborted; await this.pause()) {
      let nats: NatsConnection | undefined;
      try {
        nats = await connectOnce(this.data.url);
        const admitted = await this.admission(nats);
        if (E.isRight(admitted)) await this.act(nats);
        else {
          this.warn(describeFault(admitted.left), 'this node neither publishes nor answers on NATS');
          for (const stream of Object.values(this.streams)) stream.position = 0;
        }
      } catch (error) {
        this.warn(troubleOf(error), 'the publisher will try again');
      }
      await nats?.drain().catch(() => nats.close());
    }
  }

  private async standing(nats: NatsConnection): Promise<Outcome<void>> {
    const manager = await nats.jetstreamManager({ checkAPI: false });
    const info = await infoOf(manager, mainStream(this.campus).name).catch((error) => {
      if (!(error instanceof NatsError && NO_JETSTREAM.includes(error.code))) throw error;
    });
    if (!info) return E.right(undefined);
    const copyId = copyIdOf(this.data.folder, this.data.options);
    return checkOwner(this.service.connection, copyId, info, await lastPublished(manager, info));
  }

  /** A folder that was copied by hand has its original's id too, and shows only while the original runs. */
  private async admission(nats: NatsConnection): Promise<Outcome<void>> {
    const standing = await this.standing(nats);
    const other = E.isRight(standing) && (await askPublisher(nats, this.campus));
    return typeof other === 'object' && other.home !== this.home
      ? refuse('ledger-exists', 'another copy of this ledger is being served here', 'stop one, or use another NATS')
      : standing;
  }

  /** Nodes share a queue group, so one of them takes each request. */
  private async act(nats: NatsConnection): Promise<void> {
    const [ended, working] = [new AbortController(), new Set<Promise<unknown>>()];
    const reply = (message: Msg): Promise<void> => answer(this.service, nats, message, this.log);
    const handlers: Readonly<Record<string, (message: Msg) => Promise<void>>> = {
      [subjectOf(this.campus, 'queries', '*')]: reply,
      // The stream may have passed to another ledger since the last check.
      [subjectOf(this.campus, 'commands', '*')]: async (message) =>
        E.isRight(await this.standing(nats)) ? reply(message) : undefined,
      [statusSubject(this.campus)]: (message) => this.tellStatus(message),
    };
    const listening = Object.entries(handlers).map(([subject, handle]) =>
      nats.subscribe(subject, {
        queue: 'payledger',
        callback: (error, message) => {
          if (error) return this.log.warn({ subject, error: error.code }, 'NATS refused a subscription');
          const work = handle(message)
            .catch((failure) => this.log.error(traceOf(failure), 'reply failed'))
            .finally(() => working.delete(work));
          working.add(work);
        },
      }),
    );
    this.trouble = '';
    const publishing = this.keepPublishing(ended.signal);
    try {
      // A check that gets no answer changes nothing, since each command has its own.
      const stands = (): Promise<boolean> => this.standing(nats).then(E.isRight, () => !nats.isClosed());
      do await this.pause();
      while (!this.stop.signal.aborted && (await stands()));
    } finally {
      for (const each of listening) each.unsubscribe();
      ended.abort();
      await Promise.all([publishing, ...working]);
    }
  }

  private async tellStatus(message: Msg): Promise<void> {
    const { connection } = this.service;
    const place = placeAt(message.string());
    const holds = E.isRight(place) && E.isRight(await heldBy(connection, place.right));
    const head = await withView(connection, ({ log }) => log.lastRecord()?.position ?? 0);
    message.respond(JSON.stringify({ home: this.home, head, holds, streams: this.streams } satisfies PublisherStatus));
  }

  private heard(news: PublisherNews): void {
    const { stream } = news;
    const { position, trouble } = this.streams[stream] ?? { position: 0, trouble: '' };
    if ('passedOver' in news) this.log.warn(news, 'the stream has messages that no ledger sent');
    else if ('position' in news) this.streams[stream] = { position: news.position, trouble: '' };
    else if (news.trouble !== trouble) {
      this.streams[stream] = { position, trouble: news.trouble };
      this.log.warn(news, 'the publisher will try again');
    }
  }

  private async keepPublishing(signal: AbortSignal): Promise<void> {
    for (const name of Object.keys(this.streams)) this.streams[name] = { position: 0, trouble: '' };
    while (!signal.aborted) {
      const worker = startThread('nats/publisher-worker', { workerData: this.data });
      const close = (): void => worker.postMessage('close');
      signal.addEventListener('abort', close);
      worker.on('message', (news: PublisherNews) => this.heard(news));
      worker.on('error', (error) => this.log.error(traceOf(error), 'the publisher failed'));
      await new Promise((resolve) => worker.once('exit', resolve));
      signal.removeEventListener('abort', close);
    }
  }
}
