import { setTimeout as sleep } from 'node:timers/promises';
import {
  AccessDeniedError,
  type BinaryEventData,
  type EventStoreDBClient,
  MaxAppendSizeExceededError,
  type ReadStreamOptions,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
} from '@eventstore/db-client';
import { orThrow, RefusedError, refuse } from '../../domain/values/refusal.js';
import { clientOf } from './client.js';
import { EMPTY, type Item, inAppends, itemOf, NO_ITEM } from './stream-items.js';

const [CALL_MS, PROBE_MS] = [10_000, 2000];
const PAGE = 500;
const LAST: ReadStreamOptions = { direction: 'backwards', fromRevision: 'end', maxCount: 1 };

const causeOf = (error: unknown): string => `EventStoreDB failed: ${(error as Error).message}`;

const isFinal = (error: unknown): boolean =>
  [AccessDeniedError, MaxAppendSizeExceededError, StreamDeletedError].some((kind) => error instanceof kind);

/** One stream of EventStoreDB, with the retries and timers that the client lacks. */
export class SharedStream {
  private readonly client: EventStoreDBClient;
  private readonly call = { requiresLeader: true, deadline: CALL_MS };
  private probe: Promise<string | undefined> | undefined;
  private closed = false;

  constructor(
    url: string,
    private readonly name: string,
    private readonly retryMs: number,
  ) {
    this.client = clientOf(url);
  }

  /** Why the stream cannot be read, after one short try. */
  outage(): Promise<string | undefined> {
    this.probe ??= this.read(LAST, PROBE_MS)
      .then(() => undefined, causeOf)
      .finally(() => {
        this.probe = undefined;
      });
    return this.probe;
  }

  async last(): Promise<Item> {
    return (await this.retried(() => this.read(LAST)))[0] ?? NO_ITEM;
  }

  /** Every item after one revision and through another, or a refusal: a read can end early without an error. */
  async *between(after: number, through: number): AsyncGenerator<Item> {
    for (let next = after + 1; next <= through; ) {
      const page = await this.retried(async () => {
        const items = await this.read({ fromRevision: BigInt(next), maxCount: Math.min(PAGE, through - next + 1) });
        if (items[0]?.revision !== next) throw new Error(`revision ${next} is missing`);
        return items;
      });
      yield* page;
      next += page.length;
    }
  }

  /** In as many appends as it takes. Gives the last revision, or nothing if another writer came between. */
  async appendAll(events: Parameters<typeof inAppends>[0], after: number): Promise<number | undefined> {
    let revision = after;
    for (const chunk of inAppends(events)) {
      if (!(await this.append(chunk, revision))) return undefined;
      revision += chunk.length;
    }
    return revision;
  }

  /** False if the stream has moved on. The same ids at the same revision are never written twice, so a resend is safe. */
  append(events: BinaryEventData[], revision: number): Promise<boolean> {
    const expectedRevision = revision === EMPTY ? 'no_stream' : BigInt(revision);
    // An answer can be lost, and a resend can be turned down for meeting its own first try. The stream itself tells.
    const landed = (): Promise<boolean> => this.holds(events.at(-1)?.id, revision + events.length);
    const attempt = async (): Promise<boolean> => {
      try {
        const { success } = await this.client.appendToStream(this.name, events, { ...this.call, expectedRevision });
        return success || (await landed());
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return landed();
        if (!isFinal(error) && (await landed().catch(() => false))) return true;
        throw error;
      }
    };
    return this.retried(attempt, events.at(-1)?.type === 'CommitClosed');
  }

  private async holds(id: string | undefined, revision: number): Promise<boolean> {
    const [last = NO_ITEM] = await this.read(LAST);
    const [item] = last.revision > revision ? await this.read({ fromRevision: BigInt(revision), maxCount: 1 }) : [last];
    return item?.revision === revision && item.id === id;
  }

  /** Calls `heard` as commits close. It ends when the subscription does, with or without an error. */
  async listen(after: number, heard: () => Promise<void>, signal: AbortSignal): Promise<void> {
    const fromRevision = after === EMPTY ? 'start' : BigInt(after);
    const subscription = this.client.subscribeToStream(this.name, { ...this.call, fromRevision });
    const end = (): void => void subscription.destroy();
    signal.addEventListener('abort', end);
    try {
      if (!signal.aborted)
        for await (const { event } of subscription) if (event?.type === 'CommitClosed') await heard();
    } finally {
      signal.removeEventListener('abort', end);
      await subscription
        .on('error', () => undefined)
        .unsubscribe()
        .catch(() => undefined);
    }
  }

  close(): void {
    this.closed = true;
    void this.client.dispose();
  }

  private async read(options: ReadStreamOptions, withinMs = CALL_MS): Promise<Item[]> {
    const reading = this.client.readStream(this.name, { ...this.call, ...options });
    const timer = setTimeout(() => reading.destroy(new Error('a read took too long')), withinMs);
    const items: Item[] = [];
    try {
      for await (const { event } of reading) if (event) items.push(itemOf(event));
      if (items.length === 0) throw new Error('a read ended early');
      return items;
    } catch (error) {
      if (error instanceof StreamNotFoundError) return [];
      void reading
        .on('error', () => undefined)
        .cancel()
        .catch(() => undefined);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  private async retried<T>(attempt: () => Promise<T>, closesCommit = false): Promise<T> {
    const deadline = performance.now() + this.retryMs;
    for (let [pause, isFirst] = [10, true]; ; [pause, isFirst] = [Math.min(2 * pause, 1000), false]) {
      try {
        return await attempt();
      } catch (error) {
        if (error instanceof RefusedError) throw error;
        if (isFinal(error) || this.closed || performance.now() >= deadline) {
          const cause = causeOf(error);
          return orThrow(
            closesCommit && !(isFirst && isFinal(error))
              ? refuse(
                  'unknown-outcome',
                  `${cause}; the command may have been recorded`,
                  'run it again with the same --key',
                )
              : refuse('storage-failed', cause, 'check the server and its URL'),
          );
        }
      }
      await sleep(pause * (0.5 + Math.random()));
    }
  }
}
