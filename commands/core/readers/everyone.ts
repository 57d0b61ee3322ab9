import type { EmployeeId } from '../../../domain/values/codecs.js';
import { derived } from '../../../domain/values/collections.js';
import { type Columns, fieldOf } from '../../../domain/values/fields/columns.js';
import type { QueryContext } from '../declarations.js';
import { employee, optional, positional } from '../parameters.js';

export const ONE_OR_ALL = { employeeId: positional(optional(employee('an employee; without it, everyone'))) };

/** The rows of one employee, or of each in turn, so that a whole campus is never in memory. */
export function* forEach<Row>(
  employeeId: EmployeeId | undefined,
  { view, progress }: Pick<QueryContext, 'view' | 'progress'>,
  rowsOf: (employeeId: EmployeeId) => Iterable<Row>,
): Iterable<Row> {
  if (employeeId !== undefined) return yield* rowsOf(employeeId);
  const everyone = view.employeeIds();
  for (const [index, id] of everyone.entries()) {
    yield* rowsOf(id);
    progress('Reading', index + 1, everyone.length);
  }
}

/** A row as it is shown: every field is there, and null where it has no value. */
export type Shown<Row> = {
  readonly [K in keyof Row]-?: undefined extends Row[K] ? NonNullable<Row[K]> | null : Row[K];
};

export const blanksOf = derived(
  (columns: Columns): Readonly<Record<string, null>> =>
    Object.fromEntries(Object.keys(columns).map((name) => [fieldOf(name), null])),
);
