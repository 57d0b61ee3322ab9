// A career is its true facts, and the papers that tell the office of them: late, out of order and sometimes wrong.
import {
  daysOf,
  earlier,
  FIRST_DAY,
  LAST_CHANGE,
  LAST_ENTRY,
  later,
  PERIODS,
  periodHolding,
  plus,
  SCHEDULES,
} from './calendar.js';
import { converted, dayOf, reportedDays, unitOf } from './model.js';

const PERCENTS = [1, 0.8, 0.75, 0.6, 0.5];
const otherThan = (random, list, value) => random.pick(list.filter((each) => each !== value));

function arrival(random, date) {
  const day = plus(date, random.pick([0, 0, random.between(-20, 0), random.between(1, 40), random.between(20, 120)]));
  return day > LAST_ENTRY ? LAST_ENTRY : later(day, FIRST_DAY);
}

function payOn(facts, date, percentMore) {
  const state = dayOf(facts, date);
  const per = unitOf(state);
  return { rate: (converted(state.pay, per) * (1 + percentMore / 100)).toFixed(2), per };
}

function hired(random) {
  const date = random.chance(0.4) ? plus(FIRST_DAY, random.between(0, 90)) : '2020-01-01';
  const schedule = random.pick(['MO', 'MO', 'BW', 'BW', 'SM']);
  const rateCode = random.chance(schedule === 'BW' ? 0.6 : 0.2) ? 'H' : 'A';
  const per = unitOf({ schedule, rateCode });
  const values = {
    hire: undefined,
    schedule,
    rateCode,
    timeCode: random.chance(rateCode === 'H' ? 0.65 : 0.08) ? 'Z' : 'R',
    percent: random.pick([1, ...PERCENTS]),
    rate: { rate: converted({ rate: random.between(3200, 9000), per: 'month' }, per).toFixed(2), per },
  };
  return Object.entries(values).map(([kind, value]) => ({ kind, date, value }));
}

/** A change of how someone is paid, which mostly comes with a rate in the new unit. */
function withNewRate(random, facts, changes) {
  if (random.chance(0.3)) return changes;
  const [{ date }] = changes;
  return [...changes, { kind: 'rate', date, value: payOn([...facts, ...changes], date, random.between(0, 2)) }];
}

const once = (kind, make) => (random, facts, date) =>
  facts.some((fact) => fact.kind === kind)
    ? []
    : [{ kind, date, end: random.chance(0.5) ? plus(date, random.between(5, 80)) : undefined, value: make(random) }];

/** Each gives the facts of one paper. */
const CHANGES = {
  raise: (random, facts, date) => [{ kind: 'rate', date, value: payOn(facts, date, random.pick([2, 3, 4.5, 7, -3])) }],
  percent: (random, _, date, now) => [{ kind: 'percent', date, value: otherThan(random, PERCENTS, now.percent) }],
  schedule: (random, facts, date, now) =>
    withNewRate(random, facts, [{ kind: 'schedule', date, value: otherThan(random, SCHEDULES, now.schedule) }]),
  rateCode: (random, facts, date, now) =>
    withNewRate(random, facts, [
      { kind: 'rateCode', date, value: now.rateCode === 'A' ? 'H' : 'A' },
      ...(random.chance(0.5) ? [{ kind: 'schedule', date, value: otherThan(random, ['MO', 'BW'], now.schedule) }] : []),
    ]),
  timeCode: (_, __, date, now) => [{ kind: 'timeCode', date, value: now.timeCode === 'R' ? 'Z' : 'R' }],
  absence: (random, _, date) => [
    { kind: 'absence', date, end: plus(date, random.between(0, 45)), value: random.pick([0, 0, 0.5, 0.6]) },
  ],
  separation: (_, __, date) => [{ kind: 'separation', date }],
  stipend: once('stipend', (random) => ({ rate: String(random.between(100, 600)), per: 'month' })),
  secondJob: once('secondJob', (random) => ({
    rateCode: 'A',
    percent: 0.2,
    pay: { rate: String(random.between(3000, 7000)), per: 'month' },
  })),
};
const ODDS = [...Object.keys(CHANGES), 'raise', 'raise', 'raise', 'percent', 'schedule', 'absence', 'separation'];

/** A first version of a paper, which the true one puts right. */
function mistaken(random, [fact, ...others]) {
  if (others.length > 0 || !random.chance(0.25)) return undefined;
  const shifted = plus(fact.date, random.between(1, 6));
  if (fact.kind === 'rate') return { ...fact, value: { ...fact.value, rate: (fact.value.rate * 1.02).toFixed(2) } };
  if (fact.kind === 'separation') return { ...fact, date: shifted };
  if (fact.kind !== 'absence') return undefined;
  const end = plus(fact.end, random.between(6, 12));
  return random.chance(0.5) ? { ...fact, end } : { ...fact, date: shifted, end };
}

function papersOf(random, facts, closesLines) {
  const papers = [{ type: 'hire', facts: [...facts], on: arrival(random, later(facts[0].date, FIRST_DAY)) }];
  if (facts[0].date < FIRST_DAY && random.chance(0.85)) papers[0].on = FIRST_DAY;
  else if (random.chance(0.15)) papers[0].on = earlier(plus(papers[0].on, 70), LAST_ENTRY);
  const after = new Map();
  let absentThrough = '';
  let floor = papers[0].on;
  let date = later(facts[0].date, plus(FIRST_DAY, 5));
  for (;;) {
    date = plus(date, random.between(1, 40));
    const start = plus(periodHolding(dayOf(facts, date).schedule, date).end, 1);
    if (random.chance(0.4)) date = start;
    if (date > LAST_CHANGE) return papers;
    const now = dayOf(facts, date);
    const made = now.isEmployed ? CHANGES[random.pick(ODDS)](random, facts, date, now) : [{ kind: 'hire', date }];
    if (made.length === 0 || (made[0].kind === 'absence' && date <= absentThrough)) continue;
    if (made[0].kind === 'absence') absentThrough = plus(made[0].end, 20);
    // A change back to a value still on record would change nothing, so each of these is entered in its own order.
    const orders = made
      .map(({ kind }) => (kind === 'hire' ? 'separation' : kind))
      .filter((kind) => ['separation', 'schedule', 'rateCode', 'timeCode'].includes(kind));
    let on = [floor, ...orders.map((kind) => after.get(kind) ?? floor)].reduce(later, arrival(random, date));
    const wrong = mistaken(random, made);
    if (wrong) {
      papers.push({ type: 'change', facts: [wrong], on, isWrong: true });
      on = later(on, arrival(random, on));
    }
    const [{ kind }] = made;
    if (wrong?.kind === 'absence' && random.chance(0.3)) papers.push({ type: 'change', facts: [], wrong, on });
    else {
      papers.push({ type: 'change', facts: made, wrong, on });
      facts.push(...made);
    }
    for (const order of orders) after.set(order, on);
    if (closesLines && kind === 'hire') floor = on;
    if (kind === 'separation') date = plus(date, 6);
  }
}

function timesheet(random, facts, period) {
  const days = reportedDays(facts, period).map(({ day }) => day);
  if (days.length === 0 || random.chance(0.1)) return [];
  const isWhole = days.length === period.weekdays.length;
  const hasOvertime =
    period.schedule === 'BW' &&
    isWhole &&
    !facts.some(({ kind }) => kind === 'stipend' || kind === 'secondJob') &&
    period.days
      .map((day) => dayOf(facts, day))
      .every((each) => each.schedule === 'BW' && each.timeCode === 'Z' && each.paidShare > 0) &&
    random.chance(0.4);
  const overtime = (workedOn) => (hasOvertime ? [{ dos: 'OTP', hours: random.between(1, 9), workedOn }] : []);

  const rows = random.chance(0.4)
    ? [
        ...days.filter((_, at) => at % 3 === 0).map((workedOn) => ({ dos: 'REG', hours: 7.5, workedOn })),
        ...overtime(random.pick(daysOf(plus(period.begin, 1), period.end))),
      ]
    : [{ dos: 'REG', hours: days.length * random.pick([4, 6.25, 8]) }, ...overtime(undefined)];
  const on = random.chance(0.75) ? period.end : later(period.end, arrival(random, period.end));
  return [{ type: 'time', period, rows, on }];
}

export function generateCareer(random) {
  const facts = hired(random);
  const closesLines = random.chance(0.3);
  const changes = papersOf(random, facts, closesLines);
  // Hours are refused until there is a line to charge them to, and its time code asks for them.
  const needed = closesLines ? ['timeCode', 'hire'] : ['timeCode'];
  const ready = (period) =>
    changes
      .filter((paper) => paper.facts.some(({ kind, date }) => needed.includes(kind) && date <= period.end))
      .map(({ on }) => on);
  const sheets = PERIODS.filter(({ end }) => end <= LAST_ENTRY)
    .flatMap((period) => timesheet(random, facts, period))
    .map((sheet) => ({ ...sheet, on: ready(sheet.period).reduce(later, sheet.on) }));
  return { facts, closesLines, namesFirstLine: !closesLines && random.chance(0.4), papers: [...changes, ...sheets] };
}
