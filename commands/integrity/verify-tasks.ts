import * as E from 'fp-ts/lib/Either.js';
import type { Entry, Settings } from '../../domain/records/log/events.js';
import { inKeyOrder } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { invariant } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { type CellKey, foldSubject, type LiveCell, storedName } from '../../projections/cells.js';
import { WHOLE } from '../../projections/projection.js';
import { type Mismatch, mismatchesIn } from '../core/altered-cells.js';
import { projectionsAreCurrent } from '../core/connection.js';
import { keysOf } from '../core/keys.js';
import { projectionNamed } from '../core/log-only.js';
import type { Ports, Reader } from '../core/ports.js';
import { entryOf } from '../core/records.js';
import { settingsOf, View } from '../core/view.js';
import { hashStretch } from './chain.js';
import { isOfThisEdition } from './check-pay.js';
import type { PayFinding } from './findings.js';
import { type Inspecting, Inspector, isBankFile } from './inspector.js';
import { inStorage, ofCell, ofError, type Problem } from './problems.js';

/** A part of a verification that either thread can do. */
export type Task =
  | { readonly kind: 'storage' }
  | { readonly kind: 'chain'; readonly after: number; readonly through: number }
  | { readonly kind: 'subjects'; readonly subjects: readonly Subject[] }
  | { readonly kind: 'bank file'; readonly position: number };

/** A verification as plain data. */
export interface VerifyJob {
  /** The head of the log. */
  readonly position: number;
  /** What is at this position or before it is taken as verified. */
  readonly since: number;
  readonly checksPay: boolean;
  readonly tasks: readonly Task[];
}

export interface Counts {
  /** Decoded. */
  events: number;
  cells: number;
  pars: number;
  /** Those among the PARs that an earlier edition of the rules made. */
  earlierPars: number;
  bankFiles: number;
}

export const noCounts = (): Counts => ({ events: 0, cells: 0, pars: 0, earlierPars: 0, bankFiles: 0 });

export interface Done extends Counts {
  findings: PayFinding[];
  /** It ends the verification. */
  problem?: Problem | undefined;
  /** The earliest cell that is not as a replay gives it. */
  mismatch?: Problem | undefined;
  /** In the chain: the last position whose hash holds. */
  through?: number;
  /** It counts only if nothing before it has failed, since what is not sound may fail in any way. */
  error?: unknown;
}

export type TaskPorts = Pick<Ports, 'sha256' | 'keyring' | 'draft'>;

export const earliest = (a: Problem | undefined, b: Problem | undefined): Problem | undefined =>
  a && b && (b.position ?? 0) < (a.position ?? 0) ? b : (a ?? b);

export const vaultAtHand = (log: Reader, settings: Settings, { keyring }: TaskPorts): Inspecting['vault'] =>
  E.getOrElseW(() => undefined)(keyring.vaultOf(keysOf(log, settings.keyId).map(({ keyId }) => keyId)));

const BALANCES = { projection: storedName(balances), part: WHOLE };
/** Past this many entries, going on from a snapshot of the balances is quicker than replaying them all. */
const LONG_HISTORY = 24;

/** Does any task of a job. It only reads, so a task gives the same result whoever does it, and however often. */
export class TaskRunner {
  private readonly comparable: boolean;
  private made: Inspector | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly job: VerifyJob,
    private readonly ports: TaskPorts,
  ) {
    // Projections of another version are rebuilt before anything reads them, so there is nothing to compare.
    this.comparable = projectionsAreCurrent(reader);
  }

  readonly run = (index: number): Done => {
    const { reader } = this;
    const [task, done] = [this.job.tasks[index], { ...noCounts(), findings: [] } as Done];
    try {
      if (task?.kind === 'chain')
        return { ...done, ...hashStretch(reader, this.ports.sha256, task.after, task.through) };
      if (task?.kind === 'storage') done.problem = reader.damage().map((damage) => inStorage(damage))[0];
      if (task?.kind === 'subjects') for (const subject of task.subjects) this.subject(subject, done);
      if (task?.kind === 'bank file') this.bankFile(task.position, done);
      return done;
    } catch (error) {
      const problem = ofError(error);
      return problem ? { ...done, problem } : { ...done, error };
    }
  };

  /** It reads events, so it is made only inside a task, where one that cannot be read is a problem like any other. */
  private get inspector(): Inspector {
    if (this.made) return this.made;
    const { reader, ports } = this;
    const settings = settingsOf(reader);
    invariant(settings, 'a log with subjects has its first event');
    const given = { settings, vault: vaultAtHand(reader, settings, ports), draft: ports.draft };
    this.made = new Inspector(new View(reader, new Map()), given);
    return this.made;
  }

  private subject(subject: Subject, done: Done): void {
    const { reader, comparable } = this;
    const { since, checksPay } = this.job;
    const fresh = reader.records(subject, { recordedAfter: since }).map(entryOf);
    done.events += fresh.length;
    const goesOn = since > 0 && comparable && this.followsAllBefore(fresh);
    const quickly = goesOn && (reader.cell({ ...BALANCES, subject })?.folded ?? 0) > LONG_HISTORY;
    const entries =
      since === 0 || quickly
        ? fresh
        : [...reader.records(subject, { knownAt: since }).map(entryOf), ...fresh].sort(inKeyOrder);
    if (checksPay && !quickly) this.inspector.hold(subject, entries);
    if (goesOn) this.compare(...this.foldedOnward(subject, fresh, this.inspector.viewAt(since, quickly)), done);
    else if (comparable) {
      const fold = foldSubject(subject, entries);
      this.compare(fold.cells.length + fold.snapshots.length, mismatchesIn(fold, reader), done);
    }
    for (const entry of checksPay ? fresh : []) {
      if (isBankFile(entry)) continue;
      const finding = this.inspector.findingOf(entry, quickly);
      if (finding) done.findings.push(finding);
      if (entry.type !== 'EmployeePaid') continue;
      done.pars++;
      if (!isOfThisEdition(entry.data)) done.earlierPars++;
    }
  }

  /** False after an insertion, which is folded from the start. */
  private followsAllBefore([first]: readonly Entry[]): boolean {
    const last = first && this.reader.lastRecordOf(first.subject, { knownAt: this.job.since });
    return !first || !last || last.enteredAt <= first.enteredAt;
  }

  /** Compares only the states that the entries changed, each carried on from where it stood before them. */
  private foldedOnward(
    subject: Subject,
    entries: readonly Entry[],
    before: View,
  ): [cells: number, mismatches: Mismatch[]] {
    const cellSoFar = (key: CellKey): LiveCell | undefined => {
      const stored = this.reader.cell(key);
      return (
        stored && { ...stored, position: 0, state: before.state(projectionNamed(key.projection), subject, key.part) }
      );
    };
    const { cells } = foldSubject(subject, entries, cellSoFar);
    const pairs = cells.map((replayed) => ({ replayed, stored: this.reader.cell(replayed) }));
    return [cells.length, pairs.filter(({ replayed, stored }) => replayed.state !== stored?.state)];
  }

  private compare(cells: number, mismatches: readonly Mismatch[], done: Done): void {
    done.cells += cells;
    for (const { replayed, stored } of mismatches)
      done.mismatch = earliest(done.mismatch, replayed && ofCell(replayed, stored !== undefined));
  }

  private bankFile(position: number, done: Done): void {
    const record = this.reader.recordAt(position);
    const finding = record && this.inspector.findingOf(entryOf(record));
    if (finding) done.findings.push(finding);
    done.bankFiles++;
  }
}
