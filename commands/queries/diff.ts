import * as E from 'fp-ts/lib/Either.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { employeeIdIn, employeeSubject, tableSubject } from '../../domain/records/log/subjects.js';
import { TABLE_NAMES } from '../../domain/records/tables/tables.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import { Sealed } from '../../domain/values/codecs.js';
import { earlier, groupBy } from '../../domain/values/collections.js';
import { refuse } from '../../domain/values/refusal.js';
import { type FieldChange, type FieldValue, fieldChanges, netChanges } from '../../projections/field-changes.js';
import type { ChangeRow } from '../core/changes.js';
import { type QueryContext, query, readTime } from '../core/declarations.js';
import { CHANGE_TYPES } from '../core/entry-changes.js';
import { type EntryReference, referenceTo } from '../core/entry-reference.js';
import { masked } from '../core/masking.js';
import { optional, positional, time } from '../core/parameters.js';
import { namedIfFew, recordedBetween, trail } from '../core/readers/trail.js';
import { undoLinkOf } from '../core/undone.js';
import { type Occasion, occasionsIn } from './history.js';
import { subjectId } from './subject-parameter.js';

/** One field that differs, with the entry that gave it its later value. */
export interface DiffRow extends ChangeRow, EntryReference, Occasion {
  readonly subject: Subject;
  readonly recordedAt: Instant;
  /** It is one step of a field that ends as it began. */
  readonly changedBack?: true;
  /** It was recorded between the two times, with a stamp before both. */
  readonly backdated?: true;
}

type Listed = FieldChange & Pick<DiffRow, 'changedBack' | 'backdated'>;

/** Pay moves these to and fro as a matter of course. */
const isBalance = (field: string): boolean => /^(hours|ytd|planYears|suspense)\.|\.balance$/.test(field);

/**
 * Each field once; but each step of a bank account, and of a field that came back to its first value. A name moves no
 * money, and is not followed.
 */
function withRoundTrips(changes: readonly FieldChange[], { view, identityOf, hasKey }: QueryContext): Listed[] {
  const plain = (value: FieldValue): string | null =>
    Sealed.is(value) ? (hasKey ? identityOf(value) : (value.match ?? value.sealed)) : value;
  const isUndone = ({ entry }: FieldChange): boolean => Object.keys(undoLinkOf(view, entry.position)).length > 0;
  return [...groupBy(changes, ({ field }) => field)].flatMap(([field, own]): Listed[] => {
    // Several entries of one command are one step.
    const byCommit = groupBy(
      isBalance(field) || field === 'name' ? [] : own.filter((change) => !isUndone(change)),
      ({ entry }) => entry.enteredAt + entry.recordedAt,
    );
    const steps = [...byCommit.values()].flatMap(netChanges);
    const [first, last] = [steps[0], steps.at(-1)];
    if (!first || !last || first === last) return netChanges(own);
    if (plain(first.before) === plain(last.after)) return steps.map((step) => ({ ...step, changedBack: true }));
    return /^bankAccount\.(account|routing)$/.test(field) ? steps : netChanges(own);
  });
}

/** What was recorded between the two times under an earlier stamp. Loading a history is not listed, only altering it. */
function backdatedAmong(changes: readonly FieldChange[], from: Instant, to: Instant, isOld: boolean): Listed[] {
  return changes
    .filter(({ entry, before }) => entry.recordedAt > from && entry.recordedAt <= to && (isOld || before !== null))
    .filter(({ field, entry }) => !isBalance(field) || entry.type === 'OpeningBalanceSet')
    .map((change) => ({ ...change, backdated: true }));
}

function* diffRows(subjects: readonly Subject[], from: Instant, to: Instant, context: QueryContext): Iterable<DiffRow> {
  const { view, mask, progress } = context;
  const upTo = view.narrowed({ asOf: earlier(to, view.cut.asOf) });
  const occasionOf = occasionsIn(view.commits);
  const recorded = recordedBetween(view, from, to);
  const stampedEarlier = new Set<Subject>();
  const wanted = { types: CHANGE_TYPES, backdated: true, subjects: namedIfFew(subjects) };
  const atFrom = { ...context, view: view.narrowed({ asOf: earlier(from, view.cut.asOf) }) };
  for (const { subject } of trail(atFrom, recorded, wanted)) stampedEarlier.add(subject);
  for (const [index, subject] of subjects.entries()) {
    progress('Comparing', index + 1, subjects.length);
    const first = view.log.firstRecordAfter(subject, from);
    if (!stampedEarlier.has(subject) && (!first || first.enteredAt > to)) continue;
    const entries = upTo.entries(subject);
    const changes = groupBy(fieldChanges(entries), ({ entry }) => entry.enteredAt > from);
    const isOld = entries.some(({ position }) => position <= recorded.after);
    const listed = [
      ...backdatedAmong(changes.get(false) ?? [], from, to, isOld),
      ...withRoundTrips(changes.get(true) ?? [], context),
    ];
    for (const { field, before, after, entry, ...marks } of listed)
      yield {
        subject,
        employeeId: employeeIdIn(subject) ?? null,
        field,
        before: masked(before, field, mask),
        after: masked(after, field, mask),
        ...referenceTo(entry),
        recordedAt: entry.recordedAt,
        ...occasionOf(entry),
        ...marks,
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
