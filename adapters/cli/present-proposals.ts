import type { ProposalRow } from '../../commands/queries/show-proposals.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import { counted, describeFaults } from '../../domain/values/refusal.js';
import { changesText } from './present-changes.js';
import { fieldColumns, section, table } from './tables.js';

/** A line for each, or one proposal with all that it would change. */
export function* proposalsText(
  rows: Iterable<ProposalRow>,
  zone: string,
  given: Readonly<Record<string, unknown>>,
): Iterable<string> {
  const all = [...rows];
  yield* table(all, {
    ...fieldColumns<ProposalRow>('proposal', 'status', 'command'),
    rules: ({ rules }) => rules.join(' '),
    about: ({ employeeId, name, employees }) =>
      employeeId ? `${employeeId} ${name}` : employees > 0 ? counted(employees, 'employee') : null,
    proposed: ({ proposedAt }) => localTime(proposedAt, zone),
    ...fieldColumns<ProposalRow>('proposedBy', 'reason', 'closedBy', 'closedReason'),
  });
  if (given.proposal === undefined) return;
  for (const { changes, warnings } of all) {
    yield* changesText({ changes });
    yield* section('Warnings', describeFaults(warnings, 'warning'));
  }
}
