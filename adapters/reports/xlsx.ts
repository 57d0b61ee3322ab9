import { Zip } from 'fflate';
import type { ReportDocument } from '../../commands/reports/run-report.js';
import type { Value } from '../../domain/forms/reports/form.js';
import { type Grid, gridOf, repeating } from '../../domain/forms/reports/grid.js';
import { memoized } from '../../domain/values/collections.js';
import { type WritePart, zipPart } from './zip-part.js';

// Written here because the maintained workbook libraries hold every row in memory and stamp the time into the file.

const MOST_ROWS_ON_A_SHEET = 1_048_576;
const MOST_PLACES = 6;

const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const RELATIONSHIP = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** Styles 0 to 6 show that many decimals. */
const [TEXT, HEADER] = [MOST_PLACES + 1, MOST_PLACES + 2];
const PLACES = Array.from({ length: MOST_PLACES + 1 }, (_, places) => places);

const STYLES = `<styleSheet ${MAIN}><numFmts>${PLACES.map(
  (places) => `<numFmt numFmtId="${164 + places}" formatCode="${places ? `#,##0.${'0'.repeat(places)}` : '0'}"/>`,
).join(
  '',
)}</numFmts><fonts><font/><font><b/></font></fonts><fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills><borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs>${PLACES.map(
  (places) => `<xf numFmtId="${164 + places}" applyNumberFormat="1"/>`,
).join(
  '',
)}<xf numFmtId="49" applyNumberFormat="1" quotePrefix="1"/><xf fontId="1" applyFont="1"/></cellXfs></styleSheet>`;

const escaped = (text: string): string =>
  /^[\w ,./-]*$/.test(text)
    ? text
    : text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD').replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const columnName: (index: number) => string = memoized(
  (index: number) =>
    (index < 26 ? '' : columnName(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26)),
);

/** Most of the time goes to compression, so the attribute is written only where spaces could be lost. */
const textElement = (text: string): string =>
  `<t${/^ | $| {2}/.test(text) ? ' xml:space="preserve"' : ''}>${escaped(text)}</t>`;

/** What follows a cell's address. Text is an inline string, which no spreadsheet runs as a formula. A figure keeps its own digits. */
function contentOf(cell: Value, style: number | undefined): string {
  const text = String(cell);
  if (style !== undefined || !/^-?\d+(\.\d+)?$/.test(text))
    return `" s="${style ?? TEXT}" t="inlineStr"><is>${textElement(text)}</is></c>`;
  const point = text.indexOf('.');
  return `" s="${point < 0 ? 0 : Math.min(text.length - point - 1, MOST_PLACES)}"><v>${text}</v></c>`;
}

/** Writes rows whose columns have these styles. */
function rowWriter(styles: readonly (number | undefined)[]): (number: number, cells: readonly Value[]) => string {
  const starts = styles.map((_, column) => `<c r="${columnName(column)}`);
  const contentIn = repeating((cell, column) => contentOf(cell, styles[column]));
  return (number, cells) => {
    const row = String(number);
    let xml = `<row r="${row}">`;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column] ?? null;
      if (cell !== null) xml += starts[column] + row + contentIn(cell, column);
    }
    return `${xml}</row>`;
  };
}

const topOf = ({ columns }: Grid): string =>
  `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>${columns
    .map(({ width }, at) => `<col min="${at + 1}" max="${at + 1}" width="${width + 3}" customWidth="1"/>`)
    .join('')}</cols><sheetData>${rowWriter(columns.map(() => HEADER))(
    1,
    columns.map(({ title }) => title),
  )}`;

const BOTTOM = '</sheetData></worksheet>';

function otherParts(name: string, count: number): Record<string, string> {
  const each = (xml: (sheet: number) => string): string =>
    Array.from({ length: count }, (_, at) => xml(at + 1)).join('');
  const relationships = (xml: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${xml}</Relationships>`;
  return {
    'xl/styles.xml': STYLES,
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONSHIP}"><sheets>${each(
      (sheet) =>
        `<sheet name="${escaped(name)}${sheet > 1 ? ` ${sheet}` : ''}" sheetId="${sheet}" r:id="rId${sheet}"/>`,
    )}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relationships(
      `${each((sheet) => `<Relationship Id="rId${sheet}" Type="${RELATIONSHIP}/worksheet" Target="worksheets/sheet${sheet}.xml"/>`)}<Relationship Id="rId${count + 1}" Type="${RELATIONSHIP}/styles" Target="styles.xml"/>`,
    ),
    '_rels/.rels': relationships(
      `<Relationship Id="rId1" Type="${RELATIONSHIP}/officeDocument" Target="xl/workbook.xml"/>`,
    ),
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/><Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/>${each(
      (sheet) => `<Override PartName="/xl/worksheets/sheet${sheet}.xml" ContentType="${TYPE}.worksheet+xml"/>`,
    )}</Types>`,
  };
}

/** Rows past what a sheet holds go on further sheets. */
export function* asXlsx(
  { form, masthead, rows }: ReportDocument,
  mostRows = MOST_ROWS_ON_A_SHEET,
): Iterable<Uint8Array> {
  const grid = gridOf(form, rows);
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, bytes) => {
    if (error) throw error;
    ready.push(bytes);
  });

  const rowOf = rowWriter(
    grid.columns.map(({ holds }) => (holds === 'money' || holds === 'figure' ? undefined : TEXT)),
  );
  const beginSheet = (number: number): WritePart => {
    const write = zipPart(zip, `xl/worksheets/sheet${number}.xml`);
    write(topOf(grid));
    return write;
  };
  let [sheets, row, write] = [1, 1, beginSheet(1)];
  for (const cells of grid.rows) {
    if (row === mostRows) {
      write(BOTTOM, true);
      [write, row] = [beginSheet(++sheets), 1];
    }
    write(rowOf(++row, cells));
    if (ready.length > 0) yield* ready.splice(0);
  }
  write(BOTTOM, true);
  for (const [name, part] of Object.entries(otherParts(masthead.id, sheets))) zipPart(zip, name)(XML + part, true);
  zip.end();
  yield* ready;
}
