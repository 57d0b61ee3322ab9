import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import * as E from 'fp-ts/lib/Either.js';
import { BATCH_SIZE } from '../../commands/core/commit.js';
import { follow } from '../../commands/core/follow.js';
import {
  type LogRecord,
  type Reader,
  type Reading,
  type Store,
  type StoreWriter,
  withReader,
} from '../../commands/core/ports.js';
import { type Outcome, orThrow, refuse } from '../../domain/values/refusal.js';
import { storedName } from '../../projections/cells.js';
import { edb } from '../../projections/edb.js';
import { WHOLE } from '../../projections/projection.js';
import type { Session } from '../sqlite/session.js';
import { DEFAULT_WAIT_MS, type SqliteStore } from '../sqlite/store.js';
import type { SharedStream } from './shared-stream.js';
import { CONTROL, EMPTY, eventOf, eventOfRecord, type Item, leavesTurnOpen, type Turn } from './stream-items.js';

export interface ClusterOptions {
  readonly url: string;
  readonly stream: string;
  readonly waitMs?: number | undefined;
  /** The shortest time for which others wait on a writer that has gone silent. */
  readonly leaseMs?: number | undefined;
  /** How long a call to EventStoreDB is tried again. */
  readonly retryMs?: number | undefined;
}

const [LEASE_MS, RETRY_MS, POLL_MS, MOST_DECISIONS] = [10_000, 30_000, 25, 8];
/** A compute takes about a quarter of this. */
const LEASE_MS_AN_EMPLOYEE = 1;
const OVERTAKEN = refuse('ledger-busy', 'other nodes kept writing first', 'run the command again');
const sha256 = (text: string): string => hash('sha256', text);

/**
 * EventStoreDB holds the log, and SQLite follows it. Safety rests on the exact expected revision of every append;
 * a lease only keeps a long command from being overtaken for ever.
 */
export class ClusterStore implements Store {
  /** The highest position that this node knows the cluster to have closed. */
  furthestSeen = 0;
  private opened: Promise<SharedStream> | undefined;

  constructor(
    readonly local: SqliteStore,
    private readonly options: ClusterOptions,
  ) {}

  /** The client is heavy, so it is loaded when it is first needed. */
  stream(): Promise<SharedStream> {
    const { url, stream, retryMs = RETRY_MS } = this.options;
    this.opened ??= import('./shared-stream.js').then(({ SharedStream }) => new SharedStream(url, stream, retryMs));
    return this.opened;
  }

  read(): Reading {
    return this.local.read();
  }

  async catchUp(): Promise<void> {
    const own = this.followed();
    await this.reach(await (await this.stream()).last(), own);
  }

  async write<T>(work: (writer: StoreWriter, before: Reader) => Outcome<T>, campusWide = false): Promise<Outcome<T>> {
    const stream = await this.stream();
    const shortest = this.options.leaseMs ?? LEASE_MS;
    let leaseMs = Math.max(shortest, campusWide ? LEASE_MS_AN_EMPLOYEE * this.employees() : 0);
    for (let decisions = 0; decisions < MOST_DECISIONS; decisions++) {
      const own = this.followed();
      const isLeased = campusWide || decisions > 0;
      const last = isLeased ? await this.take(CONTROL.lease, leaseMs) : await this.whenFree();
      const turn = { closedAt: last.closedAt, leaseMs: shortest };
      let appended = false;
      try {
        await this.reach(last, own);
        const outcome = await this.local.turn(async (writer, before) => {
          if ((writer.following()?.revision ?? EMPTY) !== last.closedAt) return OVERTAKEN;
          const [position, began] = [before.lastRecord()?.position ?? 0, performance.now()];
          const decided = work(writer, before);
          // A decision holds its thread and cannot renew a lease, so the next lease is made long enough.
          leaseMs = Math.max(shortest, Math.ceil(3 * (performance.now() - began)));
          if (E.isLeft(decided) || writer.lastRecord()?.position === (position || undefined)) return decided;
          appended = await this.send(writer, writer.everyRecord(position), last.revision, turn);
          return appended ? decided : OVERTAKEN;
        });
        if (outcome !== OVERTAKEN) return outcome;
      } catch (error) {
        if (!appended) throw error;
        return refuse(
          'unknown-outcome',
          "the cluster has the command, but this node's database failed",
          'mend it, and retry with the same --key',
        );
      } finally {
        if (isLeased && !appended)
          await stream.append([eventOf(CONTROL.release, { ...turn, leaseMs: 0 })], last.revision).catch(() => false);
      }
    }
    return OVERTAKEN;
  }

  /** Appends one commit in chunks, and notes where it closed. False if another writer came between. */
  private async send(writer: Session, records: Iterable<LogRecord>, after: number, turn: Turn): Promise<boolean> {
    const stream = await this.stream();
    const events = function* (): Iterable<ReturnType<typeof eventOf>> {
      for (const record of records)
        yield eventOfRecord(record, record.type === 'CommitClosed' ? { ...turn, leaseMs: 0 } : turn);
    };
    const revision = await stream.appendAll(events(), after);
    if (revision !== undefined) writer.setFollowing({ stream: this.options.stream, revision });
    return revision !== undefined;
  }

  /** Appends a control item once no other writer has a turn open. */
  async take(type: string, leaseMs: number): Promise<Item> {
    const deadline = this.deadline();
    do {
      const { revision, closedAt } = await this.whenFree();
      if (await (await this.stream()).append([eventOf(type, { closedAt, leaseMs })], revision))
        return { revision: revision + 1, closedAt, leaseMs, type, record: undefined };
    } while (performance.now() < deadline);
    return orThrow(OVERTAKEN);
  }

  /** Keeps the follower current until `signal`, subscribing again whenever a subscription ends. */
  async keepUp(signal: AbortSignal, onTrouble: (error: unknown) => void): Promise<void> {
    while (!signal.aborted) {
      try {
        await this.catchUp();
        await (await this.stream()).listen(this.followed(), () => this.catchUp(), signal);
      } catch (error) {
        if (!signal.aborted) onTrouble(error);
      }
      await sleep(500, undefined, { signal }).catch(() => undefined);
    }
  }

  close(): void {
    this.local.close();
    void this.opened?.then(
      (stream) => stream.close(),
      () => undefined,
    );
  }

  private deadline(): number {
    return performance.now() + (this.options.waitMs ?? DEFAULT_WAIT_MS);
  }

  private look<T>(at: (reader: Session) => T): T {
    return withReader(this.local.read(), at);
  }

  private followed(): number {
    return this.look((reader) => reader.following()?.revision ?? EMPTY);
  }

  private employees(): number {
    return this.look((reader) => reader.subjectsWith(storedName(edb), WHOLE, true).length);
  }

  /** A lease runs from when this node first saw the item, so no two clocks have to agree. */
  private async whenFree(): Promise<Item> {
    const [stream, deadline] = [await this.stream(), this.deadline()];
    for (let [seen, since] = [EMPTY, 0]; performance.now() < deadline || seen === EMPTY; await sleep(POLL_MS)) {
      const last = await stream.last();
      if (last.type === CONTROL.retire)
        orThrow(
          refuse('wrong-mode', 'the ledger has been moved out of this stream', 'use the folder that it was moved to'),
        );
      if (last.revision !== seen) [seen, since] = [last.revision, performance.now()];
      if (!leavesTurnOpen(last) || performance.now() - since >= last.leaseMs) return last;
    }
    return orThrow(OVERTAKEN);
  }

  /** `own` is where this node stood before `last` was read, so the stream cannot rightly be behind it. */
  private async reach(last: Item, own: number): Promise<void> {
    if (last.type === 'CommitClosed') this.furthestSeen = Math.max(this.furthestSeen, last.record?.position ?? 0);
    while (this.followed() < last.closedAt) await this.followSome(last.closedAt);
    const closing = last.type === 'CommitClosed' ? last.record : undefined;
    const differs = closing && this.look((reader) => reader.recordAt(closing.position)?.hash) !== closing.hash;
    if (own > last.closedAt || differs)
      orThrow(
        refuse(
          'wrong-mode',
          "the stream lacks what this node has, or is another ledger's",
          'check the URL and the name of the stream',
        ),
      );
  }

  /** One transaction, which ends at a closing record. A commit that was never closed is undone on the way. */
  private async followSome(through: number): Promise<void> {
    const stream = await this.stream();
    const outcome = await this.local.turn(async (writer) => {
      const after = writer.following()?.revision ?? EMPTY;
      let [commitId, batch]: [string | undefined, LogRecord[]] = [undefined, []];
      writer.run('mark');
      for await (const { record, revision } of stream.between(after, through)) {
        if (commitId !== undefined && record?.commitId !== commitId) {
          writer.run('backToMark');
          batch = [];
        }
        commitId = record?.commitId;
        if (record) batch.push(record);
        const closes = record?.type === 'CommitClosed';
        if (closes || batch.length === BATCH_SIZE) follow(writer, batch.splice(0), sha256);
        if (!closes) continue;
        commitId = undefined;
        writer.setFollowing({ stream: this.options.stream, revision });
        writer.run('dropMark');
        writer.run('mark');
        if (revision - after > 10_000) break;
      }
      const isStuck = commitId !== undefined || (after < through && (writer.following()?.revision ?? EMPTY) === after);
      return isStuck
        ? refuse('unreadable-event', `revision ${through} closes no commit`, 'check the stream')
        : E.right(undefined);
    });
    orThrow(outcome);
  }
}
