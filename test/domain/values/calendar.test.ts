import { expect, test } from 'vitest';
import { isBankingDay } from '../../../domain/values/calendar/banking-days.js';
import { addDays, isWeekday } from '../../../domain/values/calendar/dates.js';
import { localYear, nextRecordedAt, readInstant } from '../../../domain/values/calendar/instants.js';
import {
  defaultCheckDate,
  monthlyShareOf,
  periodContaining,
  planYearOf,
} from '../../../domain/values/calendar/pay-periods.js';

test.each([
  ['MO', '2004-02-10', '2004-02-01 2004-02-29 160'],
  ['MA', '2004-01-31', '2004-01-01 2004-01-31 176'],
  ['MO', '2003-06-30', '2003-06-01 2003-06-30 168'],
  ['SM', '2026-02-15', '2026-02-01 2026-02-15 80'],
  ['SM', '2025-12-16', '2025-12-16 2025-12-31 96'],
  ['BW', '2013-02-02', '2013-01-20 2013-02-02 80'],
  ['BW', '2009-08-23', '2009-08-23 2009-09-05 80'],
  ['BW', '2026-01-04', '2026-01-04 2026-01-17 80'],
])('the %s period around %s is %s', (schedule, date, expected) => {
  const { begin, end, workingHours } = periodContaining(schedule, date);
  expect(`${begin} ${end} ${workingHours}`).toBe(expected);
});

test.each([
  ['MO', '2004-09-30', '2004-10-01'],
  ['BW', '2004-09-25', '2004-10-06'],
  ['BW', '2004-02-14', '2004-02-25'],
  ['MO', '2026-01-31', '2026-01-30'],
  ['MO', '2025-08-31', '2025-08-29'],
  ['MO', '2025-12-31', '2026-01-02'],
  ['MO', '2026-12-31', '2027-01-04'],
  ['BW', '2024-12-21', '2025-01-02'],
  ['BW', '2026-10-31', '2026-11-10'],
  ['MA', '2026-02-28', '2026-03-06'],
  ['SM', '2025-12-15', '2025-12-23'],
  ['XX', '2026-03-15', '2026-03-13'],
])('%s ending %s is paid on %s', (cycle, periodEnd, checkDate) => {
  expect(defaultCheckDate(cycle, periodEnd)).toBe(checkDate);
});

test.each([
  ['2026', '01-01 01-19 02-16 05-25 06-19 09-07 10-12 11-11 11-26 12-25'],
  ['2027', '01-01 01-18 02-15 05-31 07-05 09-06 10-11 11-11 11-25'],
  ['2020', '01-01 01-20 02-17 05-25 09-07 10-12 11-11 11-26 12-25'],
])('the weekdays of %s on which the Federal Reserve is closed', (year, closed) => {
  const days = Array.from({ length: 365 }, (_, day) => addDays(`${year}-01-01`, day));
  expect(
    days
      .filter((day) => isWeekday(day) && !isBankingDay(day))
      .map((day) => day.slice(5))
      .join(' '),
  ).toBe(closed);
});

test('December 2025 has three biweekly pays, and the third takes no monthly amount', () => {
  const shares = ['2025-11-22', '2025-12-06', '2025-12-20'].map((end) => monthlyShareOf(periodContaining('BW', end)));
  expect(shares).toEqual(['first half', 'second half', 'none']);
});

test('the plan year turns on July 1', () => {
  expect(['2026-06-30', '2026-07-01'].map(planYearOf)).toEqual([2025, 2026]);
});

const ZONE = 'America/Los_Angeles';

test.each([
  ['2026-03-01', '2026-03-02T07:59:59.999999Z'],
  ['2026-03-08', '2026-03-09T06:59:59.999999Z'],
  ['2026-07-01T09:30', '2026-07-01T16:30:00.000000Z'],
  ['2026-07-01 09:30:15.25', '2026-07-01T16:30:15.250000Z'],
  ['2025-11-02T01:30-08:00', '2025-11-02T09:30:00.000000Z'],
  ['2026-01-01T00:00:00Z', '2026-01-01T00:00:00.000000Z'],
  ['9999-12-31', '9999-12-31T23:59:59.999999Z'],
  ['0000-01-01T00:00+14:00', '1900-01-01T00:00:00.000000Z'],
  ['0026-03-01', '1900-01-01T00:00:00.000000Z'],
])('%s is the instant %s', (text, instant) => {
  expect(readInstant(text, ZONE).right).toBe(instant);
});

test.each([
  ['2025-11-02T01:30', /repeats/, /offset: 2025-11-02T01:30:00-07:00 or 2025-11-02T01:30:00-08:00/],
  ['2026-03-08T02:30', /skips/, /offset/],
  ['2026-02-30', /not a date/, /ISO 8601/],
  ['2026-01-01T25:00', /not a date/, /ISO 8601/],
  ['yesterday', /not a date/, /ISO 8601/],
])('%s is refused', (text, cause, remedy) => {
  expect(readInstant(text, ZONE).left).toEqual({
    cause: expect.stringMatching(cause),
    remedy: expect.stringMatching(remedy),
  });
});

test('recorded time rises when the wall clock stands still or goes back', () => {
  const last = '2026-01-01T00:00:00.999999Z';
  expect(nextRecordedAt('2025-06-01T00:00:00.000000Z', last)).toBe('2026-01-01T00:00:01.000000Z');
  expect(nextRecordedAt(last, last)).toBe('2026-01-01T00:00:01.000000Z');
  expect(nextRecordedAt('2026-02-01T00:00:00.000000Z', last)).toBe('2026-02-01T00:00:00.000000Z');
});

test.each([
  ['2027-01-01T07:59:59.999999Z', ZONE, '2026'],
  ['2027-01-01T08:00:00.000000Z', ZONE, '2027'],
  ['2026-12-31T09:59:59.000000Z', 'Pacific/Kiritimati', '2026'],
  ['2026-12-31T10:00:00.000000Z', 'Pacific/Kiritimati', '2027'],
  ['2027-01-02T00:00:00.000000Z', ZONE, '2027'],
])('%s in %s is in %s', (instant, zone, year) => {
  expect(localYear(instant, zone)).toBe(year);
});
