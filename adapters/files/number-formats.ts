import { unzipSync } from 'fflate';

// The workbook library gives a cell's value alone, so the two formats that change its meaning are looked up here.

/** A percentage, or a whole number padded with zeros to this many digits. */
export type NumberFormat = 'percent' | number;

export interface FormattedCell {
  /** Both count from zero. */
  readonly row: number;
  readonly column: number;
  readonly format: NumberFormat;
}

/** The formats that a workbook may use without listing them. */
const BUILT_IN = [
  ['9', '0%'],
  ['10', '0.00%'],
] as const;

export const columnNumber = (letters: string): number =>
  [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);

const partsOf = (bytes: Uint8Array, name: RegExp): string[] =>
  Object.values(unzipSync(bytes, { filter: (part) => name.test(part.name) })).map((part) =>
    Buffer.from(part.buffer, part.byteOffset, part.length).toString('latin1'),
  );

const ATTRIBUTE = /\s(\w+)=(?:"([^"]*)"|'([^']*)')/g;

/** The attributes of each element of this name. */
function* elementsIn(xml: string, name: string): Iterable<Readonly<Record<string, string | undefined>>> {
  for (const [tag] of xml.matchAll(new RegExp(`<(?:\\w+:)?${name}[\\s/>][^<]*`, 'g')))
    yield Object.fromEntries(Array.from(tag.matchAll(ATTRIBUTE), ([, key, double, single]) => [key, double ?? single]));
}

function formatOf(code: string): NumberFormat | undefined {
  // What is quoted or escaped is only printed: 0"%" shows 5 as 5%.
  const bare = code.replace(/&quot;|&#34;/g, '"').replace(/"[^"]*"|[\\_*]./g, '');
  if (bare.includes('%')) return 'percent';
  return /^(0{2,32})(;|$)/.exec(bare.replace(/[- ]/g, ''))?.[1]?.length;
}

function formatsByStyle(xml: string): (NumberFormat | undefined)[] {
  const within = (name: string): string => xml.split(new RegExp(`</?(?:\\w+:)?${name}\\b`))[1] ?? '';
  const listed = Array.from(elementsIn(within('numFmts'), 'numFmt'), (own) => [own.numFmtId, own.formatCode] as const);
  const codes = new Map([...BUILT_IN, ...listed]);
  return Array.from(elementsIn(within('cellXfs'), 'xf'), ({ numFmtId }) => formatOf(codes.get(numFmtId) ?? ''));
}

/** The number cells that show more than their value, on any sheet. */
export function* formattedCells(bytes: Uint8Array): Iterable<FormattedCell> {
  const formats = formatsByStyle(partsOf(bytes, /^xl\/styles\.xml$/).join(''));
  if (!formats.some(Boolean)) return;
  for (const sheet of partsOf(bytes, /^xl\/worksheets\/[^/]+\.xml$/)) {
    // An empty sheet can be formatted too.
    if (!/<(?:\w+:)?v>/.test(sheet)) continue;
    for (const { r = '', s = '0', t = 'n' } of elementsIn(sheet, 'c')) {
      const format = formats[Number(s)];
      const [, letters, row] = (t === 'n' && /^([A-Z]+)(\d+)$/.exec(r)) || [];
      if (format && letters) yield { row: Number(row) - 1, column: columnNumber(letters) - 1, format };
    }
  }
}
