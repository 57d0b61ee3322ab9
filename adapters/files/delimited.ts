import { CsvError } from 'csv-parse/sync';
import * as E from 'fp-ts/lib/Either.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Outcome, refuseRows } from '../../domain/values/refusal.js';
import { DelimitedGrid } from './delimited-grid.js';
import { countIn, LIMITS, linesIn, overlongCell, pastLimit } from './limits.js';

const DELIMITERS = [',', '\t', ';', '|'];
const EXCEL_HINT = /^"?sep=(.)"?\r?\n/i;

/** The header is the first line that splits into plain names; its delimiter gives the most of them. */
function delimiterOf(text: string): string {
  const lines = text.split(/\r\n?|\n/, 30);
  const names = (line: string, delimiter: string): number => {
    const cells = line
      .split(delimiter)
      .map((cell) => cell.replaceAll('"', '').trim())
      .filter(Boolean);
    return cells.every((cell) => /^[\p{L}\d _-]+$/u.test(cell)) ? cells.length : 0;
  };
  const most = (score: (line: string, delimiter: string) => number): [string, number] =>
    DELIMITERS.map((delimiter): [string, number] => [
      delimiter,
      Math.max(...lines.map((line) => score(line, delimiter))),
    ]).reduce((best, next) => (next[1] > best[1] ? next : best));
  const [delimiter, count] = most(names);
  return count > 1 ? delimiter : most((line, each) => line.split(each).length)[0];
}

/** A file of fewer bytes is held as cells, which are quicker to read again. */
const HELD_WHOLE = 1 << 16;

export function readDelimited(name: string, utf8: Buffer): Outcome<Sheet> {
  const start = utf8.toString('utf8', 0, 65_536);
  const [hint = '', hinted] = EXCEL_HINT.exec(start) ?? [];
  // The hint's line stays, empty, so that row numbers are those of the file.
  const bytes = hint ? utf8.subarray(Buffer.byteLength(hint) - 1) : utf8;
  const delimiter = hinted ?? delimiterOf(start);
  const tooMany = pastLimit(name, { rows: linesIn(bytes), cells: countIn(bytes, delimiter, LIMITS.cells) });
  if (tooMany) return tooMany;
  const grid = new DelimitedGrid(bytes, delimiter);
  try {
    const cells = bytes.length < HELD_WHOLE ? [...grid.scan()] : grid;
    return (
      overlongCell(name, cells === grid ? grid.scan() : cells) ??
      pastLimit(name, { rows: cells.length }) ??
      E.right({ name, cells, semicolons: delimiter === ';' })
    );
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be an SSN.
    return refuseRows(name, [
      {
        row: grid.length + 1,
        column: String(Number(error.index) + 1),
        cause: 'a quoted cell is not closed where it should be',
        remedy: 'close the quote, and double any quote mark inside a cell',
      },
    ]);
  }
}
