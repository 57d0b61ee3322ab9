import * as E from 'fp-ts/lib/Either.js';
import type { Reader, Reading, StoreWriter } from '../../commands/core/ports.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { Session } from './session.js';

export interface Waiting {
  readonly work: (writer: StoreWriter, before: Reader) => Outcome<unknown>;
  readonly campusWide: boolean;
  readonly resolve: (outcome: Outcome<unknown>) => void;
  readonly reject: (error: unknown) => void;
}

/** After this long a transaction takes on no more work, so that the first in it is not kept waiting. */
const SHARE_FOR_MS = 20;

/**
 * The ledger as it was before the work. Until the work writes, that is what the writer itself sees, with its pages
 * already cached. After that it takes a second connection, for which the log cannot move while the write lock is held.
 */
export function readerBefore(writer: Session, committed: () => Reading<Session>): Reading {
  const { writes } = writer;
  let second: Reading<Session> | undefined;
  const source = (): Session => {
    if (writer.writes === writes) return writer;
    second ??= committed();
    return second.reader;
  };
  return { reader: Session.through(source), release: () => second?.release() };
}

function notYetCommitted(): never {
  throw new Error('work that reads after it has written must be the first in its transaction');
}

export interface Shared {
  /** How to answer each that was run, once the transaction has ended. */
  readonly answers: (() => void)[];
  /** The last of them failed and may have written, so the transaction must be undone. */
  readonly spoiled: boolean;
}

/** Runs the leading part of `group` in the writer's transaction. Most refusals come before any write, and spoil nothing. */
export function runTogether(writer: Session, group: readonly Waiting[], committed: () => Reading<Session>): Shared {
  const answers: (() => void)[] = [];
  const until = performance.now() + SHARE_FOR_MS;
  for (const { work, campusWide, resolve, reject } of group) {
    const isFirst = answers.length === 0;
    if (!isFirst && (campusWide || performance.now() > until)) break;
    const { writes } = writer;
    const before = readerBefore(writer, isFirst ? committed : notYetCommitted);
    try {
      const outcome = work(writer, before.reader);
      answers.push(() => resolve(outcome));
      if (E.isLeft(outcome) && writer.writes !== writes) return { answers, spoiled: true };
    } catch (error) {
      return { answers: [...answers, () => reject(error)], spoiled: true };
    } finally {
      before.release();
    }
  }
  return { answers, spoiled: false };
}
