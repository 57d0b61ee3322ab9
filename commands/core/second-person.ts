import * as E from 'fp-ts/lib/Either.js';
import type { ApprovalRule, EffectRow, ProposalData } from '../../domain/records/access/proposals.js';
import type { Entry } from '../../domain/records/log/events.js';
import { ACCESS_SUBJECTS, tableSubject } from '../../domain/records/log/subjects.js';
import type { Fault, Outcome } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import { affectedBy, personOf } from './affected.js';
import type { Decided } from './approval-rules.js';
import { rulesMetBy } from './approval-rules.js';
import type { Commit } from './commit.js';
import type { Command, CommandContext, Proposal, Result } from './declarations.js';
import { comparable, effectOf, noticingDeposits } from './effect.js';
import { maskWith } from './masking.js';
import type { Requirement } from './permission.js';
import type { StartFile, Vault } from './ports.js';
import type { Proposed } from './proposals.js';
import { answerOf, maskedEffect, openRequest, pendingOnes, proposing, sealRequest } from './proposals.js';
import type { View } from './view.js';

/** A proposal that is being carried out. */
export interface Approval {
  readonly proposal: Proposal;
  readonly fingerprint: string;
  readonly approvedBy: string;
  /** The approver's own. */
  readonly key: string | undefined;
  readonly reason: string | undefined;
}

export interface Reviewed {
  readonly command: Pick<Command, 'name'> & Pick<Requirement, 'departmental'>;
  readonly input: Readonly<Record<string, unknown>>;
  readonly digest: string;
  readonly approval: Approval | undefined;
}

export interface Proposing {
  readonly proposed: Proposed;
  readonly isNew: boolean;
}

/** A ledger that has never had a rule is spared the review. */
export const hasHadRules = ({ log }: View): boolean => log.lastRecordOf(tableSubject('approvals'), {}) !== undefined;

/** The command's own result, which is to be committed, or the proposal that takes its place. */
export type Verdict<R> = { readonly result: R } | Proposing;

type FileResult = {
  readonly totals?: Decided['totals'];
  readonly checks?: readonly { employeeId: string; net: string }[];
};

function refuseStale({ proposal, changes }: Proposal, now: readonly EffectRow[], vault: Vault): Outcome<never> {
  const only = (rows: readonly EffectRow[], others: readonly EffectRow[], label: string): Fault[] => {
    const [own, known] = [comparable(rows, vault), new Set(comparable(others, vault))];
    return maskedEffect(
      rows.filter((_, index) => !known.has(own[index] ?? '')),
      maskWith(E.right(vault)),
    ).map(({ employeeId, field, before, after }) => ({
      employeeId: employeeId ?? undefined,
      cause: `${label}: ${field} from ${before ?? 'nothing'} to ${after ?? 'nothing'}`,
      remedy: 'see what has been recorded since',
    }));
  };
  return refuse(
    'proposal-stale',
    `the ledger has changed, and proposal ${proposal} would no longer do what it shows`,
    'reject it, and have it asked for again',
    [...only(changes, now, 'shown'), ...only(now, changes, 'now')],
  );
}

/** Holds a request's events back until it is known whether they need a second person, or are what one was shown. */
export class SecondPerson {
  private readonly held: Parameters<Commit['add']>[] = [];
  private readonly deposits: string[] = [];

  constructor(private readonly request: Reviewed) {}

  add(...event: Parameters<Commit['add']>): void {
    this.held.push(event);
  }

  watching(draft: StartFile): StartFile {
    return this.request.input.name === 'nacha' ? noticingDeposits(draft, (entry) => this.deposits.push(entry)) : draft;
  }

  /** Without a commit it is a dry run. */
  conclude<R extends Result>(result: R, context: CommandContext, commit: Commit | undefined): Outcome<Verdict<R>> {
    const { current: view, caller, actor, vault, position, recordedAt } = context;
    const entries = this.held.map(
      ([event, enteredAt], index) =>
        ({ ...event, enteredAt, position: position + index + 1, recordedAt, actor }) as Entry,
    );
    const { approval } = this.request;
    // An undo could otherwise take the rules away.
    if (caller && caller.role !== 'admin' && entries.some(({ subject }) => subject === tableSubject('approvals')))
      return refuse('forbidden', 'changing the approval rules needs the role admin', 'ask an admin');
    const { totals, checks = [] } = result as FileResult;
    const decided = {
      entries,
      affected: affectedBy(entries, view),
      totals: Array.isArray(totals) ? totals : [],
      view,
      caller,
    };
    const rules = approval ? [] : rulesMetBy(decided);
    if (!approval && rules.length === 0) return this.release(result, commit);
    const effect = effectOf(decided);
    const paper = checks.map(({ employeeId, net }) => `${employeeId} ${net}`);
    const fingerprint = context.sha256([...comparable(effect, vault), ...this.deposits, ...paper].join('\n'));
    if (approval) {
      if (fingerprint !== approval.fingerprint) return refuseStale(approval.proposal, effect, vault);
      const { proposal } = approval.proposal;
      const data = { proposal, outcome: 'approved', reason: approval.reason ?? null } as const;
      this.add(
        { subject: ACCESS_SUBJECTS.proposals, type: 'ProposalClosed', data },
        recordedAt,
        false,
        approval.approvedBy,
      );
      return this.release({ ...result, proposal, events: this.held.length }, commit);
    }
    if (commit) return E.right(this.propose({ rules, effect, fingerprint }, decided, result, context, commit));
    const warning = {
      cause: `this needs a second person (${rules.join(', ')}), and would be recorded as a proposal`,
      remedy: 'have another operator approve it',
    };
    return E.right({ result: { ...result, needsApproval: rules, warnings: [...result.warnings, warning] } });
  }

  private release<R>(result: R, commit: Commit | undefined): Outcome<Verdict<R>> {
    for (const event of this.held) commit?.add(...event);
    return E.right({ result });
  }

  private propose(
    { rules, effect, fingerprint }: { rules: ApprovalRule[]; effect: EffectRow[]; fingerprint: string },
    { affected }: Decided,
    { warnings }: Result,
    { current, caller, actor, key, vault, position, recordedAt }: CommandContext,
    commit: Commit,
  ): Proposing {
    const { command, input, digest } = this.request;
    const mask = maskWith(E.right(vault));
    // With a new key it is meant as a new request.
    const same = (key === undefined ? pendingOnes(current) : []).find(
      (old) => old.digest === digest && old.made.actor === actor && openRequest(old, vault).fingerprint === fingerprint,
    );
    if (same) return { proposed: answerOf(same.proposal, same, mask), isNew: false };
    const data: ProposalData = {
      command: command.name,
      rules,
      departments: caller?.departments ? [...caller.departments] : null,
      ownId: caller?.employeeId ?? null,
      departmental: command.departmental ?? false,
      digest,
      request: sealRequest({ input, fingerprint }, vault),
      people: affected.map(personOf),
      changes: effect,
      warnings: [...warnings],
    };
    for (const event of proposing(position + 1, data)) commit.add(event, recordedAt);
    return { proposed: answerOf(position + 1, data, mask), isNew: true };
  }
}
