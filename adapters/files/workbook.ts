import { type CellObject, read, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { zipSync } from 'fflate';
import * as E from 'fp-ts/lib/Either.js';
import type { Grid, Sheet, Tab } from '../../domain/values/fields/grid.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { pastLimit } from './limits.js';
import { odsParts, odsSheetName } from './ods-parts.js';
import { type BookTraits, cellText, keyText } from './workbook-cells.js';
import { type Parts, xlsxParts } from './xlsx-parts.js';
import { zipEntries } from './zip.js';

type Rows = readonly (readonly CellObject[] | undefined)[];

const rowsOf = (sheet: WorkSheet): Rows => sheet['!data'] ?? [];

/** A rectangle that ends with the last row and column that hold anything. */
function gridOf(rows: Rows, textOf: (cell: CellObject) => string): Grid {
  const texts: string[][] = [];
  let width = 0;
  rows.forEach((cells, row) => {
    cells?.forEach((cell, column) => {
      const text = textOf(cell);
      if (text === '') return;
      texts[row] ??= [];
      texts[row][column] = text;
      width = Math.max(width, column + 1);
    });
  });
  const blank = Array<string>(width).fill('');
  return Array.from(texts, (cells) => (cells ? blank.map((_, column) => cells[column] ?? '') : blank));
}

function indexesOf<T>(items: readonly T[] | undefined, holds: (item: T) => boolean | undefined): Set<number> {
  const indexes = new Set<number>();
  for (const [index, item] of Object.entries(items ?? [])) if (item && holds(item)) indexes.add(Number(index));
  return indexes;
}

function tabOf(book: WorkBook, name: string, index: number, traits: BookTraits, parts: Parts | undefined): Tab {
  const sheet = book.Sheets[name] ?? {};
  const hidden = parts?.hidden?.[index];
  return {
    name: hidden ? odsSheetName(name) : name,
    cells: gridOf(rowsOf(sheet), (cell) => cellText(cell, traits)),
    hidden: hidden?.sheet ?? Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
    hiddenRows: hidden?.rows ?? indexesOf(sheet['!rows'], (row) => row.hidden || row.hpt === 0),
    hiddenColumns: hidden?.columns ?? indexesOf(sheet['!cols'], (column) => column.hidden || column.width === 0),
    merges: sheet['!merges']?.map(({ s, e }) => ({ top: s.r, left: s.c, bottom: e.r, right: e.c })),
  };
}

/** What an idempotency key knows the workbook by: its one sheet of data as release 0.1 read it, or else all of it. */
function keyCellsOf(book: WorkBook, tabs: readonly Tab[], parts: Parts | undefined): Grid {
  const settings = parts?.xml['xl/workbook.xml'];
  const from1904 = /\bdate1904=["']1["']/.test(settings ?? '');
  const grids = (settings === undefined ? [] : tabs)
    .map(({ name }) => gridOf(rowsOf(book.Sheets[name] ?? {}), (cell) => keyText(cell, from1904)))
    .filter((grid) => grid.length > 0);
  const [only] = grids;
  return only && grids.length === 1 ? only : tabs.flatMap(({ name, cells }) => [[name], ...cells]);
}

/** What a sheet would be as a rectangle, and again for each merge, since merges may overlap in a damaged file. */
function spanOf(sheet: WorkSheet): { rows: number; cells: number } {
  const data = rowsOf(sheet);
  let [rows, width] = [0, 0];
  for (const [row, cells = []] of Object.entries(data)) {
    const last = cells.findLastIndex((cell) => cell && (cell.t !== 'z' || cell.f !== undefined));
    if (last >= 0) [rows, width] = [Number(row) + 1, Math.max(width, last + 1)];
  }
  const merged = (sheet['!merges'] ?? []).reduce((sum, { s, e }) => sum + Math.max(0, Math.min(e.r, rows) - s.r), 0);
  return { rows, cells: Math.max(rows * width, merged) };
}

function sheetOf(name: string, bytes: Uint8Array, parts?: Parts): Outcome<Sheet> {
  const byShownText = parts?.hidden !== undefined;
  // Without cellStyles, SheetJS says nothing of hidden rows or of formulas with no result.
  const book = read(bytes, { type: 'buffer', dense: true, cellStyles: true, cellHTML: false, cellText: byShownText });
  const unread = book.SheetNames.find((each) => !book.Sheets[each]);
  if (unread !== undefined)
    return refuse('bad-file', `the sheet ${JSON.stringify(unread)} of ${name} cannot be read`, 'save it again');
  const names = book.SheetNames.map((each) => (book.Sheets[each]?.['!type'] === 'chart' ? undefined : each));
  const spans = Object.values(book.Sheets).map(spanOf);
  const excess = pastLimit(name, {
    rows: Math.max(...spans.map(({ rows }) => rows)),
    cells: spans.reduce((sum, { cells }) => sum + cells, 0),
  });
  if (excess) return excess;
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const uncalculated = /\bfullCalcOnLoad=["'](1|true)/.test(parts?.xml['xl/workbook.xml'] ?? '');
  const tabs = names
    .flatMap((each, index) => (each ? tabOf(book, each, index, { from1904, uncalculated, byShownText }, parts) : []))
    .filter(({ cells }) => cells.length > 0);
  return E.right({ name, cells: keyCellsOf(book, tabs, parts), tabs, from1904 });
}

/** SheetJS garbles a letter that is written as its number, if it is past U+FFFF or is a formula's result. */
const withoutReferences = (xml: string): string =>
  xml.replace(/&#(x[\da-f]+|\d+);/gi, (reference, digits: string) => {
    const point = Number(`0${digits}`);
    return point < 128 ? reference : Buffer.from(String.fromCodePoint(point)).toString('latin1');
  });

/** SheetJS unpacks without a bound, so it is given only what has been unpacked and measured here. */
function readZipped(name: string, bytes: Buffer): Outcome<Sheet> {
  const entries = zipEntries(bytes);
  const tooLarge = pastLimit(name, { unpackedBytes: entries.reduce((sum, { size }) => sum + size, 0) });
  if (tooLarge) return tooLarge;
  const parts = (entries.some((entry) => entry.name === 'content.xml') ? odsParts : xlsxParts)(entries);
  const tooMany = pastLimit(name, { rows: parts.rows, cells: parts.cells });
  if (tooMany) return tooMany;
  const files = Object.entries(parts.xml).map(([part, xml]) => [part, Buffer.from(withoutReferences(xml), 'latin1')]);
  return sheetOf(name, Buffer.from(zipSync(Object.fromEntries(files), { level: 0 }).buffer), parts);
}

/** An xlsx or ods, which are zips, or an xls. */
export function readWorkbook(name: string, bytes: Uint8Array, isZip: boolean): Outcome<Sheet> {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  try {
    return isZip ? readZipped(name, buffer) : sheetOf(name, buffer);
  } catch (error) {
    return /password|encrypt/i.test(String(error))
      ? refuse('bad-file', `${name} is protected by a password`, 'save it without one')
      : refuse(
          'bad-file',
          `${name} is not an xlsx workbook, an xls or an ods that can be read`,
          'save it again as xlsx or CSV',
        );
  }
}
