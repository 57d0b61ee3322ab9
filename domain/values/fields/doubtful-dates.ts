import { existingDate, type IsoDate, yearOf } from '../calendar/dates.js';
import type { Complaint } from '../refusal.js';
import type { Column } from './columns.js';
import { fullYear, isDayNumber } from './written-dates.js';

/** A date that exists and may not be the one meant. If `refused`, it more likely is not. */
export interface Doubt extends Complaint {
  readonly refused: boolean;
}

export interface DateSetting {
  readonly year: number;
  /** Some cell of the file can only be a day number. */
  readonly hasDayNumbers: boolean;
  readonly from1904: boolean;
}

const YEARS = { ahead: 20, back: 70, lifetime: 110, recent: 2 };
const NO_END = /^(2099|2999|9999)-12-31$/;
const remedy = 'write it as YYYY-MM-DD';

/** Five digits as a MMDDYY that has lost its zero. */
export const withZeroRestored = (cell: string, year: number): IsoDate | undefined =>
  existingDate(fullYear(cell.slice(3), year + YEARS.ahead), Number(cell[0]), Number(cell.slice(1, 3)));

function isPlausible(date: IsoDate, name: string, { past }: Column, year: number): boolean {
  if (NO_END.test(date) && name !== 'period_end' && /end$|^separation/.test(name)) return true;
  const ahead = yearOf(date) - year;
  return past ? ahead <= 1 && ahead >= -YEARS.lifetime : ahead <= YEARS.ahead && ahead >= -YEARS.back;
}

export function doubtAbout(
  cell: string,
  date: IsoDate,
  name: string,
  column: Column,
  { year, hasDayNumbers, from1904 }: DateSetting,
): Doubt | undefined {
  const plausible = isPlausible(date, name, column, year);
  if (!isDayNumber(cell))
    return plausible
      ? undefined
      : { cause: `read as ${date}, which is not a likely date here`, remedy: 'check the year', refused: false };
  if (from1904)
    return { cause: 'a day number in this workbook may count from 1900 or from 1904', remedy, refused: true };
  const restored = withZeroRestored(cell, year);
  if (plausible && (hasDayNumbers || !restored)) return undefined;
  const asNumber = `as a spreadsheet's day number this is ${date}`;
  if (!restored) return { cause: `${asNumber}, which is not a likely date here`, remedy, refused: !hasDayNumbers };
  const refused = !plausible || Math.abs(yearOf(restored) - year) <= YEARS.recent;
  const cause = `${asNumber}, ${refused ? 'and' : 'which was taken, but'} as a MMDDYY without its zero it is ${restored}`;
  return { cause, remedy, refused };
}
