import { CsvError, parse } from 'csv-parse/sync';
import * as E from 'fp-ts/lib/Either.js';
import { memoized } from '../../domain/values/collections.js';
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

/** No quoted cell has as many blank lines in a row. */
const LONG_RUN = 100;

/** Splits the text into what is to be parsed and long runs of blank lines, over each of which the parser is slow. */
function* piecesOf(text: string, delimiter: string): Iterable<string | readonly string[]> {
  const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const blankLine = new RegExp(`(?<=\\n|\\r(?!\\n))[ \\t"${mark}]*(?:\\r\\n|\\n|\\r)`, 'g');
  let [done, start, end] = [0, 0, 0];
  let run: string[] = [];
  function* endRun(): Iterable<string | readonly string[]> {
    if (run.length >= LONG_RUN) {
      yield* [text.slice(done, start), run];
      done = end;
    }
    run = [];
  }
  for (const { 0: line, index } of text.matchAll(blankLine)) {
    if (line.includes('"') && line.replaceAll('""', '').includes('"')) continue;
    if (index !== end) {
      yield* endRun();
      start = index;
    }
    run.push(line);
    end = index + line.length;
  }
  yield* endRun();
  yield text.slice(done);
}

export function readDelimited(name: string, whole: string): Outcome<Sheet> {
  const hinted = EXCEL_HINT.exec(whole)?.[1];
  // The hint's line stays, empty, so that row numbers are those of the file.
  const text = whole.replace(EXCEL_HINT, '\n');
  const delimiter = hinted ?? delimiterOf(text);
  const tooMany = pastLimit(name, { rows: linesIn(text), cells: countIn(text, delimiter, LIMITS.cells) });
  if (tooMany) return tooMany;
  const parsed = (piece: string): string[][] =>
    parse(piece, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      rtrim: delimiter !== '\t',
    });
  const blankRow = memoized((line: string) => parsed(line)[0] ?? []);
  const cells: string[][] = [];
  try {
    for (const piece of piecesOf(text, delimiter))
      for (const row of typeof piece === 'string' ? parsed(piece) : piece.map((line) => blankRow(line)))
        cells.push(row);
    return E.right({ name, cells, semicolons: delimiter === ';' });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message quotes the cell, which may be an SSN.
    return refuseRows(name, [
      {
        row: cells.length + Number(error.records) + 1,
        column: String(Number(error.index) + 1),
        cause: 'a quoted cell is not closed where it should be',
        remedy: 'close the quote, and double any quote mark inside a cell',
      },
    ]);
  }
}
