import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect, test } from 'vitest';
import { FAU, freshLedger, HOURLY, ID, OTHER, refusalOf } from '../../support/ledger.js';

const NEW = '900000003';
const own = (row, id = ID) => [{ employee_id: id, ...row }];
const imported = (kind, row, id = ID) => ({ kind, file: own(row, id) });

/** ID has 5,000 a month and OTHER 15 an hour. March 2026 and the fortnight to April 11 are the next to be paid. */
async function campus() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { fica: 'E', retirement: 'U' }, enteredAt: '2025-12-01' });
  await ledger.hire({ id: OTHER, ...HOURLY });
  await ledger.add('deductions', { gtn: '396', amount: '100' });
  for (const end of ['2026-01-31', '2026-02-28']) await ledger.pay('MO', end);
  await ledger.load('time', own({ code: 'TX', period_end: '2026-03-28', hours: '80' }, OTHER));
  await ledger.pay('BW', '2026-03-28');
  return ledger;
}

const hired = (begin) => ({
  kind: 'hire',
  employees: own({ name: 'NEW,SAMPLE', home_dept: '100100', pay_schedule: 'MO', hire_date: begin }, NEW),
  appointments: own({ appointment: '10', title: '4722', begin, rate_code: 'A', time_code: 'R' }, NEW),
  distributions: own({ distribution: '11', appointment: '10', dos: 'REG', fau: FAU, rate: '4400', begin }, NEW),
  bank: own({ routing: '121000358', account: '123456789' }, NEW),
});
const raise = (rate, effective) => imported('distributions', { distribution: '11', rate, effective });

/** Each check as `cycle, period end, gross without, gross with`, and each retro period as `end, change`. */
const CASES: Record<string, [object, string[], string[]]> = {
  'a backdated raise': [
    raise('5500', '2026-01-01'),
    ['MO 2026-03-31 5000.00 6500.00'],
    ['2026-01-31 500.00', '2026-02-28 500.00'],
  ],
  'a backdated cut': [raise('4000', '2026-02-01'), ['MO 2026-03-31 5000.00 3000.00'], ['2026-02-28 -1000.00']],
  'a raise still to come': [
    { ...raise('6000', '2026-05-01'), through: '2026-05-01' },
    ['MO 2026-03-31 5000.00 5000.00', 'MO 2026-04-30 5000.00 5000.00', 'MO 2026-05-31 5000.00 6000.00'],
    [],
  ],
  'a raise inserted between entries': [
    { ...raise('5100', '2026-02-01'), insert: true, enteredAt: '2025-12-15', reason: 'Form found late' },
    ['MO 2026-03-31 5000.00 5200.00'],
    ['2026-02-28 100.00'],
  ],
  // 12 of March's 22 weekdays, which is 0.5455, and 11 of April's 22.
  'a hire in the open period': [hired('2026-03-16'), ['MO 2026-03-31 null 2400.20'], []],
  'a hire in a later one': [hired('2026-04-16'), ['MO 2026-04-30 null 2200.00'], []],
  'a hire in one that is computed': [hired('2026-02-01'), ['MO 2026-03-31 null 8800.00'], ['2026-02-28 4400.00']],
  'unpaid leave': [
    imported('absences', { begin: '2026-03-01', end: '2026-03-16' }),
    ['MO 2026-03-31 5000.00 2500.00'],
    [],
  ],
  'a separation': [imported('employees', { separation_date: '2026-02-28' }), ['MO 2026-03-31 5000.00 null'], []],
  'a new W-4 and a deduction': [
    { kind: 'amend', employees: own({ federal_extra: '75' }), deductions: own({ gtn: '396', amount: '250' }) },
    ['MO 2026-03-31 5000.00 5000.00'],
    [],
  ],
  'an order': [
    imported('orders', { order: 'C-1', type: 'support', begin: '2026-03-01', amount: '400' }),
    ['MO 2026-03-31 5000.00 5000.00'],
    [],
  ],
  // 20 of March's 22 weekdays, which is 0.9091; then 5,000 x 12 / 26.
  'a move to biweekly': [
    imported('employees', { pay_schedule: 'BW', effective: '2026-03-29' }),
    ['MO 2026-03-31 5000.00 4545.50', 'BW 2026-04-11 null 2307.69'],
    [],
  ],
  'a time sheet': [
    imported('time', { code: 'TX', period_end: '2026-04-11', hours: '40' }, OTHER),
    ['BW 2026-04-11 null 600.00'],
    [],
  ],
  'time for the period after the next': [
    imported('time', { code: 'TX', period_end: '2026-04-25', hours: '8' }, OTHER),
    ['BW 2026-04-25 null 120.00'],
    [],
  ],
  'an off-cycle bonus': [
    imported('time', { code: 'FT', period_end: '2026-04-15', cycle: 'XX', dos: 'BON', amount: '1000' }),
    ['MO 2026-03-31 5000.00 5000.00', 'XX 2026-04-15 null 1000.00'],
    [],
  ],
};

/** Runs the campus's retro and computes for real, and gives what they did for one employee. */
async function carriedOut(ledger, { employeeId, checks }) {
  const { lines, held } = (await ledger.retro()).result;
  const paid = [];
  for (const { cycle, periodEnd } of checks) {
    await ledger.pay(cycle, periodEnd);
    const pars = await ledger.pars({ employeeId });
    const par = pars.find((each) => each.cycle === cycle && each.periodEnd === periodEnd);
    const deductions = Object.fromEntries(par?.deductions.map(({ gtn, amount }) => [gtn, amount]) ?? []);
    paid.push({ gross: par?.grosses.total ?? null, deductions, net: par?.net ?? null });
  }
  return { paid, retro: [...lines, ...held].map(({ periodEnd, amount }) => `${periodEnd} ${amount}`) };
}

const foretold = ({ checks, retro }, side) => ({
  paid: checks.map(({ gross, deductions, net }) => ({
    gross: gross[side],
    deductions: Object.fromEntries(
      deductions.filter((line) => (line[side] ?? '0.00') !== '0.00').map((line) => [line.gtn, line[side]]),
    ),
    net: net[side],
  })),
  retro: retro.filter((row) => row[side] !== '0.00').map((row) => `${row.periodEnd} ${row[side]}`),
});

test.each(Object.entries(CASES))('%s is previewed as it then happens', async (_, [input, checks, retro]) => {
  const [changed, left] = [await campus(), await campus()];
  const { rows, position } = await changed.preview(input);
  const [{ pay, ...preview }] = rows;
  const [effect] = pay;
  expect([position, pay.length]).toEqual([await changed.head(), 1]);
  expect(
    effect.checks.map(({ cycle, periodEnd, gross }) => `${cycle} ${periodEnd} ${gross.without} ${gross.with}`),
  ).toEqual(checks);
  expect(
    effect.retro.map(({ periodEnd, change, queued }) => `${periodEnd} ${change}${queued ? '' : ' listed'}`),
  ).toEqual(retro);

  const { kind, through: _through, ...given } = input as Record<string, unknown>;
  const record = { hire: changed.hireWith, amend: changed.amend }[kind as string];
  const { result } = await (record ? record(given) : changed.import({ kind, ...given }));
  const { events, changes, hires, warnings } = result;
  expect(preview).toEqual({ events, changes, hires, warnings });
  expect(foretold(effect, 'with')).toEqual(await carriedOut(changed, effect));
  expect(foretold(effect, 'without')).toEqual(await carriedOut(left, effect));
});

test('retro that was outstanding already is on both sides, and a rush check has paid its period', async () => {
  const ledger = await campus();
  await ledger.import(raise('5500', '2026-02-01'));
  await ledger.retro();
  const [{ pay }] = (await ledger.preview(raise('5800', '2026-02-01'))).rows;
  expect(pay[0].retro).toEqual([
    { schedule: 'MO', periodEnd: '2026-02-28', queued: true, without: '500.00', with: '800.00', change: '300.00' },
  ]);
  expect(pay[0].checks[0].gross).toEqual({ without: '6000.00', with: '6600.00', change: '600.00' });
  await ledger.rushCheck({ employeeId: ID, periodEnd: '2026-03-31' });
  const [asItStands] = (await ledger.preview({ employee: [ID] })).rows;
  expect([asItStands.events, asItStands.pay[0].checks.map(({ periodEnd, gross }) => [periodEnd, gross.with])]).toEqual([
    0,
    [['2026-04-30', '5500.00']],
  ]);
});

test('what retro only lists for a late entry is on no check', async () => {
  const ledger = await campus();
  for (const end of ['2026-03-31', '2026-04-30']) await ledger.pay('MO', end);
  const { kind, ...files } = hired('2026-01-01');
  const [effect] = (await ledger.preview({ kind, ...files })).rows[0].pay;
  expect([effect.checks[0].gross.with, effect.retro.map(({ change, queued }) => [change, queued])]).toEqual([
    '4400.00',
    Array(4).fill(['4400.00', false]),
  ]);
  await ledger.hireWith(files);
  expect(foretold(effect, 'with')).toEqual(await carriedOut(ledger, effect));
});

test('a change that would hold the employee shows no check, and says why', async () => {
  const ledger = await campus();
  await ledger.load('bank', own({ routing: '121000358', account: '123456789' }, OTHER));
  const shared = imported('bank', { routing: '121000358', account: '123456789' });
  const [{ message }] = (await ledger.preview(shared)).rows[0].warnings;
  await ledger.load('messages', [{ message, severity: 'hold' }]);
  const [preview] = (await ledger.preview(shared)).rows;
  const [{ net, warnings }] = preview.pay[0].checks;
  expect([net.with, warnings.map(({ hold }) => hold), (await ledger.showHolds()).rows]).toEqual([null, [true], []]);
  expect(JSON.stringify(preview)).not.toContain('123456789');
  expect(preview.changes).toContainEqual({
    employeeId: ID,
    field: 'bankAccount.account',
    before: null,
    after: '****6789',
  });
});

test("a table's change is priced for whoever is named, and leaves the table as it was", async () => {
  const ledger = await campus();
  const file = [{ gtn: '396', name: 'Renamed' }];
  const nameIn = async (input) =>
    (await ledger.preview({ ...input, employee: [ID] })).rows[0].pay[0].checks[0].deductions.find(
      ({ gtn }) => gtn === '396',
    ).name;
  const before = await nameIn({});
  expect([await nameIn({ kind: 'gtn', file }), await nameIn({})]).toEqual(['Renamed', before]);
});

test('it answers while another process holds the write lock', async () => {
  const ledger = await campus();
  const writer = new Database(join(ledger.folder, 'ledger.db'));
  writer.exec('BEGIN IMMEDIATE');
  const { rows } = await ledger.preview(raise('5500', '2026-03-01')).finally(() => writer.close());
  expect(rows[0].pay[0].checks[0].gross.change).toBe('500.00');
});

test('what the command would refuse is refused, as is input that does not go together', async () => {
  const ledger = await campus();
  const bad = raise('plenty', '2026-03-01');
  expect(await refusalOf(ledger.preview(bad))).toEqual(await refusalOf(ledger.import(bad)));
  const causes = [];
  for (const input of [
    {},
    { kind: 'employees' },
    { kind: 'hire', bank: own({}) },
    { kind: 'amend', file: own({}) },
    { ...bad, bank: own({}) },
    { employee: [ID], asOf: '2026-01-01' },
    { employee: [NEW] },
  ])
    causes.push((await refusalOf(ledger.preview(input))).cause);
  expect(causes).toEqual([
    'KIND is missing',
    'FILE is missing',
    '--employees is missing',
    'FILE does not go with amend',
    '--bank does not go with distributions',
    'a change can be previewed only on the ledger as it is now',
    `there is no employee ${NEW}`,
  ]);
});
