const LIKE_A_FORMULA = /^\s*'*[=+\-@"]/;
const NEGATIVE_AMOUNT = /^\s*-\d[\d,]*(\.\d+)?$/;

/** A spreadsheet would run a cell that starts like a formula. A negative amount stays a number. */
export const guarded = (cell: string): string =>
  LIKE_A_FORMULA.test(cell) && !NEGATIVE_AMOUNT.test(cell) ? `'${cell}` : cell;

export const unguarded = (cell: string): string =>
  cell.startsWith("'") && LIKE_A_FORMULA.test(cell) ? cell.slice(1) : cell;

const quoted = (cell: string): string => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Nearly every cell, and one test finds it. */
const PLAIN = /^\w[^",;\t\r\n]*$/;

export const csvCell = (cell: string): string => (cell === '' || PLAIN.test(cell) ? cell : quoted(guarded(cell)));

export const csvLine = (cells: readonly string[]): string => `${cells.map(csvCell).join(',')}\r\n`;
