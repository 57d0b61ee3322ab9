import { describe, expect, test } from 'vitest';
import { csv, FAU, freshLedger, HOURLY, ID, linesOf, refusalOf, takenOn } from '../../support/ledger.js';
import { loadOldYears, useDcpFund } from '../../support/old-years.js';

const HEAD = 'amount,gtn,gross,dos,title,fau,period_end,schedule,rate,hours,percent';
const summary = (par) =>
  [par.payType, par.net, ...Object.values(par.grosses), par.sumGrosses, par.deductionSum].join(' ');

describe("PPS's printed PARs", () => {
  test('hand-drawn: the deduction sum includes the employer', async () => {
    const ledger = await freshLedger();
    await ledger.load('gtn', 'gtn,type,reduces\n206,D,*');
    await ledger.hire({ employee: { fica: 'E', retirement: 'U' } });
    const file = csv(`${HEAD}
      2916.00,,,REG,9807,3-401910-TFS2-19900-SMILES-0,2001-05-26,B,36.45,80,
      47.08,012\n180.79,013\n229.65,014\n42.28,009\n12.00,206\n39.32,211\n7.00,207`);
    const check = {
      employeeId: ID,
      file,
      checkDate: '2002-05-18',
      checkNumber: 'A000045',
      net: '2364.88',
      sumGrosses: '17417.36',
      deductionSum: '558.12',
    };
    await ledger.handDrawn(check);
    expect((await ledger.handDrawn(check)).status).toBe('unchanged');
    expect((await ledger.pars()).map(summary)).toEqual([
      'hand-drawn 2364.88 2916.00 2876.68 2876.68 2916.00 2916.00 2916.00 17417.36 558.12',
    ]);
    expect((await ledger.balances()).ytd['2002']).toMatchObject({ total: '2916.00', '211': '39.32' });
  });

  test('cancellation', async () => {
    const ledger = await freshLedger();
    await ledger.hire();
    const file = csv(`${HEAD}
      1192.25,,,TRM,0160,3-404918-CCCC-19900-PPPPPP-1,2003-05-24,B,4769,,0.25
      919.20,,,REG,6102,3-427803-CCCC-63000-PPPPPP-2,2003-05-24,B,11.49,80,
      48.65,012\n336.63,014\n10.57,371`);
    await ledger.handDrawn({ employeeId: ID, file, checkDate: '2003-06-04', net: '1715.60' });
    const [par] = (await ledger.cancel({ employeeId: ID, par: 1 })).result.pars;
    expect(summary(par)).toBe('cancellation -1715.60 -2111.45 -2111.45 -2111.45 0.00 0.00 0.00 -6334.35 -395.85');
    expect([par.checkDate, takenOn(par, { taxes: true })]).toEqual([
      '2003-06-04',
      ['012 -48.65', '014 -336.63', '371 -10.57'],
    ]);
    expect(linesOf(par)).toEqual(['H2 TRM -20.00 -0.2500 -1192.25', 'H2 REG -80.00 -1.0000 -919.20']);
  });

  test('overpayment', async () => {
    const ledger = await freshLedger();
    await ledger.hire({ employee: { fica: 'E' } });
    const file = csv(`${HEAD}
      1029.16,,,REG,7275,3-661002-CCCC-19900-PPPPPP-1,1999-09-30,M,4116.64,,0.25
      47.40,012\n63.81,013\n187.53,014\n14.93,009`);
    await ledger.overpayment({ employeeId: ID, file, checkDate: '1992-10-01', net: '715.49' });
    const [par] = await ledger.pars();
    expect(summary(par)).toBe('overpayment -715.49 -1029.16 -1029.16 -1029.16 -1029.16 -1029.16 0.00 -5145.80 -313.67');
    expect(linesOf(par)).toEqual(['O2 REG -44.00 -0.2500 -1029.16']);
    expect(
      (await ledger.explain({ employeeId: ID, par: 1 })).rows.find(({ figure }) => figure === 'deductions.014').formula,
    ).toBe('as keyed in');
  });

  test('rush check: a real gross to net, with no monthly amounts, that no compute pays again', async () => {
    const ledger = await freshLedger();
    await loadOldYears(ledger);
    await useDcpFund(ledger, '212');
    await ledger.load('gtn', 'gtn,delete\n413,Y\n409,Y');
    await ledger.hire({
      employee: { fica: 'E', retirement: 'U', federal_status: 'married', state_status: 'married', federal_extra: '20' },
    });
    await ledger.add('deductions', { gtn: '371', amount: '10' });
    await ledger.add('time', { code: 'RA', period_end: '2003-06-30', rate: '100', percent: '1' });
    const rush = () => ledger.rushCheck({ employeeId: ID, checkDate: '2003-05-16' });
    const [par] = (await rush()).result.pars;
    expect(summary(par)).toBe('rush 90.35 100.00 98.00 98.00 100.00 100.00 100.00 596.00 9.65');
    expect([takenOn(par, { taxes: true }), linesOf(par)]).toEqual([
      ['013 6.20', '009 1.45', '212 2.00'],
      ['RA REG 168.00 0.0000 100.00'],
    ]);
    expect((await rush()).status).toBe('unchanged');
    const computed = [await ledger.pay('MO', '2003-05-31'), await ledger.pay('MO', '2003-06-30')];
    expect(computed.map(({ totals }) => totals.gross)).toEqual(['5000.00', '5000.00']);
  });
});

test("a rush check for a whole period respects limits, and the period's compute passes the employee over", async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('deductions', { gtn: '396', amount: '600', limit: '1000' });
  await ledger.pay('MO', '2026-01-31');
  const rush = () => ledger.rushCheck({ employeeId: ID, periodEnd: '2026-02-28', checkDate: '2026-02-20' });
  expect((await rush()).result.pars.map((par) => takenOn(par))).toEqual([['396 400.00']]);
  expect([(await rush()).status, (await ledger.pay('MO', '2026-02-28')).alreadyPaid]).toEqual(['unchanged', 1]);
});

test('a deferral that is later cancelled counts toward the limit only as of the days between', async () => {
  const ledger = await freshLedger();
  const at = (day) => ({ enteredAt: `2026-${day}` });
  await ledger.hire(at('01-02'));
  await ledger.pay('MO', '2026-01-31', at('01-31'));
  await ledger.add('deductions', { gtn: '396', amount: '600' }, at('02-02'));
  const deferred = async (asOf) => (await ledger.record({ asOf })).deferralLimits.map((plan) => plan.yearToDate);
  await ledger.pay('MO', '2026-02-28', at('02-28'));
  await ledger.cancel({ employeeId: ID, par: 2, ...at('03-05') });
  expect(await Promise.all(['2026-02-10', '2026-03-01', '2026-03-10'].map(deferred))).toEqual([
    ['0.00', '0.00'],
    ['0.00', '600.00'],
    ['0.00', '0.00'],
  ]);
});

test('keyed amounts must add up, and a hand-drawn check can stand for a period', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const line = `${HEAD}\n5000,,,REG,4722,${FAU},2026-01-31,,5000,,1\n400,014`;
  const draw = (rows, more) =>
    ledger.handDrawn({ employeeId: ID, file: csv(rows), checkDate: '2026-01-28', net: '4600', ...more });
  const causes = async (...given) => (await refusalOf(draw(...given))).faults.map(({ cause }) => cause);
  expect(await causes(line, { net: '4500' })).toEqual([
    'net pay is keyed as 4500.00, but the earnings less the deductions come to 4600.00',
  ]);
  expect(await causes(`${line}\n5001,,total\n4999,,fwt`)).toEqual([
    expect.stringMatching(/^total gross is keyed as 5001.00/),
  ]);
  expect(await causes(`${line}\n1,014\n2,999\n3`)).toEqual([
    'an earlier row gives this',
    '999 is not in the gtn table',
    'it is not clear what the amount is',
  ]);
  await draw(line, { inPlaceOf: '2026-01-31' });
  expect((await ledger.pay('MO', '2026-01-31')).paid).toBe(0);
});

describe('cancel', () => {
  test("it counts in the original's tax year, and in the UCRS month of its making", async () => {
    const ledger = await freshLedger();
    await ledger.hire({ employee: { retirement: 'W' }, enteredAt: '2025-01-01' });
    await ledger.pay('MO', '2025-11-30', { enteredAt: '2025-11-30' });
    await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-02-10' });
    expect(Object.entries((await ledger.balances()).ytd).map(([year, { total }]) => [year, total])).toEqual([
      ['2025', '0.00'],
    ]);
    const segments = async (month) =>
      (await ledger.showUcrs({ month })).rows[0].segments.map(({ plan, amount, ytd }) => `${plan} ${amount} ${ytd}`);
    expect(await segments('2025-12')).toEqual(['00 0.00 4650.00', '00 0.00 0.00', '05 350.00 350.00']);
    expect(await segments('2026-02')).toEqual(['00 0.00 0.00', '00 0.00 0.00', '05 -350.00 -350.00']);
    expect((await ledger.balances({ asOf: '2026-02-09' })).ytd['2025'].total).toBe('5000.00');
    const [original] = await ledger.pars();
    const net = (await ledger.explain({ employeeId: ID, par: 2 })).rows.find(({ figure }) => figure === 'net');
    expect(net.inputs.map(({ value, setBy }) => [value, setBy[0].position])).toEqual([
      [original.net, original.position],
    ]);
  });

  test('twice is once, a cancellation cannot be cancelled, and the period is paid again only on request', async () => {
    const ledger = await freshLedger();
    await ledger.hire();
    for (const period_end of ['2026-01-31', '2026-02-28']) {
      await ledger.add('time', { code: 'FT', dos: 'BYN', amount: '100', period_end });
      await ledger.pay('MO', period_end);
    }
    await ledger.cancel({ employeeId: ID, par: 1 });
    await ledger.cancel({ employeeId: ID, par: 2, reissue: true });
    expect((await ledger.cancel({ employeeId: ID, par: 1 })).status).toBe('unchanged');
    expect([
      (await refusalOf(ledger.cancel({ employeeId: ID, par: 3 }))).code,
      (await refusalOf(ledger.cancel({ employeeId: ID, par: 9 }))).code,
    ]).toEqual(['bad-value', 'not-found']);
    const again = [
      await ledger.pay('MO', '2026-01-31'),
      await ledger.pay('MO', '2026-02-28'),
      await ledger.pay('MO', '2026-02-28'),
    ];
    expect(again.map(({ totals }) => totals.gross)).toEqual(['0.00', '5100.00', '0.00']);
  });

  test('suspense that a cancelled pay made, and a later one collected, is given back', async () => {
    const ledger = await freshLedger();
    await ledger.hire(HOURLY);
    await ledger.add('deductions', { gtn: '371', amount: '100' });
    const ends = ['2026-01-03', '2026-01-17', '2026-01-31'];
    await ledger.add(
      'time',
      ends.map((period_end, index) => ({ code: 'TX', period_end, hours: index === 0 ? '1' : '20' })),
    );
    for (const end of ends.slice(0, 2)) await ledger.pay('BW', end);
    await ledger.cancel({ employeeId: ID, par: 1 });
    await ledger.pay('BW', ends[2]);
    expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([[], ['371 100.00'], [], []]);
    expect((await ledger.balances()).suspense).toEqual([]);
  });
});
