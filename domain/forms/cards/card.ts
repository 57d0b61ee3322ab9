import { existingDate, type IsoDate } from '../../values/calendar/dates.js';
import type { Fault } from '../../values/refusal.js';

/** Columns 73-80 of a card are for sequence numbers. */
const LAST_COLUMN = 72;
/** No stamp is before 1970, so the two-digit years run from there. */
const FIRST_YEAR = 1970;

export const fullYear = (twoDigits: string): number => FIRST_YEAR + ((Number(twoDigits) + 30) % 100);

/** Reads a card column for column, and gathers what is wrong with it by column and field. */
export class Card {
  readonly faults: Fault[] = [];
  private readonly labels = new Map<string, { column: string; value: string }>();
  private unread: string;

  /** `from` is the first column after the program's id. */
  constructor(
    private readonly text: string,
    from = 12,
  ) {
    this.unread = ' '.repeat(from - 1) + text.slice(from - 1, LAST_COLUMN);
  }

  /** Nothing, if the field is blank or `read` makes nothing of it; the latter is a fault. */
  field<T>(
    name: string,
    from: number,
    to: number,
    punch: string,
    read: (text: string) => T | undefined,
    message?: string,
  ): T | undefined {
    const value = this.text.slice(from - 1, to).trimEnd();
    this.unread = this.unread.slice(0, from - 1) + ' '.repeat(to - from + 1) + this.unread.slice(to);
    this.labels.set(name, { column: `${from === to ? from : `${from}-${to}`} (${name})`, value });
    const found = value === '' ? undefined : read(value.toUpperCase());
    if (value !== '' && found === undefined) this.reject(name, 'not valid', `punch ${punch}`, message);
    return found;
  }

  reject(name: string, cause: string, remedy: string, message?: string): void {
    const place = this.labels.get(name);
    if (!this.faults.some(({ column }) => column === place?.column))
      this.faults.push({ ...place, message, cause, remedy });
  }

  /** Ends the reading: anything punched outside the fields is a fault too. */
  isValid(): boolean {
    for (const { index, 0: value } of this.unread.matchAll(/\S+/g))
      this.faults.push({
        column: String(index + 1),
        value,
        cause: 'the card has no field here',
        remedy: 'leave it blank',
      });
    return this.faults.length === 0;
  }
}

export const digitsOf =
  (length: number) =>
  (text: string): string | undefined =>
    new RegExp(`^\\d{${length}}$`).test(text) ? text : undefined;

/** MMDDYY or MMDDYYYY, as the width of the field says. */
export const monthFirstDate =
  (length: 6 | 8) =>
  (text: string): IsoDate | undefined =>
    digitsOf(length)(text) === undefined
      ? undefined
      : existingDate(
          length === 8 ? Number(text.slice(4)) : fullYear(text.slice(4)),
          Number(text.slice(0, 2)),
          Number(text.slice(2, 4)),
        );
