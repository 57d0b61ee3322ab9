import { expect, test } from 'vitest';
import { csv, FAU, freshLedger, HOURLY, ID, linesOf, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

/** 5,000 a month, paid for November, December and January: checks of 2025-12-01, 2026-01-02 and 2026-01-30. */
async function paidThreeMonths(person = {}) {
  const ledger = await freshLedger();
  await ledger.hire(person);
  for (const end of ['2025-11-30', '2025-12-31', '2026-01-31']) await ledger.pay('MO', end);
  const raise = (begin, end, rate) =>
    ledger.add('distributions', [
      { distribution: '11', end },
      { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, rate, begin },
    ]);
  return {
    ledger,
    raise,
    queued: async () =>
      (await ledger.waiting()).map(({ code, periodEnd, dos, amount }) => `${code} ${periodEnd} ${dos} ${amount}`),
  };
}

const warnsOfRetro = async (ledger) =>
  (await ledger.pay('MO', '2026-02-28', { dryRun: true })).warnings.some(({ cause }) => cause.includes('retro'));

test('a raise backdated over the year end is queued once, linked to its cause, and taxed when paid', async () => {
  const { ledger, raise, queued } = await paidThreeMonths({ appointment: { leave_code: 'F' } });
  await raise('2025-11-17', '2025-11-16', '5500');
  const causes = (await ledger.entries()).slice(-2).map(({ position }) => position);
  expect(await warnsOfRetro(ledger)).toBe(true);
  const dry = (await ledger.retro({ dryRun: true })).result;
  expect((await ledger.retro()).result).toEqual(dry);
  expect(await queued()).toEqual(['RA 2025-11-30 REG 250.00', 'RA 2025-12-31 REG 500.00', 'RA 2026-01-31 REG 500.00']);
  expect([dry.amount, dry.lines[0].causes, await warnsOfRetro(ledger)]).toEqual(['1250.00', causes, false]);
  expect((await ledger.retro()).status).toBe('unchanged');
  await ledger.pay('MO', '2026-02-28');
  const { ytd, hours } = await ledger.balances();
  // 160 + 184 + 176 + 160 hours of sick leave accrual, and none on the differences.
  expect([ytd['2025'].total, ytd['2026'].total, hours.sick]).toEqual(['5000.00', '16750.00', '31.384720']);
  const corrects = (await ledger.explain({ employeeId: ID, par: 4 })).rows[1].inputs.find(
    ({ name }) => name === 'corrects',
  );
  expect([corrects.value, corrects.setBy.slice(1).map(({ position }) => position)]).toEqual([
    '250.00 for 2025-11-30, where 5250.00 is due and 5000.00 was paid, PAR 1 line 1',
    causes,
  ]);
  expect((await ledger.retro()).result).toMatchObject({ lines: [], events: 0 });
});

test('a change that touches no paid period raises no warning and no work', async () => {
  const { ledger, raise } = await paidThreeMonths();
  await raise('2026-02-01', '2026-01-31', '5500');
  await ledger.add('distributions', { distribution: '11', fau: '3-404918--63000--1' });
  expect([await warnsOfRetro(ledger), (await ledger.retro()).status]).toEqual([false, 'unchanged']);
});

test('a later run replaces what is unpaid, counts what is paid, and requeues what was withdrawn', async () => {
  const { ledger, raise, queued } = await paidThreeMonths();
  const rate = async (to) => {
    await ledger.add('distributions', { distribution: '12', rate: to });
    await ledger.retro();
    return queued();
  };
  await raise('2026-01-01', '2025-12-31', '5500');
  await ledger.retro();
  expect(await rate('5300')).toEqual(['RA 2026-01-31 REG 300.00']);
  await ledger.withdraw({ batch: 'RA' });
  expect([await warnsOfRetro(ledger), await rate('5300')]).toEqual([true, ['RA 2026-01-31 REG 300.00']]);
  await ledger.pay('MO', '2026-02-28');
  expect(await rate('5200')).toEqual(['RA 2026-01-31 REG -100.00', 'RA 2026-02-28 REG -100.00']);
  expect(await rate('5300')).toEqual([]);
});

test.each([
  [
    'more time is an LX',
    'distributions',
    { distribution: '11', percent: '0.75' },
    ['LX 2026-01-31 REG 1250.00'],
    'LX REG 44.00 0.2500 1250.00',
  ],
  [
    'less time is an RX',
    'distributions',
    { distribution: '11', end: '2026-01-16' },
    ['RX 2026-01-31 REG -1136.50'],
    undefined,
  ],
  [
    'both are told apart',
    'distributions',
    { distribution: '11', percent: '1', rate: '6000' },
    ['LX 2026-01-31 REG 3000.00', 'RA 2026-01-31 REG 500.00'],
    'LX REG 88.00 0.5000 3000.00',
  ],
  [
    'a new stipend is an LX',
    'distributions',
    { distribution: '13', appointment: '10', dos: 'STP', fau: FAU, rate: '250', begin: '2026-01-01' },
    ['LX 2026-01-31 STP 250.00'],
    'LX STP 0.00 0.0000 250.00',
  ],
  [
    'a separation takes it all back',
    'employees',
    { separation_date: '2025-12-31' },
    ['RX 2026-01-31 REG -2500.00'],
    undefined,
  ],
])('%s', async (_, kind, row, expected, line) => {
  const { ledger, queued } = await paidThreeMonths({ distributions: [{ begin: '2026-01-01', percent: '0.5' }] });
  await ledger.add(kind, row);
  await ledger.retro();
  expect(await queued()).toEqual(expected);
  await ledger.pay('MO', '2026-02-28');
  expect(
    (await ledger.pars())
      .slice(1)
      .flatMap(linesOf)
      .find((each) => each.startsWith('LX')),
  ).toBe(line);
});

test('reported time follows its distribution through a raise, overtime premium included', async () => {
  const ledger = await freshLedger();
  await ledger.hire(HOURLY);
  const time = (dos, hours, rate) => ({ code: 'TX', period_end: '2026-01-17', distribution: '11', dos, hours, rate });
  await ledger.add('time', [time('REG', '40'), time('OTP', '8'), time('TOC', '8', '3.75')]);
  await ledger.pay('BW', '2026-01-17');
  await ledger.add('distributions', [
    { distribution: '11', end: '2026-01-03' },
    { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, rate: '16', begin: '2026-01-04' },
  ]);
  // (48 x 16 + 30) / 48 = 16.63; half is 8.32; 66.56 against 62.56.
  expect((await ledger.retro()).result.lines.map(({ dos, amount }) => `${dos} ${amount}`)).toEqual([
    'OTP 4.00',
    'OTS 8.00',
    'REG 40.00',
  ]);
});

test('transfers and cancelled PARs are ignored, and cancelled retro pay is owed again', async () => {
  const { ledger, raise, queued } = await paidThreeMonths();
  await ledger.transfer({ month: '2025-12', page: 1, line: 1, to: '3-404918--63000--1' });
  await ledger.cancel({ employeeId: ID, par: 2 });
  await raise('2025-11-01', '2025-10-31', '5100');
  await ledger.retro();
  const owed = ['RA 2025-11-30 REG 100.00', 'RA 2026-01-31 REG 100.00'];
  expect(await queued()).toEqual(owed);
  await ledger.pay('MO', '2026-02-28');
  await ledger.cancel({ employeeId: ID, par: 6 });
  await ledger.retro();
  expect(await queued()).toEqual(owed);
  await ledger.cancel({ employeeId: ID, par: 3 });
  await ledger.retro();
  expect(await queued()).toEqual(owed.slice(0, 1));
});

test('a period that was computed and has no PAR is paid late', async () => {
  const { ledger, queued } = await paidThreeMonths({ distributions: [{ begin: '2025-12-01' }] });
  await ledger.add('distributions', { distribution: '11', begin: '2025-11-01' });
  await ledger.retro();
  expect(await queued()).toEqual(['LX 2025-11-30 REG 5000.00']);
});

test('interest runs to the planned check date, off federal funds, and is replaced when that date moves', async () => {
  const { ledger, queued } = await paidThreeMonths();
  const DEFAULT = '3-400000--69085--1';
  await ledger.load('funds', 'fund,federal\n19900,Y');
  await ledger.add('distributions', { distribution: '11', rate: '5500' });
  await ledger.retro({ interest: '10', checkDate: '2026-03-31' });
  await ledger.retro({ interest: '7.3', checkDate: '2026-02-27', defaultFau: DEFAULT });
  // 500 x 7.3% / 365 is 0.10 a day, for 88, 56 and 28 days.
  expect((await queued()).filter((each) => each.includes('LTX'))).toEqual([
    'FT 2025-11-30 LTX 8.80',
    'FT 2025-12-31 LTX 5.60',
    'FT 2026-01-31 LTX 2.80',
  ]);
  expect([...new Set((await ledger.waiting()).map(({ dos, fau }) => `${dos} ${fau}`))]).toEqual([
    `REG ${FAU}`,
    `LTX ${DEFAULT}`,
  ]);
});

test('above the limit transactions are compressed, and still remember the lines that they correct', async () => {
  const { ledger, queued } = await paidThreeMonths();
  await ledger.add('distributions', { distribution: '11', rate: '5500' });
  await ledger.retro({ limit: '3', payEnd: '2026-02-28' });
  expect((await queued()).length).toBe(3);
  await ledger.run({ card: { content: 'PPP946-SPECALL         T123002022826' } });
  const [{ batch, retro }] = await ledger.waiting();
  expect([await queued(), batch, retro.corrects.flatMap(({ lines }) => lines.map(({ par }) => par))]).toEqual([
    ['RA 2026-02-28 REG 1500.00'],
    'RA123',
    [1, 2, 3],
  ]);
  await ledger.pay('MO', '2026-02-28');
  await ledger.add('distributions', { distribution: '11', rate: '5600' });
  const report = await ledger.run({ card: { content: 'PPP946-SPECALL         R' } });
  expect([report.status, report.result.lines.map(({ amount }) => amount)]).toEqual([
    'unchanged',
    Array(4).fill('100.00'),
  ]);
  expect((await refusalOf(ledger.retro({ limit: '501', payEnd: '2026-02-28' }))).cause).toMatch(/more than 500/);
});

test('a process group picks its employees, and brings its interest', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.hire({ id: OTHER, appointment: { title: '7236' } });
  await ledger.pay('MO', '2026-01-31');
  await ledger.load('retro-processes', 'process,unit,interest_percent,check_date\nCX2026,CX,3.65,2026-02-09');
  await ledger.load('distributions', `employee_id,distribution,rate\n${ID},11,6000\n${OTHER},11,6000`);
  const { lines } = (await ledger.retro({ process: 'CX2026' })).result;
  expect([lines.map(({ employeeId, interest }) => [employeeId, interest]), await warnsOfRetro(ledger)]).toEqual([
    [[ID, '1.00']],
    true,
  ]);
});

test('a turnaround correction changes a proposed rate, and holds in later runs', async () => {
  const { ledger, queued } = await paidThreeMonths();
  await ledger.add('distributions', { distribution: '11', rate: '5500' });
  const correct = (rows) => ledger.retro({ corrections: csv(`employee_id,sequence,new_rate\n${rows}`) });
  expect(placesOf(await refusalOf(correct(`${ID},4,5200\n${OTHER},1,5200`)))).toEqual(['2 sequence 4', '3 sequence 1']);
  await correct(`${ID},1,5200\n${ID},2,5000`);
  expect(await queued()).toEqual(['RA 2025-11-30 REG 200.00', 'RA 2026-01-31 REG 500.00']);
  expect([(await correct(`${ID},1,5200\n${ID},2,5000`)).status, (await ledger.retro()).status]).toEqual([
    'unchanged',
    'unchanged',
  ]);
  await correct(`${ID},2,*`);
  expect((await queued()).length).toBe(3);
});
