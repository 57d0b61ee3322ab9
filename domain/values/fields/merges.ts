import type { Fault } from '../refusal.js';
import type { Columns } from './columns.js';
import { type Merge, type Tab, tidy } from './grid.js';
import type { Header } from './header.js';

/** The merges below the header, by each row that they reach. */
export function mergesByRow({ merges = [], cells }: Tab, header: Header): Map<number, Merge[]> {
  const byRow = new Map<number, Merge[]>();
  for (const merge of merges.filter(({ top }) => top > header.index))
    for (let index = merge.top; index <= Math.min(merge.bottom, cells.length - 1); index++) {
      const others = byRow.get(index);
      if (others) others.push(merge);
      else byRow.set(index, [merge]);
    }
  return byRow;
}

/** A code or date merged down is each row's. A number may be each row's or their total, so it is not guessed at. */
export function fillMerged(
  cells: Map<string, string>,
  index: number,
  { top, left, right }: Merge,
  { tab, header, columns }: { readonly tab: Tab; readonly header: Header; readonly columns: Columns },
): Fault[] {
  const value = tidy(tab.cells.at(top)?.[left] ?? '');
  return header.names.slice(left, right + 1).flatMap((column, offset) => {
    const own = column ? (cells.get(column) ?? '') : value;
    if (!column || own === value) return [];
    const isAmount = columns[column]?.holds === 'number' && column !== 'year';
    if (own === '' && offset === 0 && !isAmount) {
      cells.set(column, value);
      return [];
    }
    const cause =
      own !== ''
        ? 'a merged cell covers another value'
        : offset > 0
          ? 'a merged cell spans several columns'
          : 'a number is merged over several rows, and may be for each or for all';
    return { row: index + 1, column, cause, remedy: 'unmerge the cells, and give each its own value' };
  });
}
