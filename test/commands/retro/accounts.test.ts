import { describe, expect, test } from 'vitest';
import { APR, career, causesOf, FEB, JAN, MAR, MAY, withCareerShorthands } from '../../support/careers.js';
import { freshLedger, ID, OTHER, takenOn } from '../../support/ledger.js';

const raise = (ledger, rate, effective = undefined) =>
  ledger.add('distributions', { distribution: '11', rate, effective });
const accountOf = async (ledger) => (await ledger.showAccount({ employeeId: ID })).rows;
const amountsOf = (lines) => lines.map(({ periodEnd, amount }) => `${periodEnd} ${amount}`);

describe('periods from before the employee was entered', () => {
  async function enteredAfter(...ends) {
    const ledger = withCareerShorthands(await freshLedger());
    await ledger.months(...ends);
    await ledger.hire({ distributions: [{ rate: '6000' }] });
    return ledger;
  }

  test('three are paid', async () => {
    const { lines, held } = await (await enteredAfter(JAN, FEB, MAR)).settle();
    expect([amountsOf(lines), held]).toEqual([[JAN, FEB, MAR].map((end) => `${end} 6000.00`), []]);
  });

  test('four are listed, and paid for --employee', async () => {
    const ledger = await enteredAfter(JAN, FEB, MAR, APR);
    const { lines, held } = await ledger.settle();
    expect([lines, amountsOf(held)]).toEqual([[], [JAN, FEB, MAR, APR].map((end) => `${end} 6000.00`)]);
    expect((await accountOf(ledger)).map(({ state }) => state)).toEqual(['held', 'held', 'held', 'held']);
    await ledger.settle({ employee: [ID] });
    await ledger.months(MAY);
    expect([await ledger.grosses(), (await ledger.settle()).lines]).toEqual([['30000.00'], []]);
  });

  test.each([
    ['a raise in the last of them', (ledger) => raise(ledger, '6300', '2026-04-01')],
    ['an amount keyed for one of them', (ledger) => ledger.add('time', { code: 'LX', period_end: APR, amount: '100' })],
  ])('%s does not release any', async (_, change) => {
    const ledger = await enteredAfter(JAN, FEB, MAR, APR);
    await ledger.settle();
    await change(ledger);
    await ledger.months(MAY);
    await ledger.add('distributions', { distribution: '11', percent: '0.5', effective: '2026-04-16' });
    const { lines, held } = await ledger.settle();
    expect([lines, held].map((each) => each.map(({ periodEnd }) => periodEnd))).toEqual([[MAY], [JAN, FEB, MAR, APR]]);
  });
});

describe('keyed pay that is unrelated', () => {
  async function raised() {
    const ledger = await career();
    await ledger.months(JAN);
    await raise(ledger, '6300');
    return ledger;
  }
  const left = async (ledger) => amountsOf((await ledger.settle()).lines);

  test('says so in its row', async () => {
    const ledger = await raised();
    await ledger.add('time', { code: 'RA', period_end: JAN, amount: '100', unrelated: 'Y' });
    expect(await left(ledger)).toEqual([`${JAN} 300.00`]);
  });

  test.each([
    [
      'a transaction',
      async (ledger) => {
        await ledger.add('time', { code: 'RA', period_end: JAN, amount: '100' });
        return { transaction: [(await ledger.waiting())[0].transaction] };
      },
    ],
    [
      'a hand-drawn check',
      async (ledger) => {
        await ledger.keyed('handDrawn', '100.00', JAN);
        return { par: [2] };
      },
    ],
  ])('%s is marked later, and the mark can be cleared', async (_, key) => {
    const ledger = await raised();
    const which = { employeeId: ID, ...(await key(ledger)) };
    expect(await left(ledger)).toEqual([`${JAN} 200.00`]);
    await ledger.markUnrelated(which);
    expect((await ledger.waiting()).filter(({ retro }) => retro)).toEqual([]);
    expect([await left(ledger), (await ledger.markUnrelated(which)).status]).toEqual([[`${JAN} 300.00`], 'unchanged']);
    await ledger.markUnrelated({ ...which, clear: true });
    expect(await left(ledger)).toEqual([`${JAN} 200.00`]);
  });
});

describe.each([
  ['period by period', {}],
  ['compressed', { limit: 1, payEnd: FEB }],
])('what retro takes back, %s', (_, options) => {
  /** Two months were each paid 3,600.00 too much, and a month now pays 2,400.00. */
  async function overpaid() {
    const ledger = await career();
    await ledger.months(JAN, FEB);
    await raise(ledger, '2400');
    await ledger.settle(options);
    await ledger.months(MAR, APR);
    return ledger;
  }
  const left = async (ledger) => (await accountOf(ledger)).slice(0, 2).map((row) => row.left);

  test('comes from whatever gross there is, oldest first', async () => {
    const ledger = await overpaid();
    expect(await left(ledger)).toEqual(['0.00', '-2400.00']);
    await ledger.months(MAY, '2026-06-30');
    expect([(await ledger.grosses()).slice(2), await ledger.queued(), (await ledger.settle()).lines]).toEqual([
      ['0.00', '0.00', '0.00', '2400.00'],
      [],
      [],
    ]);
  });

  test('is owed again when a pay that took part of it is cancelled', async () => {
    const ledger = await overpaid();
    await ledger.cancel({ employeeId: ID, par: 3 });
    expect(await left(ledger)).toEqual(['-2400.00', '-2400.00']);
    await ledger.settle(options);
    await ledger.months(MAY, '2026-06-30', '2026-07-31');
    expect([(await ledger.grosses()).slice(-3), await left(ledger)]).toEqual([
      ['0.00', '0.00', '2400.00'],
      ['0.00', '0.00'],
    ]);
  });
});

test.each([
  ['keeps the deductions and W-4 of the original', {}, '371 50.00', 0],
  ["takes today's with --refigure", { refigure: true }, '371 80.00', 100],
])('a reissue %s', async (_, options, taken, moreTax) => {
  const ledger = await career();
  await ledger.add('deductions', { gtn: '371', amount: '50' });
  await ledger.months(JAN);
  await ledger.add('deductions', { gtn: '371', amount: '80' });
  await ledger.add('employees', { federal_extra: '100' });
  await ledger.cancel({ employeeId: ID, par: 1, reissue: true, ...options });
  await ledger.months(JAN);
  const [original, , reissue] = await ledger.pars();
  const centsOfTax = ({ deductions }) => Math.round(deductions.find(({ gtn }) => gtn === '014').amount * 100);
  expect([takenOn(reissue), centsOfTax(reissue) - centsOfTax(original)]).toEqual([[taken], moreTax * 100]);
});

test("one employee's trouble is named, and does not stop the others", async () => {
  const ledger = await career();
  await ledger.hire({ id: OTHER });
  await ledger.load('time', [{ employee_id: OTHER, code: 'AP', period_end: JAN, dos: 'OTP', hours: '4' }]);
  await ledger.months(JAN);
  await ledger.load(
    'distributions',
    [ID, OTHER].map((employee_id) => ({ employee_id, distribution: '11', rate: '6300' })),
  );
  await ledger.load('dos', [{ dos: 'OTS', delete: 'Y' }]);
  const result = await ledger.settle();
  expect([result.exceptions.map(({ employeeId }) => employeeId), await ledger.queued()]).toEqual([
    [OTHER],
    [`RA ${JAN} REG 300.00`],
  ]);
  expect(causesOf(result)).toEqual([expect.stringMatching(/^NOT REVIEWED: .*OTS/)]);
});

test('show account gives each period owed, paid, by which PARs, and what is left', async () => {
  const ledger = await career();
  await ledger.months(JAN, FEB, MAR);
  await ledger.cancel({ employeeId: ID, par: 3 });
  await raise(ledger, '6300');
  await ledger.keyed('handDrawn', '100.00', JAN);
  await ledger.settle();
  const row = (periodEnd, state, owed, paid, pars, settled, left) => ({
    ...{ employeeId: ID, periodEnd, schedule: 'MO', state, owed, paid, pars, settled, left },
    waiting: left,
  });
  const rows = [
    row(JAN, 'paid', '6300.00', '6100.00', [1, 5], [{ by: 'PAR 5', amount: '100.00' }], '200.00'),
    row(FEB, 'paid', '6300.00', '6000.00', [2], [], '300.00'),
    row(MAR, 'cancelled', '0.00', '0.00', [], [], '0.00'),
  ];
  expect(await accountOf(ledger)).toEqual(rows);
  expect((await ledger.showAccount({ employeeId: ID, from: '2026-02-01' })).rows).toEqual(rows.slice(1));
});
