import * as E from 'fp-ts/lib/Either.js';
import readWorkbook from 'read-excel-file/node';
import { dec } from '../../domain/decimal.js';
import type { Sheet } from '../../domain/fields/sheet.js';
import { type Outcome, refuse } from '../../domain/refusal.js';

/** Excel shows 15 digits; the rest of what it stores is the noise of binary fractions. */
function numberText(stored: string): string {
  const text = dec(stored).prec(15).toFixed();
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

export async function readXlsx(name: string, bytes: Uint8Array): Promise<Outcome<Sheet>> {
  let sheets: { sheet: string; cells: string[][] }[];
  try {
    const read = await readWorkbook(Buffer.from(bytes), { parseNumber: numberText });
    sheets = read.map(({ sheet, data }) => ({ sheet, cells: data.map((row) => row.map(cellText)) }));
  } catch {
    return refuse('bad-file', `${name} is not an xlsx workbook that can be read`, 'save it again as xlsx or CSV');
  }
  const filled = sheets.filter(({ cells }) => cells.some((row) => row.some(Boolean)));
  if (filled.length > 1)
    return refuse(
      'bad-file',
      `${name} has data on several sheets: ${filled.map(({ sheet }) => sheet).join(', ')}`,
      'save the one to import by itself',
    );
  return E.right({ name, cells: filled[0]?.cells ?? [] });
}
