import { Zip, ZipDeflate } from 'fflate';
import type { ReportDocument } from '../../commands/reports/run-report.js';
import type { Value } from '../../domain/forms/reports/form.js';
import { type Grid, gridOf } from '../../domain/forms/reports/grid.js';
import { memoized } from '../../domain/values/collections.js';

// Written here because the maintained workbook libraries hold every row in memory and stamp the time into the file.

const MOST_ROWS_ON_A_SHEET = 1_048_576;
const MOST_PLACES = 6;
const CHUNK = 1 << 16;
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

/** Text is an inline string, which no spreadsheet runs as a formula. A figure keeps its own digits. */
function rowOf(number: number, cells: readonly Value[], styleOf: (column: number) => number | undefined): string {
  const xml = cells.map((cell, column) => {
    if (cell === null) return '';
    const [at, text, style] = [`${columnName(column)}${number}`, String(cell), styleOf(column)];
    return style === undefined && /^-?\d+(\.\d+)?$/.test(text)
      ? `<c r="${at}" s="${Math.min(text.split('.')[1]?.length ?? 0, MOST_PLACES)}"><v>${text}</v></c>`
      : `<c r="${at}" s="${style ?? TEXT}" t="inlineStr"><is>${textElement(text)}</is></c>`;
  });
  return `<row r="${number}">${xml.join('')}</row>`;
}

const topOf = ({ columns }: Grid): string =>
  `${XML}<worksheet ${MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>${columns
    .map(({ width }, at) => `<col min="${at + 1}" max="${at + 1}" width="${width + 3}" customWidth="1"/>`)
    .join('')}</cols><sheetData>${rowOf(
    1,
    columns.map(({ title }) => title),
    () => HEADER,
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
  const begin = (name: string): ZipDeflate => {
    // A zip holds local time, so a local date is the same in every zone.
    const part = Object.assign(new ZipDeflate(name, { level: 1 }), { mtime: new Date(1980, 0, 2) });
    zip.add(part);
    return part;
  };
  const styles = grid.columns.map(({ holds }) => (holds === 'money' || holds === 'figure' ? undefined : TEXT));
  let [sheets, row, xml] = [1, 1, topOf(grid)];
  let sheet = begin('xl/worksheets/sheet1.xml');
  for (const cells of grid.rows) {
    if (row === mostRows) {
      sheet.push(Buffer.from(xml + BOTTOM), true);
      [sheet, row, xml] = [begin(`xl/worksheets/sheet${++sheets}.xml`), 1, topOf(grid)];
    }
    xml += rowOf(++row, cells, (column) => styles[column]);
    if (xml.length < CHUNK) continue;
    sheet.push(Buffer.from(xml));
    xml = '';
    yield* ready.splice(0);
  }
  sheet.push(Buffer.from(xml + BOTTOM), true);
  for (const [name, part] of Object.entries(otherParts(masthead.id, sheets)))
    begin(name).push(Buffer.from(XML + part), true);
  zip.end();
  yield* ready;
}
