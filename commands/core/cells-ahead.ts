import type { Subject } from '../../domain/records/log/subjects.js';
import { memoized } from '../../domain/values/collections.js';
import type { Cell, CellKey, StoredName } from '../../projections/cells.js';
import type { CellReader } from './ports.js';

/**
 * Looks up cells with one query for each part, made for all of `subjects` when a second one asks for it, since some
 * parts are one subject's alone. Each cell is passed through `prepare` when it is first wanted.
 */
export function cellsAhead<C>(
  stored: CellReader,
  subjects: readonly Subject[],
  prepare: (cell: Cell | undefined) => C,
): (key: CellKey) => C {
  const expected = new Set(subjects);
  const cellsIn = memoized((projection: StoredName) =>
    memoized((part: string) => {
      let asked = 0;
      let cells: Map<Subject, Cell> | undefined;
      return memoized((subject: Subject) => {
        if (++asked === 2)
          cells = new Map(stored.cellsAmong(projection, part, [...expected]).map((cell) => [cell.subject, cell]));
        return prepare(cells ? cells.get(subject) : stored.cell({ projection, part, subject }));
      });
    }),
  );
  return (key) =>
    expected.has(key.subject) ? cellsIn(key.projection)(key.part)(key.subject) : prepare(stored.cell(key));
}
