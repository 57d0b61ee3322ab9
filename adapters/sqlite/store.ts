import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import * as E from 'fp-ts/lib/Either.js';
import type { Reader, Reading, Store, StoreWriter } from '../../commands/core/ports.js';
import { type Outcome, RefusedError, refusal, refuse } from '../../domain/values/refusal.js';
import { asRefusal, checkFormat, connect, createSchema, isBusy } from './database.js';
import { Session } from './session.js';
import { readerBefore, runTogether, type Shared, type Waiting } from './shared-commit.js';

export interface StoreOptions {
  readonly create?: boolean;
  /** How long a writer waits for its turn. */
  readonly waitMs?: number;
}

type Work<T> = (writer: Session, before: Reader) => Outcome<T> | Promise<Outcome<T>>;

export const DEFAULT_WAIT_MS = 15 * 60_000;
const LARGEST_GROUP = 256;
const UNDO = refuse('storage-failed', 'a shared transaction was undone', 'run the command again');

/** One SQLite file holds the log and the projections, and one transaction writes both. */
export class SqliteStore implements Store {
  private readonly sessions = new Set<Session>();
  private readonly idleReaders: Session[] = [];
  private readonly waiting: Waiting[] = [];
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

  read(): Reading<Session> {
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

  /** Work that is waiting when the turn comes shares one transaction, and so one sync. */
  write<T>(work: (writer: StoreWriter, before: Reader) => Outcome<T>, campusWide = false): Promise<Outcome<T>> {
    return new Promise((resolve, reject) => {
      if (this.waiting.push({ work, campusWide, resolve: resolve as Waiting['resolve'], reject }) === 1)
        void this.writeWaiting();
    });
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

  private async inTurn<T>(writer: Session, work: Work<T>): Promise<Outcome<T>> {
    const before = readerBefore(writer, () => this.read());
    try {
      const working = work(writer, before.reader);
      const outcome = working instanceof Promise ? await working : working;
      // An open read would keep the checkpoint that follows a commit from finishing.
      before.release();
      if (E.isRight(outcome)) writer.run('commit');
      return outcome;
    } finally {
      before.release();
      if (writer.db.inTransaction) writer.run('rollback');
    }
  }

  /** Nobody hears an outcome, a refusal included, before what it was decided on is durable. */
  private async writeWaiting(): Promise<void> {
    const { waiting } = this;
    while (waiting.length > 0) {
      await setImmediate();
      const answers = await this.writeGroup(waiting.slice(0, LARGEST_GROUP));
      waiting.splice(0, answers.length);
      for (const answer of answers) answer();
    }
  }

  private async writeGroup(group: readonly Waiting[]): Promise<Shared['answers']> {
    let shared: Shared | undefined;
    try {
      const outcome = await this.turn((writer) => {
        // A follower's log is written in the cluster: a commit made here alone would fork it.
        if (writer.following())
          return refuse('wrong-mode', 'this folder follows a cluster', 'set EVENTSTORE_URL, or run move embedded');
        shared = runTogether(writer, group, () => this.read());
        return shared.spoiled ? UNDO : E.right(undefined);
      });
      if (!shared) return group.map((each) => () => each.resolve(outcome));
      const { answers, spoiled } = shared;
      // Those ahead of a failure are run again without it. It then goes first, where its outcome is its own.
      return spoiled && answers.length > 1 ? await this.writeGroup(group.slice(0, answers.length - 1)) : answers;
    } catch (error) {
      return group.slice(0, shared?.answers.length).map((each) => () => each.reject(error));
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
