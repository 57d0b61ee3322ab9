import * as E from 'fp-ts/lib/Either.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import type { Outcome } from '../../domain/values/refusal.js';
import { invariant, refuse } from '../../domain/values/refusal.js';
import type { CarriedOut, Command, CommandContext, Decision, Proposal, Result } from '../core/declarations.js';
import { command } from '../core/declarations.js';
import { number, positional } from '../core/parameters.js';
import { SYSTEM_PREFIX } from '../core/permission.js';
import { closingOfProposal, isSeenBy, proposalAt } from '../core/proposals.js';
import type { View } from '../core/view.js';

const PARAMETERS = { proposal: positional(number('the proposal, as show proposals numbers it')) };

export interface ProposalResult extends Result {
  readonly proposal: number;
}

type Who = Pick<CommandContext, 'current' | 'caller' | 'actor'>;

function found(given: string, { current, caller }: Who): Outcome<Proposal> {
  const proposal = proposalAt(Number(given), current);
  return proposal && isSeenBy(proposal, caller, current)
    ? E.right(proposal)
    : refuse('not-found', `there is no proposal ${given}`, 'show proposals lists them');
}

/** Two tokens that are tied to one employee are one person. */
const isOwn = ({ made, ownId }: Proposal, { actor, caller }: Who): boolean =>
  made.actor === actor.replace(SYSTEM_PREFIX, '') || (ownId !== null && ownId === caller?.employeeId);

const refuseIfAbout = ({ proposal, people }: Proposal, { caller }: Who): Outcome<never> | undefined =>
  people.some(({ employeeId }) => employeeId === caller?.employeeId)
    ? refuse('forbidden', `proposal ${proposal} is about your own record`, 'leave it to another operator')
    : undefined;

/** Closing it the same way again is no fault. */
function ifClosed(proposal: Proposal, wanted: string, { current }: Who): Outcome<ProposalResult> | undefined {
  const closed = closingOfProposal(proposal, current);
  if (!closed) return undefined;
  const cause = `proposal ${proposal.proposal} was ${closed.data.outcome} by ${closed.actor} at position ${closed.position}`;
  return closed.data.outcome === wanted
    ? E.right({ proposal: proposal.proposal, warnings: [{ cause, remedy: 'none' }] })
    : refuse('proposal-closed', cause, closed.data.outcome === 'approved' ? 'undo it' : 'have it asked for again');
}

function wasRevoked({ made }: Proposal, view: View): boolean {
  const own = view.entries(ACCESS_SUBJECTS.tokens, ['TokenGranted', 'TokenRevoked']);
  return own.findLast(({ data }) => data.name === made.actor)?.type === 'TokenRevoked';
}

const WHO_MAY = { role: 'operator', subsystem: 'PN', departmental: true } as const;

/** `commandNamed` finds what was proposed. */
export const approving = (
  commandNamed: (name: string) => Command | undefined,
): Command<typeof PARAMETERS, ProposalResult> => ({
  name: 'approve',
  summary: "Carry out another operator's proposal, if it still does what it shows",
  example: 'approve 6242',
  ...WHO_MAY,
  campusWide: true,
  parameters: PARAMETERS,
  carriesOut: ({ proposal: given }, who) =>
    E.flatMap(found(given, who), (proposal): Outcome<CarriedOut | undefined> => {
      if (isOwn(proposal, who))
        return refuse('forbidden', `proposal ${given} is your own`, 'have another operator approve it');
      const refused = refuseIfAbout(proposal, who);
      if (refused || closingOfProposal(proposal, who.current)) return refused ?? E.right(undefined);
      const { made, departments, ownId, command: name } = proposal;
      if (wasRevoked(proposal, who.current))
        return refuse('proposal-stale', `the token ${made.actor}, which proposed it, has been revoked`, 'reject it');
      const command = commandNamed(name);
      invariant(command, 'a command is never taken away');
      // The role was checked when it was proposed; only the limits still matter.
      const proposer = { name: made.actor, role: 'admin', departments, employeeId: ownId ?? undefined } as const;
      return E.right({ proposal, command, proposer });
    }),
  *decide({ proposal: given }, context): Decision<ProposalResult> {
    yield* [];
    return E.flatMap(found(given, context), (proposal) => {
      const outcome = ifClosed(proposal, 'approved', context);
      invariant(outcome, 'a waiting proposal is carried out as its own command');
      return outcome;
    });
  },
});

function* close(
  proposal: Proposal,
  outcome: 'rejected' | 'withdrawn',
  context: CommandContext,
): Decision<ProposalResult> {
  const closed = ifClosed(proposal, outcome, context);
  if (closed) return closed;
  const data = { proposal: proposal.proposal, outcome, reason: context.reason ?? null };
  yield { subject: ACCESS_SUBJECTS.proposals, enteredAt: context.recordedAt, type: 'ProposalClosed', data };
  return E.right({ proposal: proposal.proposal, warnings: [] });
}

export const reject = command({
  name: 'reject',
  summary: 'Turn a proposal down; it needs --reason',
  example: 'reject 6242 --reason "The employee knows of no new account"',
  ...WHO_MAY,
  parameters: PARAMETERS,
  *decide({ proposal: given }, context): Decision<ProposalResult> {
    const proposal = found(given, context);
    if (E.isLeft(proposal)) return proposal;
    if (!context.reason) return refuse('bad-value', 'a rejection needs a reason', 'say why with --reason');
    if (isOwn(proposal.right, context)) return yield* close(proposal.right, 'withdrawn', context);
    return refuseIfAbout(proposal.right, context) ?? (yield* close(proposal.right, 'rejected', context));
  },
});

export const withdrawProposal = command({
  name: 'withdraw-proposal',
  summary: 'Take back a proposal of your own',
  example: 'withdraw-proposal 6242 --reason "wrong employee"',
  ...WHO_MAY,
  parameters: PARAMETERS,
  *decide({ proposal: given }, context): Decision<ProposalResult> {
    const proposal = found(given, context);
    if (E.isLeft(proposal)) return proposal;
    return isOwn(proposal.right, context)
      ? yield* close(proposal.right, 'withdrawn', context)
      : refuse('forbidden', `proposal ${given} is not your own`, 'reject it, with a reason');
  },
});
