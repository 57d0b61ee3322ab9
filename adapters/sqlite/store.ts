import { setTimeout as sleep } from 'node:timers/promises';
import * as E from 'fp-ts/lib/Either.js';
import type { Reader, Store, Writer } from '../../commands/ports.js';
import { type Outcome, RefusedError, refusal, refuse } from '../../domain/refusal.js';
import { asRefusal, checkFormat, connect, createSchema, isBusy } from './database.js';
import { Session } from './session.js';

export interface StoreOptions {
  readonly create?: boolean;
  /** How long a writer waits for its turn. */
  readonly waitMs?: number;
}

type Work<T> = (writer: Session, before: Reader) => Outcome<T> | Promise<Outcome<T>>;

export const DEFAULT_WAIT_MS = 15 * 60_000;

/** One SQLite file holds the log and the projections, and one transaction writes both. */
export class SqliteStore implements Store {
  private readonly sessions = new Set<Session>();
  private readonly idleReaders: Session[] = [];
  private writer: Session | undefined;
  private closed = false;

  constructor(
    private readonly file: string,
    private readonly options: StoreOptions = {},
  ) {
    const first = this.open(options.create);
    try {
      if (options.create) createSchema(first.db);
      checkFormat(first.db, file);
    } catch (error) {
      this.close();
      throw asRefusal(error);
    }
    this.idleReaders.push(first);
  }

  read(): { reader: Session; release(): void } {
    const reader = this.idleReaders.pop() ?? this.open();
    reader.run('begin');
    let released = false;
    const release = (): void => {
      if (released || this.closed) return;
      released = true;
      if (reader.db.inTransaction) reader.run('rollback');
      this.idleReaders.push(reader);
    };
    return { reader, release };
  }

  /** A follower's log is written in the cluster: a commit made here alone would fork it. */
  write<T>(work: (writer: Writer, before: Reader) => Outcome<T>): Promise<Outcome<T>> {
    return this.turn((writer, before) =>
      writer.following()
        ? refuse('wrong-mode', 'this folder follows a cluster', 'set EVENTSTORE_URL, or run move embedded')
        : work(writer, before),
    );
  }

  /** The write lock is held, and nothing shows, until the work has settled. */
  async turn<T>(work: Work<T>): Promise<Outcome<T>> {
    const waitMs = this.options.waitMs ?? DEFAULT_WAIT_MS;
    const deadline = performance.now() + waitMs;
    // Polling keeps this process free to read, where SQLite's own wait would block it.
    for (let pause = 1; ; pause = Math.min(2 * pause, 40)) {
      const writer = this.takeTurn();
      if (writer) return this.inTurn(writer, work);
      if (performance.now() >= deadline)
        return refuse(
          'ledger-busy',
          `another process has been writing for ${Math.round(waitMs / 1000)} seconds`,
          'let it finish, then run the command again',
        );
      await sleep(pause * (0.5 + Math.random()));
    }
  }

  close(): void {
    this.closed = true;
    for (const { db } of this.sessions) db.close();
    this.sessions.clear();
    this.idleReaders.length = 0;
    this.writer = undefined;
  }

  private takeTurn(): Session | undefined {
    if (!this.writer) {
      this.writer = this.open();
      this.writer.db.pragma('busy_timeout = 0');
    }
    if (this.writer.db.inTransaction) return undefined;
    try {
      this.writer.run('beginWrite');
      return this.writer;
    } catch (error) {
      if (isBusy(error)) return undefined;
      throw error;
    }
  }

  /** While the write lock is held the log cannot move, so a second connection sees it as it was before the work. */
  private async inTurn<T>(writer: Session, work: Work<T>): Promise<Outcome<T>> {
    let before: ReturnType<Store['read']> | undefined;
    try {
      before = this.read();
      const working = work(writer, before.reader);
      const outcome = working instanceof Promise ? await working : working;
      // An open read would keep the checkpoint that follows a commit from finishing.
      before.release();
      if (E.isRight(outcome)) writer.run('commit');
      return outcome;
    } finally {
      before?.release();
      if (writer.db.inTransaction) writer.run('rollback');
    }
  }

  private open(mayCreate?: boolean): Session {
    if (this.closed) throw new RefusedError(refusal('usage', 'the ledger is closed', 'open it again'));
    try {
      const session = new Session(connect(this.file, mayCreate));
      this.sessions.add(session);
      return session;
    } catch (error) {
      throw asRefusal(error);
    }
  }
}
