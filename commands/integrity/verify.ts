import * as E from 'fp-ts/lib/Either.js';
import { LEDGER_SUBJECT } from '../../domain/records/log/subjects.js';
import { type Complaint, RefusedError, refusal } from '../../domain/values/refusal.js';
import { type Cell, foldSubject } from '../../projections/cells.js';
import { projectionsAreCurrent } from '../core/connection.js';
import { headMark, lostTailOf } from '../core/lost-tail.js';
import { type LogRecord, type Ports, type Reader, withReader } from '../core/ports.js';
import { entryOf, FIRST_HASH, hashedText, UnreadableEvent } from '../core/records.js';
import { type Breach, breachOf, type SignedHead, treeBreachOf } from './signed-head.js';

export interface Problem {
  readonly in: 'log' | 'projections' | 'storage' | 'checkpoint';
  /** Null where the fault belongs to no one event. */
  readonly position: number | null;
  readonly cause: string;
  readonly remedy: string;
}

export interface Verification {
  readonly ok: boolean;
  /** The events whose hashes hold, and the last of those hashes. */
  readonly events: number;
  readonly headHash: string;
  /** The stored cells and snapshots that were compared with a replay. */
  readonly cells: number;
  readonly firstBadPosition: number | null;
  readonly problem: Problem | null;
  /** With a checkpoint. Whether this ledger's key signed it is known only where the key is at hand. */
  readonly checkpoint?: Pick<SignedHead, 'position' | 'signedAt' | 'publicKey'> & { readonly signerChecked: boolean };
}

const RESTORE = 'restore the ledger from a backup, and find out what wrote to its files';
const REBUILD = 'run rebuild, and find out what wrote to the ledger';

const inLog = (position: number, cause: string): Problem => ({ in: 'log', position, cause, remedy: RESTORE });

const asProblem = (breach: Breach | undefined): Problem | undefined =>
  breach && {
    ...breach,
    remedy: breach.in === 'log' ? RESTORE : 'use the checkpoint as it was given, on the ledger that gave it',
  };

function flawIn(record: LogRecord, previous: LogRecord | undefined, sha256: Ports['sha256']): string | undefined {
  if (record.position !== (previous?.position ?? 0) + 1) return 'the event is missing';
  if (sha256(hashedText(previous?.hash ?? FIRST_HASH, record)) !== record.hash)
    return 'its hash does not match its contents';
  if (record.enteredAt > record.recordedAt) return 'it was entered after it was recorded';
  if (previous && record.recordedAt < previous.recordedAt) return 'it was recorded before the event ahead of it';
  if (previous && previous.type !== 'CommitClosed' && previous.commitId !== record.commitId)
    return 'the commit before it is not closed';
  return undefined;
}

class Verifier {
  last: LogRecord | undefined;
  cells = 0;
  /** Counts the events decoded, which must come to the length of the log. */
  private replayed = 0;

  constructor(
    private readonly reader: Reader,
    private readonly ports: Pick<Ports, 'sha256' | 'progress'>,
  ) {}

  chain(): Problem | undefined {
    const length = this.reader.lastRecord()?.position ?? 0;
    for (const record of this.reader.everyRecord()) {
      const flaw = flawIn(record, this.last, this.ports.sha256);
      if (flaw) return inLog(this.next(), flaw);
      if (record.subject === LEDGER_SUBJECT) {
        entryOf(record);
        this.replayed++;
      }
      this.last = record;
      this.ports.progress('Hashing', record.position, length);
    }
    return this.last?.type === 'CommitClosed' ? undefined : inLog(this.next(), 'the log ends inside a commit');
  }

  projections(): Problem | undefined {
    const { reader } = this;
    // Projections of another version are rebuilt before anything reads them, so there is nothing to compare.
    const comparable = projectionsAreCurrent(reader);
    let first: (Problem & { position: number }) | undefined;
    const compare = (expected: Cell, stored: Cell | undefined): void => {
      const same =
        stored && (Object.keys(expected) as (keyof Cell)[]).every((field) => expected[field] === stored[field]);
      if (!same && (!first || expected.position < first.position)) first = this.mismatch(expected, stored);
      this.cells++;
    };
    for (const subject of reader.everySubject()) {
      if (subject === LEDGER_SUBJECT) continue;
      const entries = reader.records(subject, {}).map(entryOf);
      this.replayed += entries.length;
      this.ports.progress('Replaying', this.replayed, this.next() - 1);
      if (!comparable) continue;
      const fold = foldSubject(subject, entries);
      for (const cell of fold.cells) compare(cell, reader.cell(cell));
      for (const snapshot of fold.snapshots) compare(snapshot, reader.snapshotAfter(snapshot, snapshot.folded));
    }
    if (this.replayed !== this.last?.position)
      return {
        in: 'storage',
        position: null,
        cause: 'the index by subject does not list every event once',
        remedy: RESTORE,
      };
    if (lostTailOf(reader, reader))
      return inLog(this.next(), 'the projections hold events from here on, which the log has lost');
    if (!comparable) return undefined;
    compare(headMark(this.last), reader.cell(headMark(this.last)));
    if (first || reader.countCells() === this.cells) return first;
    return {
      in: 'projections',
      position: null,
      cause: 'the stored projections hold rows that no event accounts for',
      remedy: REBUILD,
    };
  }

  next(): number {
    return (this.last?.position ?? 0) + 1;
  }

  private mismatch(
    { projection, part, subject, position }: Cell,
    stored: Cell | undefined,
  ): Problem & { position: number } {
    const what = [projection, part, 'of', subject].filter(Boolean).join(' ');
    return {
      in: 'projections',
      position,
      cause: `the stored ${what} ${stored ? 'differs from a replay' : 'is missing'}`,
      remedy: REBUILD,
    };
  }
}

function firstProblem(verifier: Verifier, reader: Reader, breach: () => Breach | undefined): Problem | undefined {
  try {
    const problem = verifier.chain() ?? asProblem(breach()) ?? verifier.projections();
    const [damage] = problem ? [] : reader.damage();
    return damage === undefined ? problem : { in: 'storage', position: null, cause: damage, remedy: RESTORE };
  } catch (error) {
    if (error instanceof UnreadableEvent) return { ...inLog(error.position, error.why), remedy: error.refusal.remedy };
    if (error instanceof RefusedError)
      return { in: 'storage', position: verifier.next(), cause: error.refusal.cause, remedy: RESTORE };
    throw error;
  }
}

/** Hashes every event again, then compares every stored projection with a replay. It needs no key and writes nothing. */
export const verify = (
  ports: Pick<Ports, 'store' | 'sha256' | 'progress' | 'vault' | 'isSigned'>,
  against?: SignedHead,
): Verification =>
  withReader(ports.store.read(), (reader) => {
    const verifier = new Verifier(reader, ports);
    const problem =
      firstProblem(
        verifier,
        reader,
        () => against && (breachOf(against, reader, ports) ?? treeBreachOf(against, reader, ports)),
      ) ?? null;
    return {
      ok: problem === null,
      events: verifier.next() - 1,
      headHash: verifier.last?.hash ?? FIRST_HASH,
      cells: verifier.cells,
      firstBadPosition: problem?.position ?? null,
      problem,
      ...(against && {
        checkpoint: {
          position: against.position,
          signedAt: against.signedAt,
          publicKey: against.publicKey,
          signerChecked: E.isRight(ports.vault),
        },
      }),
    };
  });

export const unopenable = ({ cause, remedy }: Complaint): Verification => ({
  ok: false,
  events: 0,
  headHash: FIRST_HASH,
  cells: 0,
  firstBadPosition: null,
  problem: { in: 'storage', position: null, cause, remedy },
});

export const describeProblem = ({ in: place, position, cause }: Problem): string =>
  `in the ${place}${position === null ? '' : ` at position ${position}`}: ${cause}`;

/** For work that must not go on from a ledger that fails. */
export function mustVerify(what: string, verification: Verification, remedy?: string): Verification {
  const { problem } = verification;
  if (!problem) return verification;
  throw new RefusedError(
    refusal('not-verified', `${what} fails verification ${describeProblem(problem)}`, remedy ?? problem.remedy),
  );
}
