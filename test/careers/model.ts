// What each period was worth, day by day, from the true facts. It knows nothing of when they were entered.
import Big from 'big.js';
import { sundayOf } from './calendar.js';

const IN_A_YEAR = { month: 12, 'half-month': 24, biweek: 26, hour: 2088 };
const PERIOD_UNIT = { MO: 'month', SM: 'half-month', BW: 'biweek' };
const HOURS_IN = { MO: 174, SM: 87, BW: 80 };

const rounded = (amount, places) => Big(amount).round(places, Big.roundHalfUp).toNumber();
const holds = ({ date, end }, day) => date <= day && (!end || day <= end);
export const sum = (amounts) => amounts.reduce((total, amount) => total + Number(amount), 0);

export const latest = (facts, kind, day) =>
  facts
    .filter((fact) => fact.kind === kind && fact.date <= day)
    .reduce((best, fact) => (best && best.date > fact.date ? best : fact), undefined);

export const converted = ({ rate, per }, unit) =>
  rounded(Big(rate).times(IN_A_YEAR[per]).div(IN_A_YEAR[unit]), unit === 'hour' ? 4 : 2);

export const unitOf = ({ schedule, rateCode }) => (rateCode === 'H' ? 'hour' : PERIOD_UNIT[schedule]);

export function dayOf(facts, day) {
  const value = (kind) => latest(facts, kind, day)?.value;
  const absence = facts.find((fact) => fact.kind === 'absence' && holds(fact, day));
  const separation = latest(facts, 'separation', day);
  const hire = latest(facts, 'hire', day);
  const isEmployed = hire !== undefined && !(separation && separation.date >= hire.date && separation.date < day);
  return {
    day,
    isEmployed,
    paidShare: isEmployed ? (absence?.value ?? 1) : 0,
    schedule: value('schedule'),
    rateCode: value('rateCode'),
    timeCode: value('timeCode'),
    percent: value('percent'),
    pay: value('rate'),
  };
}

function hourlyRate(state) {
  const rate = converted(state.pay, unitOf(state));
  return state.rateCode === 'H' ? rate : rounded(Big(rate).div(HOURS_IN[state.schedule]), 4);
}

const coveredDays = (facts, period) =>
  period.weekdays
    .map((day) => dayOf(facts, day))
    .filter(({ schedule, paidShare }) => schedule === period.schedule && paidShare > 0);

export const reportedDays = (facts, period) => coveredDays(facts, period).filter(({ timeCode }) => timeCode === 'Z');

/** A line ends wherever a fact begins or ends, and each line is rounded on its own. */
const linesIn = (facts, { begin, end }) =>
  1 + new Set(facts.flatMap((fact) => [fact.date, fact.end]).filter((day) => day >= begin && day <= end)).size;

/** A salaried line is rounded to a ten-thousandth of its rate, and every line to a cent. */
function automatic(days, period, lines) {
  const rateOn = (state) => converted(state.pay, unitOf(state));
  const worth = (state) =>
    rateOn(state) * state.percent * state.paidShare * (state.rateCode === 'H' ? 8 : 1 / period.weekdays.length);
  const rounding = (state) => 0.005 + (state.rateCode === 'H' ? 0 : 0.00005 * rateOn(state));
  const isWhole = lines === 1 && days.length === period.weekdays.length;
  return { amount: sum(days.map(worth)), tolerance: isWhole ? 0.005 : lines * Math.max(0, ...days.map(rounding)) };
}

/** Hours without a date are shared by weekdays; each share is rounded to a hundredth of an hour. */
function straightTime(facts, period, { hours, workedOn, isExtra }, lines) {
  const days = workedOn
    ? [dayOf(facts, workedOn)]
    : period.weekdays
        .map((day) => dayOf(facts, day))
        .filter(
          ({ isEmployed, schedule, timeCode }) =>
            isEmployed && schedule === period.schedule && (isExtra || timeCode === 'Z'),
        );
  const rates = days.map(hourlyRate);
  const spread = Math.max(...rates) - Math.min(...rates);
  return { amount: (hours * sum(rates)) / rates.length, tolerance: (workedOn ? 1 : lines) * (0.005 + 0.005 * spread) };
}

function premium(facts, period, row, rows, lines) {
  const week = rows.filter(({ workedOn }) => !workedOn || sundayOf(workedOn) === sundayOf(row.workedOn));
  const earned = sum(week.map((each) => straightTime(facts, period, each, lines).amount));
  const exact = earned / sum(week.map(({ hours }) => hours));
  // The lines' own rounding can tip a regular rate that lies on a half cent.
  const [low, high] = [-0.002, 0.002].map((nudge) => rounded(Big(rounded(exact + nudge, 2)).div(2), 2) * row.hours);
  return { amount: (low + high) / 2, tolerance: (high - low) / 2 + 0.005 * lines };
}

/** The parts of a period's worth, each `{ job, amount, tolerance }`. `time` is the period's reported time. */
export function worthOf(facts, period, time) {
  const covered = coveredDays(facts, period);
  const lines = linesIn(facts, period);
  const paidAutomatically = covered.filter(({ timeCode }) => timeCode === 'R');
  const of = (kind) => facts.filter((fact) => fact.kind === kind);
  const main = [
    automatic(paidAutomatically, period, lines),
    ...time.map((row) => straightTime(facts, period, row, lines)),
  ];
  const premiums = time.filter(({ dos }) => dos === 'OTP').map((row) => premium(facts, period, row, time, lines));
  const second = of('secondJob').map((job) => {
    const days = covered.filter(({ day }) => holds(job, day)).map((state) => ({ ...state, ...job.value }));
    return automatic(days, period, lines);
  });
  const stipends = of('stipend').map((stipend) => {
    const share = Math.max(
      0,
      ...paidAutomatically.filter(({ day }) => holds(stipend, day)).map((day) => day.paidShare),
    );
    return { amount: share * converted(stipend.value, PERIOD_UNIT[period.schedule]), tolerance: 0.005 };
  });
  return [
    ...main.map((part) => ({ job: 'main', ...part })),
    ...[...premiums, ...second, ...stipends].map((part) => ({ job: 'other', ...part })),
  ];
}
