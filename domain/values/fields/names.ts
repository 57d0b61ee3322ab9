import type { Fault } from '../refusal.js';
import { employeeId } from './codes.js';
import type { Columns, Conventions } from './columns.js';
import type { Reading, TextRow } from './grid.js';
import { shownValue } from './shown.js';

/** The headings under which people put a name beside an id, and what each is called in a message. */
const BESIDE_AN_ID: ReadonlyMap<string, string> = new Map([
  ['name', 'name'],
  ['employeename', 'employee_name'],
  ['employee', 'employee'],
  ['fullname', 'full_name'],
  ['lastname', 'last_name'],
  ['surname', 'last_name'],
  ['firstname', 'first_name'],
]);
const NAME_COLUMNS = [...new Set(BESIDE_AN_ID.values())];

/** The employees file sets the name, so there another name would be lost. */
export const nameColumnOf = (bare: string, columns: Columns): string | undefined =>
  columns.employee_id && !columns.hire_date ? BESIDE_AN_ID.get(bare) : undefined;

const wordsOf = (name: string): string[] =>
  name
    .normalize('NFD')
    .replace(/[\p{M}'\u2019]/gu, '')
    .toUpperCase()
    .match(/[\p{L}\d]+/gu) ?? [];

/** Each word takes one of the others: itself, or else one that it is the initial of, or that is its initial. */
function isWithin(words: readonly string[], others: readonly string[]): boolean {
  const left = others.filter((other) => !words.includes(other));
  return words.every((word) => {
    if (others.includes(word)) return true;
    const at = left.findIndex((other) => other === word[0] || other[0] === word);
    return at >= 0 && left.splice(at, 1).length > 0;
  });
}

/** Order, case, accents and middle names do not count. */
function isSameName(written: string, recorded: string): boolean {
  const [a, b] = [wordsOf(written), wordsOf(recorded)];
  if (a.join('') === b.join('')) return true;
  return a.some((word) => word.length > 1 && b.includes(word)) && (isWithin(a, b) || isWithin(b, a));
}

const ANY: Conventions = { decimalMark: '.', dateOrder: undefined, thisYear: 0 };

function recordedName(cell: string | undefined, { nameOf }: Reading): string | undefined {
  const id = employeeId.read(cell ?? '', ANY);
  return id._tag === 'Right' ? nameOf(id.right) : undefined;
}

/** Takes the names that stand beside the row's id out of it, and compares them with the record. */
export function checkNames(
  row: number,
  cells: Map<string, string>,
  columns: Columns,
  reading: Reading | undefined,
  faults: Fault[],
): void {
  for (const column of NAME_COLUMNS) {
    const written = cells.get(column);
    if (written === undefined || Object.hasOwn(columns, column)) continue;
    // A name alone stays, so that the row is not taken for a blank one.
    if (cells.size > 1) cells.delete(column);
    const recorded = reading && recordedName(cells.get('employee_id'), reading);
    if (recorded !== undefined && !isSameName(written, recorded))
      faults.push({
        row,
        column,
        value: shownValue(written),
        cause: `the id belongs to ${JSON.stringify(recorded)}`,
        remedy: `correct the id or the name, or leave the names out with --ignore ${column}`,
      });
  }
}

/** Where an employee's id stands in a secret's column, the secret is likely to stand in the id's. */
export function noteSwappedId({ cells }: TextRow, columns: Columns, reading: Reading): void {
  const id = cells.get('employee_id');
  for (const [name, cell] of cells)
    if (id && (columns[name]?.secret || name === 'routing') && recordedName(cell, reading) !== undefined)
      if (recordedName(id, reading) === undefined) reading.misplaced.add(id).add(id.padStart(9, '0'));
}
