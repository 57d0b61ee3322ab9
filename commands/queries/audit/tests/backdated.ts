import type { EventType } from '../../../../domain/records/log/events.js';
import { EPOCH } from '../../../../domain/values/calendar/instants.js';
import { groupBy } from '../../../../domain/values/collections.js';
import { CHANGE_TYPES, changesMadeBy } from '../../../core/entry-changes.js';
import type { LogRecord } from '../../../core/ports.js';
import { entryOf } from '../../../core/records.js';
import { occasionsIn } from '../../history.js';
import { type AuditTest, type Found, ownerOf, type Scope } from '../evidence/scope.js';

const A_DAY_MS = 86_400_000;
const MOST_CITED = 20;
const TYPES: readonly EventType[] = [...CHANGE_TYPES, 'EmployeePaid'];

/** A table's new rows are stamped early as a rule, so that older history can use them. */
const altersTable = (record: LogRecord, { view, context }: Scope): boolean =>
  record.enteredAt !== EPOCH &&
  changesMadeBy(entryOf(record), view, context.mask).some(({ before }) => before !== null);

function* findingsOf(commit: readonly LogRecord[], scope: Scope): Iterable<Found> {
  const { view, context } = scope;
  const occasionOf = occasionsIn(view.commits);
  for (const [subject, all] of groupBy(commit, (record) => record.subject)) {
    const [first] = all;
    const { actor, position, enteredAt, recordedAt } = first;
    const { command, reason } = occasionOf(first);
    const employeeId = ownerOf(first);
    if (command === 'compute' || (!employeeId && !all.some((record) => altersTable(record, scope)))) continue;
    const isInserted = (view.log.lastRecordOf(subject, { knownAt: position })?.enteredAt ?? '') > enteredAt;
    const types = [...new Set(all.map(({ type }) => type))].join(', ');
    yield {
      employeeId,
      severity: isInserted ? 'high' : 'low',
      detail: [
        `${actor} recorded ${types}${employeeId ? '' : ` of ${subject}`} on ${context.dayOf(recordedAt)}, stamped ${context.dayOf(enteredAt)}`,
        isInserted ? ' and inserted before later entries' : '',
        reason ? `: ${reason}` : ', with no reason',
      ].join(''),
      entries: all.slice(0, MOST_CITED),
    };
  }
}

/** Entries stamped before they were recorded. They belong to the time of recording, or the stamp would hide them. */
export const backdated: AuditTest = {
  ownTimes: true,
  *find(scope) {
    const { between, thresholds } = scope;
    let commit: LogRecord[] = [];
    for (const record of scope.recorded({ types: TYPES, backdated: true }, between.from, between.to)) {
      if (Date.parse(record.recordedAt) - Date.parse(record.enteredAt) < thresholds.backdatedDays * A_DAY_MS) continue;
      if (record.commitId !== commit[0]?.commitId) {
        yield* findingsOf(commit, scope);
        commit = [];
      }
      commit.push(record);
    }
    yield* findingsOf(commit, scope);
  },
};
