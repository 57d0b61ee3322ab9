import { words } from '../../domain/values/fields/words.js';

export type Cell = string | number | null | undefined;

/** A long listing is aligned a block at a time, so that it can be printed as it is read. */
const BLOCK_ROWS = 2000;
const FIGURE = /^-?\d+(\.\d+)?$/;

function* block(header: readonly string[], rows: readonly (readonly Cell[])[]): Iterable<string> {
  const columns = header
    .map((title, index) => ({ title, cells: rows.map((row) => String(row[index] ?? '')) }))
    .filter(({ cells }) => cells.some(Boolean))
    .map(({ title, cells }) => {
      const width = cells.reduce((widest, cell) => Math.max(widest, cell.length), title.length);
      const isFigures = cells.every((cell) => cell === '' || FIGURE.test(cell));
      const pad = (cell: string): string => (isFigures ? cell.padStart(width) : cell.padEnd(width));
      return [title, '-'.repeat(width), ...cells].map(pad);
    });
  for (let line = 0; line < rows.length + 2; line++)
    yield columns
      .map((cells) => cells[line])
      .join('  ')
      .trimEnd();
}

/** Figures are set flush right, and a column with nothing in it is left out. No rows give no lines. */
export function* table<Row>(
  rows: Iterable<Row>,
  columns: Readonly<Record<string, (row: Row) => Cell>>,
): Iterable<string> {
  const [header, readers] = [Object.keys(columns), Object.values(columns)];
  let pending: Cell[][] = [];
  for (const row of rows) {
    if (pending.length === BLOCK_ROWS) {
      yield* block(header, pending);
      yield '';
      pending = [];
    }
    pending.push(readers.map((read) => read(row)));
  }
  if (pending.length > 0) yield* block(header, pending);
}

/** Columns that show fields as they are, under their names in words. */
export const fieldColumns = <Row>(...fields: readonly (keyof Row & string)[]): Record<string, (row: Row) => Cell> =>
  Object.fromEntries(fields.map((field) => [words(field), (row: Row) => row[field] as Cell]));

/** A table of every field that the rows have. */
export const wholeTable = <Row extends object>(rows: readonly Row[]): Iterable<string> =>
  table(rows, fieldColumns<Row>(...new Set(rows.flatMap((row) => Object.keys(row) as (keyof Row & string)[]))));

export function* section(title: string, lines: Iterable<string>): Iterable<string> {
  let first = true;
  for (const line of lines) {
    if (first) yield* ['', title];
    first = false;
    yield line === '' ? line : `  ${line}`;
  }
}

/** Names and values in two columns; a value that is missing is left out. */
export function pairs(values: Readonly<Record<string, Cell>>): string[] {
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
  const width = Math.max(...given.map(([name]) => words(name).length));
  return given.map(([name, value]) => `${words(name).padEnd(width)}  ${value}`);
}
