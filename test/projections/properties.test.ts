import Big from 'big.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openLedger, RefusedError } from '../../adapters/library/index.js';
import { addDays } from '../../domain/calendar/dates.js';
import { ID, ledgerFolder, OTHER, withShorthands } from '../support/ledger.js';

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
