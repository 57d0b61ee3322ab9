import { addDays, dateOf, dayOf, dayOfWeek, type IsoDate, isWeekday, monthOf, yearOf } from './dates.js';

const MONDAY = 1;
const THURSDAY = 4;

function isFixedHoliday(date: IsoDate): boolean {
  const monthDay = date.slice(5);
  return ['01-01', '07-04', '11-11', '12-25'].includes(monthDay) || (monthDay === '06-19' && yearOf(date) >= 2022);
}

/** The Federal Reserve keeps a Sunday holiday on Monday, and stays open on the Friday before a Saturday one. */
function isFederalReserveHoliday(date: IsoDate): boolean {
  if (isFixedHoliday(date)) return true;
  const month = monthOf(date);
  const week = Math.ceil(dayOf(date) / 7);
  if (dayOfWeek(date) === THURSDAY) return month === 11 && week === 4;
  if (dayOfWeek(date) !== MONDAY) return false;
  return (
    isFixedHoliday(addDays(date, -1)) ||
    (month <= 2 && week === 3) ||
    (month === 5 && dayOf(date) >= 25) ||
    (month === 9 && week === 1) ||
    (month === 10 && week === 2)
  );
}

export const isBankingDay = (date: IsoDate): boolean => isWeekday(date) && !isFederalReserveHoliday(date);

function nearestBankingDay(from: IsoDate, step: 1 | -1): IsoDate {
  let date = from;
  while (!isBankingDay(date)) date = addDays(date, step);
  return date;
}

/** The banking day on or before, but never back into the old tax year. */
export function payableDay(due: IsoDate): IsoDate {
  const date = nearestBankingDay(due, -1);
  return yearOf(date) === yearOf(due) ? date : nearestBankingDay(dateOf(yearOf(due), 1, 1), 1);
}

export function bankingDaysAfter(from: IsoDate, days: number): IsoDate {
  let date = from;
  for (let day = 0; day < days; day++) date = nearestBankingDay(addDays(date, 1), 1);
  return date;
}
