import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { freshLedger, ID, refusalOf } from '../../support/ledger.js';
import { hireMany, served, tokenFor } from '../../support/service.js';

const keysOf = (rows) => rows.map(({ employeeId, controlNumber }) => `${employeeId} ${controlNumber}`);

/** As the reference says to do it by hand. */
function lowest(seed, keys, size) {
  const drawOf = (key) =>
    createHash('sha256')
      .update(`${seed}\n${key.replace(' ', '\n')}`)
      .digest('hex');
  return keys.toSorted((a, b) => (drawOf(a) < drawOf(b) ? -1 : 1)).slice(0, size);
}

async function paid() {
  const ledger = await freshLedger();
  const ids = await hireMany(ledger, 30);
  await ledger.load(
    'employees',
    ids.slice(20).map((employee_id) => ({ employee_id, home_dept: '100200' })),
  );
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30' });
  await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-27' });
  const draw = async (options = {}) =>
    (await ledger.sample({ month: '2026-02', size: 8, seed: 'año 1', ...options })).rows;
  return { ledger, draw, february: ids.map((id) => `${id} 2`) };
}

test("a sample is the month's lowest draws, whole PARs that anyone can draw again", async () => {
  const { ledger, draw, february } = await paid();
  const rows = await draw();
  expect(keysOf(rows)).toEqual(lowest('año 1', february, 8));
  expect(keysOf(await draw({ seed: 'other', size: 99 }))).toEqual(lowest('other', february, 30));
  expect(keysOf(await draw({ department: '100200' }))).toEqual(lowest('año 1', february.slice(20), 8));
  const [par] = await ledger.pars({ employeeId: rows[0].employeeId, par: 2 });
  expect(rows[0]).toMatchObject({ ...par, rank: 1, population: 30, knownAt: await ledger.head() });
  expect([await draw({ month: '2026-03' }), await draw({ asOf: '2020-01-01' })]).toEqual([[], []]);
  for (const wrong of [{ size: 0 }, { size: '2.5' }, { seed: ' ' }])
    expect((await refusalOf(draw(wrong))).code).toBe('bad-value');
});

test('a later change does not move it, and a later PAR only does without its position', async () => {
  const { ledger, draw } = await paid();
  const all = await draw({ size: 99 });
  await ledger.add('employees', { name: 'RENAMED,PAT' });
  expect(await draw({ size: 99 })).toEqual(all);
  await ledger.add('time', { code: 'FT', dos: 'BYN', period_end: '2026-02-28', cycle: 'XX', amount: '10' });
  await ledger.pay('XX', '2026-02-28', { checkDate: '2026-02-28' });
  expect(keysOf(await draw({ size: 99 }))).toContain(`${ID} 3`);
  expect(await draw({ size: 99, knownAt: all[0].knownAt })).toEqual(all);
});

test("a department's token draws among its own people", async () => {
  const { ledger, february } = await paid();
  const { call } = (await served(ledger.folder)).as(await tokenFor(ledger, 'auditor', { department: ['100200'] }));
  const { body } = await call('/v1/queries/sample?month=2026-02&size=4&seed=x');
  expect([keysOf(body), body[0].population]).toEqual([lowest('x', february.slice(20), 4), 10]);
});
