import * as E from 'fp-ts/lib/Either.js';
import { type Complaint, counted, RefusedError, refusal } from '../../domain/values/refusal.js';
import { mismatchOf } from '../core/altered-cells.js';
import { projectionsAreCurrent } from '../core/connection.js';
import { headMark, lostTailByMark, lostTailOf } from '../core/lost-tail.js';
import { type Ports, type Reader, withReader } from '../core/ports.js';
import { FIRST_HASH } from '../core/records.js';
import { settingsOf, View } from '../core/view.js';
import { type Mending, mendingsIn, type PayFinding } from './findings.js';
import * as problems from './problems.js';
import { describeProblem, type Problem } from './problems.js';
import { breachOf, type SignedHead, treeBreachOf } from './signed-head.js';
import { bankFileTasks, ledgerTasks } from './verify-plan.js';
import { type Counts, type Done, earliest, noCounts, type TaskPorts, TaskRunner, vaultAtHand } from './verify-tasks.js';

export interface Verification {
  readonly ok: boolean;
  /** The events whose hashes hold, and the last of those hashes. */
  readonly events: number;
  readonly headHash: string;
  /** The stored cells and snapshots that were compared with a replay. */
  readonly cells: number;
  /** The PARs and the bank files that were compared with the log. */
  readonly pars: number;
  readonly bankFiles: number;
  readonly firstBadPosition: number | null;
  readonly problem: Problem | null;
  /** At most 1,000: the open ones first, and then by position. */
  readonly findings: readonly PayFinding[];
  readonly openFindings: number;
  readonly acknowledgedFindings: number;
  /** The rebuilds that found something. */
  readonly rebuilds: readonly Mending[];
  readonly notChecked: readonly string[];
  /** With a checkpoint. Whether this ledger's key signed it is known only where the key is at hand. */
  readonly checkpoint?: Pick<SignedHead, 'position' | 'signedAt' | 'publicKey'> & { readonly signerChecked: boolean };
  /** The position through which the log was taken as verified. */
  readonly since?: number;
}

export interface Scope {
  readonly against?: SignedHead | undefined;
  readonly since?: SignedHead | undefined;
  /** Only whether the files are whole. A ledger with findings must still be backed up and restored. */
  readonly asCopy?: boolean;
}

type VerifyPorts = TaskPorts & Pick<Ports, 'store' | 'progress' | 'vault' | 'isSigned' | 'shareVerify'>;

const MOST_LISTED = 1000;

const foremost = (findings: readonly PayFinding[]): PayFinding[] =>
  findings
    .toSorted((a, b) => Number(Boolean(a.acknowledged)) - Number(Boolean(b.acknowledged)) || a.position - b.position)
    .slice(0, MOST_LISTED);

const NOTHING_VERIFIED = {
  ...{ events: 0, headHash: FIRST_HASH, cells: 0, pars: 0, bankFiles: 0 },
  ...{ findings: [], openFindings: 0, acknowledgedFindings: 0, rebuilds: [], notChecked: [] },
};

class Verifier {
  private readonly since: number;
  private readonly counts = noCounts();
  private readonly tally = { openFindings: 0, acknowledgedFindings: 0 };
  private readonly notChecked: string[] = [];
  private hashed = { events: 0, headHash: FIRST_HASH };
  private findings: PayFinding[] = [];
  private rebuilds: Mending[] = [];
  private mismatch: Problem | undefined;

  constructor(
    private readonly reader: Reader,
    private readonly ports: VerifyPorts,
    private readonly scope: Scope,
  ) {
    this.since = scope.since?.position ?? 0;
  }

  result(): Omit<Verification, 'checkpoint' | 'since'> {
    const ofLedger = this.problem();
    const findings = foremost(this.findings);
    const problem = ofLedger ?? findings.filter(({ acknowledged }) => !acknowledged).map(problems.ofFinding)[0] ?? null;
    const { cells, pars, bankFiles } = this.counts;
    const { rebuilds, notChecked } = this;
    return {
      ...{ ok: problem === null, ...this.hashed, cells, pars, bankFiles },
      ...{ firstBadPosition: problem?.position ?? null, problem, findings, ...this.tally, rebuilds, notChecked },
    };
  }

  private problem(): Problem | undefined {
    try {
      const problem = this.breachOf(this.scope.since) ?? this.tasks();
      if (!problem) return this.afterTasks();
      this.notChecked.push('whatever rests on the part that has failed');
      return problem;
    } catch (error) {
      const problem = problems.ofError(error, this.hashed.events + 1);
      if (!problem) throw error;
      return problem;
    }
  }

  /** The roots of a checkpoint take every hash to make, so they are not made for one that is only a starting point. */
  private breachOf(head: SignedHead | undefined, withTrees = false): Problem | undefined {
    const { reader, ports } = this;
    const breach =
      head && (breachOf(head, reader, ports) ?? (withTrees ? treeBreachOf(head, reader, ports) : undefined));
    return breach && problems.ofBreach(breach);
  }

  /** Takes the tasks' results in their order, so that the first fault of the chain is the one reported. */
  private tasks(): Problem | undefined {
    const { reader, ports, since } = this;
    const position = reader.lastRecord()?.position ?? 0;
    const files = this.scope.asCopy ? [] : bankFileTasks(reader, since);
    const tasks = [...ledgerTasks(reader, since, position), ...(files.length > 0 && this.hasKey() ? files : [])];
    const job = { position, since, checksPay: !this.scope.asCopy, tasks };
    this.hashedThrough(since);
    let [index, damage]: [number, Problem | undefined] = [0, undefined];
    for (const done of ports.shareVerify(job, tasks.length, new TaskRunner(reader, job, ports).run)) {
      const isStorage = tasks[index++]?.kind === 'storage';
      this.add(done);
      // Damage that some event shows is better told by that event's position.
      if (isStorage) damage = done.problem;
      else if (done.problem) return done.problem;
      ports.progress('Verifying', index, tasks.length);
      if (this.mismatch && tasks[index]?.kind === 'bank file') break;
    }
    const left = files.length - this.counts.bankFiles;
    const why = this.mismatch
      ? 'which are checked once the projections are rebuilt'
      : "since the ledger's key is not at hand";
    if (left > 0) this.notChecked.push(`${counted(left, 'bank file')}, ${why}`);
    return damage;
  }

  /** The chain has not been hashed yet, so an event that this reads may be unreadable. The chain will say so. */
  private hasKey(): boolean {
    try {
      const settings = settingsOf(this.reader);
      return settings !== undefined && vaultAtHand(this.reader, settings, this.ports) !== undefined;
    } catch (error) {
      if (problems.ofError(error)) return false;
      throw error;
    }
  }

  private hashedThrough(events: number): void {
    this.hashed = { events, headHash: (events > 0 && this.reader.recordAt(events)?.hash) || FIRST_HASH };
  }

  private add(done: Done): void {
    if ('error' in done) throw done.error;
    if (done.through !== undefined) this.hashedThrough(done.through);
    for (const name of Object.keys(this.counts) as (keyof Counts)[]) this.counts[name] += done[name];
    this.mismatch = earliest(this.mismatch, done.mismatch);
    for (const { acknowledged } of done.findings) this.tally[acknowledged ? 'acknowledgedFindings' : 'openFindings']++;
    this.findings.push(...done.findings);
    if (this.findings.length > 2 * MOST_LISTED) this.findings = foremost(this.findings);
  }

  private afterTasks(): Problem | undefined {
    const { reader, since, counts } = this;
    const head = reader.lastRecord();
    if (head?.type !== 'CommitClosed') return problems.inLog(this.hashed.events + 1, 'the log ends inside a commit');
    const breach = this.breachOf(this.scope.against, true);
    if (breach) return breach;
    if (counts.events !== head.position - since)
      return problems.inStorage('the index by subject does not list every event once');
    this.rebuilds = mendingsIn(new View(reader, new Map()));
    this.notChecked.push(...this.passedOver());
    const lostTail = (since > 0 ? lostTailByMark : lostTailOf)(reader, reader);
    if (lostTail) return problems.lostFrom(lostTail.from);
    if (!projectionsAreCurrent(reader)) return undefined;
    const mark = headMark(head);
    const [ofMark] = mismatchOf(mark, reader.cell(mark)).map(({ stored }) =>
      problems.ofCell(mark, stored !== undefined),
    );
    counts.cells++;
    const hasStrays = since === 0 && reader.countCells() !== counts.cells;
    return this.mismatch ?? ofMark ?? (hasStrays ? problems.STRAY_CELLS : undefined);
  }

  private *passedOver(): Iterable<string> {
    const { since, counts } = this;
    if (since > 0) {
      yield `the hashes, PARs, bank files and findings through position ${since}, which the checkpoint stands for`;
      yield 'stored states that no later event has changed, snapshots, and the pages of the database file';
      yield 'the balances of long-serving employees at the checkpoint, which are carried on from what is stored';
    }
    if (!projectionsAreCurrent(this.reader))
      yield 'the stored projections, which another release made and the next command will rebuild';
    if (counts.earlierPars > 0)
      yield `the arithmetic of ${counted(counts.earlierPars, 'PAR')} from an earlier release, and any input that a corrected rule reads otherwise`;
  }
}

/**
 * Hashes every event again, compares every stored projection with a replay, and checks that each PAR and bank file is
 * what the log gave. It writes nothing, and only the bank files need the key.
 */
export const verify = (ports: VerifyPorts, scope: Scope = {}): Verification =>
  withReader(ports.store.read(), (reader) => {
    const head = scope.against ?? scope.since;
    return {
      ...new Verifier(reader, ports, scope).result(),
      ...(head && {
        checkpoint: {
          position: head.position,
          signedAt: head.signedAt,
          publicKey: head.publicKey,
          signerChecked: E.isRight(ports.vault) && ports.vault.right.publicKeyOf(head.keyId) !== undefined,
        },
      }),
      ...(scope.since && { since: scope.since.position }),
    };
  });

export const unopenable = ({ cause, remedy }: Complaint): Verification => ({
  ok: false,
  ...NOTHING_VERIFIED,
  firstBadPosition: null,
  problem: { in: 'storage', position: null, cause, remedy },
});

/** For work that must not go on from a ledger that fails. */
export function mustVerify(what: string, verification: Verification, remedy?: string): Verification {
  const { problem } = verification;
  if (!problem) return verification;
  throw new RefusedError(
    refusal('not-verified', `${what} fails verification ${describeProblem(problem)}`, remedy ?? problem.remedy),
  );
}
