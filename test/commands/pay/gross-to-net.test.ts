import { describe, expect, test } from 'vitest';
import { freshLedger, HOURLY, messagesOf, refusalOf, takenOn } from '../../support/ledger.js';

/** Pays January 2026 to one employee, and gives the PAR and the warnings' numbers. */
async function january({
  rate = '5000',
  deductions = [],
  balances = [],
  time = [],
  run = ['MO', '2026-01-31'],
  ...person
}) {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ rate }], ...person });
  if (deductions.length > 0) await ledger.add('deductions', deductions);
  if (balances.length > 0)
    await ledger.add(
      'balances',
      balances.map((row) => ({ year: '2026', ...row })),
    );
  if (time.length > 0)
    await ledger.add(
      'time',
      time.map((row) => ({ period_end: run[1], cycle: run[0], ...row })),
    );
  const { warnings } = await ledger.pay(...run);
  return { ledger, par: (await ledger.pars())[0], messages: messagesOf(warnings) };
}

const amountOf = (par, number) => par.deductions.find(({ gtn }) => gtn === number)?.amount;

describe('income tax', () => {
  test.each([
    ['SM', '2026-01-15', '2026-01-01', '2400', '4.13'],
    ['MO', '2026-01-31', '2026-01-01', '4750', '7.17'],
    ['SM', '2027-01-15', '2027-01-01', '2400', '2.52'],
    ['MO', '2027-01-31', '2027-01-01', '4750', '3.93'],
  ])("the EDD's example: %s ending %s, paid %s, %s gives %s", async (cycle, periodEnd, checkDate, rate, tax) => {
    const employee = { pay_schedule: cycle, state_status: 'married', state_allowances: '4' };
    const { par } = await january({ employee, rate, run: [cycle, periodEnd, { checkDate }] });
    expect(amountOf(par, '012')).toBe(tax);
  });

  // The 2026 single schedule: 1,240 + 12% over 19,900. The multiple-jobs one: 2,900 + 22% over 33,250.
  test.each([
    ['60,000 - 8,600 gives 5,020', {}, '418.33'],
    ['credits come off per period', { w4_credits: '2200', federal_extra: '25' }, '260.00'],
    ['other income and deductions', { w4_other_income: '6000', w4_deductions: '9000' }, '388.33'],
    ['multiple jobs: no offset, 8,785', { w4_multiple_jobs: 'Y' }, '732.08'],
    [
      'an old W-4: head is single, 4,300 each, the w4 columns ignored',
      { federal_status: 'head', federal_allowances: '3', w4_credits: '2200' },
      '375.33',
    ],
    ['credits cannot go below zero, and extra is still taken', { w4_credits: '9000', federal_extra: '10' }, '10.00'],
  ])('federal: %s', async (_, employee, tax) => {
    expect(amountOf((await january({ employee })).par, '014')).toBe(tax);
  });

  test('before 2020 blank allowances are zero: 4,525 + 25% over 35,400', async () => {
    const { par } = await january({ run: ['MO', '2009-01-31'] });
    expect(amountOf(par, '014')).toBe('889.58');
  });

  test('California takes only the extra at the low-income amount', async () => {
    expect(amountOf((await january({ rate: '1574.66', employee: { state_extra: '10' } })).par, '012')).toBe('10.00');
  });

  test('off cycle: flat rates and percent deferrals, but no extras or monthly amounts', async () => {
    const { par } = await january({
      employee: { retirement: 'U', federal_extra: '25', state_extra: '10' },
      deductions: [
        { gtn: '206', amount: '100' },
        { gtn: '229', amount: '10' },
      ],
      time: [{ code: 'FT', dos: 'BYA', amount: '1000' }],
      run: ['XX', '2026-01-20'],
    });
    expect(takenOn(par, { taxes: true })).toEqual(['005 80.00', '229 92.00', '014 182.16', '012 54.65', '405 140.00']);
  });

  test('supplemental pay past a million is taxed at 37%', async () => {
    const { ledger } = await january({
      time: [{ code: 'FT', dos: 'BYN', amount: '900000' }],
      run: ['XX', '2026-01-20'],
    });
    await ledger.add('time', { code: 'FT', dos: 'BYN', amount: '300000', cycle: 'XX', period_end: '2026-02-20' });
    await ledger.pay('XX', '2026-02-20');
    expect((await ledger.pars()).map((par) => amountOf(par, '014'))).toEqual(['198000.00', '96000.00']);
  });

  test('a year without tables is refused by name, and a draft warns', async () => {
    const { ledger } = await january({});
    const refusal = await refusalOf(ledger.pay('MO', '2015-03-31'));
    expect([refusal.code, refusal.cause]).toEqual([
      'missing-table',
      expect.stringMatching(/federal-brackets for 2015.*california-brackets for 2015/),
    ]);
    expect((await ledger.pay('MO', '2026-12-31')).warnings.map(({ cause }) => cause)).toEqual([
      'the federal-constants table for 2027 is marked "draft"',
      'the federal-brackets table for 2027 is marked "draft"',
    ]);
  });
});

describe('FICA and retirement', () => {
  const CASES = {
    'code E, after a pre-tax premium': {
      employee: { fica: 'E' },
      deductions: [
        { gtn: '206', amount: '100' },
        { gtn: '207', amount: '790' },
      ],
      taken: ['206 100.00', '013 303.80', '009 71.05', '207 790.00', '413 303.80', '409 71.05'],
    },
    'code M pays Medicare alone': { employee: { fica: 'M' }, taken: ['009 72.50', '409 72.50'] },
    'OASDI stops at 184,500': {
      employee: { fica: 'E' },
      balances: [{ balance: 'oasdi', amount: '183500' }],
      taken: ['013 62.00', '009 72.50', '413 62.00', '409 72.50'],
    },
    'the added 0.9% over 200,000 is not matched': {
      employee: { fica: 'M' },
      balances: [{ balance: 'medicare', amount: '197000' }],
      taken: ['009 90.50', '409 72.50'],
    },
    'UCRP: 8% less 19': { employee: { retirement: 'U' }, taken: ['005 381.00', '405 700.00'] },
    'the offset cannot make it negative': { rate: '200', employee: { retirement: 'U' }, taken: ['405 28.00'] },
    'biweekly pay takes half the offset': {
      employee: { retirement: 'U', pay_schedule: 'BW' },
      run: ['BW', '2026-01-17'],
      taken: ['005 390.50', '405 700.00'],
    },
    'safe harbor stops at the OASDI base': {
      employee: { retirement: 'H' },
      balances: [{ balance: 'retirement', amount: '182500' }],
      taken: ['218 150.00'],
    },
    'DCP in 2009: 2% to the base of 106,800, then 4%, less 19': {
      employee: { retirement: 'U' },
      balances: [{ balance: 'retirement', amount: '105800', year: '2009' }],
      run: ['MO', '2009-10-31'],
      taken: ['211 161.00'],
    },
    'the period end picks the rate': {
      employee: { retirement: 'U' },
      run: ['MO', '2010-04-30', { checkDate: '2010-05-03' }],
      taken: ['211 81.00'],
    },
    'a salary reduction leaves retirement gross alone': {
      employee: { retirement: 'W' },
      distributions: [{}, { dos: 'SRB', percent: '0.1' }],
      taken: ['005 350.00', '405 700.00'],
    },
  };
  test.each(Object.entries(CASES))('%s', async (_, { taken, ...given }) => {
    expect(takenOn((await january(given)).par)).toEqual(taken);
  });

  test('retirement gross stops at the compensation limit until July', async () => {
    const ledger = await freshLedger();
    await ledger.hire({ employee: { retirement: 'W' }, distributions: [{ rate: '30000' }] });
    await ledger.add('balances', { balance: 'plan_year', year: '2025', amount: '300000' });
    for (const end of ['04-30', '05-31', '06-30', '07-31']) await ledger.pay('MO', `2026-${end}`);
    expect((await ledger.pars()).map(({ grosses }) => grosses.retirement)).toEqual([
      '30000.00',
      '20000.00',
      '0.00',
      '30000.00',
    ]);
  });

  test("a unit's own rates come before the general ones", async () => {
    const ledger = await freshLedger();
    await ledger.load(
      'retirement-rates',
      'retirement,unit,effective,gtn,employee_percent,percent_above_oasdi_base,employer_percent\nU,CX,2014-07-01,005,9,9,14',
    );
    await ledger.hire({ employee: { retirement: 'U' } });
    await ledger.pay('MO', '2026-01-31');
    expect(takenOn((await ledger.pars())[0])).toEqual(['005 450.00', '405 700.00']);
  });
});

describe('deferral limits', () => {
  const big = [
    { gtn: '228', amount: '30000' },
    { gtn: '396', amount: '40000' },
    { gtn: '229', amount: '10' },
  ];
  test.each([
    [undefined, '24500.00', []],
    ['1977-01-01', '24500.00', []],
    ['1976-12-31', '32500.00', ['229 2500.00']],
    ['1966-12-31', '35750.00', ['229 5750.00']],
    ['1963-01-01', '35750.00', ['229 5750.00']],
    ['1962-12-31', '32500.00', ['229 2500.00']],
  ])('born %s: each plan has %s, shared by its flat and percent GTNs', async (birth_date, limit, percent) => {
    const { par } = await january({ rate: '200000', employee: { birth_date }, deductions: big });
    expect(takenOn(par)).toEqual([`228 ${limit === '24500.00' ? limit : '30000.00'}`, `396 ${limit}`, ...percent]);
  });

  test('both plans take their percent of one base', async () => {
    const deductions = [
      { gtn: '206', amount: '119' },
      { gtn: '228', amount: '500' },
      { gtn: '229', amount: '10' },
      { gtn: '397', amount: '10' },
    ];
    const { par } = await january({ employee: { retirement: 'U' }, deductions });
    expect(takenOn(par)).toEqual(['206 119.00', '005 381.00', '228 500.00', '229 450.00', '397 450.00', '405 700.00']);
    expect(par.grosses.fwt).toBe('3100.00');
  });

  test("an employee's own limit replaces the table, and 40181 says when it is used up", async () => {
    const { ledger } = await january({ deductions: [{ gtn: '396', amount: '600', limit: '1000' }] });
    const later = [await ledger.pay('MO', '2026-02-28'), await ledger.pay('MO', '2026-03-31')];
    expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([['396 600.00'], ['396 400.00'], []]);
    expect(later.map(({ warnings }) => messagesOf(warnings))).toEqual([['L4002'], ['40181']]);
  });

  test('a one-time deduction past the limit is taken whole, with 40182', async () => {
    const { par, messages } = await january({
      balances: [{ balance: '398', amount: '24400' }],
      time: [{ code: 'DS', gtn: '396', amount: '300' }],
    });
    expect([takenOn(par), messages]).toEqual([['396 300.00'], ['40182']]);
  });

  test('parameters 109 and 110 replace the 457(b) limit for the year of their entry alone', async () => {
    const ledger = await freshLedger();
    await ledger.load('parameters', 'parameter,value\n109,13000\n110,16000', { enteredAt: '2025-09-02' });
    await ledger.hire({ employee: { birth_date: '1970-01-01' }, distributions: [{ rate: '200000' }] });
    await ledger.add('deductions', [
      { gtn: '228', amount: '40000' },
      { gtn: '396', amount: '40000' },
    ]);
    await ledger.pay('MO', '2025-11-30');
    await ledger.pay('MO', '2025-12-31');
    expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([
      ['228 31000.00', '396 16000.00'],
      ['228 32500.00', '396 32500.00'],
    ]);
  });

  test('a limit on any other GTN caps that GTN for the year', async () => {
    const { par } = await january({
      deductions: [{ gtn: '335', amount: '300', limit: '3400' }],
      balances: [{ balance: '335', amount: '3300' }],
    });
    expect(takenOn(par)).toEqual(['335 100.00']);
  });
});

describe('short pay, declining balances and refunds', () => {
  test('a full GTN takes nothing, a partial one what is left, and suspense is collected later', async () => {
    const ledger = await freshLedger();
    await ledger.hire(HOURLY);
    await ledger.add('deductions', [
      { gtn: '206', amount: '400' },
      { gtn: '335', amount: '200' },
      { gtn: '228', amount: '100' },
    ]);
    await ledger.add('time', [
      { code: 'TX', period_end: '2026-01-03', hours: '4' },
      { code: 'TX', period_end: '2026-01-17', hours: '80' },
    ]);
    await ledger.pay('BW', '2026-01-03');
    expect((await ledger.balances()).suspense).toEqual([
      { gtn: '206', since: '2026-01-14', amount: '200.00' },
      { gtn: '335', since: '2026-01-14', amount: '40.00' },
    ]);
    await ledger.pay('BW', '2026-01-17');
    const [short, full] = await ledger.pars();
    expect([takenOn(short), short.net, short.grosses.fwt]).toEqual([['335 60.00'], '0.00', '0.00']);
    expect([takenOn(full), full.grosses.fwt]).toEqual([['206 400.00', '335 140.00', '228 50.00'], '610.00']);
    expect((await ledger.balances()).suspense).toEqual([]);
  });

  test('a buyback ends with its balance, and the same file does not start it again', async () => {
    const deductions = [{ gtn: '351', amount: '150', balance: '260' }];
    const { ledger } = await january({ deductions });
    const again = await ledger.add('deductions', deductions);
    for (const end of ['2026-02-28', '2026-03-31']) await ledger.pay('MO', end);
    expect([again.events, again.warnings.map(({ cause }) => cause)]).toEqual([
      0,
      [expect.stringContaining('stays at the 110.00')],
    ]);
    expect((await ledger.pars()).map((par) => takenOn(par))).toEqual([['351 150.00'], ['351 110.00'], []]);
    expect((await ledger.record()).deductions).toEqual([
      { gtn: '351', amount: '150.00', balance: '0.00', limit: null },
    ]);
  });

  test('a refund of a reduction is taxable again', async () => {
    const { par } = await january({
      employee: { fica: 'M' },
      time: [
        { code: 'RF', gtn: '206', amount: '200' },
        { code: 'DS', gtn: '371', amount: '30' },
      ],
    });
    expect(takenOn(par)).toEqual(['206 -200.00', '009 75.40', '371 30.00', '409 75.40']);
    expect([par.grosses.total, par.grosses.fwt, par.grosses.medicare]).toEqual(['5000.00', '5200.00', '5200.00']);
  });

  test('with no pay a refund is still made, and a one-time deduction waits', async () => {
    const time = [
      { code: 'RF', gtn: '371', amount: '41.33' },
      { code: 'DS', gtn: '361', amount: '10' },
    ];
    const { ledger, par } = await january({ ...HOURLY, time, run: ['BW', '2026-01-17'] });
    expect([par.net, takenOn(par)]).toEqual(['41.33', ['371 -41.33']]);
    expect((await ledger.waiting()).map(({ code }) => code)).toEqual(['DS']);
  });
});
