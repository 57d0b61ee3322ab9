import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy } from '../../domain/values/collections.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { about, count, type FileColumns, key, payRate } from '../../domain/values/fields/columns.js';
import { oneRowPerKey, type ReadRow } from '../../domain/values/fields/rows.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import type { Fault } from '../../domain/values/refusal.js';
import { markOnce } from '../core/applied.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { readTable } from '../core/readers/read-table.js';

/** The key-entry fields of the PPP940 turnaround reports. A `new_rate` of * goes back to the EDB's. */
export const TURNAROUND_COLUMNS = {
  employee_id: about("The employee's number", key(employeeId)),
  sequence: about('The number of the line, as retro --dry-run gives it', key(count('9999'))),
  new_rate: about(
    "The rate to pay the line at, in the unit of its distribution's rate; * goes back to the EDB's",
    payRate,
  ),
} as const satisfies FileColumns;

export interface Turnaround {
  /** By employee. An employee is taken out once the rows are dealt with. */
  readonly rows: Map<EmployeeId, ReadRow<typeof TURNAROUND_COLUMNS>[]>;
  readonly mark: readonly NewEvent[];
}

/** A file that was applied before is already in force, and its line numbers may have gone. */
export function readTurnaround(sheet: Sheet | undefined, context: CommandContext, faults: Fault[]): Turnaround {
  const read = sheet
    ? oneRowPerKey(readTable(sheet, TURNAROUND_COLUMNS, context, faults).rows, TURNAROUND_COLUMNS, faults)
    : [];
  const rows = read.filter(({ values }) => values.newRate !== undefined);
  const mark =
    rows.length > 0
      ? markOnce(
          'turnaround',
          rows.map(({ values }) => values),
          context,
        )
      : undefined;
  return { rows: groupBy(mark ? rows : [], ({ values }) => values.employeeId), mark: mark ?? [] };
}

export const noSuchLine = ({ row, values }: ReadRow): Fault => ({
  row,
  column: 'sequence',
  value: values.sequence ?? '',
  cause: `retro proposes no such line for employee ${values.employeeId}`,
  remedy: 'take the number from retro --dry-run',
});
