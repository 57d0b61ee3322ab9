import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csv, emptyFolder, FAU, freshLedger, HOURLY, ID, OTHER, refusalOf, takenOn } from '../../support/ledger.js';

const SX = { unit: 'SX', percent: '4.5', effective: '2007-10-01', effectiveBiweekly: '2007-10-07' };

async function serviceUnit() {
  const ledger = await freshLedger();
  await ledger.load(
    'titles',
    'title,name,unit,program,rate_lookup\n4722,A,SX,1,M\n3999,B,SX,1,M\n5000,C,SX,1,S\n5001,D,SX,1,G\n5002,E,SX,1,X',
  );
  const lines = async (options = {}) =>
    (await ledger.record(options)).distributions.map(
      ({ distribution, rate, begin, end }) => `${distribution} ${rate} ${begin} ${end}`,
    );
  return { ledger, lines };
}

describe('range adjustment', () => {
  test('4.5%: split at the MO or BW date, action 43, to the cent, and never twice', async () => {
    const { ledger, lines } = await serviceUnit();
    await ledger.hire({
      distributions: [
        { rate: '2345.67', end: '2008-06-30', percent: '0.5' },
        { rate: '3000', begin: '2008-07-01' },
        { end: '2007-09-30' },
      ],
    });
    await ledger.hire({ ...HOURLY, id: OTHER, distributions: [{ rate: '11.4900' }] });
    const preliminary = await ledger.rangeAdjust({ ...SX, dryRun: true });
    const { result } = await ledger.rangeAdjust(SX);
    expect(result).toEqual(preliminary.result);
    expect(await lines()).toEqual([
      '11 2345.67 1992-01-01 2007-09-30',
      '12 3135.00 2008-07-01 null',
      '13 5000.00 1992-01-01 2007-09-30',
      '14 2451.23 2007-10-01 2008-06-30',
    ]);
    expect(await lines({ employeeId: OTHER })).toEqual(['11 11.49 1992-01-01 2007-10-06', '12 12.01 2007-10-07 null']);
    // 105.56 x 6 + 135 x 12 + 0.52 x 2,088.
    expect([(await ledger.record()).lastAction, result.costing]).toEqual(['43', [{ fau: FAU, annualCost: '3339.12' }]]);
    await ledger.rangeAdjust({ ...SX, percent: '1', effective: '2008-01-01', effectiveBiweekly: undefined });
    expect((await ledger.rangeAdjust(SX)).result).toMatchObject({ events: 0, alreadyAdjusted: 2 });
    expect((await ledger.rangeAdjust({ ...SX, percent: '2', dryRun: true })).result.warnings[0].cause).toMatch(
      /already had 4.5%/,
    );
  });

  test('every eligibility test', async () => {
    const { ledger } = await serviceUnit();
    await ledger.load(
      'dos',
      'dos,name,routine,pay_category,hours_type,range_adjust\nOTA,A,time,A,O,Y\nRGA,B,time,A,R,Y',
    );
    const eligible = [
      {},
      { employee: { separation_date: '2007-10-01' } },
      { appointment: { begin: '2007-10-01' }, distributions: [{ begin: '2007-10-01' }] },
      { appointment: { end: '2007-10-01' } },
      { appointment: { title: '5001' } },
      { appointment: { title: '5002', representation: 'C', type: '2' } },
      { distributions: [{ end: '2007-10-01' }] },
      ...['OTS', 'OTP', 'OTA'].map((dos) => ({ distributions: [{ dos }] })),
    ];
    const appointments = [
      { program: '2' },
      { type: '4' },
      { end: '2007-09-30' },
      { title: '3999' },
      { title: '5000' },
      { unit: 'CX' },
      { representation: 'U' },
      { rate_code: 'B' },
      { without_salary: 'Y' },
    ];
    const ineligible = [
      { employee: { separation_date: '2007-09-30' } },
      { appointment: { begin: '2007-10-02' }, distributions: [{ begin: '2007-10-02' }] },
      ...appointments.map((appointment) => ({ appointment })),
      { ...HOURLY, distributions: [{ end: '2007-10-06' }] },
      ...['STP', 'HST', 'RGA'].map((dos) => ({ distributions: [{ dos }] })),
    ];
    for (const [index, person] of [...eligible, ...ineligible].entries())
      await ledger.hire({ id: String(index + 1), ...person });
    expect((await ledger.rangeAdjust(SX)).result.lines.map(({ employeeId }) => Number(employeeId))).toEqual(
      eligible.map((_, index) => index + 1),
    );
  });

  test("the pay scale's return codes", async () => {
    const { ledger } = await serviceUnit();
    const steps = ['4722,C,A,2000,2100', '4722,C,A,3000,3150', '5001,U,A,2000,2100'].map(
      (step) => `2007-10-01,${step}`,
    );
    await ledger.load(
      'pay-scales',
      ['effective,title,representation,rate_code,old_rate,new_rate', ...steps].join('\n'),
    );
    const people = [
      ['4722', 'A', '2000'],
      ['5001', 'A', '2000'],
      ['4722', 'H', '20'],
      ['4722', 'A', '2400'],
      ['4722', 'A', '1000'],
      ['4722', 'A', '4000'],
      ['4722', 'A', '3100'],
      ['5002', 'A', '2000'],
    ];
    for (const [index, [title, rate_code, rate]] of people.entries())
      await ledger.hire({ id: String(index + 1), appointment: { title, rate_code }, distributions: [{ rate }] });
    expect(
      (await ledger.rangeAdjust(SX)).result.lines.map(({ returnCode, newRate }) => `${returnCode} ${newRate}`),
    ).toEqual([
      '00 2100.00',
      '02 2090.00',
      '03 20.90',
      '04 2508.00',
      '05 1045.00',
      '06 4180.00',
      '07 3150.00',
      '09 2090.00',
    ]);
  });

  test('the tab-delimited file has its layout, keeps names as text, and outlives a second run', async () => {
    const { ledger } = await serviceUnit();
    await ledger.hire({ employee: { name: 'ZULU,SAMPLE' }, enteredAt: '2007-01-01' });
    await ledger.hire({
      ...HOURLY,
      id: OTHER,
      employee: { name: '=HYPERLINK(1)', pay_schedule: 'BW' },
      enteredAt: '2007-01-01',
    });
    const [out, costing] = ['atb.tsv', 'costing.tsv'].map((name) => join(emptyFolder(), name));
    expect((await refusalOf(ledger.rangeAdjust({ ...SX, out: 'no/such/folder/file' }))).code).toBe('bad-file');
    for (const _ of [1, 2]) await ledger.rangeAdjust({ ...SX, out, costing });
    const records = readFileSync(out, 'utf8').split('\n');
    expect(records[0]).toMatch(/^\d\d\/\d\d\/\d\d\tSX ATB INCREASE TAB DELIMITED FILE$/);
    expect(records.slice(2, 4).map((record) => record.length)).toEqual([149, 149]);
    expect(
      records.slice(1).map((record) =>
        record
          .split('\t')
          .map((field) => field.trim())
          .join('|'),
      ),
    ).toEqual([
      '|EMPL NAME|ID|TITLE|TUC|AREP|DIST DOS|DIST %|RATE CD|OLD RATE|NEW RATE|PERCENT|FAU|SOURCE',
      `03|'=HYPERLINK(1)|${OTHER}|4722|SX|C|REG|1.00|H|15.0000|15.6800|4.5|${FAU}|ATB|`,
      `03|ZULU,SAMPLE|${ID}|4722|SX|C|REG|1.00|A|5,000.00|5,225.00|4.5|${FAU}|ATB|`,
      'TOTAL DETAIL RECORDS|2',
      '',
    ]);
    expect(readFileSync(costing, 'utf8').split('\n')[1]).toBe(
      `${ID}\t43\t4722\t${FAU}\tREG\t2007-10-01\t1.0000\t5000.00\t5225.00\t2700.00`,
    );
  });

  test('a late increase reaches paid periods through retro, and waiting time at once', async () => {
    const { ledger } = await serviceUnit();
    await ledger.hire(HOURLY);
    await ledger.add(
      'time',
      ['2026-01-17', '2026-01-31'].map((period_end) => ({ code: 'TX', period_end, distribution: '11', hours: '10' })),
    );
    await ledger.pay('BW', '2026-01-17');
    await ledger.rangeAdjust({ unit: 'SX', percent: '10', effective: '2026-01-04' });
    await ledger.retro();
    await ledger.pay('BW', '2026-01-31');
    expect((await ledger.pars())[1].earnings.map(({ code, gross }) => `${code} ${gross}`)).toEqual([
      'RA 15.00',
      'TX 165.00',
    ]);
  });

  test('a long report is kept outside the closing record, and a retry gets all of it', async () => {
    const { ledger } = await serviceUnit();
    for (const id of ['1', '2', '3']) await ledger.hire({ id, distributions: Array(80).fill({ begin: '2008-01-01' }) });
    const first = await ledger.rangeAdjust({ ...SX, key: 'sx' });
    expect([first.result.lines.length, (await ledger.rangeAdjust({ ...SX, key: 'sx' })).result]).toEqual([
      240,
      first.result,
    ]);
    expect((await ledger.history({ id: 'ledger' })).rows.at(-1).data.result.lines).toEqual([]);
  });
});

describe('lump sum and recoupment', () => {
  const window = { file: csv(`employee_id\n${ID}\n${OTHER}`), from: '2026-01-01', to: '2026-02-28' };
  const GRANT = '3-404918--24000--1';

  async function paidTwoMonths(employee = {}) {
    const ledger = await freshLedger();
    await ledger.hire({ employee, distributions: [{ percent: '0.5' }, { percent: '0.25', fau: GRANT }] });
    await ledger.hire({ id: OTHER, appointment: { time_code: 'Z' } });
    for (const end of ['2025-12-31', '2026-01-31', '2026-02-28']) await ledger.pay('MO', end);
    return ledger;
  }

  test.each([
    ['2% of 7,500', { percent: '2' }, ['100.00', '50.00']],
    ['1,000 at 75% time', { amount: '1000' }, ['500.00', '250.00']],
  ])('%s is queued once, by FAU', async (_, size, amounts) => {
    const ledger = await paidTwoMonths();
    const costing = join(emptyFolder(), 'costing.tsv');
    const run = () => ledger.lumpSum({ ...window, ...size, periodEnd: '2026-03-31', costing });
    expect((await run()).result.warnings.map(({ employeeId }) => employeeId)).toEqual([OTHER]);
    expect((await run()).status).toBe('unchanged');
    expect((await ledger.waiting()).map(({ code, dos, batch, amount }) => [code, dos, batch, amount])).toEqual(
      amounts.map((amount) => ['FT', 'LSP', 'FT599', amount]),
    );
    expect(readFileSync(costing, 'utf8')).toBe(`FAU\tAMOUNT\n${FAU}\t${amounts[0]}\n${GRANT}\t${amounts[1]}\n`);
    expect((await ledger.pay('MO', '2026-03-31')).totals.byDos[0].dos).toBe('LSP');
  });

  test('contributions that a later rate makes due become a declining balance, once', async () => {
    const ledger = await paidTwoMonths({ retirement: 'U' });
    await ledger.load('gtn', 'gtn,priority,name,type,reduces\n226,135,UCRP recoupment,R,income');
    await ledger.load(
      'retirement-rates',
      'retirement,unit,effective,gtn,employee_percent,percent_above_oasdi_base,monthly_offset\nU,CX,2026-01-01,005,9.5,9.5,19',
    );
    const out = join(emptyFolder(), 'recoupment.tsv');
    await ledger.recoup({ ...window, gtn: '226', months: '4', out });
    // 9.5% less 19 is 337.25 of 3,750, where 8% less 19 took 281.00.
    expect(readFileSync(out, 'utf8').split('\n')[1]).toBe(
      `${ID}\tSAMPLE,PAT\t7500.00\t674.50\t562.00\t112.50\t112.50\t28.13`,
    );
    expect((await ledger.recoup({ ...window, from: '2026-02-01', gtn: '226' })).status).toBe('unchanged');
    for (const end of ['03-31', '04-30', '05-31', '06-30', '07-31']) await ledger.pay('MO', `2026-${end}`);
    expect(
      (await ledger.pars()).slice(3).flatMap((par) => takenOn(par).filter((each) => each.startsWith('226'))),
    ).toEqual([...Array(3).fill('226 28.13'), '226 28.11']);
  });
});
