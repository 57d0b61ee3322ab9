import * as E from 'fp-ts/lib/Either.js';
import type { Stamps } from '../../../domain/records/log/events.js';
import { employeeIdIn, employeeSubject, type Subject, tableSubject } from '../../../domain/records/log/subjects.js';
import { TABLE_NAMES } from '../../../domain/records/tables/tables.js';
import type { IsoDate } from '../../../domain/values/calendar/dates.js';
import { EPOCH } from '../../../domain/values/calendar/instants.js';
import { memoized } from '../../../domain/values/collections.js';
import { departmentCode } from '../../../domain/values/fields/codes.js';
import { text } from '../../../domain/values/fields/columns.js';
import { storedName } from '../../../projections/cells.js';
import { directory, searchWords } from '../../../projections/directory.js';
import type { ChangeRow } from '../../core/changes.js';
import { type QueryContext, query } from '../../core/declarations.js';
import { CHANGE_TYPES, changesMadeBy } from '../../core/entry-changes.js';
import { employee, type Input, number, optional, time, toggle, value } from '../../core/parameters.js';
import { commitAt, namedIfFew, type Positions, recordedBetween, trail } from '../../core/readers/trail.js';
import { entryOf } from '../../core/records.js';
import { undoLinkOf } from '../../core/undone.js';
import { type Occasion, occasionsIn } from '../history.js';
import { type Between, readBetween } from './evidence/between.js';
import { fieldFilter } from './field-filter.js';

const PARAMETERS = {
  from: optional(time('only what was recorded after this time')),
  to: optional(time('only what was recorded by this time')),
  actor: optional(value('NAME', 'only what this user or token entered', text(200))),
  field: optional(value('NAME', 'only this field, or those under it: rate, home_dept, bank', text(100))),
  department: optional(value('DEPT', 'only those whose home department this is', departmentCode)),
  employee: optional(employee('only this employee')),
  backdated: toggle('only entries that are stamped before they were recorded'),
  commit: optional(number('only the commit that holds this position')),
  start: optional(number('begin at this position')),
  newestFirst: toggle('in the opposite order'),
};
type Asked = Input<typeof PARAMETERS>;

/** One field that one entry changed. */
export interface ActivityRow extends ChangeRow, Stamps, Occasion {
  readonly type: string;
  /** The day from which the new value holds, if the entry has one. */
  readonly effective: IsoDate | null;
  /** The position that closes the undo of its commit, or on an undo, the commit undone. */
  readonly undoneBy?: number;
  readonly undoes?: number;
}

/** Those among whom the rows must be, if they are few. */
function subjectsFor(
  { employee, department }: Asked,
  { auditReader, caller }: QueryContext,
): readonly Subject[] | undefined {
  if (employee) return [employeeSubject(employee)];
  const everIn = (department ? [department] : caller?.departments)?.flatMap((code) =>
    auditReader.subjectsHolding(storedName(directory), searchWords(code)[0] ?? ''),
  );
  return everIn && namedIfFew(department ? everIn : [...everIn, ...TABLE_NAMES.map(tableSubject)]);
}

function positionsFor(asked: Asked, { from, to }: Between, { view }: QueryContext): Positions {
  const bounds = [recordedBetween(view, from, to)];
  if (asked.commit !== undefined) bounds.push(commitAt(view, Number(asked.commit)));
  if (asked.start !== undefined) {
    const start = Number(asked.start);
    bounds.push(asked.newestFirst ? { after: 0, through: start } : { after: start - 1, through: Infinity });
  }
  return {
    after: Math.max(...bounds.map(({ after }) => after)),
    through: Math.min(...bounds.map(({ through }) => through)),
  };
}

function* activityRows(asked: Asked, between: Between, context: QueryContext): Iterable<ActivityRow> {
  const { view, mask } = context;
  const { actor, backdated, department, newestFirst } = asked;
  const filter = asked.field === undefined ? undefined : fieldFilter(asked.field);
  const occasionOf = occasionsIn(view.commits);
  const isShown = memoized((subject: Subject) => {
    const id = employeeIdIn(subject);
    return view.sees(subject) && (!department || (id && view.employee(id)?.elements.homeDept) === department);
  });
  const subjects = subjectsFor(asked, context);
  const wanted = { types: CHANGE_TYPES, ...filter?.search, actor, backdated, subjects, newestFirst };
  for (const record of trail(context, positionsFor(asked, between, context), wanted)) {
    // The tables that a new ledger comes with are nobody's change.
    if ((record.enteredAt === EPOCH && occasionOf(record).command === 'init') || !isShown(record.subject)) continue;
    const entry = entryOf(record);
    const { position, subject, type, data, enteredAt, recordedAt } = entry;
    for (const change of changesMadeBy(entry, view, mask))
      if (filter?.matches(change.field) ?? true)
        yield {
          position,
          employeeId: employeeIdIn(subject) ?? null,
          ...change,
          actor: entry.actor,
          enteredAt,
          recordedAt,
          effective: ('effective' in data && data.effective) || null,
          subject,
          type,
          ...occasionOf(entry),
          ...undoLinkOf(view, position),
        };
  }
}

export const activity = query({
  name: 'activity',
  summary: 'Every change to an employee or a table, with its before and after, in the order recorded',
  example: 'activity --field rate --department 100200',
  role: 'auditor',
  subsystem: 'HD',
  inLogOrder: true,
  parameters: PARAMETERS,
  ask: (asked, context) =>
    E.map((between: Between) => activityRows(asked, between, context))(
      readBetween(asked.from, asked.to, context.settings.timeZone),
    ),
});
