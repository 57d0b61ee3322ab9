import * as E from 'fp-ts/lib/Either.js';
import { tableSubject } from '../../domain/records/log/subjects.js';
import { Findings } from '../../domain/records/tables/findings.js';
import type { AnyRow, TableName, Tables } from '../../domain/records/tables/tables.js';
import type { RowChange } from '../../domain/rules/edits/table-edits.js';
import { checkTable } from '../../domain/rules/edits/table-edits.js';
import { EPOCH } from '../../domain/values/calendar/instants.js';
import { groupBy } from '../../domain/values/collections.js';
import { applyPatch } from '../../domain/values/fields/patches.js';
import type { CommandContext, Decision, NewEvent, Result } from '../core/declarations.js';
import { command } from '../core/declarations.js';
import { closingOf } from '../core/records.js';
import { standingEntries } from '../core/undone.js';
import { loadTable } from './table.js';

export interface UpdatedRow {
  readonly table: TableName;
  readonly key: string;
  readonly change: 'added' | 'changed' | 'removed';
  readonly fields: string;
}

export interface TablesUpdate extends Result {
  readonly rows: readonly UpdatedRow[];
  /** Shipped rows that differ from the ledger's, and were not taken. */
  readonly left: readonly { readonly table: TableName; readonly key: string; readonly why: string }[];
}

/** What the campus has done to a row. */
interface Own {
  /** It made the row itself, or deleted it. */
  whole: boolean;
  readonly fields: Set<string>;
}

const FROM_RELEASES = ['init', 'tables update'];
const NO_TABLES = (() => new Map()) as unknown as Tables;
const isSchedule = (table: TableName): boolean => table === 'federal-brackets' || table === 'california-brackets';

/** A GTN whose priority is in use tries the next few, since its place among the others is what matters. */
const PRIORITIES_TO_TRY = 8;

function ownRowsOf(table: TableName, { current }: CommandContext): Map<string, Own> {
  const [own, known] = [new Map<string, Own>(), new Set<string>()];
  const commandAt = new Map<string, string | undefined>();
  for (const { data, position, recordedAt } of standingEntries(current, tableSubject(table), [
    'TableRowSet',
    'TableRowDeleted',
  ])) {
    const closing = commandAt.has(recordedAt) ? undefined : current.commits.closingFrom(position);
    if (closing) commandAt.set(recordedAt, closingOf(closing).data.command);
    if (!FROM_RELEASES.includes(commandAt.get(recordedAt) ?? '')) {
      const row = own.get(data.key) ?? { whole: false, fields: new Set() };
      row.whole ||= !known.has(data.key) || !('fields' in data);
      for (const field of 'fields' in data ? Object.keys(data.fields) : []) row.fields.add(field);
      own.set(data.key, row);
    }
    known.add(data.key);
  }
  return own;
}

/** Takes one table's shipped rows after another's, each checked as an import would check it. */
class Update {
  readonly events: NewEvent[] = [];
  readonly rows: UpdatedRow[] = [];
  readonly left: TablesUpdate['left'][number][] = [];
  private readonly changed = new Map<TableName, ReadonlyMap<string, AnyRow>>();
  private readonly tables = ((name: TableName) =>
    this.changed.get(name) ?? this.context.current.tables(name)) as Tables;

  constructor(private readonly context: CommandContext) {}

  take(table: TableName, shipped: ReadonlyMap<string, AnyRow>): void {
    const [own, now] = [ownRowsOf(table, this.context), this.tables(table) as ReadonlyMap<string, AnyRow>];
    // Brackets make sense only together, so a year's are taken or left whole.
    const unitOf = (key: string): string => (isSchedule(table) ? key.slice(0, 4) : key);
    const touched = new Set([...own.keys()].map(unitOf));
    for (const [unit, keys] of groupBy(
      new Set([...shipped.keys(), ...(isSchedule(table) ? now.keys() : [])]),
      unitOf,
    )) {
      const changes = keys.flatMap((key): RowChange[] => {
        const [before, row] = [now.get(key), shipped.get(key)];
        // A row that the campus has changed gains only the columns that it never had.
        const kept =
          own.has(key) &&
          !own.get(key)?.whole &&
          before &&
          Object.fromEntries([...(own.get(key)?.fields ?? [])].map((field) => [field, before[field] ?? null]));
        const after = kept && !isSchedule(table) ? applyPatch({ ...row, ...before }, kept) : row;
        return differing(before, after).length > 0 ? [{ row: 0, key, before, after }] : [];
      });
      if (changes.length === 0 || !keys.some((key) => shipped.has(key))) continue;
      const isOwn = isSchedule(table) ? touched.has(unit) : own.get(unit)?.whole;
      const why = isOwn ? 'the campus has its own' : (this.foreignGtnIn(table, changes) ?? this.apply(table, changes));
      if (why) this.left.push({ table, key: unit, why });
    }
  }

  /** A shipped row must not send or report what the campus keeps under the same number. */
  private foreignGtnIn(table: TableName, changes: readonly RowChange[]): string | undefined {
    const named = table === 'gtn' ? [] : changes.flatMap(({ after }) => (after?.gtns ?? after?.gtn ?? '').split(' '));
    const foreign = this.left.find((row) => row.table === 'gtn' && named.includes(row.key));
    return foreign && `it names GTN ${foreign.key}, which was left`;
  }

  /** Gives the reason, if the rows cannot be taken. */
  private apply(table: TableName, changes: readonly RowChange[], tries = PRIORITIES_TO_TRY): string | undefined {
    const rows = new Map(this.tables(table) as ReadonlyMap<string, AnyRow>);
    for (const { key, after } of changes)
      if (after) rows.set(key, after);
      else rows.delete(key);
    const tables = ((name: TableName) => (name === table ? rows : this.tables(name))) as Tables;
    const findings = new Findings(tables);
    checkTable(table, {
      changes: changes as RowChange<never>[],
      tables,
      campus: this.context.settings.campus,
      findings,
    });
    const [[fault], [first]] = [findings.faults, changes];
    if (fault && table === 'gtn' && first?.after && !first.before && tries > 0)
      return (
        this.apply(
          table,
          [{ ...first, after: { ...first.after, priority: String(Number(first.after.priority) + 1) } }],
          tries - 1,
        ) && fault.cause
      );
    if (fault) return fault.cause;
    this.changed.set(table, rows);
    for (const { key, before, after } of changes) {
      const [subject, fields] = [tableSubject(table), differing(before, after)];
      this.events.push(
        after
          ? {
              subject,
              type: 'TableRowSet',
              data: { key, fields: Object.fromEntries(fields.map((field) => [field, after[field] ?? null])) },
            }
          : { subject, type: 'TableRowDeleted', data: { key } },
      );
      this.rows.push({
        table,
        key,
        change: !after ? 'removed' : before ? 'changed' : 'added',
        fields: before && after ? fields.join(' ') : '',
      });
    }
    return undefined;
  }
}

const differing = (before: AnyRow | undefined, after: AnyRow | undefined): string[] =>
  Object.keys({ ...before, ...after }).filter((field) => before?.[field] !== after?.[field]);

export const updateTables = command({
  name: 'tables update',
  summary: 'Take the control-table rows that this release ships, and leave alone what the campus has made its own',
  example: 'tables update --dry-run',
  role: 'operator',
  subsystem: 'SA',
  parameters: {},
  *decide(_, context): Decision<TablesUpdate> {
    const update = new Update(context);
    let tables = NO_TABLES;
    const loaded = context.shipped().map(([table, sheet]) => {
      ({ tables } = loadTable(table, sheet, tables, context.settings.campus, Number(EPOCH.slice(0, 4))));
      return [table, tables(table) as ReadonlyMap<string, AnyRow>] as const;
    });
    for (const [table, rows] of loaded) update.take(table, rows);
    yield* update.events;
    const { rows, left } = update;
    const warnings = left.map(({ table, key, why }) => ({
      cause: `row ${key} of ${table} is left as it is: ${why}`,
      remedy: 'if the shipped row is wanted, import it from data/tables, under another number if need be',
    }));
    return E.right({ rows, left, warnings });
  },
});
