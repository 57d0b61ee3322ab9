import * as E from 'fp-ts/lib/Either.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { AS_TYPED, type Columns } from '../../domain/values/fields/columns.js';
import { Survey } from '../../domain/values/fields/conventions.js';
import { placesIn, readCells } from '../../domain/values/fields/rows.js';
import { openTable, type Sheet } from '../../domain/values/fields/sheet.js';
import type { Fault } from '../../domain/values/refusal.js';
import { type CommandContext, entryYearOf } from '../core/declarations.js';
import type { ReadTable } from '../core/readers/read-table.js';

export const EMPLOYEES_IN_A_BATCH = 128;

/** The numbers of a file's rows, in batches that each have all the rows of their employees. */
class RowBatches {
  readonly batches: number[][] = [];
  /** By id, as a number, which takes less room. */
  private readonly batchOf = new Map<number, number[]>();

  add(row: number, idCell = ''): void {
    const read = employeeId.read(idCell, AS_TYPED);
    // A row whose id cannot be read is nobody's but its own.
    const id = E.isRight(read) ? Number(read.right) : -row;
    let batch = this.batchOf.get(id);
    if (!batch) {
      batch = this.batches[Math.floor(this.batchOf.size / EMPLOYEES_IN_A_BATCH)] ??= [];
      this.batchOf.set(id, batch);
    }
    batch.push(row);
  }
}

export interface BatchedTable<C extends Columns> {
  readonly count: number;
  /** To be gone through once. Each batch's cells are read, and their faults added, when its turn comes. */
  readonly batches: Iterable<ReadTable<C>>;
}

/**
 * As `readTable`, for a file with an `employee_id`, holding the values of only a few employees at a time. A first pass
 * finds whose each row is, and how the file writes dates and numbers.
 */
export function readByEmployee<C extends Columns>(
  sheet: Sheet,
  columns: C,
  context: CommandContext,
  faults: Fault[],
  aliases?: ReadonlyMap<string, string>,
): BatchedTable<C> {
  const table = openTable(sheet, columns, faults, aliases);
  if (!table) return { count: 0, batches: [] };
  const [survey, sorted] = [new Survey(columns, sheet, entryYearOf(context)), new RowBatches()];
  let count = 0;
  for (const each of table.rows) {
    survey.see(each);
    sorted.add(each.row, each.cells.get('employee_id'));
    count++;
  }
  const conventions = survey.conventions(survey.dateOrder(faults));
  const read = function* (batches: readonly number[][]): Iterable<ReadTable<C>> {
    for (const numbers of batches) {
      const rows = numbers.map(table.rowAt);
      yield {
        rows: readCells(rows, columns, sheet, conventions, faults),
        count: rows.length,
        placeOf: placesIn(rows, columns),
      };
    }
  };
  return { count, batches: read(sorted.batches) };
}
