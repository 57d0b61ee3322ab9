// What goes wrong in an office, or is put right by hand. To add a step, add a row to MISHAPS: it is given the career
// and the day, tells the model what it did through the career's lists, and calls `saw` with each name under `reaches`.
import { FAU } from '../support/ledger.js';
import { amountsPaid, partsDue, periodOf } from './accounts.js';
import { PERIODS, periodHolding, plus } from './calendar.js';
import { enterTransactions, lineOn, TITLE } from './clerk.js';
import { dayOf, sum, worthOf } from './model.js';

const sheetsOf = (career, period) => career.papers.filter((paper) => paper.period === period);
const transactionsOn = (career, par) =>
  par.earnings.flatMap(({ transaction }) => career.originals.get(transaction) ?? transaction ?? []);

/** A reissue enters its transactions again, under new numbers. */
async function reopen(career, par) {
  await career.run('cancel', { par: par.controlNumber, reissue: true });
  for (const { transaction, firstEntered } of await career.waiting()) career.originals.set(transaction, firstEntered);
}

function recompute(career, period, today) {
  career.busy.add(period);
  career.plan(plus(today, career.random.pick([0, 0, 3, 20, 45])), async () => {
    career.busy.delete(period);
    await career.compute(period);
  });
}

/** PARs that still stand. Those of a period settled by hand stay, since what that settled would be open to doubt. */
async function cancellable(career) {
  const isFrozen = ({ periodEnd }) => career.frozen.has(periodEnd);
  return (await career.pars()).filter(
    (par) =>
      par.payType !== 'cancellation' &&
      !career.everCancelled.has(par.controlNumber) &&
      !isFrozen(par) &&
      !amountsPaid(career, [par]).some(isFrozen),
  );
}

const periodPaidBy = (career, par) =>
  par.payType === 'current' ? periodOf(par) : career.paidInPlace.get(par.controlNumber);

async function reissue(career, today) {
  const par = career.random.pick((await cancellable(career)).filter((each) => periodPaidBy(career, each)));
  if (!par) return;
  career.everCancelled.add(par.controlNumber);
  await reopen(career, par);
  career.saw('reissue');
  recompute(career, periodPaidBy(career, par), today);
}

async function cancel(career, today) {
  const par = career.random.pick(await cancellable(career));
  if (!par) return;
  const period = periodPaidBy(career, par);
  const transactions = transactionsOn(career, par);
  // No rule says whether hours on another PAR outlive the cancellation of their period.
  const hours = career.time.filter((row) => row.period === period);
  const isAllHere =
    sheetsOf(career, period).every(({ on }) => on <= today) &&
    [...hours, ...career.onTop.filter((each) => each.period === period)].every(({ transaction }) =>
      transactions.includes(transaction),
    );
  if (period && !isAllHere) return;
  const cancelled = { par: par.controlNumber, period, transactions };
  career.everCancelled.add(par.controlNumber);
  career.cancelled.push(cancelled);
  await career.run('cancel', { par: par.controlNumber });
  career.saw('cancellation');
  if (!period || career.random.chance(0.5)) return;
  career.plan(plus(today, career.random.between(1, 60)), async (day) => {
    career.cancelled.splice(career.cancelled.indexOf(cancelled), 1);
    await reopen(career, par);
    career.saw('reopening');
    recompute(career, period, day);
  });
}

/** The period now running, if the record and the truth agree that it is plain automatic pay. */
function runningPeriod(career, today) {
  const { schedule } = dayOf(career.known, today);
  const period = schedule && !career.unsure && periodHolding(schedule, today);
  if (!period || [...career.paidInPlace.values()].includes(period) || sheetsOf(career, period).length > 0) return;
  const isPlain = (day) => {
    const state = dayOf(career.known, day);
    return state.schedule === schedule && state.timeCode === 'R' && state.paidShare > 0;
  };
  const hasComingSchedule = career.known.some(({ kind, date }) => kind === 'schedule' && date > period.begin);
  return period.days.every(isPlain) && !hasComingSchedule ? period : undefined;
}

const lastPar = async (career) => (await career.pars()).at(-1).controlNumber;

async function byHand(career, command, period, amount, today, options = {}) {
  const file = [{ amount, dos: 'REG', title: TITLE, fau: FAU, period_end: period.end }];
  await career.run(command, {
    file,
    checkDate: today,
    net: amount,
    key: `${career.id}-${career.story.length}`,
    ...options,
  });
  return lastPar(career);
}

async function rushPeriod(career, today) {
  const period = runningPeriod(career, today);
  if (!period) return;
  await career.run('rushCheck', { periodEnd: period.end, checkDate: today });
  career.paidInPlace.set(await lastPar(career), period);
  career.saw('rush check for a period');
}

async function rushWaiting(career, today) {
  const waiting = await career.waiting();
  if (waiting.length === 0 || waiting.some(({ code, amount }) => code === 'RX' || amount <= 0)) return;
  if (waiting.some(({ periodEnd }) => periodEnd >= today) || career.busy.size > 0) return;
  await career.run('rushCheck', { checkDate: today });
  career.saw('rush check for what waits');
}

async function handDrawnInPlace(career, today) {
  const period = runningPeriod(career, today);
  if (!period) return;
  const due = sum(worthOf(career.known, period, []).map(({ amount }) => amount));
  const amount = (due * career.random.pick([1, 1, 0.9, 1.1])).toFixed(2);
  career.paidInPlace.set(await byHand(career, 'handDrawn', period, amount, today, { inPlaceOf: period.end }), period);
  career.saw('hand-drawn check in place of the compute');
}

/** Periods that have been computed and stand, in which the person truly worked. */
const pastPeriods = (career, today) =>
  PERIODS.filter(
    (period) =>
      period.end < today &&
      period.begin >= career.enteredOn &&
      !career.busy.has(period) &&
      !career.frozen.has(period.end) &&
      !career.cancelled.some((each) => each.period === period) &&
      dayOf(career.known, period.end).schedule === period.schedule,
  );

/** Keys an amount for a period, and gives the transaction or the PAR that it made. */
async function key(career, way, period, amount, today, more = {}) {
  if (way === 'handDrawn' || way === 'overpayment') return { par: await byHand(career, way, period, amount, today) };
  const { distribution } = await lineOn(career, period.end);
  const row = { code: way, period_end: period.end, dos: 'REG', distribution, amount, ...more };
  return { transaction: (await enterTransactions(career, [row]))[0] };
}

const mainWorth = (career, period) =>
  sum(worthOf(career.facts, period, []).flatMap(({ job, amount }) => (job === 'main' ? amount : [])));

/** Extra hours are repriced with their period, as reported ones are. */
async function keyExtraHours(career, today) {
  const period = career.random.pick(pastPeriods(career, today));
  const isPlain = (day) =>
    [career.known, career.facts].every(
      (facts) => dayOf(facts, day).schedule === period.schedule && dayOf(facts, day).isEmployed,
    );
  if (
    !period?.days.every(isPlain) ||
    sheetsOf(career, period).some(({ rows }) => rows.some(({ dos }) => dos === 'OTP'))
  )
    return;
  const { distribution } = await lineOn(career, period.begin);
  const [transaction] = await enterTransactions(career, [
    { code: 'LX', period_end: period.end, hours: '12', distribution, unrelated: 'Y' },
  ]);
  career.time.push({ dos: 'REG', hours: 12, period, transaction, isExtra: true });
  career.saw('unrelated hours');
}

async function keyUnrelated(career, today) {
  const { random } = career;
  const period = random.pick(pastPeriods(career, today));
  if (!period) return;
  // It would count in the regular rate of overtime that is paid after it, which the model does not follow.
  if (sheetsOf(career, period).some(({ on, rows }) => on >= today && rows.some(({ dos }) => dos === 'OTP'))) return;
  const way = random.pick(['LX', 'RA', 'RX', 'handDrawn', 'overpayment']);
  const amount = random.between(20, 200);
  if (way === 'RX' && mainWorth(career, period) < 500) return;
  const isMarkedLater = way.length > 2 || random.chance(0.5);
  const made = await key(career, way, period, amount.toFixed(2), today, isMarkedLater ? {} : { unrelated: 'Y' });
  if (isMarkedLater)
    await career.run('markUnrelated', made.par ? { par: [made.par] } : { transaction: [made.transaction] });
  career.onTop.push({ ...made, period, amount: way === 'RX' || way === 'overpayment' ? -amount : amount });
  career.saw(`unrelated ${way}`);
}

/** Settles by hand a period whose papers are all in, so that its difference is final. */
async function keySettling(career, today) {
  const { random } = career;
  const isFinal = (period) =>
    career.papers.every(({ on, facts, wrong, period: own }) =>
      on <= today
        ? true
        : own
          ? own.end !== period.end
          : [...facts, wrong].every((fact) => !(fact?.date <= period.end)),
    ) &&
    !career.onTop.some((each) => each.period.end === period.end) &&
    !career.time.some((row) => row.period.end === period.end && (row.dos === 'OTP' || row.isExtra)) &&
    // One line drawn by hand does not say how much of it was for which job.
    !([...career.paidInPlace.values()].includes(period) && career.facts.some(({ kind }) => kind === 'secondJob'));
  const waiting = await career.waiting();
  if (waiting.some(({ retro }) => !retro) || career.busy.size > 0 || career.plans.length > 0) return;
  const { lines } = (await career.ledger.retro({ employee: [career.id], dryRun: true })).result;
  const paid = amountsPaid(career, await career.pars()).filter(({ dos, title }) => dos === 'REG' && title === TITLE);
  const open = pastPeriods(career, today)
    .filter(isFinal)
    .map((period) => {
      const due = partsDue(career, period).filter(({ job }) => job === 'main');
      const mine = paid.filter(({ periodEnd }) => periodEnd === period.end);
      const found = lines.filter((line) => line.periodEnd === period.end && line.title === TITLE && line.dos === 'REG');
      const difference = sum(due.map(({ amount }) => amount)) - sum(mine.map(({ amount }) => amount));
      return {
        period,
        difference,
        found,
        isAlone: [...mine, ...found].every((each) => (each.schedule ?? period.schedule) === period.schedule),
      };
    })
    .filter(({ difference, isAlone }) => isAlone && Math.abs(difference) > 10 && Math.abs(difference) < 20_000);
  if (open.length === 0) return;
  const { period, difference, found } = random.pick(open);
  const isOneKind = found.length === 1 && found[0].codes.length === 2;
  const ways = difference > 0 ? ['LX', 'handDrawn'] : ['RX', 'overpayment'];
  const way = isOneKind && found[0].codes === 'RA' && random.chance(0.6) ? 'RA' : random.pick(ways);
  const extent = random.pick([
    'in whole',
    'in part',
    isOneKind && (difference > 0 || mainWorth(career, period) > 500) ? 'and more' : 'in whole',
  ]);
  const excess = extent === 'and more' ? 50 : 0;
  const amount = Math.abs(difference) * (extent === 'in part' ? 0.4 : 1) + excess;
  career.frozen.add(period.end);
  if (isOneKind && found[0].codes === way && way !== 'RA' && Math.abs(found[0].hours) > 1 && random.chance(0.5)) {
    const { distribution } = await lineOn(career, period.begin);
    const hours = (Math.abs(found[0].hours) / 2).toFixed(2);
    await enterTransactions(career, [{ code: way, period_end: period.end, dos: 'REG', distribution, hours }]);
    return career.saw('settled by hours');
  }
  const made = await key(
    career,
    way,
    period,
    (way === 'RA' ? Math.sign(difference) * amount : amount).toFixed(2),
    today,
  );
  career.onTop.push({ ...made, period, amount: Math.sign(difference) * excess });
  career.saw(`settling ${way}`, `settled ${extent}`);
}

/** Hours are still sent in for someone whose move to automatic pay is not yet on record. They are worth nothing. */
async function needlessHours(career, today) {
  const period = PERIODS.find(({ schedule, end }) => end === today && schedule === dayOf(career.known, today).schedule);
  const isNeedless = (day) => {
    const [known, truth] = [dayOf(career.known, day), dayOf(career.facts, day)];
    const isSame = [known, truth].every(({ schedule, isEmployed }) => isEmployed && schedule === period.schedule);
    return isSame && known.timeCode === 'Z' && truth.timeCode === 'R';
  };
  if (!period?.days.every(isNeedless)) return;
  const { distribution } = await lineOn(career, period.begin);
  await enterTransactions(career, [
    { code: 'TX', cycle: period.schedule, period_end: today, hours: '60', distribution },
  ]);
  career.saw('hours that automatic pay comes to cover');
}

async function retroForOne(career) {
  await career.retro({ employee: [career.id] });
  career.saw('retro for one employee');
}

async function withdrawRetro(career) {
  const transaction = (await career.waiting()).filter(({ retro }) => retro).map((each) => each.transaction);
  if (transaction.length === 0) return;
  await career.run('withdraw', { transaction });
  career.saw('retro withdrawn');
}

const each = (prefix, names) => names.map((name) => `${prefix} ${name}`);
const WAYS = ['LX', 'RA', 'RX', 'handDrawn', 'overpayment'];

/** `odds` are for each day of a career. */
export const MISHAPS = [
  { odds: 0.005, step: reissue, reaches: ['reissue'] },
  { odds: 0.006, step: cancel, reaches: ['cancellation', 'reopening'] },
  { odds: 0.003, step: rushPeriod, reaches: ['rush check for a period'] },
  { odds: 0.02, step: rushWaiting, reaches: ['rush check for what waits'] },
  { odds: 0.003, step: handDrawnInPlace, reaches: ['hand-drawn check in place of the compute'] },
  { odds: 0.002, step: keyExtraHours, reaches: ['unrelated hours'] },
  { odds: 0.003, step: keyUnrelated, reaches: each('unrelated', WAYS) },
  {
    odds: 0.04,
    step: keySettling,
    reaches: [...each('settling', WAYS), ...each('settled', ['in whole', 'in part', 'and more', 'by hours'])],
  },
  { odds: 1, step: needlessHours, reaches: ['hours that automatic pay comes to cover'] },
  { odds: 0.008, step: retroForOne, reaches: ['retro for one employee'] },
  { odds: 0.02, step: withdrawRetro, reaches: ['retro withdrawn'] },
];
