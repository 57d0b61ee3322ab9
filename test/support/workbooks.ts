import { strToU8, zipSync } from 'fflate';

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATED = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const FORMATS = ['General', 'm/d/yyyy', '0%', 'h:mm', '[h]:mm', 'h:mm AM/PM', '0000000000', 'mm:ss'];

/** A cell's type and inner XML, exactly as a program would store them. */
export const stored = (inner, type = '') => ({ attributes: type && ` t="${type}"`, inner });
export const formatted = (value, format) => ({
  attributes: ` s="${FORMATS.indexOf(format)}"`,
  inner: `<v>${value}</v>`,
});

function cellXml(cell, address) {
  if (cell === null) return '';
  if (typeof cell === 'string') return cellXml(stored(`<is><t>${cell}</t></is>`, 'inlineStr'), address);
  const { attributes, inner } = typeof cell === 'number' ? stored(`<v>${cell}</v>`) : cell;
  return `<c r="${address}"${attributes}>${inner}</c>`;
}

function sheetXml({ rows, hiddenRows = [], hiddenColumn = 0, merges = [], after = '' }) {
  const data = rows.map(
    (cells, at) =>
      `<row r="${at + 1}"${hiddenRows.includes(at + 1) ? ' hidden="1"' : ''}>${cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + (at + 1))).join('')}</row>`,
  );
  const columns = hiddenColumn ? `<cols><col min="${hiddenColumn}" max="${hiddenColumn}" hidden="1"/></cols>` : '';
  const merged = merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('');
  return `<worksheet ${MAIN}>${columns}<sheetData>${data.join('')}${after}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`;
}

/** The parts of an xlsx, written by hand so that no library stands between a test and the bytes. */
export function xlsxParts(sheets, { settings = '', styles = true } = {}) {
  const kindOf = ({ rows }) => (rows ? 'worksheet' : 'chartsheet');
  const pathOf = (sheet, at) => `${kindOf(sheet)}s/sheet${at}.xml`;
  const each = (write) => sheets.map(write).join('');
  const parts = {
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATED}">${settings}<sheets>${each(({ name = 'Sheet', state = 'visible' }, at) => `<sheet name="${name}" sheetId="${at + 1}" state="${state}" r:id="r${at}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((sheet, at) => `<Relationship Id="r${at}" Type="${RELATED}/${kindOf(sheet)}" Target="${pathOf(sheet, at)}"/>`)}${styles ? `<Relationship Id="s" Type="${RELATED}/styles" Target="styles.xml"/>` : ''}</Relationships>`,
    ...Object.fromEntries(
      sheets.map((sheet, at) => [`xl/${pathOf(sheet, at)}`, sheet.rows ? sheetXml(sheet) : `<chartsheet ${MAIN}/>`]),
    ),
    ...(styles && {
      'xl/styles.xml': `<styleSheet ${MAIN}><numFmts>${FORMATS.map((code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code}"/>`).join('')}</numFmts><cellXfs>${FORMATS.map((_, at) => `<xf numFmtId="${164 + at}"/>`).join('')}</cellXfs></styleSheet>`,
    }),
  };
  return Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]));
}

export const xlsx = (sheets, options = {}) => ({ content: zipSync(xlsxParts([sheets].flat(), options)) });

export function ods(tables) {
  const hidden =
    '<style:style style:name="h" style:family="table"><style:table-properties table:display="false"/></style:style>';
  const content = `<office:document-content><office:automatic-styles>${hidden}</office:automatic-styles><office:body><office:spreadsheet>${tables}</office:spreadsheet></office:body></office:document-content>`;
  return {
    content: zipSync({ 'META-INF/manifest.xml': strToU8('<manifest:manifest/>'), 'content.xml': strToU8(content) }),
  };
}
