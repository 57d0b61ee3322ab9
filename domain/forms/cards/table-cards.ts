import type { TableName, Tables } from '../../records/tables/tables.js';
import type { Sheet } from '../../values/fields/sheet.js';
import type { Fault } from '../../values/refusal.js';
import { Card, digitsOf } from './card.js';
import {
  type Cells,
  elementCard,
  gtnCard,
  messageCard,
  type ReadCard,
  routineCard,
  vendorCard,
} from './table-card-fields.js';

/** The printed cards have lost their spacing, so a translation's fields are found by their order, not their columns. */
const TRANSLATION =
  /^\s*(?<base>CTL|EDB)(?<element>[A-Z]{1,6}(?=\s)|\d{4})\s*(?<value>\S+?)\s*(?<length>\d{2})(?<translation>\D.*)?$/;

export const isTableCard = (line: string): boolean => /^[ACD]\d\d/.test(line);

function parameterCells(line: string, faults: Fault[]): Cells {
  const card = new Card(line, 4);
  const parameter = card.field('parameter number', 4, 6, 'three digits', digitsOf(3));
  const value = card.field('value', 8, 16, 'nine digits, the last four of them decimals', digitsOf(9));
  card.field('description', 17, 72, 'text', (text) => text);
  if (!parameter) card.reject('parameter number', 'is blank', 'punch three digits');
  if (!value && line.startsWith('A')) card.reject('value', 'is blank', 'punch nine digits');
  if (!card.isValid()) faults.push(...card.faults);
  return { parameter, value: value && `${value.slice(0, 5)}.${value.slice(5)}`, name: line.slice(16, 72) };
}

function translationCells(line: string, faults: Fault[]): Cells {
  const {
    base,
    element = '',
    value = '',
    length = '',
    translation = '',
  } = TRANSLATION.exec(line.slice(3, 72))?.groups ?? {};
  if (!base)
    faults.push({
      column: '4-72 (element, value, length and translation)',
      value: line.slice(3, 72),
      cause: 'not valid',
      remedy: 'punch them in that order, as in A38  CTLGTNLBL  39624Tax Defer-457',
    });
  return { element: base === 'EDB' ? `EDB${element}` : element, value, length, translation };
}

type Kind = { readonly number: string; readonly table: TableName } & (
  | { readonly whole: (line: string, faults: Fault[]) => Cells }
  | { readonly part: ReadCard; readonly example: string }
);

/** In the order of loading: a vendor needs its GTNs. */
const KINDS: readonly Kind[] = [
  { number: '01', table: 'parameters', whole: parameterCells },
  { number: '02', table: 'gtn', part: gtnCard, example: 'A0201503961TAX DEF 457    RR   ABAP      PF' },
  { number: '06', table: 'data-elements', part: elementCard, example: 'A061 0283 N06 1457B MAC CHG DT      D' },
  {
    number: '08',
    table: 'messages',
    part: messageCard,
    example: 'A089461801 5 80OPER - COMPRESSION LIMIT EXCEEDS 500',
  },
  { number: '37', table: 'routines', part: routineCard, example: 'C37G001PPEG001 403(B)/457(B) MAC & CHG DT' },
  { number: '38', table: 'code-translations', whole: translationCells },
  { number: '45', table: 'ngo', part: vendorCard, example: 'A45082 02100103300163002  092504999999NY05' },
];

/** By key. A row stands on the line of its first card. */
type Rows = Map<string, { readonly index: number; readonly cells: Cells }>;

function addCard(
  kind: Kind,
  line: string,
  index: number,
  rows: Rows,
  tables: Tables,
  { faults, warnings }: Noted,
): void {
  const action = line.slice(0, 1);
  if ('whole' in kind) {
    rows.set(String(index), { index, cells: { ...kind.whole(line, faults), delete: action === 'D' ? 'Y' : '' } });
    return;
  }
  // A message's text may run into the columns that other cards keep for a sequence number.
  const text = kind.table === 'messages' ? line.slice(3).replace(/(?<=^.{69})\d{8}\s*$/, '') : line.slice(3, 72);
  const read = kind.part(text, { action, tables, earlier: (key) => rows.get(key)?.cells });
  if (!read)
    faults.push({
      column: '2-3 (table)',
      value: kind.number,
      cause: `what follows is not a card of the ${kind.table} table`,
      remedy: `punch it as in ${kind.example}`,
    });
  else if ('passedOver' in read) warnings.push({ ...read.passedOver, cause: `passed over: ${read.passedOver.cause}` });
  else {
    const before = rows.get(read.key);
    const given = Object.fromEntries(Object.entries(read.cells).filter(([, cell]) => cell));
    // A row that is deleted and added again is replaced.
    const kept = action === 'A' ? { ...before?.cells, delete: '' } : before?.cells;
    rows.set(read.key, { index: before?.index ?? index, cells: { ...kept, ...given } });
  }
}

function sheetOf(rows: Rows): Sheet {
  const header = [...new Set([...rows.values()].flatMap(({ cells }) => Object.keys(cells)))];
  const lines: string[][] = [];
  for (const { index, cells } of rows.values()) lines[index] = header.map((column) => cells[column] ?? '');
  return { name: 'the deck', cells: [header, ...Array.from(lines, (line) => line ?? [])] };
}

interface Noted {
  readonly faults: Fault[];
  readonly warnings: Fault[];
}

export interface Deck extends Noted {
  /** One for each table. Row 1 of a sheet is its header, so a card is one row below its line. */
  readonly sheets: readonly (readonly [TableName, Sheet])[];
}

export function readTableDeck(lines: readonly string[], tables: Tables): Deck {
  const all = KINDS.map((kind) => ({ kind, rows: new Map() as Rows }));
  const noted: Noted = { faults: [], warnings: [] };
  lines.forEach((line, index) => {
    if (line.trim() === '') return;
    const own: Noted = { faults: [], warnings: [] };
    const [action, number] = [line.slice(0, 1), line.slice(1, 3)];
    const found = all.find(({ kind }) => kind.number === number);
    if (!/^[ACD]$/.test(action))
      own.faults.push({ column: '1 (action)', value: action, cause: 'not valid', remedy: 'punch A, C or D' });
    else if (found) addCard(found.kind, line, index, found.rows, tables, own);
    else
      own.faults.push({
        column: '2-3 (table)',
        value: number,
        cause: `only tables ${KINDS.map((kind) => kind.number).join(', ')} load from cards`,
        remedy: 'import the other tables from CSV',
      });
    for (const list of ['faults', 'warnings'] as const)
      noted[list].push(...own[list].map((fault) => ({ row: index + 1, ...fault })));
  });
  return {
    ...noted,
    sheets: all.filter(({ rows }) => rows.size > 0).map(({ kind, rows }) => [kind.table, sheetOf(rows)]),
  };
}
