import * as E from 'fp-ts/lib/Either.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { AS_TYPED } from '../../domain/values/fields/columns.js';
import type { FileConventions, Survey } from '../../domain/values/fields/conventions.js';
import type { TextRow } from '../../domain/values/fields/sheet.js';
import type { Fault } from '../../domain/values/refusal.js';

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

/** What the first pass over a file finds. It is plain data, so another thread need not make that pass. */
export interface Batching {
  readonly conventions: FileConventions;
  /** The numbers of each batch's rows. */
  readonly rows: readonly (readonly number[])[];
}

/** Finds whose each row is, and how the file writes dates and numbers, holding the cells of one row at a time. */
export function batchingOf(rows: Iterable<TextRow>, survey: Survey, faults: Fault[]): Batching {
  const sorted = new RowBatches();
  for (const each of rows) {
    survey.see(each);
    sorted.add(each.row, each.cells.get('employee_id'));
  }
  return { conventions: survey.conventions(survey.dateOrder(faults)), rows: sorted.batches };
}
