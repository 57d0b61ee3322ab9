import { type Days, dateOf, monthAt } from './dates.js';

export interface Quarter extends Days {
  /** `YYYY-Qn`. */
  readonly name: string;
  readonly year: string;
  /** Each as `YYYY-MM`. */
  readonly months: readonly string[];
}

function quarterOf(year: string, number: number): Quarter {
  const begin = dateOf(Number(year), 3 * number - 2, 1);
  const months = [0, 1, 2].map((later) => monthAt(begin, later).name);
  return { name: `${year}-Q${number}`, year, begin, end: monthAt(begin, 2).end, months };
}

/** The quarter of a `YYYY-Qn`, a month or a date. */
export const quarterAt = (text: string): Quarter =>
  quarterOf(text.slice(0, 4), text[5] === 'Q' ? Number(text[6]) : Math.ceil(Number(text.slice(5, 7)) / 3));

export const quartersOf = (year: string): Quarter[] => [1, 2, 3, 4].map((number) => quarterOf(year, number));
