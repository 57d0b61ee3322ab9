import * as E from 'fp-ts/lib/Either.js';
import { employeeId } from '../../domain/values/fields/codes.js';
import { AS_TYPED } from '../../domain/values/fields/columns.js';
import type { FileConventions, Survey } from '../../domain/values/fields/conventions.js';
import type { TextRow } from '../../domain/values/fields/sheet.js';
import { NumberList } from '../../domain/values/number-list.js';
import type { Fault } from '../../domain/values/refusal.js';

export const EMPLOYEES_IN_A_BATCH = 128;

/** For each row, the index of the first that has its id. */
function firstsOf(ids: Int32Array): Int32Array {
  const firsts = new Int32Array(ids.length);
  const byId = firsts.map((_, at) => at).sort((a, b) => (ids[a] ?? 0) - (ids[b] ?? 0) || a - b);
  let first = -1;
  for (const at of byId) {
    if (ids[at] !== ids[first]) first = at;
    firsts[at] = first;
  }
  return firsts;
}

/** The rows in batches that each have all the rows of their employees, who come in the order of the file. */
function inBatches(rows: Int32Array, ids: Int32Array): Int32Array[] {
  const batches: NumberList[] = [];
  const batchOf = new Int32Array(rows.length);
  let employees = 0;
  firstsOf(ids).forEach((first, at) => {
    if (first === at) batchOf[at] = Math.floor(employees++ / EMPLOYEES_IN_A_BATCH);
    const index = batchOf[first] ?? 0;
    batches[index] ??= new NumberList();
    batches[index].push(rows[at] ?? 0);
  });
  return batches.map(({ values }) => values);
}

/** What the first pass over a file finds. It is plain data, so another thread need not make that pass. */
export interface Batching {
  readonly conventions: FileConventions;
  /** The numbers of each batch's rows. */
  readonly rows: readonly Int32Array[];
}

/** Finds whose each row is, and how the file writes dates and numbers, holding the cells of one row at a time. */
export function batchingOf(rows: Iterable<TextRow>, survey: Survey, faults: Fault[]): Batching {
  const [numbers, ids] = [new NumberList(), new NumberList()];
  for (const each of rows) {
    survey.see(each);
    const id = employeeId.read(each.cells.get('employee_id') ?? '', AS_TYPED);
    numbers.push(each.row);
    // A row whose id cannot be read is nobody's but its own.
    ids.push(E.isRight(id) ? Number(id.right) : -each.row);
  }
  return { conventions: survey.conventions(survey.dateOrder(faults)), rows: inBatches(numbers.values, ids.values) };
}
