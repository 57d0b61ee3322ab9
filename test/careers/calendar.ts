// The calendar of the rules, written again so that the model shares nothing with the product.
const DAY = 86_400_000;
const dayOfWeek = (day) => new Date(day).getUTCDay();
const count = (from, to) => (Date.parse(to) - Date.parse(from)) / DAY;

export const plus = (day, days) => new Date(Date.parse(day) + days * DAY).toISOString().slice(0, 10);
export const daysOf = (begin, end) => Array.from({ length: count(begin, end) + 1 }, (_, at) => plus(begin, at));
const isWeekday = (day) => dayOfWeek(day) % 6 !== 0;
export const sundayOf = (day) => plus(day, -dayOfWeek(day));
export const earlier = (one, other) => [one, other].sort()[0];
export const later = (one, other) => [one, other].sort()[1];

export const SCHEDULES = ['MO', 'BW', 'SM'];
export const FIRST_DAY = '2025-10-01';
export const LAST_CHANGE = '2026-02-28';
export const LAST_ENTRY = '2026-04-30';
export const LAST_DAY = '2026-05-31';

const ENDS = {
  MO: (day) => plus(day, 1).endsWith('-01'),
  SM: (day) => day.endsWith('-15') || ENDS.MO(day),
  BW: (day) => count('2013-02-02', day) % 14 === 0,
};

function periodEnding(schedule, end) {
  let begin = end;
  while (!ENDS[schedule](plus(begin, -1))) begin = plus(begin, -1);
  const days = daysOf(begin, end);
  return { schedule, begin, end, days, weekdays: days.filter(isWeekday) };
}

/** Every period that the office computes, in the order that it does. */
export const PERIODS = daysOf(FIRST_DAY, LAST_DAY).flatMap((day) =>
  SCHEDULES.filter((schedule) => ENDS[schedule](day)).map((schedule) => periodEnding(schedule, day)),
);

export const periodHolding = (schedule, day) => PERIODS.find((each) => each.schedule === schedule && each.end >= day);
