import { describe, expect, test } from 'vitest';
import { career, FEB, JAN, MAR } from '../../support/careers.js';
import { csv, HOURLY, ID, linesOf } from '../../support/ledger.js';

const PROCESSES = {
  'a lump sum': {
    async prepare() {
      const ledger = await career();
      await ledger.months(JAN);
      return ledger;
    },
    run: (ledger) =>
      ledger.lumpSum({ file: csv(`employee_id\n${ID}`), from: '2026-01-01', to: JAN, percent: '2', periodEnd: FEB }),
    pay: (ledger) => ledger.months(FEB),
    queues: 'FT 120.00',
  },
  // An hour at 15.00 cannot cover half of 100.00.
  'a deduction in suspense': {
    async prepare() {
      const ledger = await career(HOURLY);
      await ledger.add('deductions', { gtn: '371', amount: '100' });
      await ledger.add('time', { code: 'TX', period_end: '2026-01-03', hours: '1' });
      await ledger.pay('BW', '2026-01-03');
      return ledger;
    },
    run: (ledger) => ledger.ageSuspense({ days: '999', batch: '561' }),
    async pay(ledger) {
      await ledger.add('time', { code: 'TX', period_end: '2026-01-17', hours: '80' });
      await ledger.pay('BW', '2026-01-17');
    },
    queues: 'DS 50.00',
  },
  'a furlough accrual': {
    async prepare() {
      const ledger = await career({ employee: { mcb: '72000' } });
      await ledger.reduceSalaries({ unit: 'CX', begin: '2026-01-01', end: JAN });
      await ledger.months(JAN);
      return ledger;
    },
    run: (ledger) => ledger.accrueFurlough({ moBatch: '1' }),
    pay: (ledger) => ledger.months(FEB),
    queues: expect.stringMatching(/^LA \d+\.\d+$/),
  },
};

describe.each(Object.entries(PROCESSES))('%s', (_, { prepare, run, pay, queues }) => {
  const queued = async (ledger) =>
    (await ledger.waiting()).map(({ code, amount, hours }) => `${code} ${amount ?? hours}`);

  test.each(['withdrawn', 'cancelled'])('is queued again once it is %s, and only then', async (how) => {
    const ledger = await prepare();
    await run(ledger);
    const first = await queued(ledger);
    await run(ledger);
    expect([first, await queued(ledger)]).toEqual([[queues], first]);
    if (how === 'withdrawn') await ledger.withdraw({ employeeId: ID, all: true });
    else {
      await pay(ledger);
      await run(ledger);
      expect(await queued(ledger)).toEqual([]);
      await ledger.cancel({ employeeId: ID, par: 2 });
    }
    await run(ledger);
    expect(await queued(ledger)).toEqual(first);
  });
});

describe('the payout of vacation', () => {
  // Leave code A earns 0.057692 an hour: 10.153792 for January's 176, and 4.615360 for February's 80.
  async function leaving() {
    const ledger = await career({ appointment: { leave_code: 'A' }, employee: { separation_date: '2026-02-13' } });
    await ledger.add('balances', { balance: 'vacation', amount: '100' });
    await ledger.months(JAN);
    return ledger;
  }
  const unpaid = async (ledger) =>
    (await ledger.report({ name: 'unpaid-vacation', month: '2026-03' })).rows.map(({ employeeId, vacation }) => [
      employeeId,
      Number(vacation).toFixed(2),
    ]);

  test.each([
    ['before the last check', [], [FEB]],
    ['after it', [FEB], [MAR]],
  ])("asked for %s includes that check's accrual", async (_, before, after) => {
    const ledger = await leaving();
    await ledger.months(...before);
    await ledger.payOutVacation({ employeeId: ID });
    expect((await ledger.payOutVacation({})).status).toBe('unchanged');
    await ledger.months(...after);
    // 114.77 hours at 34.4828.
    expect((await ledger.pars()).flatMap(linesOf).filter((line) => line.includes('TRM'))).toEqual([
      'AP TRM 114.77 0.7173 3957.59',
    ]);
    expect([Number((await ledger.balances()).hours.vacation), await unpaid(ledger)]).toEqual([0, []]);
  });

  test('is reported until it is paid', async () => {
    const ledger = await leaving();
    await ledger.months(FEB);
    expect(await unpaid(ledger)).toEqual([[ID, '114.77']]);
  });
});
