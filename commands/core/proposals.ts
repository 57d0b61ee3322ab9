import * as E from 'fp-ts/lib/Either.js';
import type { Caller } from '../../domain/records/access/grants.js';
import type { ApprovalRule, EffectRow, ProposalData } from '../../domain/records/access/proposals.js';
import type { Entry } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { ACCESS_SUBJECTS, employeeSubject, processSubject } from '../../domain/records/log/subjects.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import type { EmployeeId, Sealed } from '../../domain/values/codecs.js';
import type { Grid } from '../../domain/values/fields/grid.js';
import { firstFew } from '../../domain/values/fields/words.js';
import type { Fault, Outcome } from '../../domain/values/refusal.js';
import { invariant, refuse } from '../../domain/values/refusal.js';
import { pendingProposals } from '../../projections/access.js';
import type { ChangeRow } from './changes.js';
import type { NewEvent, Proposal, Result } from './declarations.js';
import { withLongLists, withoutLongLists } from './long-results.js';
import type { Mask } from './masking.js';
import { masked } from './masking.js';
import type { LogRecord, Vault } from './ports.js';
import { isWithinCut } from './ports.js';
import { closingOf, entryOf } from './records.js';
import type { View } from './view.js';

const subject = ACCESS_SUBJECTS.proposals;

/** What is kept sealed, since a file can hold SSNs and account numbers. */
export interface HeldRequest {
  readonly input: Readonly<Record<string, unknown>>;
  /** SHA-256 of the effect. */
  readonly fingerprint: string;
}

/** Short enough that a chunk of pieces fits in one event of a cluster's log. */
const PIECE = 1000;

/** A large file's rows are no array, and a workbook's hidden rows are a set. */
const asJson = (field: string, value: unknown): unknown =>
  field === 'cells' ? [...(value as Grid)] : value instanceof Set ? { set: [...value] } : value;

/** As ASCII, so that no cut falls inside a character. */
export function sealRequest(request: HeldRequest, vault: Vault): Sealed[] {
  const json = JSON.stringify(request, asJson).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return Array.from({ length: Math.ceil(json.length / PIECE) }, (_, index) => {
    const { keyId, sealed } = vault.seal(json.slice(index * PIECE, (index + 1) * PIECE));
    return { keyId, sealed };
  });
}

export function openRequest({ request }: Proposal, vault: Vault): HeldRequest {
  const pieces = request.map((piece) => vault.open(piece));
  invariant(!pieces.includes(undefined), "the ledger's key opens what it sealed");
  return JSON.parse(pieces.join(''), (_, value) => (Array.isArray(value?.set) ? new Set(value.set) : value));
}

const listsSubject = (proposal: number): Subject => processSubject('proposal', String(proposal));

export function proposing(proposal: number, data: ProposalData): NewEvent[] {
  const { result, listed } = withoutLongLists(data);
  return [
    { subject, type: 'ProposalMade', data: result as ProposalData },
    ...listed.map((event) => ({ ...event, subject: listsSubject(proposal) })),
  ];
}

/** Whoever the caller is, and only if it is within the view's cut. */
export function proposalAt(proposal: number, view: View): Proposal | undefined {
  const record = view.log.recordAt(proposal);
  if (record?.type !== 'ProposalMade' || !isWithinCut(record, view.cut)) return undefined;
  const made = entryOf(record) as Entry<'ProposalMade'>;
  return { ...withLongLists(made.data, view.log, listsSubject(proposal)), proposal, made };
}

export const pendingIn = (view: View): readonly number[] =>
  view.unlimited().state<readonly number[]>(pendingProposals, subject);

export const pendingOnes = (view: View): Proposal[] => pendingIn(view).flatMap((each) => proposalAt(each, view) ?? []);

export function closingOfProposal({ proposal, made }: Proposal, view: View): Entry<'ProposalClosed'> | undefined {
  const filter = { ...view.cut, after: made, holding: `{"proposal":${proposal},` };
  const record = view.log.records(subject, filter).find(({ type }) => type === 'ProposalClosed');
  return record && (entryOf(record) as Entry<'ProposalClosed'>);
}

/** A department sees what it could itself have asked for: about its own people, or those whom it would hire. */
export const isSeenBy = ({ departmental, people }: Proposal, caller: Caller | undefined, view: View): boolean =>
  !caller?.departments ||
  (departmental &&
    people.length > 0 &&
    people.every(({ employeeId, homeDept }) =>
      view.log.lastRecordOf(employeeSubject(employeeId), {})
        ? view.sees(employeeSubject(employeeId))
        : caller.departments?.includes(homeDept),
    ));

export const maskedEffect = (rows: readonly EffectRow[], mask: Mask): ChangeRow[] =>
  rows.map((row) => ({
    ...row,
    before: masked(row.before, row.field, mask),
    after: masked(row.after, row.field, mask),
  }));

/** What a request gets in place of its result. */
export interface Proposed extends Result {
  readonly proposal: number;
  readonly rules: readonly ApprovalRule[];
  readonly changes: readonly ChangeRow[];
  readonly events: number;
}

export const answerOf = (proposal: number, { rules, changes, warnings }: ProposalData, mask: Mask): Proposed => ({
  proposal,
  rules,
  changes: maskedEffect(changes, mask),
  warnings: warnings as readonly Fault[],
  events: 0,
});

/** The command of a commit that holds a proposal. */
export const PROPOSE = 'propose';

/** For a retry: the proposal while it waits, and afterwards the commit that carried it out. Only the service has a mask. */
export function sinceProposed(closing: LogRecord, view: View, mask: Mask | undefined): Outcome<Proposed | LogRecord> {
  const { proposal: number } = closingOf(closing).data.result as Pick<Proposed, 'proposal'>;
  const proposal = proposalAt(number, view);
  invariant(proposal, 'a proposal is numbered by its entry');
  const closed = closingOfProposal(proposal, view);
  if (!closed && mask) return E.right(answerOf(number, proposal, mask));
  const carried = closed?.data.outcome === 'approved' && view.commits.closingFrom(closed.position);
  return carried
    ? E.right(carried)
    : refuse(
        closed ? 'proposal-closed' : 'key-reused',
        `this key made proposal ${number}, which ${closed ? `was ${closed.data.outcome} by ${closed.actor}` : 'waits'}`,
        closed ? 'to ask again, give a new key' : 'approve it',
      );
}

const MOST_NAMED = 5;

/** A warning for each waiting proposal that bears on this period's pay of someone who is being paid. */
export const proposalsBearingOn = (
  { cycle, periodEnd }: { readonly cycle: string; readonly periodEnd: IsoDate },
  isPaidNow: (employeeId: EmployeeId) => boolean,
  view: View,
): Fault[] =>
  pendingOnes(view).flatMap(({ proposal, rules, made, people }) => {
    const ids = people
      .filter(({ employeeId, bearsOn }) => (bearsOn[cycle] ?? '~') <= periodEnd && isPaidNow(employeeId))
      .map(({ employeeId }) => employeeId);
    const named = firstFew(ids, MOST_NAMED);
    return ids.length === 0
      ? []
      : {
          employeeId: ids.length === 1 ? ids[0] : undefined,
          cause: `proposal ${proposal} (${rules.join(', ')}) by ${made.actor} is not approved, so ${named} would be paid without it`,
          remedy: 'approve or reject it before the compute; if it is approved later, run retro',
        };
  });
