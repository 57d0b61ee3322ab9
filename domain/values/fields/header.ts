import * as E from 'fp-ts/lib/Either.js';
import type { Fault } from '../refusal.js';
import { AS_TYPED, type Column, type Columns, listed } from './columns.js';
import { bareName, type Grid, isFilled, tidy } from './grid.js';
import { nameColumnOf } from './names.js';
import { shownIn } from './shown.js';
import { suggest } from './suggest.js';

/** What a header is looked for with. */
export interface Expected {
  readonly columns: Columns;
  readonly spellings: ReadonlyMap<string, string>;
  readonly ignore: readonly string[];
}

export interface Header {
  /** Counts from zero. */
  readonly index: number;
  /** By position: a column's name, `null` for one that is ignored, and `undefined` for none. */
  readonly names: readonly (string | null | undefined)[];
  /** How many of its cells name a column, and how many name nothing. */
  readonly known: number;
  readonly unknown: number;
  readonly hasKeys: boolean;
  readonly faults: readonly Fault[];
}

const TITLE_ROWS_AT_MOST = 30;

const neededIn = (columns: Columns): string[] =>
  listed(columns).flatMap(({ name, column }) =>
    column.key && column.always && column.fallback === undefined ? name : [],
  );

/** Whether a heading and a name given to `--ignore` mean one column. */
export function isHeadedBy(cell: string, given: string, { columns, spellings }: Expected): boolean {
  const [a, b] = [cell, given].map(bareName).map((bare) => spellings.get(bare) ?? nameColumnOf(bare, columns) ?? bare);
  return a === '' ? tidy(cell) === given : a === b;
}

function headerAt(grid: Grid, index: number, expected: Expected): Header {
  const { columns, spellings, ignore } = expected;
  const [cells, row] = [(grid.at(index) ?? []).map(tidy), index + 1];
  const names = cells.map((cell) =>
    cell !== '' && ignore.some((given) => isHeadedBy(cell, given, expected))
      ? null
      : (spellings.get(bareName(cell)) ?? nameColumnOf(bareName(cell), columns)),
  );
  const faults: Fault[] = [];
  let unknown = 0;
  cells.forEach((cell, at) => {
    const name = names[at];
    if (cell === '' || name === null) return;
    const column = shownIn(columns, '', cell);
    if (name === undefined) {
      unknown++;
      const nearest = suggest(cell, Object.keys(columns));
      const remedy = nearest.startsWith('use one of') ? `leave it out with --ignore, or ${nearest}` : nearest;
      faults.push({ row, column, cause: 'no such column', remedy });
    } else if (names.indexOf(name) < at)
      faults.push({ row, column, cause: `repeats the column ${name}`, remedy: 'keep one of the two' });
  });
  const missing = neededIn(columns).filter((name) => !names.includes(name));
  for (const column of missing)
    faults.push({ row, column, cause: 'the column is missing', remedy: 'add it; every row needs it' });
  const known = names.filter((name) => name && Object.hasOwn(columns, name)).length;
  return { index, names, known, unknown, hasKeys: missing.length === 0, faults };
}

/** The first of the lines that name the most columns. */
export function findHeader(grid: Grid, expected: Expected): Header | undefined {
  const scores = grid
    .slice(0, TITLE_ROWS_AT_MOST)
    .map((cells) => cells.filter((cell) => expected.spellings.has(bareName(cell))).length);
  const best = Math.max(0, ...scores);
  return best === 0 ? undefined : headerAt(grid, scores.indexOf(best), expected);
}

/** Whether a line other than the header names the columns too. */
export function isAnotherHeader(cells: readonly string[], { columns, spellings }: Expected): boolean {
  if (!spellings.has(bareName(cells.find(isFilled) ?? ''))) return false;
  const names = cells.filter(isFilled).map((cell) => spellings.get(bareName(cell)));
  const needed = neededIn(columns);
  const known = names.filter(Boolean).length;
  return 2 * known > names.length && (needed.length > 0 || known > 1) && needed.every((name) => names.includes(name));
}

/** Free text and a word that passes for a code would fit any title, so they prove nothing. */
function isValueOf(cell: string, column: Column | undefined): boolean {
  if (!column || cell === '' || E.isRight(column.read('a?', AS_TYPED))) return false;
  const read = column.read(cell, AS_TYPED);
  return E.isRight(read) && (/\d/.test(cell) || column.values !== undefined || read.right === cell);
}

function looksLikeData(line: readonly string[], { names }: Header, columns: Columns): boolean {
  const cells = line.map(tidy);
  const filled = cells.filter(Boolean);
  const fitting = cells.flatMap((cell, at) => {
    const column = columns[names[at] ?? ''];
    return column && isValueOf(cell, column) ? column : [];
  });
  const isId = (cell: string | undefined): boolean => columns.employee_id !== undefined && /^\d{9}$/.test(cell ?? '');
  if (isId(filled[0]) || (filled.length > 2 && filled.some(isId))) return true;
  const firstKey = listed(columns).find(({ column }) => column.key)?.column;
  if (firstKey && fitting.includes(firstKey) && filled.length >= Math.min(2, names.filter(Boolean).length)) return true;
  return fitting.length >= 2 && 2 * fitting.length >= filled.length;
}

/** Whatever stands above the header is passed over, so none of it may be data. */
export function faultsAbove(grid: Grid, header: Header, expected: Expected): Fault[] {
  const above = grid.slice(0, header.index);
  const first = above.findIndex((cells) => isAnotherHeader(cells, expected));
  const isUnderFirst = (cells: readonly string[], index: number): boolean =>
    first >= 0 && index > first && cells.some(isFilled);
  return above.flatMap((cells, index) =>
    looksLikeData(cells, header, expected.columns) || isUnderFirst(cells, index)
      ? {
          row: index + 1,
          cause: `this looks like data, but stands above the header in row ${header.index + 1}`,
          remedy: 'put all rows under one header, or delete the line if it is a title',
        }
      : [],
  );
}
