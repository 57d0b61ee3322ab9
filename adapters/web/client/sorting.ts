import { isValidElement } from 'preact';
import type { DecimalText } from '../../../domain/values/codecs.js';
import { type Decimal, dec } from '../../../domain/values/decimal.js';

/** The text of a cell. A part that shows one value, such as a stamp or a code, takes it as `of`. */
export function textOf(content: unknown): string {
  if (Array.isArray(content)) return content.map(textOf).join('');
  if (typeof content === 'string' || typeof content === 'number') return String(content);
  if (!isValidElement(content) || content.type === 'button') return '';
  const { of, children } = content.props as { of?: unknown; children?: unknown };
  return textOf(of ?? children);
}

const FIGURE = /^-?(\d+|\d{1,3}(,\d{3})+)(\.\d+)?$/;
const alphabet = new Intl.Collator('en', { numeric: true });

interface Key {
  readonly text: string;
  readonly figure: Decimal | undefined;
}

function compare(a: Key, b: Key): number {
  if (a.figure && b.figure) return a.figure.cmp(b.figure);
  return Number(!a.figure) - Number(!b.figure) || alphabet.compare(a.text, b.text);
}

/** Figures are compared exactly, and come before words. Blanks come last either way, and equal rows keep their order. */
export function sortedBy<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => string,
  direction: 'ascending' | 'descending',
): Row[] {
  const sign = direction === 'ascending' ? 1 : -1;
  return rows
    .map((row) => {
      const text = keyOf(row).trim();
      return { row, text, figure: FIGURE.test(text) ? dec(text.replaceAll(',', '') as DecimalText) : undefined };
    })
    .sort((a, b) => Number(!a.text) - Number(!b.text) || sign * compare(a, b))
    .map(({ row }) => row);
}
