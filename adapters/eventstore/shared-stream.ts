import { setTimeout as sleep } from 'node:timers/promises';
import {
  AccessDeniedError,
  type BinaryEventData,
  EventStoreDBClient,
  MaxAppendSizeExceededError,
  type ReadStreamOptions,
  StreamDeletedError,
  StreamNotFoundError,
  WrongExpectedVersionError,
} from '@eventstore/db-client';
import { orThrow, RefusedError, refuse } from '../../domain/values/refusal.js';
import { EMPTY, type Item, inAppends, itemOf, NO_ITEM } from './stream-items.js';

const CALL_MS = 10_000;
const PAGE = 500;

const isFinal = (error: unknown): boolean =>
  [AccessDeniedError, MaxAppendSizeExceededError, StreamDeletedError].some((kind) => error instanceof kind);

/** One stream of EventStoreDB, with the retries and timers that the client lacks. */
export class SharedStream {
  private readonly client: EventStoreDBClient;
  private readonly call: {
    credentials: { username: string; password: string };
    requiresLeader: true;
    deadline: number;
  };
  private closed = false;

  constructor(
    url: string,
    private readonly name: string,
    private readonly retryMs: number,
  ) {
    try {
      this.client = EventStoreDBClient.connectionString(url);
    } catch {
      // The client's message would quote the password.
      this.client = orThrow(
        refuse('bad-value', 'the EventStoreDB URL cannot be read', 'write it as esdb://HOST:2113?tls=false'),
      );
    }
    const [, username = '', password = ''] = /^[^/]*\/\/([^:@/]*):([^@]*)@/.exec(url)?.map(decodeURIComponent) ?? [];
    // Credentials on each call select the plain append. The batch one has no deadline, and stays broken after a failure.
    this.call = { credentials: { username, password }, requiresLeader: true, deadline: CALL_MS };
  }

  async last(): Promise<Item> {
    return (
      (await this.retried(() => this.read({ direction: 'backwards', fromRevision: 'end', maxCount: 1 })))[0] ?? NO_ITEM
    );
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
    const attempt = async (): Promise<boolean> => {
      try {
        return (await this.client.appendToStream(this.name, events, { ...this.call, expectedRevision })).success;
      } catch (error) {
        if (error instanceof WrongExpectedVersionError) return false;
        throw error;
      }
    };
    return this.retried(attempt, events.at(-1)?.type === 'CommitClosed');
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

  private async read(options: ReadStreamOptions): Promise<Item[]> {
    const reading = this.client.readStream(this.name, { ...this.call, ...options });
    const timer = setTimeout(() => reading.destroy(new Error('a read took too long')), CALL_MS);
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
          const cause = `EventStoreDB failed: ${(error as Error).message}`;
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
