import { ACCESS_SUBJECTS } from '../../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import type { QueryContext } from '../../core/declarations.js';
import { isSeenBy, proposalAt } from '../../core/proposals.js';
import { entryOf } from '../../core/records.js';
import { proposalRow } from '../show-proposals.js';
import type { Change, Stretch } from './change.js';
import { changeOf, commitHolding, contextAt } from './change.js';
import type { Place } from './place.js';

const RECORDS_AT_ONCE = 200;

/** Stands for the employee's id, in a change and in its NATS subject, when a proposal is not about one person. */
const CAMPUS = 'campus' as EmployeeId;

/** A proposal belongs to no one employee, so its feed follows its own events: one when made, and one when closed. */
export function stretchOfProposals(after: Place, context: QueryContext): Stretch {
  const { view, caller } = context;
  const records = view.log.recordsAfter(after.position, RECORDS_AT_ONCE);
  const { position, hash } = records.at(-1) ?? after;
  const changes = records
    .filter(({ subject }) => subject === ACCESS_SUBJECTS.proposals)
    .flatMap((record): Change[] => {
      const entry = entryOf(record);
      const commit = commitHolding(record.position, view);
      const at = contextAt(context, record, view.narrowed({ knownAt: commit.closing.position }));
      const proposal = proposalAt(entry.type === 'ProposalClosed' ? entry.data.proposal : entry.position, at.view);
      if (!proposal || !isSeenBy(proposal, caller, view)) return [];
      const row = proposalRow(proposal, at);
      const shown = { employeeId: row.employeeId ?? CAMPUS, key: { proposal: row.proposal }, row };
      return [{ ...changeOf(record, commit, { projection: 'proposals', ...shown }), lastInCommit: true }];
    });
  return { changes, through: { position, hash } };
}
