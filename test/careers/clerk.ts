// Keys a paper in one of the ways that people do, looking at the record as it stands.
import { FAU } from '../support/ledger.js';
import { FIRST_DAY, PERIODS, plus } from './calendar.js';
import { dayOf, latest, unitOf } from './model.js';

export const TITLE = '4722';

const recordOf = async ({ ledger, id }) => (await ledger.showEmployee({ employeeId: id })).rows[0];
const mainLines = async (career) =>
  (await recordOf(career)).distributions
    .filter(({ appointment, dos }) => appointment === '10' && dos === 'REG')
    .sort((one, other) => one.begin.localeCompare(other.begin));

export const lineOn = async (career, day) => {
  const lines = await mainLines(career);
  return lines.find(({ end }) => !end || end >= day) ?? lines.at(-1);
};

async function freeNumber(career) {
  const taken = (await recordOf(career)).distributions.map(({ distribution }) => Number(distribution));
  return String(Array.from({ length: 60 }, (_, at) => 11 + at).find((number) => !taken.includes(number)));
}

const columnsOf = ({ kind, value }) =>
  kind === 'rate' ? { rate: value.rate, rate_per: value.per } : { percent: String(value) };

const isKnownBefore = (career, kinds, date) =>
  career.facts.every((fact) => !kinds.includes(fact.kind) || fact.date >= date || career.known.includes(fact));

async function newLine(career, begin, more = {}) {
  const pay = latest(career.known, 'rate', begin).value;
  const isBlank = pay.per === unitOf(dayOf(career.facts, begin)) && more.mayBeBlank && career.random.chance(0.6);
  career.saw(isBlank ? 'new line without rate_per' : 'new line with rate_per');
  return {
    distribution: more.distribution ?? (await freeNumber(career)),
    appointment: '10',
    dos: 'REG',
    fau: FAU,
    begin,
    end: more.end ?? undefined,
    rate: pay.rate,
    rate_per: isBlank ? undefined : pay.per,
    percent: String(latest(career.known, 'percent', begin).value),
  };
}

/** A new line would lose a rate that was typed over the old one from a later day. */
const hasRetypedRate = ({ known }, from, end) =>
  known.some(({ kind, date }) => kind === 'rate' && date > from && !(date > end));

/** Twenty-four and twenty-six periods are too alike for a raise to tell them apart. */
const isUnitPlain = ({ facts }, { date, value }) =>
  value.per === unitOf(dayOf(facts, date)) &&
  !['SM', 'BW'].every((schedule) => facts.some((fact) => fact.value === schedule));

/** A row that changed nothing was not recorded. As its warning says, it is loaded again once an earlier one has come. */
async function repeatIdleRows(career, fact, enter) {
  const { kind, date, value } = fact;
  const others = career.known.filter((each) => each !== fact);
  const again = career.unrecorded.filter((each) => each.kind === kind && each.date > date && others.includes(each));
  for (const each of again.sort((one, other) => one.date.localeCompare(other.date))) await enter(each);
  if (JSON.stringify(latest(others, kind, date)?.value) === JSON.stringify(value)) career.unrecorded.push(fact);
}

/** One row, under the first line's number, which leaves the ledger to find the lines that it reaches. */
async function changeFirstLine(career, fact) {
  const blank =
    fact.kind === 'rate' && isUnitPlain(career, fact) && career.random.chance(0.7) ? { rate_per: undefined } : {};
  const rowOf = (each) => ({ distribution: '11', effective: each.date, ...columnsOf(each) });

  career.saw('change under the first number');
  await career.enter('distributions', [{ ...rowOf(fact), ...blank }]);
  await repeatIdleRows(career, fact, (each) => career.enter('distributions', [rowOf(each)]));
}

/** A rate or percent holds until the next one on record, so the lines between are corrected too. */
async function changeEachLine(career, fact) {
  const { random, known } = career;
  const { kind, date } = fact;
  const next = known.filter((each) => each.kind === kind && each.date > date).map((each) => each.date);
  const reached = (await mainLines(career)).filter(
    ({ begin, end }) => (!end || end >= date) && next.every((day) => begin < day),
  );
  if (next.length > 0) career.saw('change entered after a later one');
  const rows = [];
  for (const { distribution, begin, end, ratePer } of reached) {
    if (begin >= date) rows.push({ distribution, ...columnsOf(fact) });
    else if (random.chance(0.5) || hasRetypedRate(career, date, end)) {
      const inherits = kind === 'rate' && ratePer === fact.value.per && isKnownBefore(career, UNIT_FACTS, date);
      const blank = inherits && random.chance(0.6) ? { rate_per: undefined } : {};
      career.saw(`${kind} by effective${'rate_per' in blank ? ' without rate_per' : ''}`);
      rows.push({ distribution, effective: date, ...columnsOf(fact), ...blank });
    } else {
      career.saw(`${kind} by a new line`);
      rows.push(
        { distribution, end: plus(date, -1) },
        await newLine(career, date, { end, mayBeBlank: kind === 'rate' }),
      );
    }
  }
  await career.enter('distributions', rows);
}
const UNIT_FACTS = ['rate', 'schedule', 'rateCode'];

async function changeLines(career, fact) {
  if (career.namesFirstLine) return changeFirstLine(career, fact);
  await changeEachLine(career, fact);
  await repeatIdleRows(career, fact, (each) => changeEachLine(career, each));
}

/** On the first day of a period, with the one before it computed, a change needs no date. */
function needsNoDate(career, date, today) {
  const { schedule } = dayOf(career.facts, plus(date, -1));
  const schedules = career.known.filter(({ kind }) => kind === 'schedule');
  return (
    today === date &&
    career.enteredOn < date &&
    isKnownBefore(career, ['schedule'], date) &&
    schedules.every((each) => each.date < plus(date, -35)) &&
    PERIODS.some((each) => each.schedule === schedule && each.end === plus(date, -1))
  );
}

const CODES = {
  schedule: (value) => ['employees', { pay_schedule: value }],
  rateCode: (value) => ['appointments', { appointment: '10', rate_code: value }],
  timeCode: (value) => ['appointments', { appointment: '10', time_code: value }],
};

const ENTER = {
  rate: changeLines,
  percent: changeLines,
  async absence(career, { date, end, value }) {
    career.saw(value === 0 ? 'unpaid absence' : 'part-paid absence');
    await career.enter('absences', [{ begin: date, end, percent_paid: String(value) }]);
  },
  async separation(career, { date }, { isWrong }) {
    career.saw('separation');
    await career.enter('employees', [{ separation_date: date }]);
    if (!career.closesLines || isWrong) return;
    await career.enter('distributions', [{ distribution: (await lineOn(career, date)).distribution, end: date }]);
  },
  async hire(career, { date }) {
    career.saw(career.closesLines ? 'rehire on a new line' : 'rehire');
    await career.enter('employees', [{ hire_date: date, separation_date: career.random.pick(['*', undefined]) }]);
    if (career.closesLines) await career.enter('distributions', [await newLine(career, date)]);
  },
  async stipend(career, { date, end, value }) {
    career.saw('stipend');
    const line = { distribution: '81', appointment: '10', dos: 'STP', fau: FAU, begin: date, end };
    await career.enter('distributions', [{ ...line, rate: value.rate, rate_per: value.per }]);
  },
  async secondJob(career, { date, end, value }) {
    career.saw('second appointment');
    const job = { appointment: '20', begin: date, end };
    await career.enter('appointments', [{ ...job, title: '7236', rate_code: 'A', time_code: 'R' }]);
    const pay = { rate: value.pay.rate, rate_per: value.pay.per, percent: String(value.percent) };
    await career.enter('distributions', [{ ...job, distribution: '91', dos: 'REG', fau: FAU, ...pay }]);
  },
};

async function enterHire(career, { facts }, today) {
  const [{ date }] = facts;
  const { schedule, rateCode, timeCode } = dayOf(facts, date);
  career.known.push(...facts);
  career.enteredOn = today;
  const slip =
    date > FIRST_DAY &&
    !career.papers.some((paper) => paper.rows || paper.facts[0]?.kind === 'separation') &&
    career.random.chance(0.5)
      ? 9
      : 0;
  if (PERIODS.some((each) => each.schedule === schedule && each.end >= date && each.end < today))
    career.saw('late hire');
  career.saw(`hired on ${schedule}`, `hired with rate code ${rateCode}`, `hired with time code ${timeCode}`);
  await career.enter('employees', [
    { name: 'SAMPLE,PAT', home_dept: '100100', pay_schedule: schedule, hire_date: plus(date, slip), fica: 'N' },
  ]);
  await career.enter('appointments', [
    { appointment: '10', title: TITLE, begin: date, rate_code: rateCode, time_code: timeCode, leave_code: 'A' },
  ]);
  await career.enter('distributions', [await newLine(career, date, { distribution: '11', mayBeBlank: true })]);
  if (slip === 0) return;
  career.unsure = true;
  career.plan(plus(today, career.random.between(1, 50)), async () => {
    await career.enter('employees', [{ hire_date: date }]);
    career.unsure = false;
    career.saw('hire date corrected');
  });
}

/** The rate of a change of schedule or rate type, typed over the old one. */
async function canRetype(career, facts, { date }) {
  if (facts.length === 1 || !isKnownBefore(career, UNIT_FACTS, date)) return false;
  if (career.known.some((each) => each.date > date)) return false;
  const { begin, ratePer } = await lineOn(career, date);
  return (
    begin < date &&
    date > FIRST_DAY &&
    ratePer === unitOf(dayOf(career.facts, plus(date, -1))) &&
    ratePer !== unitOf(dayOf(career.facts, date))
  );
}

async function enterChange(career, paper, today) {
  const { random } = career;
  const { facts, wrong } = paper;
  if (wrong) {
    career.known.splice(career.known.indexOf(wrong), 1);
    career.saw(`${wrong.kind} ${facts.length > 0 ? 'corrected' : 'deleted'}`);
    if (wrong.kind === 'absence' && wrong.date !== facts[0]?.date) {
      if (facts.length > 0) career.saw('absence moved');
      await career.enter('absences', [{ begin: wrong.date, delete: 'Y' }]);
    }
  }
  const rate = facts.find(({ kind }) => kind === 'rate');
  const retypes = rate && !career.namesFirstLine && (await canRetype(career, facts, rate)) && random.chance(0.6);
  const isUndated = facts.length > 0 && needsNoDate(career, facts[0].date, today) && random.chance(0.7);
  const order = random.chance(0.5) ? facts : [...facts].reverse();
  for (const fact of order) {
    career.known.push(fact);
    if (fact === rate && retypes) {
      career.saw(`rate retyped ${order[0] === rate ? 'before' : 'after'} the change`);
      const { distribution } = await lineOn(career, fact.date);
      await career.enter('distributions', [{ distribution, rate: fact.value.rate }]);
    } else if (fact.kind in CODES) {
      const [kind, row] = CODES[fact.kind](fact.value);
      career.saw(`${fact.kind} to ${fact.value}`, `${fact.kind} ${isUndated ? 'undated' : 'dated'}`);
      const isMidPeriod = !PERIODS.some(({ schedule, begin }) => schedule === fact.value && begin === fact.date);
      if (fact.kind === 'schedule' && isMidPeriod) career.saw('schedule in mid-period');
      await career.enter(kind, [{ ...row, effective: isUndated ? undefined : fact.date }]);
    } else await ENTER[fact.kind](career, fact, paper);
  }
}

/** Enters transactions, and gives their numbers. */
export async function enterTransactions(career, rows) {
  const before = (await career.waiting()).map(({ transaction }) => transaction);
  await career.enter('time', rows, { key: `${career.id}-${career.story.length}` });
  const entered = (await career.waiting()).filter(({ transaction, retro }) => !retro && !before.includes(transaction));
  return entered.map(({ transaction }) => transaction).sort((one, other) => one - other);
}

async function enterTime(career, { period, rows }, today) {
  const mustName = career.facts.some(({ kind }) => kind === 'stipend' || kind === 'secondJob');
  const names = mustName || career.random.chance(0.3);
  const isOneSchedule = period.days.every((day) =>
    [career.known, career.facts].every((facts) => (dayOf(facts, day).schedule ?? period.schedule) === period.schedule),
  );
  const cycle = isOneSchedule && career.random.chance(0.5) ? undefined : period.schedule;
  const keyed = [];
  for (const { dos, hours, workedOn } of rows) {
    career.saw(`${dos} hours ${workedOn ? 'with' : 'without'} worked_on`);
    const line = career.namesFirstLine ? '11' : (await lineOn(career, workedOn ?? period.begin)).distribution;
    const distribution = names ? line : undefined;
    const when = { period_end: period.end, cycle, worked_on: workedOn };
    keyed.push({ code: 'TX', ...when, dos, hours: String(hours), distribution });
  }
  if (today > period.end) career.saw('late time');
  const numbers = await enterTransactions(career, keyed);
  career.time.push(...rows.map((row, at) => ({ ...row, period, transaction: numbers[at] })));
}

const BY_TYPE = { hire: enterHire, change: enterChange, time: enterTime };
export const enterPaper = (career, paper, today) => BY_TYPE[paper.type](career, paper, today);
