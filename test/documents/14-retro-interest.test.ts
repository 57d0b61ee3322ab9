import { expect, test } from 'vitest';
import { DEFAULT_FAU, paidOnFederalFunds } from '../support/backdated.js';
import { FAU, ID } from '../support/ledger.js';

// 7.3% a year is 0.02 a day on each 100. March 31 is 60 days from January 30, and 32 from February 27.
const TERMS = { interest: '7.3', checkDate: '2026-03-31', defaultFau: DEFAULT_FAU };
const AWARD = { code: 'RA', period_end: '2026-01-31', amount: '1000' };
const aboutInterest = ({ warnings }) => warnings.filter(({ cause }) => cause.includes('interest was figured'));

async function queuedWithInterest(more = {}) {
  const ledger = await paidOnFederalFunds();
  await ledger.raise('5500');
  await ledger.retro({ ...TERMS, ...more });
  return ledger;
}

test('interest is on DOS LTX to the planned check date, and it alone moves off a federal fund', async () => {
  expect(await (await queuedWithInterest()).queued('fau')).toEqual([
    `REG 500.00 ${FAU}`,
    `LTX 6.00 ${DEFAULT_FAU}`,
    `REG 500.00 ${FAU}`,
    `LTX 3.20 ${DEFAULT_FAU}`,
  ]);
});

test('interest takes the default pay period end, and the batch number', async () => {
  const ledger = await queuedWithInterest({ payEnd: '2026-03-31', batch: '123' });
  expect((await ledger.queued('periodEnd', 'batch')).filter((each) => each.startsWith('LTX'))).toEqual([
    'LTX 6.00 2026-03-31 RA123',
    'LTX 3.20 2026-03-31 RA123',
  ]);
});

test('a later plain run keeps the interest, also on a difference that has changed, until it is set to 0', async () => {
  const ledger = await queuedWithInterest();
  expect((await ledger.retro()).status).toBe('unchanged');
  await ledger.raise('6000');
  await ledger.retro();
  expect(await ledger.queued()).toEqual(['REG 1000.00', 'LTX 12.00', 'REG 1000.00', 'LTX 6.40']);
  await ledger.retro({ ...TERMS, interest: '0' });
  expect(await ledger.queued()).toEqual(['REG 1000.00', 'REG 1000.00']);
});

test('a compute on another date than planned says so, and a rerun replaces the interest', async () => {
  const ledger = await queuedWithInterest({ checkDate: '2026-07-01' });
  const pay = () => ledger.pay('MO', '2026-03-31', { checkDate: '2026-03-31', dryRun: true });
  expect(aboutInterest(await pay()).length).toBe(1);
  await ledger.retro({ checkDate: '2026-03-31' });
  expect([await ledger.queued(), aboutInterest(await pay())]).toEqual([
    ['REG 500.00', 'LTX 6.00', 'REG 500.00', 'LTX 3.20'],
    [],
  ]);
});

test("a unit's process pays that unit's appointments, and leaves the others outstanding", async () => {
  const ledger = await paidOnFederalFunds({ distributions: [{ percent: '0.5' }] });
  const line = { appointment: '20', begin: '2026-03-01' };
  await ledger.add('appointments', { ...line, title: '7236', rate_code: 'A', time_code: 'R' });
  await ledger.add('distributions', {
    ...line,
    distribution: '21',
    dos: 'REG',
    fau: FAU,
    rate: '4000',
    percent: '0.5',
  });
  await ledger.pay('MO', '2026-03-31', { checkDate: '2026-03-31' });
  await ledger.add('distributions', { distribution: '11', rate: '6000', effective: '2026-03-01' });
  await ledger.raise('4400', '21');
  await ledger.load('retro-processes', 'process,unit,interest_percent,check_date\nCX,CX,7.3,2026-04-30');
  await ledger.retro({ process: 'CX' });
  expect([await ledger.queued(), (await ledger.retro({ process: 'CX' })).status]).toEqual([
    ['REG 500.00', 'LTX 3.00'],
    'unchanged',
  ]);
  await ledger.retro();
  await ledger.retro({ process: 'CX' });
  expect((await ledger.queued()).sort()).toEqual(['LTX 3.00', 'REG 200.00', 'REG 500.00']);
});

test('a keyed award earns interest, once', async () => {
  const ledger = await paidOnFederalFunds();
  const { batch } = await ledger.add('time', AWARD);
  expect((await ledger.retro(TERMS)).result.interest).toBe('12.00');
  expect((await ledger.retro()).status).toBe('unchanged');
  await ledger.pay('MO', '2026-03-31', { checkDate: '2026-03-31' });
  await ledger.retro({ ...TERMS, awards: String(batch) });
  expect([(await ledger.pars())[2].grosses.total, await ledger.queued()]).toEqual(['6012.00', []]);
});

test('an award that has already been paid gets its interest alone', async () => {
  const ledger = await paidOnFederalFunds();
  const { batch } = await ledger.add('time', AWARD);
  await ledger.pay('MO', '2026-03-31', { checkDate: '2026-03-31' });
  await ledger.retro({ ...TERMS, checkDate: '2026-04-30', awards: String(batch) });
  expect(await ledger.queued()).toEqual(['LTX 12.00']);
});

test('an award that is withdrawn takes its interest along', async () => {
  const ledger = await paidOnFederalFunds();
  const { batch } = await ledger.add('time', AWARD);
  await ledger.retro(TERMS);
  await ledger.withdraw({ employeeId: ID, batch: String(batch) });
  expect(await ledger.queued()).toEqual([]);
  await ledger.retro();
  expect(await ledger.queued()).toEqual([]);
});
