import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { beforeAll, expect, test } from 'vitest';
import { cliOn } from '../support/cli.js';
import { emptyFolder } from '../support/ledger.js';

// Forty made-up employees over the 2025 year end. The expected figures come from a separate calculation.
const fileOf = (name) => `test/end-to-end/campus/${name}.csv`;
const rowsOf = (name) => parse(readFileSync(fileOf(name)), { columns: true });
const KINDS = ['departments', 'titles', 'employees', 'appointments', 'distributions', 'deductions', 'balances', 'time'];

// A zone and locale far from the ledger's, which must make no difference.
const { ok, json } = cliOn(emptyFolder(), { TZ: 'Pacific/Kiritimati', LC_ALL: 'de_DE.UTF-8' });

beforeAll(async () => {
  await ok('init');
  for (const kind of KINDS) await ok('import', kind, fileOf(kind), '--entered-at', '2025-11-01');
  for (const [day, { cycle, period_end }] of rowsOf('computes').entries())
    await ok('compute', '--cycle', cycle, '--period-end', period_end, '--entered-at', `2026-02-${10 + day}`);
});

const asRow = ({ employeeId, cycle, periodEnd, checkDate, net, grosses, earnings, deductions }) => ({
  employee_id: employeeId,
  cycle,
  period_end: periodEnd,
  check_date: checkDate,
  net,
  ...grosses,
  earnings: earnings
    .map(({ dos, hours, derivedPercent, gross }) => `${dos} ${hours}h ${derivedPercent} ${gross}`)
    .sort()
    .join('; '),
  deductions: deductions
    .filter(({ type }) => type !== 'C')
    .map(({ gtn, amount }) => `${gtn} ${amount}`)
    .join('; '),
});

test('every PAR matches to the cent, on the check date that the calendar gives', async () => {
  expect((await json('show', 'par')).map(asRow)).toEqual(rowsOf('expected-pars'));
});

test('every leave balance matches', async () => {
  const balances = await json('show', 'balances');
  expect(
    balances.map(({ employeeId, hours }) => ({ employee_id: employeeId, vacation: hours.vacation, sick: hours.sick })),
  ).toEqual(rowsOf('expected-balances'));
});

test('as of the third compute, the PARs are those of the first three', async () => {
  const expected = rowsOf('expected-pars').filter(({ period_end }) => period_end <= '2025-11-30');
  expect((await json('show', 'par', '--as-of', '2026-02-12')).map(asRow)).toEqual(expected);
  expect(await json('show', 'employee', '--as-of', '2025-10-31')).toEqual([]);
});

test('loading the files again adds nothing, and a rebuild changes nothing', async () => {
  const before = [
    await json('verify'),
    await json('show', 'balances'),
    await json('show', 'ucrs', '--month', '2026-01'),
  ];
  for (const kind of KINDS) await ok('import', kind, fileOf(kind));
  await ok('rebuild');
  expect([
    await json('verify'),
    await json('show', 'balances'),
    await json('show', 'ucrs', '--month', '2026-01'),
  ]).toEqual(before);
});
