import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { mergeParFiles, readInterfaceFile } from '../../../adapters/library/index.js';
import { EXPORT_NAMES } from '../../../commands/exports/catalog.js';
import { columns, exported, pathFor, paying, reported } from '../../support/files.js';
import { FAU, freshLedger, HOURLY, ID, OTHER, refusalOf } from '../../support/ledger.js';
import { loadOldYears } from '../../support/old-years.js';

const JANUARY = { month: '2026-01' };
const readBack = (name, { out }) => [...readInterfaceFile({ name, file: out })];
const payJanuary = (ledger, more = {}) =>
  ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30', enteredAt: '2026-01-28', ...more });
const enteredAt = '2025-12-01';

/** 1,000 a month: OASDI 62.00, Medicare 14.50, a 403(b) of 50.00 and a 457(b) of 100.11, and no income tax. */
async function paidOnce(employee = {}) {
  const ledger = await freshLedger();
  await ledger.hire(
    paying('1000', { enteredAt, employee: { name: 'MUÑOZ,JOSÉ', ssn: '111223333', fica: 'E', ...employee } }),
  );
  await ledger.add(
    'deductions',
    [
      { gtn: '228', amount: '50' },
      { gtn: '396', amount: '100.11' },
      { gtn: '371', amount: '10' },
    ],
    { enteredAt },
  );
  await payJanuary(ledger);
  return ledger;
}

describe('issuing', () => {
  test('is recorded; the id gives the same bytes after any change, and records nothing', async () => {
    const ledger = await paidOnce();
    const position = await ledger.head();
    const first = await exported(ledger, 'bcs-deductions', JANUARY);
    const digest = createHash('sha256').update(readFileSync(first.out)).digest('hex');
    expect((await ledger.listFiles()).rows).toMatchObject([
      { id: position + 1, name: 'bcs-deductions', period: '2026-01', position, digest, createdAt: first.createdAt },
    ]);
    await ledger.load('gtn', 'gtn,name\n013,Renamed');
    await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-01-31' });
    await ledger.rebuild();
    const head = await ledger.head();
    expect([(await exported(ledger, undefined, { id: first.id })).text, await ledger.head()]).toEqual([
      first.text,
      head,
    ]);
    expect((await exported(ledger, 'bcs-deductions', { ...JANUARY, knownAt: position })).text).toBe(first.text);
    expect((await exported(ledger, 'bcs-deductions', { ...JANUARY, asOf: '2026-01-29' })).text).toBe(first.text);
    expect((await exported(ledger, 'bcs-deductions', JANUARY)).lines.length).toBe(2 * first.lines.length);
    expect((await refusalOf(exported(ledger, undefined, { id: 1 }))).code).toBe('not-found');
  });

  test.each(EXPORT_NAMES)('%s is the same by its id, and valid for an empty ledger', async (name) => {
    const originator = 'company_name,company_id,bank_name,routing\nSample,123456789,Bank,121000248';
    const [ledger, empty] = [await paidOnce(), await freshLedger()];
    for (const each of [ledger, empty]) await each.load('originator', originator);
    await ledger.add('coverage', { plan_type: 'medical', plan: 'HN', effective: '2020-01-01' });
    await ledger.add('dependents', {
      dependent: '1',
      name: 'SAMPLE,KIM',
      relationship: 'C',
      medical_begin: '2020-01-01',
    });
    await ledger.add('fsa', { plan: 'health', year: '2026', election: '1200', effective: '2026-01-01' });
    const options = name === 'changes' ? {} : JANUARY;
    const { id, text } = await exported(ledger, name, options);
    await ledger.add('employees', { name: 'CHANGED,NAME', ssn: '999887777' });
    expect([text.length > 0, (await exported(ledger, name, { id })).text]).toEqual([true, text]);
    const nothing = await exported(empty, name, options);
    const records = name === 'changes' ? nothing.lines : readBack(name, nothing);
    expect(records.length).toBe({ nacha: 10, ucrs: 1, changes: 1, par: 1, 'general-ledger': 1 }[name] ?? 0);
  });

  test('a value that does not fit names employee and field, and leaves no file and no record', async () => {
    const ledger = await freshLedger();
    await ledger.hire(paying('10000000'));
    await ledger.pay('MO', '2026-01-31');
    const [out, head] = [pathFor(), await ledger.head()];
    const { code, faults } = await refusalOf(ledger.export({ name: 'cps-distributions', out, ...JANUARY }));
    expect([code, faults[0].employeeId, faults[0].column, existsSync(out), await ledger.head()]).toEqual([
      'does-not-fit',
      ID,
      expect.stringMatching(/^\d+-\d+ \(rate\)$/),
      false,
      head,
    ]);
  });
});

test('BCS: 80 bytes, groups R, M and T, and signs overpunched', async () => {
  const ledger = await paidOnce();
  await ledger.cancel({ employeeId: ID, par: 1, enteredAt: '2026-01-31' });
  const record = (middle, name, group) => `03${ID}MO${middle}${name.padEnd(15)}${group}260131`.padEnd(80);
  expect((await exported(ledger, 'bcs-deductions', JANUARY)).lines).toEqual([
    record('013PD000620{', 'OASDI', 'T'),
    record('009PD000145{', 'Medicare', 'T'),
    record('228PR000500{', '403(b) flat', 'R'),
    record('396PR001001A', '457(b) flat', 'R'),
    record('013CD000620}', 'OASDI', 'T'),
    record('009CD000145}', 'Medicare', 'T'),
    record('228CR000500}', '403(b) flat', 'R'),
    record('396CR001001J', '457(b) flat', 'R'),
  ]);
});

test("CPS distributions: PPS's period of 08/23/09 to 09/05/09 splits 60 to 40, leave included", async () => {
  const ledger = await freshLedger();
  await loadOldYears(ledger);
  await ledger.hire(HOURLY);
  await ledger.add('time', [
    { code: 'TX', period_end: '2009-09-05', hours: '70' },
    { code: 'TX', period_end: '2009-09-05', dos: 'VAC', hours: '10' },
  ]);
  await ledger.pay('BW', '2009-09-05');
  const september = readBack('cps-distributions', await exported(ledger, 'cps-distributions', { month: '2009-09' }));
  expect(
    september.map(({ dos, periodEnd, hours, fte, gross }) => [dos, periodEnd, hours, fte, gross].join(' ')),
  ).toEqual([
    'REG 2009-08-31 42.00 0.5250 630.00',
    'REG 2009-09-05 28.00 0.3500 420.00',
    'VAC 2009-08-31 6.00 0.0750 90.00',
    'VAC 2009-09-05 4.00 0.0500 60.00',
  ]);
  expect((await exported(ledger, 'cps-distributions', { month: '2009-08' })).text).toBe('');
});

describe('dependents', () => {
  async function family() {
    const ledger = await paidOnce();
    await ledger.add('coverage', [
      { plan_type: 'medical', plan: 'HN', effective: '2020-01-01' },
      { plan_type: 'dental', plan: 'XX', effective: '2020-01-01' },
    ]);
    await ledger.load(
      'dependents',
      `employee_id,dependent,name,relationship,birth_date,ssn,sex,medical_begin,medical_end,dental_begin
       ${ID},1,"MUÑOZ,ZOË WITH A NAME THAT RUNS ON",S,1985-04-09,444556666,F,2020-02-01,2026-01-15,2020-02-01
       ${ID},2,"ENDED,SAM",C,,,,2020-02-01,2025-12-31,
       ${ID},3,"FUTURE,SAM",C,,,,2026-02-01,,
       ${ID},4,"DENTAL,SAM",C,,,,,,2020-02-01`,
    );
    return ledger;
  }

  test('CPS: 91 bytes, and only those covered in the month', async () => {
    expect((await exported(await family(), 'cps-dependents', JANUARY)).lines).toEqual([
      `03${ID}11122333301MUNOZ,ZOE WITH A NAME THAT040985F444556666S 020120${' '.repeat(18)}C`,
    ]);
  });

  test('IVR: 212 bytes, as add, change and delete since the last extract', async () => {
    const ledger = await family();
    const extract = async (options) => (await exported(ledger, 'ivr-dependents', options)).lines;
    const actions = (lines) => lines.map((line) => columns(line, 1) + columns(line, 23, 24));
    const first = await extract({ enteredAt: '2026-02-03' });
    expect(first[0]).toBe(
      `A02/03/20260311122333301MUNOZ,ZOE WITH A NAME THAT04/09/1985S444556666F 02/01/202002/01/2020${' '.repeat(20)}01/15/2026`.padEnd(
        212,
      ),
    );
    expect([actions(first), await extract()]).toEqual([['A01', 'A02', 'A03', 'A04'], []]);
    await ledger.add('dependents', [
      { dependent: '2', delete: 'Y' },
      { dependent: '3', sex: 'M' },
      { dependent: '4', legal_end: '2026-05-31' },
    ]);
    // A look into the past must not count as the last extract.
    await extract({ knownAt: await ledger.head() });
    expect(actions(await extract())).toEqual(['D02', 'C03']);
  });
});

test('IVR employees have columns 969 to 971, and deductions follow their changes', async () => {
  const ledger = await paidOnce({ student_status: '3', EDB1124: 'Y' });
  await ledger.add('bank', { routing: '121000248', account: '1' });
  const [employee] = (await exported(ledger, 'ivr-employees')).lines;
  expect([employee.length, columns(employee, 969, 971)]).toEqual([971, '31Y']);
  const deductions = async () =>
    readBack('ivr-deductions', await exported(ledger, 'ivr-deductions')).map(
      ({ action, gtn, amount }) => `${action} ${gtn} ${amount}`,
    );
  expect(await deductions()).toEqual(['A 228 50.0000', 'A 396 100.1100']);
  await ledger.add('deductions', [
    { gtn: '228', amount: '60' },
    { gtn: '396', amount: '*' },
  ]);
  expect(await deductions()).toEqual(['D 396 100.1100', 'C 228 60.0000']);
});

test('FSA: enrolment, copay, deduction and termination, with Division on 60 and 61 alone', async () => {
  const ledger = await freshLedger();
  await ledger.hire(paying('1000', { enteredAt, employee: { name: 'SAMPLE,PAT Q', ssn: '111223333' } }));
  await ledger.add(
    'fsa',
    { plan: 'health', year: '2026', election: '1200', effective: '2026-01-01', end: '2026-02-10', copay: '15' },
    { enteredAt },
  );
  await ledger.add('deductions', { gtn: '335', amount: '100' }, { enteredAt });
  await payJanuary(ledger);
  const half = async (month, which) =>
    readBack('fsa', await exported(ledger, 'fsa', { month, half: which })).map(
      ({ actionCode, lastName, firstName, middleInitial, ssn, division, date, amount }) =>
        [actionCode, lastName, firstName, middleInitial, ssn, division, date, amount].filter(Boolean).join(' '),
    );
  expect([
    await half('2026-01', '1'),
    await half('2026-01', '2'),
    await half('2026-02', '1'),
    await half('2026-02', '2'),
  ]).toEqual([
    ['60 SAMPLE PAT Q 111223333 03C 2026-01-01 1200.00', '69 111223333 2026-01-01 15.00'],
    ['61 111223333 03C 2026-01-30 100.00'],
    ['67 111223333 2026-02-10 0.00'],
    [],
  ]);
});

test('UCRS: segments, and control totals by plan', async () => {
  const ledger = await paidOnce();
  await ledger.hire(paying('900', { id: OTHER, enteredAt }));
  await ledger.load('deductions', `employee_id,gtn,amount\n${OTHER},396,20`, { enteredAt });
  await payJanuary(ledger);
  const records = readBack('ucrs', await exported(ledger, 'ucrs', JANUARY));
  expect(
    records[0].segments.map(({ plan, planYear, amount, yearToDate }) => [plan, planYear, amount, yearToDate].join(' ')),
  ).toEqual(['00 2026 0.00 849.89', '00 2025 0.00 0.00', '99 2026 100.11 100.11']);
  expect(records.slice(2)).toMatchObject([
    { plan: '99', amount: '120.11' },
    { record: 'trailer', employees: '2' },
  ]);
  const [employee] = readBack('ucrs-employees', await exported(ledger, 'ucrs-employees', JANUARY));
  expect(employee).toMatchObject({ ssn: '111223333', name: 'MUNOZ,JOSE', limit457b: '24500.00' });
});

test('the change file builds the same record in another ledger', async () => {
  const ledger = await paidOnce({ name: '=SUM(1),"Ñ"', federal_extra: '5' });
  await ledger.add('employees', { home_dept: '100200', federal_extra: '*' }, { enteredAt: '2026-02-02T09:00' });
  const { out, text } = await exported(ledger, 'changes');
  const other = await freshLedger();
  await other.import({ kind: 'changes', file: out });
  const elements = async (from, asOf) => {
    const {
      appointments: _a,
      distributions: _d,
      deductions: _g,
      deferralLimits: _l,
      lastAction: _x,
      ...own
    } = await from.record({ asOf });
    return own;
  };
  for (const asOf of ['2026-01-01', '2026-03-01'])
    expect(await elements(other, asOf)).toEqual(await elements(ledger, asOf));
  expect(text).toContain(`"'=SUM`);
});

test('the PAR file is read back, and merging two months gives each PAR once, in order', async () => {
  const ledger = await paidOnce();
  await ledger.hire(paying('900', { id: OTHER, enteredAt }));
  await payJanuary(ledger);
  // Ten earnings lines make one of the binary sequence numbers a line feed.
  await ledger.add('time', Array(10).fill({ code: 'FT', period_end: '2026-02-28', dos: 'STP', amount: '1' }));
  await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-27' });
  const [january, february] = [
    await exported(ledger, 'par', JANUARY),
    await exported(ledger, 'par', { month: '2026-02' }),
  ];
  const records = readBack('par', january);
  expect(
    records
      .slice(0, 11)
      .map(({ recordType }) => recordType)
      .join(' '),
  ).toBe('01 10 23 24 24 24 24 24 24 24 26');
  expect(records[1]).toMatchObject({
    employeeId: ID,
    control: '1',
    periodEnd: '2026-01-31',
    net: '763.39',
    fwt: '849.89',
  });
  expect(readBack('par', february).filter(({ recordType }) => recordType === '25').length).toBe(10);
  const out = pathFor();
  await mergeParFiles({ first: february.out, second: january.out, out });
  await mergeParFiles({ first: out, second: january.out, out });
  expect(
    readBack('par', { out }).flatMap(({ recordType, employeeId, control }) =>
      recordType === '10' ? `${employeeId} ${control}` : [],
    ),
  ).toEqual([`${ID} 1`, `${ID} 2`, `${OTHER} 1`, `${OTHER} 2`]);
  writeFileSync(january.out, january.text.slice(0, -20), 'latin1');
  expect((await refusalOf(mergeParFiles({ first: out, second: january.out, out }))).faults[0].cause).toMatch(
    /record is not \d+ bytes long/,
  );
});

test('the general ledger balances', async () => {
  const records = readBack('general-ledger', await exported(await paidOnce(), 'general-ledger', JANUARY));
  expect(
    records.slice(0, -1).map(({ kind, fau, gtn, debit, credit }) => [kind, fau ?? gtn, debit, credit].join(' ')),
  ).toEqual([
    `S ${FAU} 1000.00 0.00`,
    `B ${FAU} 76.50 0.00`,
    'L 009 0.00 14.50',
    'L 013 0.00 62.00',
    'L 228 0.00 50.00',
    'L 371 0.00 10.00',
    'L 396 0.00 100.11',
    'L 409 0.00 14.50',
    'L 413 0.00 62.00',
    'N  0.00 763.39',
  ]);
  expect(records.at(-1)).toMatchObject({ debits: '1076.50', credits: '1076.50' });
});

test('W-2 boxes, in the file and the report', async () => {
  const ledger = await paidOnce();
  await ledger.pay('MO', '2026-02-28');
  const boxes = {
    box1: '1699.78',
    box2: '0.00',
    box3: '2000.00',
    box4: '124.00',
    box5: '2000.00',
    box6: '29.00',
    box12E: '100.00',
    box12G: '200.22',
    box13: 'Y',
    box16: '1699.78',
  };
  expect(readBack('w2', await exported(ledger, 'w2', { year: '2026' }))).toMatchObject([boxes]);
  expect([
    await reported(ledger, 'w2', { year: '2026' }),
    await reported(ledger, 'w2', { year: '2025' }),
  ]).toMatchObject([[boxes], []]);
});

test('XC is for postdocs, and with XX and XD it stops the premium from its date', async () => {
  const ledger = await freshLedger();
  await ledger.hire(paying('1000'));
  await ledger.add('deductions', { gtn: '206', amount: '80' });
  const medical = {
    plan_type: 'medical',
    plan: 'P1',
    effective: '2025-01-01',
    future_plan: 'XC',
    future_effective: '2026-03-01',
  };
  expect((await refusalOf(ledger.add('coverage', medical))).code).toBe('bad-rows');
  await ledger.add('employees', { EDB0360: 'P' });
  await ledger.add('coverage', medical);
  for (const periodEnd of ['2026-01-31', '2026-03-31']) await ledger.pay('MO', periodEnd);
  expect((await ledger.pars()).map(({ net }) => net)).toEqual(['920.00', '1000.00']);
});
