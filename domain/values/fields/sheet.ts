import { derived } from '../collections.js';
import { type Fault, invariant } from '../refusal.js';
import { errorIn } from './cell-errors.js';
import type { Columns } from './columns.js';
import { bareName, isFilled, type Merge, type Reading, type Sheet, type Tab, type TextRow, tidy } from './grid.js';
import { type Expected, faultsAbove, findHeader, type Header, isAnotherHeader, isHeadedBy } from './header.js';
import { fillMerged, mergesByRow } from './merges.js';
import { checkNames, noteSwappedId } from './names.js';
import { chooseTab } from './tabs.js';

export { bareName, Sheet, type TextRow } from './grid.js';

const NO_ALIASES: ReadonlyMap<string, string> = new Map();

const spellingsWith = derived((columns: Columns) =>
  derived(
    (aliases: ReadonlyMap<string, string>) =>
      new Map([...aliases, ...Object.keys(columns).map((name): [string, string] => [bareName(name), name])]),
  ),
);

/** Every accepted spelling of a column's name. `aliases` maps further names to columns. */
export const spellingsOf = (columns: Columns, aliases = NO_ALIASES): ReadonlyMap<string, string> =>
  spellingsWith(columns)(aliases);

interface Table extends Expected {
  readonly tab: Tab;
  readonly header: Header;
  readonly merges: ReadonlyMap<number, readonly Merge[]>;
  readonly reading: Reading | undefined;
}

/** The line's cells by name, or the position of one that has none. */
function named(line: readonly string[], { names }: Header): Map<string, string> | number {
  const cells = new Map<string, string>();
  for (let at = 0; at < line.length; at++) {
    const [cell, name] = [tidy(line[at] ?? ''), names[at]];
    if (cell === '' || name === null) continue;
    if (name !== undefined) cells.set(name, cell);
    else if (!errorIn(cell)) return at;
  }
  return cells;
}

/** A filter hides rows that are meant as often as rows that are not. */
function takesHidden(row: number, reading: Reading | undefined, faults: Fault[]): boolean {
  if (reading?.hiddenRows === 'skip')
    reading.warnings.push({ row, cause: 'the row is hidden, and was left out', remedy: 'unhide it if it is meant' });
  else if (reading?.hiddenRows !== 'read')
    faults.push({
      row,
      cause: 'the row is hidden',
      remedy: 'unhide or delete it, or give --hidden-rows read or --hidden-rows skip',
    });
  return reading?.hiddenRows === 'read';
}

function* rowsOf(table: Table, faults: Fault[]): Iterable<TextRow> {
  const { tab, header, merges, columns, reading } = table;
  const unseen = new Set(header.names.filter((_, at) => tab.hiddenColumns?.has(at)));
  for (let index = header.index + 1; index < tab.cells.length; index++) {
    const [line, row] = [tab.cells.at(index) ?? [], index + 1];
    if (!line.some(isFilled)) continue;
    if (isAnotherHeader(line, table)) {
      faults.push({ row, cause: 'a second header starts here', remedy: 'put all rows under one header' });
      break;
    }
    const cells = named(line, header);
    if (typeof cells !== 'number' && cells.size === 0) continue;
    if (tab.hiddenRows?.has(index) && !takesHidden(row, reading, faults)) continue;
    // The cells of a shifted row are under the wrong names, so none is read or shown: one may be an SSN.
    if (typeof cells === 'number') {
      faults.push({
        row,
        column: String(cells + 1),
        cause: 'a value stands under no column name',
        remedy: 'put quotes around any cell that holds a comma, or name the column',
      });
      continue;
    }
    for (const merge of merges.get(index) ?? []) faults.push(...fillMerged(cells, index, merge, table));
    checkNames(row, cells, columns, reading, faults);
    if (reading) noteSwappedId({ row, cells }, columns, reading);
    for (const name of unseen) if (name && cells.has(name)) unseen.delete(name);
    yield { row, cells };
  }
  reading?.warnings.push(...warningsOn(table, unseen));
}

/** A row that `rowsOf` has given, and has reported on. */
function rowAgain(table: Table, row: number): TextRow {
  const cells = named(table.tab.cells.at(row - 1) ?? [], table.header);
  invariant(typeof cells !== 'number', 'a row reads as it did before');
  for (const merge of table.merges.get(row - 1) ?? []) fillMerged(cells, row - 1, merge, table);
  return { row, cells };
}

/** `empty` is the hidden columns in which no row had anything. */
function warningsOn(table: Table, empty: ReadonlySet<unknown>): Fault[] {
  const { tab, header, ignore } = table;
  const row = header.index + 1;
  const absent = ignore.filter((given) => !tab.cells.at(header.index)?.some((cell) => isHeadedBy(cell, given, table)));
  const hidden = header.names.flatMap((name, at) =>
    name && tab.hiddenColumns?.has(at) && !empty.has(name) ? name : [],
  );
  return [
    ...absent.map((column) => ({ row, column, cause: 'there is no such column to ignore', remedy: 'check --ignore' })),
    ...hidden.map((column) => ({
      row,
      column,
      cause: 'the column is hidden, and was read',
      remedy: `unhide it, or leave it out with --ignore ${column}`,
    })),
  ];
}

export interface TextTable {
  /** To be gone through once, which adds the faults of the rows' shape. */
  readonly rows: Iterable<TextRow>;
  /** One of them again, by its number. */
  readonly rowAt: (row: number) => TextRow;
}

/** Finds the sheet and its header under any title, and names the cells below it. A faulty header gives no table. */
export function openTable(
  sheet: Sheet,
  columns: Columns,
  faults: Fault[],
  aliases?: ReadonlyMap<string, string>,
): TextTable | undefined {
  const { reading } = sheet;
  const expected = { columns, spellings: spellingsOf(columns, aliases), ignore: reading?.ignore ?? [] };
  const tab = chooseTab(sheet, expected, faults);
  if (!tab) return undefined;
  const header = findHeader(tab.cells, expected);
  if (!header) {
    faults.push({
      row: 1,
      cause: 'no header row',
      remedy: `name the columns first: ${Object.keys(columns).join(', ')}`,
    });
    return undefined;
  }
  for (const fault of [...faultsAbove(tab.cells, header, expected), ...header.faults]) faults.push(fault);
  if (header.faults.length > 0) return undefined;
  const table = { ...expected, tab, header, merges: mergesByRow(tab, header), reading };
  return { rows: rowsOf(table, faults), rowAt: (row) => rowAgain(table, row) };
}

/** All of a table's rows at once. */
export const textRowsOf = (...given: Parameters<typeof openTable>): TextRow[] => [...(openTable(...given)?.rows ?? [])];
