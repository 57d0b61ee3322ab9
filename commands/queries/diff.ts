import * as E from 'fp-ts/lib/Either.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn, employeeSubject, tableSubject } from '../../domain/records/log/subjects.js';
import { TABLE_NAMES } from '../../domain/records/tables/tables.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier } from '../../domain/values/collections.js';
import { refuse } from '../../domain/values/refusal.js';
import { fieldChanges, netChanges } from '../../projections/field-changes.js';
import { type QueryContext, query, readTime } from '../core/declarations.js';
import { type EntryReference, referenceTo } from '../core/entry-reference.js';
import { masked } from '../core/masking.js';
import { optional, positional, time } from '../core/parameters.js';
import { type Occasion, occasionsIn } from './history.js';
import { subjectId } from './subject-parameter.js';

/** One field that differs, with the entry that gave it its later value. */
export interface DiffRow extends EntryReference, Occasion {
  readonly subject: Subject;
  readonly employeeId: EmployeeId | null;
  readonly field: string;
  readonly before: string | null;
  readonly after: string | null;
  readonly recordedAt: Instant;
}

function* diffRows(
  subjects: readonly Subject[],
  from: Instant,
  to: Instant,
  { view, mask, progress }: QueryContext,
): Iterable<DiffRow> {
  const upTo = view.narrowed({ asOf: earlier(to, view.cut.asOf) });
  const occasionOf = occasionsIn(view.commits);
  for (const [index, subject] of subjects.entries()) {
    progress('Comparing', index + 1, subjects.length);
    const first = view.log.firstRecordAfter(subject, from);
    if (!first || first.enteredAt > to) continue;
    const changes = fieldChanges(upTo.entries(subject)).filter(({ entry }) => entry.enteredAt > from);
    for (const { field, before, after, entry } of netChanges(changes))
      yield {
        subject,
        employeeId: employeeIdIn(subject) ?? null,
        field,
        before: masked(before, field, mask),
        after: masked(after, field, mask),
        ...referenceTo(entry),
        recordedAt: entry.recordedAt,
        ...occasionOf(entry),
      };
  }
}

export const diff = query({
  name: 'diff',
  summary: 'What differs between two times, field by field, with the entry and actor behind each change',
  example: 'diff 900000012 --from 2025-06-30 --to 2025-07-31',
  role: 'auditor',
  subsystem: 'HD',
  parameters: {
    id: positional(optional(subjectId('an employee or a control table; without it, all of them'))),
    from: time('the earlier system entry time'),
    to: time('the later system entry time'),
  },
  ask(input, context) {
    const from = readTime('--from', input.from, context.settings.timeZone);
    if (E.isLeft(from)) return from;
    const to = readTime('--to', input.to, context.settings.timeZone);
    if (E.isLeft(to)) return to;
    if (from.right > to.right)
      return refuse('bad-value', `--from ${input.from} is after --to ${input.to}`, 'swap them');
    const subjects = input.id
      ? [input.id]
      : [...context.view.employeeIds().map(employeeSubject), ...TABLE_NAMES.map(tableSubject)];
    return E.right(diffRows(subjects, from.right, to.right, context));
  },
});
