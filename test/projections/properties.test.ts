import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openLedger, RefusedError } from '../../adapters/library/index.js';
import { addDays } from '../../domain/values/calendar/dates.js';
import { FAU, ID, inDatabase, ledgerFolder, OTHER, withShorthands } from '../support/ledger.js';

const START = '2025-10-01';
const cents = (most) => fc.integer({ min: 0, max: most * 100 }).map((amount) => new Big(amount).div(100).toFixed(2));
const who = fc.constantFrom(ID, OTHER);
const gtn = fc.constantFrom('206', '335', '351', '228', '396', '361', '371', '207');
const row = (kind, fields) => fc.record({ kind: fc.constant(kind), row: fc.record({ employee_id: who, ...fields }) });

const edbChange = fc.oneof(
  row('employees', {
    federal_extra: cents(900),
    retirement: fc.constantFrom('U', 'W', 'H', 'N'),
    fica: fc.constantFrom('E', 'M', 'N'),
  }),
  row('distributions', { distribution: fc.constant('11'), rate: cents(300) }),
  row('deductions', { gtn, amount: cents(900), balance: fc.option(cents(1500), { nil: undefined, freq: 2 }) }),
  row('deductions', { gtn: fc.constantFrom('229', '397'), amount: cents(100), limit: cents(3000) }),
  row('balances', { balance: fc.constantFrom('vacation', 'pto'), amount: cents(300) }),
);
const transaction = fc.oneof(
  row('time', {
    code: fc.constantFrom('AP', 'LX', 'RX'),
    dos: fc.constantFrom('REG', 'OTP', 'VAC', 'SDF'),
    hours: cents(60),
  }),
  row('time', { code: fc.constantFrom('DS', 'RF'), gtn, amount: cents(500) }),
  row('time', { code: fc.constant('LA'), dos: fc.constantFrom('FUA', 'SKL'), hours: cents(20) }),
);
const compute = fc.constant({ kind: 'compute' });
const insertion = fc
  .tuple(edbChange, fc.integer({ min: 1, max: 20 }))
  .map(([step, daysBack]) => ({ ...step, daysBack }));
const stories = (step) => fc.array(step, { minLength: 45, maxLength: 60 });

/** Runs one step a day, each of them twice. After each, `observe` gets the day. */
async function live(steps, observe, conclude) {
  const folder = ledgerFolder();
  const ledger = withShorthands(await openLedger(folder), folder);
  try {
    for (const [id, time_code] of [
      [ID, 'R'],
      [OTHER, 'Z'],
    ])
      await ledger.hire({
        id,
        employee: { pay_schedule: 'BW' },
        appointment: { rate_code: 'H', time_code, leave_code: 'A' },
        distributions: [{ rate: '25' }],
        enteredAt: '2025-01-01',
      });
    let periodEnd = '2025-10-11';
    for (const [day, { kind, row: given, daysBack = 0 }] of steps.entries()) {
      const options = {
        enteredAt: addDays(START, day - daysBack),
        ...(daysBack > 0 && { insert: true, reason: 'late' }),
      };
      const run = () =>
        kind === 'compute'
          ? ledger.pay('BW', periodEnd, options)
          : ledger.load(kind, [kind === 'time' ? { ...given, period_end: periodEnd } : given], options);
      const accepted = await run().catch((error) => {
        if (!(error instanceof RefusedError && daysBack > 0)) throw error;
      });
      const head = await ledger.head();
      if (accepted) expect([(await run()).events, await ledger.head()]).toEqual([0, head]);
      if (kind === 'compute') periodEnd = addDays(periodEnd, 14);
      await observe(ledger, addDays(START, day));
    }
    await conclude(ledger);
    expect((await ledger.verify()).problem).toBeNull();
  } finally {
    ledger.close();
  }
}

/** The limits in force are left out: they follow the year that is asked about. */
async function everything(ledger, cut) {
  const employees = (await ledger.showEmployee(cut)).rows.map(({ deferralLimits: _, ...record }) => record);
  const others = [
    ledger.showPar(cut),
    ledger.showBalances(cut),
    ledger.showWaiting(cut),
    ...['2025-12', '2026-01'].map((month) => ledger.showUcrs({ ...cut, month })),
  ];
  return [employees, ...(await Promise.all(others)).map(({ rows }) => rows)];
}

test('replay equals the stored state at every cut, and a repeated command adds nothing', () =>
  fc.assert(
    fc.asyncProperty(stories(fc.oneof(edbChange, transaction, compute)), async (steps) => {
      const stored = [];
      await live(
        steps,
        async (ledger, day) => stored.push({ day, position: await ledger.head(), state: await everything(ledger, {}) }),
        async (ledger) => {
          for (const { day, position, state } of stored)
            for (const cut of [{ asOf: day }, { knownAt: position }])
              expect(await everything(ledger, cut)).toEqual(state);
        },
      );
    }),
    { seed: 3, numRuns: 4, endOnFailure: true },
  ));

test('a known-at answer never changes, whatever is inserted or rebuilt later', () =>
  fc.assert(
    fc.asyncProperty(stories(fc.oneof(edbChange, insertion, insertion, transaction, compute)), async (steps) => {
      const answers = [];
      await live(
        steps,
        async (ledger, day) => {
          const asOf = addDays(day, -5);
          answers.push({ cut: { asOf, knownAt: await ledger.head() }, state: await everything(ledger, { asOf }) });
        },
        async (ledger) => {
          expect((await ledger.verify()).problem).toBeNull();
          await ledger.rebuild();
          for (const { cut, state } of answers) expect(await everything(ledger, cut)).toEqual(state);
        },
      );
    }),
    { seed: 4, numRuns: 4, endOnFailure: true },
  ));

const total = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), new Big(0)).toFixed(2);

async function checkBooks(ledger, employeeId) {
  const pars = await ledger.pars({ employeeId });
  const taken = (par, ...types) =>
    par.deductions.filter(({ type }) => types.includes(type)).map(({ amount }) => amount);
  for (const par of pars) {
    expect(total([par.net, ...taken(par, 'R', 'D')])).toBe(par.grosses.total);
    expect(total(par.earnings.map(({ gross }) => gross))).toBe(par.grosses.total);
    expect(total([par.grosses.fwt, ...taken(par, 'R')])).toBe(par.grosses.total);
    expect(par.net).not.toMatch(/^-/);
    expect(
      (await ledger.explain({ employeeId, par: par.controlNumber })).rows.find(({ figure }) => figure === 'net').value,
    ).toBe(par.net);
  }
  const { ytd, declining } = await ledger.balances({ employeeId });
  for (const [year, totals] of Object.entries(ytd))
    expect(total(pars.filter(({ checkDate }) => checkDate.startsWith(year)).map(({ grosses }) => grosses.total))).toBe(
      totals.total,
    );
  for (const left of Object.values(declining)) expect(left).not.toMatch(/^-/);
}

test('net + deductions = gross, net is never negative, and the year to date is the sum of the PARs', () =>
  fc.assert(
    fc.asyncProperty(stories(fc.oneof(edbChange, transaction, transaction, compute)), (steps) =>
      live(
        steps,
        () => undefined,
        async (ledger) => {
          expect((await ledger.pars()).length).toBeGreaterThan(3);
          for (const employeeId of [ID, OTHER]) await checkBooks(ledger, employeeId);
        },
      ),
    ),
    { seed: 5, numRuns: 10, endOnFailure: true },
  ));

/**
 * Every decimal in any stored cell that is not zero, by where it stands. A cancellation goes to UCRS in the month of its
 * making, so the months are added up. The net before the last is a memory, not a sum.
 */
function storedFigures(folder) {
  const figures = {};
  const gather = (path, value) => {
    if (typeof value === 'string' && /^-?\d+\.\d+$/.test(value)) figures[path] = (figures[path] ?? Big(0)).plus(value);
    else if (value && typeof value === 'object')
      for (const [name, inner] of Object.entries(value))
        if (name !== 'lastPay') gather(`${path}.${inner?.plan ?? name}`, inner);
  };
  const cells = inDatabase(folder, (db) => db.prepare("SELECT * FROM cells WHERE projection != 'waiting'").all());
  for (const { projection, part, subject, state } of cells)
    gather(`${subject} ${projection} ${projection === 'ucrs' ? '' : part}`, JSON.parse(state));
  return Object.fromEntries(Object.entries(figures).flatMap(([path, sum]) => (sum.eq(0) ? [] : [[path, String(sum)]])));
}

test('pay and then cancel restores every stored figure', () =>
  fc.assert(
    fc.asyncProperty(stories(fc.oneof(edbChange, transaction, transaction, compute)), (steps) =>
      live(
        steps,
        () => undefined,
        async (ledger) => {
          const periodEnd = addDays((await ledger.pars()).at(-1).periodEnd, 14);
          const both = (row) => [ID, OTHER].map((employee_id) => ({ employee_id, ...row }));
          await ledger.load('employees', both({ retirement: 'U' }));
          await ledger.load('time', both({ code: 'AP', period_end: periodEnd, hours: '9' }));
          const before = storedFigures(ledger.folder);
          expect((await ledger.pay('BW', periodEnd)).paid).toBe(2);
          const moved = Object.entries(storedFigures(ledger.folder)).filter(([path, now]) => before[path] !== now);
          for (const figure of [/serviceCredit/, /premiumBase.*gross/, /premiumBase.*hours/, /totals\.fwt/])
            expect(
              moved.some(([path]) => figure.test(path)),
              String(figure),
            ).toBe(true);
          for (const employeeId of [ID, OTHER])
            await ledger.cancel({ employeeId, par: (await ledger.pars({ employeeId })).length });
          expect(storedFigures(ledger.folder)).toEqual(before);
        },
      ),
    ),
    { seed: 6, numRuns: 6, endOnFailure: true },
  ));

const ENDS = ['2025-12-06', '2025-12-20', '2026-01-03', '2026-01-17'];
const share = fc.integer({ min: 1000, max: 10_000 }).map((basis) => new Big(basis).div(10_000).toFixed(4));
const pay = fc.record({
  rate_code: fc.constantFrom('A', 'H'),
  time_code: fc.constantFrom('R', 'Z'),
  work_study: fc.constantFrom('', 'F'),
  rates: fc.array(
    cents(90).map((rate) => new Big(rate).plus(20).toFixed(2)),
    { minLength: 3, maxLength: 3 },
  ),
  percents: fc.array(share, { minLength: 2, maxLength: 2 }),
  // A raise in mid-period leaves reported time on the old distribution, in both histories.
  begin: fc.integer({ min: 0, max: 50 }).map((days) => addDays('2025-11-23', days)),
  hours: fc.array(fc.tuple(cents(80), cents(12)), { minLength: 4, maxLength: 4 }),
  limit: fc.constantFrom('0', '1'),
});

/** The gross of four periods with a raise and a change of time in them, entered either first or in two late steps. */
async function totalGross({ rate_code, time_code, work_study, rates, percents, begin, hours, limit }, late) {
  const folder = ledgerFolder();
  const ledger = withShorthands(await openLedger(folder), folder);
  const change = (rate) =>
    ledger.add('distributions', [
      { distribution: '11', end: addDays(begin, -1) },
      { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, begin, rate, percent: percents[1], work_study },
    ]);
  try {
    await ledger.hire({
      employee: { pay_schedule: 'BW' },
      appointment: { rate_code, time_code },
      distributions: [{ rate: rates[0], percent: percents[0], work_study }],
    });
    const row = (index, dos, worked) => ({
      code: 'AP',
      period_end: ENDS[index],
      distribution: '11',
      dos,
      hours: worked,
    });
    await ledger.add(
      'time',
      hours.flatMap(([regular, overtime], index) => [row(index, 'REG', regular), row(index, 'OTP', overtime)]),
    );
    if (!late) await change(rates[2]);
    for (const end of ENDS) await ledger.pay('BW', end);
    for (const [index, rate] of [rates[1], rates[2]].entries()) {
      if (late) await change(rate);
      await ledger.retro({ limit, payEnd: ENDS[3] });
      // A large check, so that every reduction finds gross to come out of.
      const periodEnd = `2026-02-0${index + 1}`;
      await ledger.add('time', { code: 'FT', dos: 'BYN', distribution: '11', amount: '90000', period_end: periodEnd });
      await ledger.rushCheck({ employeeId: ID, checkDate: periodEnd });
    }
    expect([await ledger.waiting(), (await ledger.retro()).result.lines, (await ledger.verify()).problem]).toEqual([
      [],
      [],
      null,
    ]);
    return total((await ledger.pars()).map(({ grosses }) => grosses.total));
  } finally {
    ledger.close();
  }
}

test('paying late through retro gives the same total gross as paying right at first', () =>
  fc.assert(
    fc.asyncProperty(pay, async (terms) => {
      expect(await totalGross(terms, true)).toBe(await totalGross(terms, false));
    }),
    { seed: 7, numRuns: 30, endOnFailure: true },
  ));
