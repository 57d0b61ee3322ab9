import type { Sheet } from '../../values/fields/sheet.js';
import type { Fault } from '../../values/refusal.js';
import { Card, digitsOf } from './card.js';

export type CardTable = 'parameters' | 'code-translations';

const HEADERS: Readonly<Record<CardTable, readonly string[]>> = {
  parameters: ['parameter', 'value', 'name', 'delete'],
  'code-translations': ['element', 'value', 'length', 'translation', 'delete'],
};

/** The printed cards have lost their spacing, so a translation's fields are found by their order, not their columns. */
const TRANSLATION =
  /^\s*(?<base>CTL|EDB)(?<element>[A-Z]{1,6}(?=\s)|\d{4})\s*(?<value>\S+?)\s*(?<length>\d{2})(?<translation>\D.*)?$/;

export const isTableCard = (line: string): boolean => /^[ACD]\d\d/.test(line);

function parameterCells(line: string, isDeletion: boolean, faults: Fault[]): string[] {
  const card = new Card(line, 4);
  const parameter = card.field('parameter number', 4, 6, 'three digits', digitsOf(3));
  const value = card.field('value', 8, 16, 'nine digits, the last four of them decimals', digitsOf(9));
  card.field('description', 17, 72, 'text', (text) => text);
  if (!parameter) card.reject('parameter number', 'is blank', 'punch three digits');
  if (!value && line.startsWith('A')) card.reject('value', 'is blank', 'punch nine digits');
  if (!card.isValid()) faults.push(...card.faults);
  return [
    parameter ?? '',
    value ? `${value.slice(0, 5)}.${value.slice(5)}` : '',
    line.slice(16, 72),
    isDeletion ? 'Y' : '',
  ];
}

function translationCells(line: string, isDeletion: boolean, faults: Fault[]): string[] {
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
  return [base === 'EDB' ? `EDB${element}` : element, value, length, translation, isDeletion ? 'Y' : ''];
}

/** A deck as one sheet for each table. Row 1 of a sheet is its header, so a card is one row below its line. */
export function sheetsOfDeck(lines: readonly string[], faults: Fault[]): [CardTable, Sheet][] {
  const cells: Record<CardTable, string[][]> = { parameters: [], 'code-translations': [] };
  lines.forEach((line, index) => {
    if (line.trim() === '') return;
    const own: Fault[] = [];
    const [action, table] = [line.slice(0, 1), line.slice(1, 3)];
    if (!/^[ACD]$/.test(action))
      own.push({ column: '1 (action)', value: action, cause: 'not valid', remedy: 'punch A, C or D' });
    else if (table === '01') cells.parameters[index] = parameterCells(line, action === 'D', own);
    else if (table === '38') cells['code-translations'][index] = translationCells(line, action === 'D', own);
    else
      own.push({
        column: '2-3 (table)',
        value: table,
        cause: 'only tables 01 and 38 load from cards',
        remedy: 'import the other tables from CSV',
      });
    faults.push(...own.map((fault) => ({ row: index + 1, ...fault })));
  });
  return (Object.keys(cells) as CardTable[])
    .filter((table) => cells[table].length > 0)
    .map((table) => [
      table,
      { name: 'the deck', cells: [[...HEADERS[table]], ...Array.from(cells[table], (row) => row ?? [])] },
    ]);
}
