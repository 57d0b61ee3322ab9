import * as E from 'fp-ts/lib/Either.js';
import type { ApprovalRule, PROPOSAL_OUTCOMES } from '../../domain/records/access/proposals.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { ChangeRow } from '../core/changes.js';
import type { Proposal, QueryContext } from '../core/declarations.js';
import { query } from '../core/declarations.js';
import { number, optional, positional, toggle } from '../core/parameters.js';
import { closingOfProposal, isSeenBy, maskedEffect, pendingIn, proposalAt } from '../core/proposals.js';
import { occasionsIn } from './history.js';

export interface ProposalRow {
  readonly proposal: number;
  readonly status: 'pending' | (typeof PROPOSAL_OUTCOMES)[number];
  readonly command: string;
  readonly rules: readonly ApprovalRule[];
  readonly proposedBy: string;
  readonly proposedAt: Instant;
  readonly reason: string | null;
  /** Whom it is about, if that is one employee. */
  readonly employeeId: EmployeeId | null;
  readonly name: string | null;
  readonly employees: number;
  readonly changeCount: number;
  /** In a list of proposals, only the first of them. */
  readonly changes: readonly ChangeRow[];
  readonly warnings: readonly Fault[];
  readonly closedBy: string | null;
  readonly closedAt: Instant | null;
  readonly closedReason: string | null;
  /** Of the entry that closed it. An approval's commit holds the changes too. */
  readonly closedPosition: number | null;
}

const MOST_IN_A_LIST = 100;

export function proposalRow(
  proposal: Proposal,
  { view, mask, caller }: QueryContext,
  most = MOST_IN_A_LIST,
): ProposalRow {
  const { made, people, changes, departments } = proposal;
  const closed = closingOfProposal(proposal, view);
  const employeeId = (people.length === 1 && people[0]?.employeeId) || null;
  const newName = changes.find(({ field }) => field === 'name')?.after;
  return {
    proposal: proposal.proposal,
    status: closed?.data.outcome ?? 'pending',
    command: proposal.command,
    rules: proposal.rules,
    proposedBy: made.actor,
    proposedAt: made.recordedAt,
    reason: occasionsIn(view.commits)(made).reason,
    employeeId,
    name: employeeId && (view.employee(employeeId)?.elements.name ?? (typeof newName === 'string' ? newName : null)),
    employees: people.length,
    changeCount: changes.length,
    changes: maskedEffect(changes.slice(0, most), mask),
    // What the campus was told can name anyone.
    warnings:
      caller?.departments && !departments?.every((each) => caller.departments?.includes(each))
        ? []
        : (proposal.warnings.slice(0, most) as Fault[]),
    closedBy: closed?.actor ?? null,
    closedAt: closed?.recordedAt ?? null,
    closedReason: closed?.data.reason ?? null,
    closedPosition: closed?.position ?? null,
  };
}

export const showProposals = query({
  name: 'show proposals',
  summary: 'The requests that wait for a second person, and what each would do',
  example: 'show proposals --all',
  role: 'auditor',
  subsystem: 'PN',
  parameters: {
    proposal: positional(optional(number('only this proposal, with all of its changes'))),
    all: toggle('also those that were approved, rejected or withdrawn'),
  },
  ask({ proposal: chosen, all }, context) {
    const { view, caller } = context;
    const everyOne = (): number[] =>
      view
        .unlimited()
        .entries(ACCESS_SUBJECTS.proposals, ['ProposalMade'])
        .map(({ position }) => position);
    function* rows(): Iterable<ProposalRow> {
      for (const each of chosen ? [Number(chosen)] : all ? everyOne() : pendingIn(view)) {
        const proposal = proposalAt(each, view);
        if (proposal && isSeenBy(proposal, caller, view))
          yield proposalRow(proposal, context, chosen ? Number.POSITIVE_INFINITY : undefined);
      }
    }
    return E.right(rows());
  },
});
