import * as t from 'io-ts';
import { IsoDate } from '../../values/calendar/dates.js';
import { EmployeeId, literals, nullableText, Sealed } from '../../values/codecs.js';

export const APPROVAL_RULES = {
  'bank-change': 'a bank account is set, changed or deleted',
  hire: 'someone is hired or rehired',
  raise: 'pay goes up by more than the threshold, in percent',
  time: 'time or keyed pay comes to more than the threshold, in dollars for one employee',
  'own-record': 'the request touches the employee to whom the token is tied',
  'bank-file': 'a bank file pays more than the threshold, in dollars',
  undo: 'a commit is undone',
} as const;
export type ApprovalRule = keyof typeof APPROVAL_RULES;

export const RULES_WITH_THRESHOLD: readonly ApprovalRule[] = ['raise', 'time', 'bank-file'];

const shown = t.union([t.string, Sealed, t.null]);

/** One line of what a request would do. A secret stays sealed. */
const EffectRow = t.type({ employeeId: t.union([EmployeeId, t.null]), field: t.string, before: shown, after: shown });
export type EffectRow = t.TypeOf<typeof EffectRow>;

/** Someone whom a request touches, and the first day of each cycle whose pay it would change. */
const Touched = t.type({ employeeId: EmployeeId, homeDept: t.string, bearsOn: t.record(t.string, IsoDate) });
export type TouchedPerson = t.TypeOf<typeof Touched>;

/** Its position is the proposal's number. A long list follows it in `ResultListed` events. */
const Proposal = t.type({
  command: t.string,
  rules: t.array(literals(Object.keys(APPROVAL_RULES) as ApprovalRule[])),
  /** The limits of the proposer's token, under which it is decided again. */
  departments: t.union([t.array(t.string), t.null]),
  ownId: nullableText,
  /** A department's operator could have asked for it. */
  departmental: t.boolean,
  /** Of the input, as a closing record has it. */
  digest: t.string,
  /** The input and the effect's fingerprint, as JSON in pieces. */
  request: t.array(Sealed),
  people: t.array(Touched),
  changes: t.array(EffectRow),
  warnings: t.UnknownArray,
});
export type ProposalData = t.TypeOf<typeof Proposal>;

export const PROPOSAL_OUTCOMES = ['approved', 'rejected', 'withdrawn'] as const;

export const PROPOSAL_EVENTS = {
  ProposalMade: Proposal,
  ProposalClosed: t.type({
    proposal: t.number,
    outcome: literals(PROPOSAL_OUTCOMES),
    reason: nullableText,
  }),
};
