import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { type FieldChange, fieldChanges } from '../../projections/field-changes.js';
import { query } from '../core/declarations.js';
import { masked } from '../core/masking.js';
import { number, positional } from '../core/parameters.js';
import { isWithinCut } from '../core/ports.js';
import { entryOf } from '../core/records.js';
import type { View } from '../core/view.js';
import type { ReviewedField } from '../imports/result.js';
import { type HistoryRow, historyRowsIn } from './history.js';
import { touchedBy } from './show-commit.js';

export type EntryRow = HistoryRow & {
  readonly changes: readonly ReviewedField[];
  /** On the record that closes a commit: its employees. */
  readonly touched?: readonly EmployeeId[];
};

export const ENTRY = { position: positional(number('the position of an entry in the log')) };

export function findEntry(position: string, { log, sees, cut }: View): Outcome<Entry> {
  const record = log.recordAt(Number(position));

  return record && sees(record.subject) && isWithinCut(record, cut)
    ? E.right(entryOf(record))
    : refuse('not-found', `there is no entry ${position} at that time`, 'history lists the entries');
}

function changesBy({ subject, position, enteredAt }: Entry, view: View): FieldChange[] {
  const before = view.narrowed({ asOf: enteredAt }).entries(subject);
  return fieldChanges(before).filter(({ entry }) => entry.position === position);
}

export const showEntry = query({
  name: 'show entry',
  summary: 'One entry of the log, with each field that it changed',
  example: 'show entry 6242',
  role: 'auditor',
  subsystem: 'HD',
  parameters: ENTRY,
  ask: ({ position }, context) =>
    E.map((entry: Entry): EntryRow[] => {
      const changes = changesBy(entry, context.view).map(({ field, before, after }) => ({
        field,
        before: masked(before, field, context.mask),
        after: masked(after, field, context.mask),
      }));
      const touched = entry.type === 'CommitClosed' && {
        touched: touchedBy(entry.position, context.view).flatMap(({ subject }) => employeeIdIn(subject) ?? []),
      };
      return [{ ...historyRowsIn(entry.subject, context)(entry), changes, ...touched }];
    })(findEntry(position, context.view)),
});
