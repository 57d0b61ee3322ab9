// Takes several careers through one ledger, a day at a time.
import { FAU } from '../support/ledger.js';
import { AWARD, noteJoined } from './accounts.js';
import { daysOf, earlier, FIRST_DAY, LAST_DAY, LAST_ENTRY, PERIODS, periodHolding, plus } from './calendar.js';
import { leftOver, staleRetro, wrongPay } from './checks.js';
import { enterPaper, enterTransactions, TITLE } from './clerk.js';
import { generateCareer } from './generator.js';
import { MISHAPS } from './mishaps.js';
import { sum } from './model.js';
import { randomFrom } from './random.js';

export const CAREERS_IN_A_LEDGER = 10;

const inWords = (values) =>
  Object.entries(values)
    .filter(([name, value]) => value !== undefined && !['fau', 'key', 'name', 'home_dept'].includes(name))
    .map(([name, value]) => `${name}=${Array.isArray(value) && name === 'file' ? inWords(value[0]) : value}`)
    .join(' ');

const withoutBlanks = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));

function openCareer(office, seed) {
  const { ledger } = office;
  const id = String(900_000_000 + seed);
  const career = {
    ...generateCareer(randomFrom(2 * seed)),
    ...{ seed, id, ledger, random: randomFrom(2 * seed + 1), story: [], faults: [], plans: [] },
    /** The facts entered so far, and the hours. */
    known: [],
    time: [],
    /** Facts whose rows changed nothing when they were entered. */
    unrecorded: [],
    /** Keyed amounts that settle nothing. */
    onTop: [],
    /** Cancelled without a reissue, and not reopened. */
    cancelled: [],
    everCancelled: new Set(),
    /** The period of each rush or hand-drawn check that stood for a compute. */
    paidInPlace: new Map(),
    /** Periods that wait for their compute again. */
    busy: new Set(),
    /** Ends of the periods settled by hand. */
    frozen: new Set(),
    joined: new Map(),
    originals: new Map(),
    saw: (...names) => office.seen.push(...names),
    tell: (text) => career.story.push(`${office.today} ${text}`),
    plan: (day, step) => career.plans.push({ day: earlier(day, LAST_ENTRY), step }),
    waiting: async () => (await ledger.showWaiting({ employeeId: id })).rows,
    pars: async () => (await ledger.showPar({ employeeId: id })).rows,
    async enter(kind, rows, options = {}) {
      if (rows.length === 0) return;
      career.tell(`import ${kind}: ${rows.map(inWords).join(' | ')}`);
      await ledger.import({ kind, file: rows.map((row) => withoutBlanks({ employee_id: id, ...row })), ...options });
    },
    async run(command, options) {
      career.tell(`${command} ${inWords(options)}`);
      const before = await career.waiting();
      noteWarnings((await ledger[command]({ employeeId: id, ...options })).result, [career]);
      if (command === 'rushCheck') await noteJoined(career, before);
    },
    compute: (period) => compute(office, period, [career], { employee: [id] }),
    retro: (options) => retro(office, [career], options),
  };
  return career;
}

function blame(careers, what, rows) {
  for (const row of rows) {
    const named = careers.filter(({ id }) => JSON.stringify(row).includes(id));
    for (const career of named.length > 0 ? named : careers) career.faults.push(`${what} ${JSON.stringify(row)}`);
  }
}

const noteWarnings = ({ warnings = [] }, careers) =>
  blame(
    careers,
    'stale retro reached a compute:',
    warnings.filter(({ cause }) => cause?.includes('have changed since retro ran')),
  );

const entered = (careers) => careers.filter(({ enteredOn }) => enteredOn);

async function compute(office, { schedule, end }, careers, options = {}) {
  for (const career of entered(careers)) career.faults.push(...(await staleRetro(career)));
  const counts = await Promise.all(entered(careers).map(async (career) => (await career.pars()).length));
  const before = await Promise.all(entered(careers).map((career) => career.waiting()));
  const { result } = await office.ledger.compute({ cycle: schedule, periodEnd: end, ...options });
  for (const [at, career] of entered(careers).entries()) {
    await noteJoined(career, before[at]);
    const par = (await career.pars())[counts[at]];
    if (par || options.employee) {
      career.tell(`compute ${schedule} ${end} ${inWords(options)}: PAR ${par?.controlNumber} of ${par?.grosses.total}`);
    }
  }
  blame(careers, `the compute of ${schedule} ${end} cannot pay`, result.cannotBePaid);
  noteWarnings(result, careers);
}

async function retro(office, careers, options = {}) {
  const { result } = await office.ledger.retro(options);
  for (const career of entered(careers)) {
    if (result.held.some(({ employeeId }) => employeeId === career.id)) career.wasHeld = true;
    const lines = result.lines.filter(({ employeeId }) => employeeId === career.id);
    const found = lines.map(({ codes, periodEnd, dos, amount }) => `${codes} ${periodEnd} ${dos} ${amount}`);
    if (found.length > 0) career.tell(`retro ${inWords(options)}: ${found.join(', ')}`);
  }
  blame(careers, 'retro names an exception:', result.exceptions);
  return result;
}

async function careerDay(career, today) {
  for (const paper of career.papers.filter(({ on }) => on === today)) await enterPaper(career, paper, today);
  if (!career.enteredOn) return;
  for (const { odds, step } of MISHAPS) if (career.random.chance(odds)) await step(career, today);
  for (;;) {
    const at = career.plans.findIndex(({ day }) => day <= today);
    if (at < 0) return;
    await career.plans.splice(at, 1)[0].step(today);
  }
}

async function officeDay(office, careers) {
  const { random, today } = office;
  if (random.chance(office.retroOdds)) {
    const isCompressed = random.chance(0.3);
    await retro(office, careers, isCompressed ? { limit: 1, payEnd: today } : {});
    const waiting = (await office.ledger.showWaiting()).rows;
    if (waiting.some((each) => each.retro?.corrects.length > 1)) office.seen.push('compression');
  }
  if (random.chance(0.004)) {
    const period = random.pick(PERIODS.filter(({ end }) => end < today));
    if (period) await compute(office, period, careers);
    if (period) office.seen.push('compute run again');
  }
}

/** The last retro, and an award large enough for whatever it takes back. */
async function settleUp(office, careers) {
  await retro(office, careers);
  for (const career of careers) {
    if (career.wasHeld) {
      const missed = PERIODS.filter(
        ({ schedule, end, days }) =>
          end < career.enteredOn &&
          days.some((day) => career.facts.some((fact) => fact.value === schedule && career.facts[0].date <= day)),
      );
      if (missed.length <= 3) career.faults.push(`retro holds back ${missed.length} periods from before entry`);
      career.saw('periods held');
      await career.retro({ employee: [career.id] });
    }
    const waiting = await career.waiting();
    for (const cycle of new Set(waiting.map((each) => each.cycle))) {
      const amount = (1000 + sum(waiting.map((each) => Math.abs(each.amount ?? 10_000)))).toFixed(2);
      const period_end = periodHolding(cycle, office.today).end;
      await enterTransactions(career, [{ code: 'FT', cycle, period_end, dos: AWARD, title: TITLE, fau: FAU, amount }]);
    }
  }
}

/** Gives the careers, each with its faults, and the kinds of event that were reached. */
export async function runOffice(ledger, officeSeed, seeds) {
  const office = {
    ledger,
    random: randomFrom(-1 - officeSeed),
    retroOdds: [0.035, 0.15, 0.01][officeSeed % 3],
    seen: [],
    today: FIRST_DAY,
  };
  const careers = seeds.map((seed) => openCareer(office, seed));
  for (const today of daysOf(FIRST_DAY, LAST_DAY)) {
    office.today = today;
    if (today <= LAST_ENTRY) {
      for (const career of careers.filter(({ isBroken }) => !isBroken)) {
        await careerDay(career, today).catch((error) => {
          career.isBroken = true;
          career.faults.push(`the last step threw: ${JSON.stringify(error.refusal) ?? error.stack}`);
        });
      }
      await officeDay(office, careers);
    }
    if (today === plus(LAST_ENTRY, 1)) await settleUp(office, entered(careers));
    for (const period of PERIODS.filter(({ end }) => end === today)) await compute(office, period, careers);
  }
  const whole = careers.filter(({ isBroken }) => !isBroken);
  for (const career of whole) career.faults.push(...(await wrongPay(career)), ...(await leftOver(career)));
  const again = await retro(office, careers);
  blame(careers, 'a second retro finds', [...again.lines, ...again.held]);
  return { careers, seen: office.seen };
}

export const reportOf = ({ seed, facts, story, faults }) =>
  [
    `CAREER=${seed} fails:`,
    ...new Set(faults),
    'The truth:',
    ...facts.map(
      ({ kind, date, end, value }) => `${date} ${kind} ${JSON.stringify(value) ?? ''} ${end ? `to ${end}` : ''}`,
    ),
    'The office:',
    ...story,
  ].join('\n  ');
