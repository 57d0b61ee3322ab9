import { NOT_CALCULATED } from '../../domain/values/fields/cell-errors.js';
import { LIMITS } from './limits.js';
import type { Parts } from './xlsx-parts.js';
import type { ZipEntry } from './zip.js';

const TAG = /<table:(table|table-row|table-column|table-cell|covered-table-cell)(?=[\s/>])[^<>]*>/g;
const HIDDEN_STYLE = /<style:style\s[^<>]*style:name="([^"]*)"[^<>]*>\s*<[^<>]*table:display="false"/g;
const LAST_COLUMN = 16_384;
const DRAWING = /<(draw:frame|draw:custom-shape|office:annotation)\s[^<>]*[^/]>.*?<\/\1>/gs;
const BARE_VALUE = /<table:table-cell(\s[^<>]*office:value-type="(?!string)[^<>]*)\/>/g;
const BARE_FORMULA =
  /<table:table-cell((?![^<>]*value-type=)\s[^<>]*table:formula=[^<>]*?)(?:\/>|><\/table:table-cell>)/g;
/** SheetJS writes to the console about these. */
const CONDITION = /<style:map\s[^<>]*\/>/g;
const TRANSLATED_ERROR = /(calcext:value-type="error"[^<>]*>\s*<text:p>)(?!#DIV\/0!|#N\/A|Err:)[^<]*/g;
const COVERED = /<table:covered-table-cell(\s[^<>]*[^/])?>.*?<\/table:covered-table-cell>/gs;

/** SheetJS passes over a cell with no text inside, whatever it holds, and takes the text of a drawing for a cell's. */
const spelledOut = (xml: string): string =>
  xml
    .replace(DRAWING, '')
    .replace(CONDITION, '')
    .replace(TRANSLATED_ERROR, '$1#ERROR!')
    .replace(COVERED, '<table:covered-table-cell$1/>')
    .replace(BARE_VALUE, '<table:table-cell$1><text:p></text:p></table:table-cell>')
    .replace(BARE_FORMULA, `<table:table-cell$1><text:p>${NOT_CALCULATED}</text:p></table:table-cell>`);

/** SheetJS does not say what an ods hides, and makes a cell of every repeat, so its rows and columns are counted here. */
function layoutOf(xml: string): Omit<Parts, 'xml'> {
  const hiddenStyles = Array.from(xml.matchAll(HIDDEN_STYLE), ([, name]) => name);
  const sheets: { sheet: boolean; rows: Set<number>; columns: Set<number>; height: number; width: number }[] = [];
  let [firstRow, nextRow, nextColumn, nextCell, rowIsHidden] = [0, 0, 0, 0, false];
  for (const [tag, kind] of xml.matchAll(TAG)) {
    const repeats = Number(/-repeated="(\d+)"/.exec(tag)?.[1] ?? 1);
    const isHidden = /table:visibility="(collapse|filter)"/.test(tag);
    const sheet = sheets.at(-1);
    if (kind === 'table' && !tag.endsWith('/>')) {
      const hidden = hiddenStyles.includes(/table:style-name="([^"]*)"/.exec(tag)?.[1]);
      sheets.push({ sheet: hidden, rows: new Set(), columns: new Set(), height: 0, width: 0 });
      [nextRow, nextColumn] = [0, 0];
    } else if (kind === 'table-row')
      [firstRow, nextRow, nextCell, rowIsHidden] = [nextRow, nextRow + repeats, 0, isHidden];
    else if (kind === 'table-column') {
      for (let at = nextColumn; isHidden && at < Math.min(nextColumn + repeats, LAST_COLUMN); at++)
        sheet?.columns.add(at);
      nextColumn += repeats;
    } else if (sheet) {
      nextCell += repeats;
      if (kind === 'table-cell' && tag.endsWith('/>')) continue;
      [sheet.height, sheet.width] = [nextRow, Math.max(sheet.width, nextCell)];
      for (let at = firstRow; rowIsHidden && at < Math.min(nextRow, LIMITS.rows); at++) sheet.rows.add(at);
      rowIsHidden = false;
    }
  }
  return {
    hidden: sheets,
    rows: sheets.reduce((most, { height }) => Math.max(most, height), 0),
    cells: sheets.reduce((sum, { height, width }) => sum + height * width, 0),
  };
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** SheetJS leaves a sheet's name as the XML has it. */
export const odsSheetName = (name: string): string =>
  name.replace(/&(\w+);/g, (entity, short: string) => ENTITIES[short] ?? entity);

export function odsParts(entries: readonly ZipEntry[]): Parts {
  const textOf = (part: string): string =>
    entries
      .find(({ name }) => name === part)
      ?.read()
      .toString('latin1') ?? '';
  const content = spelledOut(textOf('content.xml'));
  if (!/<\/office:spreadsheet>/.test(content)) throw new Error('it is another kind of document');
  return {
    xml: { 'META-INF/manifest.xml': textOf('META-INF/manifest.xml'), 'styles.xml': '', 'content.xml': content },
    ...layoutOf(content),
  };
}
