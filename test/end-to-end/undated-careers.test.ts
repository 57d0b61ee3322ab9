import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { APR, JAN, withCareerShorthands } from '../support/careers.js';
import { changesOf } from '../support/feeds.js';
import { exported, reported } from '../support/files.js';
import { emptyFolder, freshLedger } from '../support/ledger.js';

// Written by the last release whose facts had no dates, and never made again. Its key guards nothing.
// Everyone has 6,000.00 a month, and is paid from December 2025 through March. The changes were entered on March 2.
// That release's retro still waits, and has 1,050,000.00 for January of the job that turned hourly.
const FIXTURE = 'test/fixtures/undated-careers';
const [REHIRED, MOVED, RETYPED, HOURLY, HIRED_LATE, FURLOUGHED, RAISED, COVERED] = [1, 2, 3, 4, 5, 6, 7, 8].map(
  (last) => `90000000${last}`,
);

async function opened() {
  const folder = emptyFolder();
  writeFileSync(join(folder, 'ledger.db'), gunzipSync(readFileSync(join(FIXTURE, 'ledger.db.gz'))));
  cpSync(join(FIXTURE, 'ledger.key'), join(folder, 'ledger.key'));
  return withCareerShorthands(await freshLedger(folder));
}

test('it verifies, its keys answer, and each issued file comes back byte for byte', async () => {
  const ledger = await opened();
  const { rows } = await ledger.listFiles();
  expect(rows.map(({ name }) => name).sort()).toEqual(readdirSync(join(FIXTURE, 'issued')).sort());
  for (const { id, name } of rows)
    expect((await exported(ledger, undefined, { id })).text, name).toBe(
      readFileSync(join(FIXTURE, 'issued', name), 'latin1'),
    );
  const rehire = [{ employee_id: REHIRED, hire_date: '2026-03-01', separation_date: '*' }];
  const answers = [
    await ledger.import({ kind: 'employees', file: rehire, key: 'rehire', enteredAt: '2026-03-02' }),
    await ledger.compute({ cycle: 'MO', periodEnd: JAN, key: `MO${JAN}`, enteredAt: '2026-01-27' }),
    await ledger.retro({ key: 'retro', enteredAt: '2026-03-27' }),
  ];
  expect(answers.map(({ status }) => status)).toEqual(['repeated', 'repeated', 'repeated']);
  expect((await ledger.verify({ against: join(FIXTURE, 'checkpoint.json') })).problem).toBeNull();
});

test('its spans, units, coverage and service credit are derived from the old events', async () => {
  const ledger = await opened();
  const unitsOf = async (employeeId) =>
    (await ledger.record({ employeeId })).distributions.map(({ rate, ratePer }) => `${rate} ${ratePer}`);
  expect((await ledger.record({ employeeId: REHIRED })).employment).toEqual([
    { begin: '2020-01-01', end: JAN },
    { begin: '2026-03-01', end: null },
  ]);
  expect(await Promise.all([MOVED, RETYPED, HOURLY].map(unitsOf))).toEqual([
    ['6000.00 biweek'],
    ['2800.00 biweek'],
    ['6000.00 month', '34.48 hour'],
  ]);
  expect((await reported(ledger, 'PPP8831', { month: '2026-03' })).map(({ employeeId }) => employeeId)).toEqual([
    COVERED,
  ]);
  // December's check and January's are both dated in January.
  expect((await ledger.showUcrs({ employeeId: COVERED, month: '2026-01' })).rows[0].serviceCredit).toBe('2.0000');
});

const grossOf = async (ledger, employeeId) => (await ledger.pars({ employeeId })).at(-1).grosses.total;

test('the first retro replaces what waited with what is owed, and pay goes on', async () => {
  const ledger = await opened();
  await ledger.settle();
  expect((await ledger.waiting()).map(({ employeeId, code, amount }) => `${employeeId} ${code} ${amount}`)).toEqual([
    `${HIRED_LATE} LX 3000.00`,
    ...Array(4).fill(`${RAISED} RA 300.00`),
  ]);
  await ledger.pay('BW', '2026-03-28');
  await ledger.months(APR);
  const everyone = [REHIRED, MOVED, RETYPED, HOURLY, HIRED_LATE, FURLOUGHED, RAISED];
  expect([await Promise.all(everyone.map((id) => grossOf(ledger, id))), (await ledger.settle()).lines]).toEqual([
    ['6000.00', '6000.00', '2800.00', '2758.40', '9000.00', '5580.00', '7500.00'],
    [],
  ]);
});

test('a compute before that retro pays none of the wrong differences', async () => {
  const ledger = await opened();
  await ledger.pay('BW', '2026-03-28');
  await ledger.months(APR);
  expect(await Promise.all([REHIRED, RETYPED, HOURLY].map((id) => grossOf(ledger, id)))).toEqual([
    '6000.00',
    '2800.00',
    '2758.40',
  ]);
});

// 6,000.00 - 2,769.23.
test('rate_per puts right a monthly rate that was paid every two weeks', async () => {
  const ledger = await opened();
  await ledger.load('distributions', [{ employee_id: MOVED, distribution: '11', rate: '6000', rate_per: 'month' }]);
  await ledger.settle();
  const own = (await ledger.waiting()).filter(({ employeeId }) => employeeId === MOVED);
  expect(own.map(({ periodEnd, amount }) => [periodEnd, amount])).toEqual([['2026-03-14', '-3230.77']]);
});

test('a salary reduction of that release follows its base', async () => {
  const ledger = await opened();
  const half = { employee_id: FURLOUGHED, distribution: '11', percent: '0.5', effective: '2026-04-01' };
  await ledger.load('distributions', [half]);
  await ledger.months(APR);
  expect(await grossOf(ledger, FURLOUGHED)).toBe('2790.00');
});

test('its payments can be followed', async () => {
  const ledger = await opened();
  const last = new Map(
    (await changesOf('payments', { ledger: ledger.folder })).map(({ key, row }) => [JSON.stringify(key), row]),
  );
  const { rows } = await ledger.showPayments();
  expect([rows.length > 0, new Set(last.values())]).toEqual([true, new Set(rows)]);
});
