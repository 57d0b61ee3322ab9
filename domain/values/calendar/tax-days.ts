import { isBankingDay } from './banking-days.js';
import { addDays, dayOfWeek, type IsoDate } from './dates.js';

const [MONDAY, FRIDAY] = [1, 5];
const EMANCIPATION_DAY = '04-16';
const FIXED_HOLIDAYS = ['01-01', EMANCIPATION_DAY, '06-19', '07-04', '11-11', '12-25'];

/** The IRS keeps the District of Columbia's holidays: the banks', April 16, and the Friday before a Saturday one. */
export function isTaxBusinessDay(date: IsoDate): boolean {
  const dayAt = (offset: number): string => addDays(date, offset).slice(5);
  if (!isBankingDay(date) || dayAt(0) === EMANCIPATION_DAY) return false;
  if (dayOfWeek(date) === FRIDAY) return !FIXED_HOLIDAYS.includes(dayAt(1));
  return dayOfWeek(date) !== MONDAY || dayAt(-1) !== EMANCIPATION_DAY;
}

export const taxDayFrom = (date: IsoDate): IsoDate => (isTaxBusinessDay(date) ? date : taxDayFrom(addDays(date, 1)));

export const taxDaysAfter = (date: IsoDate, days: number): IsoDate =>
  days === 0 ? date : taxDaysAfter(taxDayFrom(addDays(date, 1)), days - 1);
