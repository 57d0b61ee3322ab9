import type { ActivityRow } from '../../commands/queries/audit/activity.js';
import type { Finding } from '../../commands/queries/audit/audit.js';
import type { TouchedRow } from '../../commands/queries/show-commit.js';
import { localTime } from '../../domain/values/calendar/instants.js';
import { memoized } from '../../domain/values/collections.js';
import { byWhom } from '../../domain/values/fields/words.js';
import { fieldColumns, table } from './tables.js';

export function activityList(rows: Iterable<ActivityRow>, zone: string): Iterable<string> {
  const local = memoized((instant: ActivityRow['enteredAt']) => localTime(instant, zone), 100);
  return table(rows, {
    position: ({ position }) => position,
    recorded: ({ recordedAt }) => local(recordedAt),
    'backdated to': ({ enteredAt, recordedAt }) => (enteredAt < recordedAt ? local(enteredAt) : null),
    actor: byWhom,
    of: ({ employeeId, subject }) => employeeId ?? subject,
    field: ({ field }) => field,
    before: ({ before }) => before ?? '(none)',
    after: ({ after }) => after ?? '(none)',
    ...fieldColumns<ActivityRow>('effective', 'undoneBy', 'reason'),
  });
}

export const findingList = (rows: Iterable<Finding>): Iterable<string> =>
  table(rows, {
    ...fieldColumns<Finding>('test', 'severity', 'employeeId', 'name'),
    positions: ({ positions }) => positions.map((position) => `#${position}`).join(' '),
    detail: ({ detail }) => detail,
  });

export const touchedList = (rows: Iterable<TouchedRow>): Iterable<string> =>
  table(rows, {
    of: ({ employeeId, subject }) => employeeId ?? subject,
    ...fieldColumns<TouchedRow>('name', 'position', 'entries'),
    events: ({ types }) => types.join(', '),
  });
