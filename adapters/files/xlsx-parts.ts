import type { ZipEntry } from './zip.js';

/** A zipped workbook, cut down to what SheetJS needs and measured before SheetJS sees it. */
export interface Parts {
  /** By name, a character to a byte. */
  readonly xml: Readonly<Record<string, string>>;
  /** The most that a sheet has, and what all sheets span. */
  readonly rows: number;
  readonly cells: number;
  /** For each sheet in order, where SheetJS does not tell. */
  readonly hidden?: readonly { readonly sheet: boolean; readonly rows: Set<number>; readonly columns: Set<number> }[];
}

const NEEDED = /^xl\/(_rels\/workbook\.xml\.rels|[^/]+\.xml|\w*sheets\/[^/]+\.xml)$/i;
const TYPES = [
  [/^xl\/workbook\.xml$/i, 'sheet.main'],
  [/^xl\/styles\d*\.xml$/i, 'styles'],
  [/^xl\/sharedStrings\d*\.xml$/i, 'sharedStrings'],
] as const;

const UNNUMBERED = /<(?:\w+:)?(?:c|row)(?=[\s/>])(?![^<>]*\sr=)/;
const EMPTY_CELL = /<((?:\w+:)?c)\s[^<>]*(?:\/>|><\/\1>)/g;
const EMPTY_ROW = /<((?:\w+:)?row)\s[^<>]*(?:\/>|>\s*<\/\1>)/g;
const LINK = /<(?:\w+:)?hyperlink\s[^<>]*>/g;
const PAST_LAST_COLUMN = /(?<=<(?:\w+:)?col\s[^<>]{0,200}\bmax=["'])\d{6,}/g;
const TEXT_WITHOUT_RESULT = /\st=["']str["'](?=[^<>]*>\s*<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/[\w:]+>)\s*<\/)/g;
const SHARED_FORMULA = /<((?:\w+:)?f)\s[^<>]*\/>/g;
const ADDRESS = /<(?:\w+:)?c\s[^<>]*?\br=["']([A-Z]+)(\d+)/g;
/** The built-in dates of East Asian editions, which SheetJS has no format for. */
const LOCAL_DATE = /(?<=<(?:\w+:)?xf\s[^<>]{0,200}numFmtId=["'])(2[7-9]|3[0-6]|5[0-8]|7[1-9]|8[01])(?=["'])/g;

/** SheetJS makes an object of every empty cell that is formatted or linked, and takes a missing text result for "". */
function slimmed(xml: string): string {
  const plain = xml
    .replace(LINK, '')
    .replace(/<(?:\w+:)?col\s[^<>]*>/g, (column) => column.replace(PAST_LAST_COLUMN, '16384'))
    .replace(TEXT_WITHOUT_RESULT, '')
    .replace(SHARED_FORMULA, '<$1>SHARED()</$1>');
  return UNNUMBERED.test(plain) ? plain : plain.replace(EMPTY_CELL, '').replace(EMPTY_ROW, '');
}

function spanOf(xml: string): { rows: number; cells: number } {
  let [rows, columns] = [0, 0];
  for (const [, letters = '', row] of xml.matchAll(ADDRESS)) {
    const column = [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return { rows, cells: rows * columns };
}

/** SheetJS stops at a part that is listed and absent, so the list is made from what is there. */
function contentTypesOf(names: readonly string[]): string {
  const listed = TYPES.flatMap(([pattern, type]) =>
    names
      .filter((name) => pattern.test(name))
      .map(
        (name) =>
          `<Override PartName="/${name}" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.${type}+xml"/>`,
      ),
  );
  return `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${listed.join('')}</Types>`;
}

export function xlsxParts(entries: readonly ZipEntry[]): Parts {
  const xml: Record<string, string> = {};
  let [rows, cells] = [0, 0];
  for (const { name, read } of entries.filter((entry) => NEEDED.test(entry.name))) {
    const text = read().toString('latin1');
    if (!/<(?:\w+:)?sheetData\b/.test(text)) {
      xml[name] = /styles/i.test(name) ? text.replace(LOCAL_DATE, '14') : text;
      continue;
    }
    // SheetJS would take a sheet that was cut short for an empty one.
    if (!/<\/(?:\w+:)?sheetData>|sheetData\s*\/>/.test(text)) throw new Error(`${name} has no end`);
    xml[name] = slimmed(text);
    const span = spanOf(xml[name]);
    [rows, cells] = [Math.max(rows, span.rows), cells + span.cells];
  }
  return { xml: { ...xml, '[Content_Types].xml': contentTypesOf(Object.keys(xml)) }, rows, cells };
}
