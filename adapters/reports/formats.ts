import type { ReportDocument } from '../../commands/reports/run-report.js';
import { gridOf, repeating } from '../../domain/forms/reports/grid.js';
import { type Line, pagesOf } from '../../domain/forms/reports/pages.js';
import { memoized } from '../../domain/values/collections.js';
import { csvCell, csvLine } from '../../domain/values/fields/spreadsheet-text.js';

export type Pieces = Iterable<string | Uint8Array>;

const spaces = memoized((count: number) => ' '.repeat(count), 1000);

function textLine({ spans }: Line): string {
  let line = '';
  for (const { text, at, width, right } of spans) {
    // What is too wide for its column pushes the rest along, and is never cut.
    const start = Math.max(right ? at + width - text.length : at, line === '' ? 0 : line.length + 1);
    line += spaces(start - line.length) + text;
  }
  return line.replace(/\p{Cc}/gu, '\uFFFD').trimEnd();
}

function* asText({ form, masthead, rows }: ReportDocument): Iterable<string> {
  let first = true;
  for (const page of pagesOf(form, masthead, rows)) {
    const lines = page.flatMap((line) => {
      const text = textLine(line);
      return line.style === 'header' ? [text, '-'.repeat(text.length)] : text;
    });
    yield `${first ? '' : '\n\n'}${lines.join('\n')}\n`;
    first = false;
  }
}

function* asCsv({ form, rows }: ReportDocument): Iterable<string> {
  const grid = gridOf(form, rows);
  yield csvLine(grid.columns.map(({ key }) => key));
  const written = repeating((cell) => csvCell(String(cell ?? '')));
  for (const cells of grid.rows) yield `${cells.map(written).join(',')}\r\n`;
}

export function* asJsonArray(rows: Iterable<unknown>): Iterable<string> {
  let first = true;
  for (const row of rows) {
    yield `${first ? '[' : ','}\n${JSON.stringify(row)}`;
    first = false;
  }
  yield first ? '[]\n' : '\n]\n';
}

interface Format {
  readonly type: string;
  readonly extension: string;
  readonly binary?: true;
  pieces(document: ReportDocument): Pieces | Promise<Pieces>;
}

export const FORMATS = {
  text: { type: 'text/plain; charset=utf-8', extension: 'txt', pieces: asText },
  csv: { type: 'text/csv; charset=utf-8', extension: 'csv', pieces: asCsv },
  xlsx: {
    type: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
    extension: 'xlsx',
    binary: true,
    pieces: async (document) => (await import('./xlsx.js')).asXlsx(document),
  },
  pdf: {
    type: 'application/pdf',
    extension: 'pdf',
    binary: true,
    pieces: async (document) => (await import('./pdf.js')).asPdf(document),
  },
  json: { type: 'application/json', extension: 'json', pieces: ({ rows }) => asJsonArray(rows) },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
export const formatOf = (name: FormatName): Format => FORMATS[name];
