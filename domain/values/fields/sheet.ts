import { derived } from '../collections.js';
import type { Fault } from '../refusal.js';
import { errorIn } from './cell-errors.js';
import type { Columns } from './columns.js';
import { bareName, isFilled, type Reading, type Sheet, type Tab, type TextRow, tidy } from './grid.js';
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
  readonly reading: Reading | undefined;
}

/** The line's cells by name, or the position of one that has none. */
function named(line: readonly string[], { names }: Header): Map<string, string> | number {
  const cells = new Map<string, string>();
  for (const [at, written] of line.entries()) {
    const [cell, name] = [tidy(written), names[at]];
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

function rowsOf(table: Table, faults: Fault[]): TextRow[] {
  const { tab, header, columns, reading } = table;
  const merges = mergesByRow(tab, header);
  const rows: TextRow[] = [];
  for (let index = header.index + 1; index < tab.cells.length; index++) {
    const [line, row] = [tab.cells[index] ?? [], index + 1];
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
    rows.push({ row, cells });
  }
  return rows;
}

function warningsOn(table: Table, rows: readonly TextRow[]): Fault[] {
  const { tab, header, ignore } = table;
  const row = header.index + 1;
  const absent = ignore.filter((given) => !tab.cells[header.index]?.some((cell) => isHeadedBy(cell, given, table)));
  const hidden = header.names.flatMap((name, at) =>
    name && tab.hiddenColumns?.has(at) && rows.some(({ cells }) => cells.has(name)) ? name : [],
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

/** Finds the sheet and its header under any title, and names the cells below it. A faulty header gives no rows. */
export function textRowsOf(
  sheet: Sheet,
  columns: Columns,
  faults: Fault[],
  aliases?: ReadonlyMap<string, string>,
): TextRow[] {
  const { reading } = sheet;
  const expected = { columns, spellings: spellingsOf(columns, aliases), ignore: reading?.ignore ?? [] };
  const tab = chooseTab(sheet, expected, faults);
  if (!tab) return [];
  const header = findHeader(tab.cells, expected);
  if (!header) {
    faults.push({
      row: 1,
      cause: 'no header row',
      remedy: `name the columns first: ${Object.keys(columns).join(', ')}`,
    });
    return [];
  }
  for (const fault of [...faultsAbove(tab.cells, header, expected), ...header.faults]) faults.push(fault);
  if (header.faults.length > 0) return [];
  const table = { ...expected, tab, header, reading };
  const rows = rowsOf(table, faults);
  reading?.warnings.push(...warningsOn(table, rows));
  return rows;
}
