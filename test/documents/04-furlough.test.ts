import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { pathFor } from '../support/files.js';
import { freshLedger, messagesOf, refusalOf } from '../support/ledger.js';

const PLAN = { unit: 'CX', begin: '2026-01-01', end: '2026-01-31' };

/** An MCB of 72,000 is in the 7% band, and January has 176 hours. */
async function furloughed() {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { mcb: '72000' }, distributions: [{ rate: '6000' }] });
  await ledger.reduceSalaries(PLAN);
  await ledger.pay('MO', '2026-01-31');
  return ledger;
}

test("a reduction has its base's rate, its percent times the factor, and no derived percent", async () => {
  const [{ earnings }] = await (await furloughed()).pars();
  expect(earnings[1]).toMatchObject({ dos: 'SRB', rate: '6000.00', percent: '0.0700', derivedPercent: '0.0000' });
});

test('a later end extends the furlough, once', async () => {
  const ledger = await furloughed();
  const longer = { ...PLAN, end: '2026-02-28' };
  await ledger.reduceSalaries(longer);
  expect((await ledger.reduceSalaries(longer)).status).toBe('unchanged');
  for (const end of ['2026-02-28', '2026-03-31']) await ledger.pay('MO', end);
  expect((await ledger.pars()).map(({ grosses }) => grosses.total)).toEqual(['5580.00', '5580.00', '6000.00']);
});

test('accrual takes the unit that the line was paid under', async () => {
  const ledger = await furloughed();
  await ledger.load(
    'furlough-bands',
    'unit,reduction_percent,staff_factor,academic_year_factor,fiscal_year_factor,smg_factor\nSX,2,0.02,0,0,0',
  );
  await ledger.add('appointments', { appointment: '10', unit: 'SX' });
  const { lines } = (await ledger.accrueFurlough({ moBatch: '101' })).result;
  expect(lines).toMatchObject([{ unit: 'CX', representation: 'C', subjectHours: '176.00' }]);
});

test("one LA goes to the schedule's batch, and one record of 26 fields to the reporting file", async () => {
  const [ledger, out] = [await furloughed(), pathFor()];
  await ledger.run({ card: { content: 'PPP641-SPEC 101 102 103 104' }, out });
  // 176 x 0.068966
  expect(await ledger.waiting()).toMatchObject([{ code: 'LA', dos: 'FUA', batch: 'LA101', hours: '12.138016' }]);
  const records = readFileSync(out, 'utf8').trimEnd().split('\n').slice(1);
  expect(records.map((record) => record.split('\t').length)).toEqual([26]);
});

test('FUA cannot be reported as regular time (36106), and FUT past the balance is a warning (36125)', async () => {
  const ledger = await furloughed();
  const time = { period_end: '2026-02-28', hours: '8' };
  const { faults } = await refusalOf(ledger.add('time', { ...time, code: 'AP', dos: 'FUA' }));
  const { warnings } = await ledger.add('time', { ...time, code: 'TE', dos: 'FUT' });
  expect([messagesOf(faults), messagesOf(warnings)]).toEqual([['36106'], ['36125']]);
});

test.each([
  ['64102', ''],
  ['64103', 'PPP641-SPEC'],
  ['64104', 'PPP641-SPEC ABC'],
  ['64105', 'PPP641-SPEC 101 ABC'],
  ['64106', 'PPP641-SPEC 101 102 ABC'],
  ['64107', 'PPP641-SPEC 101 102 103 ABC'],
])('message %s refuses the card %j', async (message, content) => {
  const ledger = await freshLedger();
  expect(messagesOf((await refusalOf(ledger.run({ card: { content } }))).faults)).toEqual([message]);
});
