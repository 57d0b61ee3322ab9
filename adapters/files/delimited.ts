import { CsvError, parse } from 'csv-parse/sync';
import * as E from 'fp-ts/lib/Either.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Outcome, refuseRows } from '../../domain/values/refusal.js';
import { countIn, LIMITS, linesIn, pastLimit } from './limits.js';

const DELIMITERS = [',', '\t', ';', '|'];
const EXCEL_HINT = /^"?sep=(.)"?\r?\n/i;

/** The header is the first line that splits into plain names; its delimiter gives the most of them. */
function delimiterOf(text: string): string {
  const lines = text.slice(0, 65_536).split(/\r\n?|\n/, 30);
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

export function readDelimited(name: string, whole: string): Outcome<Sheet> {
  const hinted = EXCEL_HINT.exec(whole)?.[1];
  // The hint's line stays, empty, so that row numbers are those of the file.
  const text = whole.replace(EXCEL_HINT, '\n');
  const delimiter = hinted ?? delimiterOf(text);
  const tooMany = pastLimit(name, { rows: linesIn(text), cells: countIn(text, delimiter, LIMITS.cells) });
  if (tooMany) return tooMany;
  try {
    const cells: string[][] = parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      rtrim: delimiter !== '\t',
    });
    return E.right({ name, cells, semicolons: delimiter === ';' });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be an SSN.
    return refuseRows(name, [
      {
        row: Number(error.records) + 1,
        column: String(Number(error.index) + 1),
        cause: 'a quoted cell is not closed where it should be',
        remedy: 'close the quote, and double any quote mark inside a cell',
      },
    ]);
  }
}
