import type { Entry } from '../../../domain/records/log/events.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { Tables } from '../../../domain/records/tables/tables.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { invariant, orThrow } from '../../../domain/values/refusal.js';
import type { QueryContext } from '../../core/declarations.js';
import type { LogRecord } from '../../core/ports.js';
import { entryOf } from '../../core/records.js';
import type { View } from '../../core/view.js';
import { FEEDS, type FeedName } from './catalog.js';
import { type Change, type ClosedCommit, changeOf, commitHolding, contextAt, keyOf, type Stretch } from './change.js';
import type { Feed } from './feed.js';
import { cursorOf, isPast, type Place, placeAt } from './place.js';
import { type Touched, touchedBy } from './touched.js';

const AT_ONCE = 200;
const COMMITS_KEPT = 16;

/** A large commit takes many stretches, and is gone through only for the first. */
const largeCommits = new Map<string, readonly Touched[]>();

/** One feed's view of one commit. */
interface Step extends ClosedCommit {
  readonly projection: FeedName;
  readonly before: QueryContext;
  readonly after: QueryContext;
  readonly touched: readonly Touched[];
}

function recordAt(position: number, { log }: View): LogRecord {
  const record = log.recordAt(position);
  invariant(record, 'the log has no gap');
  return record;
}

function knownAt(position: number, projection: FeedName, whole: View): View {
  const view = whole.narrowed({ knownAt: position });
  const [read, { drawsOn }] = [view.tables, FEEDS[projection]];
  const tables: Tables = (name) => {
    // Reading any record from before rates had units reads the dos table.
    invariant(
      name === 'dos' || drawsOn?.tables?.includes(name),
      `the feed ${projection} lists the table ${name} under drawsOn`,
    );
    return read(name);
  };
  return Object.assign(view, { tables });
}

function stepHolding(position: number, projection: FeedName, context: QueryContext): Step {
  const whole = context.view.unlimited();
  const commit = commitHolding(position, whole);
  const { closing } = commit;
  const [, previous] = whole.commits.closingsBack(closing.position);
  const opensAfter = previous?.position ?? 0;
  const before = contextAt(context, previous ?? closing, knownAt(opensAfter, projection, whole));
  const after = contextAt(context, closing, knownAt(closing.position, projection, whole));
  const [name, isNewYear] = [`${projection} ${closing.hash}`, before.thisYear() !== after.thisYear()];
  const touched =
    largeCommits.get(name) ??
    touchedBy(opensAfter, closing, isNewYear, FEEDS[projection].drawsOn ?? {}, after.view.unlimited());
  if (largeCommits.size > COMMITS_KEPT) largeCommits.clear();
  if (touched.length > AT_ONCE) largeCommits.set(name, touched);
  return { ...commit, projection, before, after, touched };
}

type Row = Pick<Change, 'key' | 'row'>;

function rowsOf(projection: FeedName, employeeId: EmployeeId, moved: Entry[] | undefined, at: QueryContext): Row[] {
  const feed = FEEDS[projection] as Feed;
  return (feed.inputs?.(at.view, moved) ?? [{}])
    .flatMap((input) => [...orThrow(feed.query.ask({ ...input, employeeId }, at))])
    .map((row) => ({ key: keyOf(projection, employeeId, row), row }));
}

/** To a limited caller, someone's rows all come on joining its departments and all go on leaving them. */
function differences(
  { projection, before, after }: Step,
  { employeeId, own }: Touched,
  departments: readonly string[] | null,
): Row[] {
  const [was, is] = [before, after].map(
    ({ view }) => departments?.includes(view.employee(employeeId)?.elements.homeDept ?? '') ?? true,
  );
  const moved = was && is ? own?.map((position) => entryOf(recordAt(position, after.view))) : undefined;
  const byKey = (rows: Row[]): Map<string, Row> => new Map(rows.map((each) => [JSON.stringify(each.key), each]));
  const old = byKey(was ? rowsOf(projection, employeeId, moved, before) : []);
  const now = byKey(is ? rowsOf(projection, employeeId, moved, after) : []);
  return [
    ...[...old].flatMap(([name, { key }]) => (now.has(name) ? [] : { key, row: null })),
    ...[...now].flatMap(([name, each]) => (JSON.stringify(old.get(name)) === JSON.stringify(each) ? [] : each)),
  ];
}

function* changesIn(step: Step, from: Place, shown: View, departments: readonly string[] | null): Iterable<Change> {
  // Changes can share a position, so a bare one inside a commit gives them all again.
  const start = { position: from.position, within: from.within ?? '' };
  for (const touched of step.touched) {
    const { employeeId, cause: position } = touched;
    if (position < start.position || !isPast({ position, within: `${employeeId}.~` }, start)) continue;
    for (const [index, { key, row }] of differences(step, touched, departments).entries()) {
      const within = `${employeeId}.${String(index).padStart(6, '0')}`;
      // Of someone who is no longer in its departments, a caller learns only that the rows have gone.
      if (isPast({ position, within }, start) && (row === null || shown.sees(employeeSubject(employeeId))))
        yield changeOf(recordAt(position, shown), step, { projection: step.projection, employeeId, key, row }, within);
    }
  }
}

/** Each row that a commit leaves different, found by asking the feed's query before the commit and after it. */
export function stretchOfMirror(
  projection: FeedName,
  from: Place,
  departments: readonly string[] | null,
  context: QueryContext,
): Stretch {
  const head = context.view.log.lastRecord()?.position ?? 0;
  const changes: Change[] = [];
  let through = from;
  for (let work = 0; work < AT_ONCE && (through.within || through.position < head); ) {
    const step = stepHolding(through.position + (through.within ? 0 : 1), projection, context);
    const first = changes.length;
    for (const change of changesIn(step, through, context.view, departments)) {
      const last = changes.at(-1);
      if (last && changes.length - first === AT_ONCE) return { changes, through: orThrow(placeAt(last.cursor)) };
      changes.push(change);
    }
    through = { position: step.closing.position, hash: step.closing.hash };
    const last = changes.length > first && changes.pop();
    if (last) changes.push({ ...last, lastInCommit: true, cursor: cursorOf(through) });
    work += 1 + step.touched.length;
  }
  return { changes, through };
}
