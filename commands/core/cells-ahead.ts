import type { Subject } from '../../domain/records/log/subjects.js';
import { memoized } from '../../domain/values/collections.js';
import type { Cell, CellKey, StoredName } from '../../projections/cells.js';
import type { CellReader } from './ports.js';

/**
 * Looks up cells with one query for each part, made for all of `subjects` when the first asks for it. Each cell is
 * passed through `prepare` when it is first wanted.
 */
export function cellsAhead<C>(
  stored: CellReader,
  subjects: readonly Subject[],
  prepare: (cell: Cell | undefined) => C,
): (key: CellKey) => C {
  // One cell is found sooner by its key.
  const expected = new Set(subjects.length > 1 ? subjects : []);
  const cellsIn = memoized((projection: StoredName) =>
    memoized((part: string) => {
      const cells = new Map(stored.cellsAmong(projection, part, [...expected]).map((cell) => [cell.subject, cell]));
      return memoized((subject: Subject) => prepare(cells.get(subject)));
    }),
  );
  return (key) =>
    expected.has(key.subject) ? cellsIn(key.projection)(key.part)(key.subject) : prepare(stored.cell(key));
}
