import { Unzip, UnzipInflate } from 'fflate';
import * as E from 'fp-ts/lib/Either.js';
import readWorkbook from 'read-excel-file/node';
import { DecimalText } from '../../domain/values/codecs.js';
import { dec } from '../../domain/values/decimal.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { pastLimit } from './limits.js';
import { columnNumber, formattedCells, type NumberFormat } from './number-formats.js';

/** Excel shows 15 digits; the rest of what it stores is the noise of binary fractions. */
function numberText(stored: string): string {
  const value = dec(stored as DecimalText).prec(15);
  // A longer number, such as an account's, has lost its last digits. In this form no column takes it.
  if (value.e >= 15) return value.toExponential().toUpperCase();
  const text = value.toFixed();
  // A fourth decimal keeps 1.234 from ever being read as a thousand.
  return /\.\d{3}$/.test(text) ? `${text}0` : text;
}

function cellText(cell: unknown): string {
  if (cell === null || cell === undefined) return '';
  if (!(cell instanceof Date)) return String(cell);
  // A workbook's times have no zone, and are stored to less than the second.
  const local = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString().slice(0, 19);
  return local.replace('T00:00:00', '');
}

/** A cell that shows 5% holds 0.05, and one that shows an account's leading zeros holds none. */
function asShown(text: string, format: NumberFormat): string {
  if (format !== 'percent') return /^\d+$/.test(text) ? text.padStart(format, '0') : text;
  return DecimalText.is(text) ? `${numberText(dec(text).times('100').toFixed())}%` : text;
}

/** Small enough that no piece unpacks to more than some megabytes. */
const PACKED_PIECE = 8192;
const ADDRESS = /<(?:\w+:)?(?:c|row)\s[^<>]*?\br=["']([A-Z]*)(\d+)/g;

/** A zip can understate its sizes, and one far cell makes a huge grid, so it is unpacked once and only measured. */
function excessOf(name: string, bytes: Uint8Array): Outcome<never> | undefined {
  let [declared, unpacked, rows, cellRows, columns] = [0, 0, 0, 0, 0];
  const zip = new Unzip((entry) => {
    let rest = '';
    declared += entry.originalSize ?? 0;
    entry.ondata = (error, piece) => {
      if (error) throw error;
      unpacked += piece.length;
      const text = rest + Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString('latin1');
      for (const [, letters = '', row] of text.matchAll(ADDRESS)) {
        const column = columnNumber(letters);
        [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
        if (column > 0) cellRows = Math.max(cellRows, Number(row));
      }
      rest = text.slice(-200);
    };
    entry.start();
  });
  zip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PACKED_PIECE) {
    zip.push(bytes.subarray(at, at + PACKED_PIECE), at + PACKED_PIECE >= bytes.length);
    const excess = pastLimit(name, { unpackedBytes: Math.max(declared, unpacked), rows, cells: cellRows * columns });
    if (excess) return excess;
  }
  return undefined;
}

export async function readXlsx(name: string, bytes: Uint8Array): Promise<Outcome<Sheet>> {
  let filled: { sheet: string; cells: string[][] }[];
  try {
    const excess = excessOf(name, bytes);
    if (excess) return excess;
    const read = await readWorkbook(Buffer.from(bytes), { parseNumber: numberText });
    filled = read
      .map(({ sheet, data }) => ({ sheet, cells: data.map((row) => row.map(cellText)) }))
      .filter(({ cells }) => cells.some((row) => row.some(Boolean)));
    for (const { row, column, format } of formattedCells(bytes)) {
      const cells = filled[0]?.cells[row];
      if (cells?.[column]) cells[column] = asShown(cells[column], format);
    }
  } catch {
    return refuse('bad-file', `${name} is not an xlsx workbook that can be read`, 'save it again as xlsx or CSV');
  }
  if (filled.length > 1)
    return refuse(
      'bad-file',
      `${name} has data on several sheets: ${filled.map(({ sheet }) => sheet).join(', ')}`,
      'save the one to import by itself',
    );
  return E.right({ name, cells: filled[0]?.cells ?? [] });
}
