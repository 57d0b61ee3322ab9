import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { periodContaining } from '../../../domain/values/calendar/pay-periods.js';
import { emptyFolder, freshLedger, HOURLY, ID, OTHER } from '../../support/ledger.js';

const PLAN = { unit: 'CX', begin: '2009-09-01', end: '2010-08-31' };
const CARD = { card: { content: 'PPP641-SPEC 101 102 103 104' } };

test('a full-time band 4 employee ends the plan year with about 18 days', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ distributions: [{ rate: '6000' }] });
  await ledger.add('balances', { balance: 'pto', amount: '12.5' });
  const out = join(emptyFolder(), 'pto.tsv');
  const setUp = async () => [
    await ledger.deriveMcb({ on: PLAN.begin }),
    await ledger.reduceSalaries(PLAN),
    await ledger.clearPto({ begin: PLAN.begin, out }),
  ];
  await setUp();
  for (let month = 8; month <= 20; month++) {
    await ledger.pay('MO', periodContaining('MO', new Date(Date.UTC(2009, month, 1)).toISOString().slice(0, 10)).end);
    await ledger.run(CARD);
  }
  const gross = (await ledger.pars()).map(({ grosses }) => grosses.total);
  expect(gross).toEqual([...Array(12).fill('5580.00'), '6000.00']);
  // The plan year has 2,088 hours, at 0.068966.
  expect((await ledger.balances()).hours.pto).toBe('144.001008');
  expect([...(await setUp()), await ledger.run(CARD)].map(({ status }) => status)).toEqual(Array(4).fill('unchanged'));
  expect(readFileSync(out, 'utf8')).toBe(`EMPLOYEE ID\tNAME\tHOURS\n${ID}\tSAMPLE,PAT\t12.500000\n`);
});

test('the MCB is at full time with stipends, and each reduction follows its distribution and band', async () => {
  const ledger = await freshLedger();
  await ledger.hire({
    distributions: [
      { percent: '0.5', rate: '3000', end: '2009-12-31' },
      { dos: 'STP', rate: '400' },
      { percent: '0.5', rate: '3100', begin: '2010-01-01' },
      { dos: 'BYN' },
    ],
  });
  await ledger.hire({ ...HOURLY, id: OTHER, appointment: { ...HOURLY.appointment, representation: 'U' } });
  await ledger.hire({ id: '3', appointment: { title: '7236' } });
  expect((await ledger.reduceSalaries({ ...PLAN, dryRun: true })).result.warnings.map(({ cause }) => cause)).toEqual(
    Array(2).fill(expect.stringContaining('no MCB')),
  );
  expect((await ledger.deriveMcb({ on: PLAN.begin, unit: 'CX' })).result.lines.map(({ mcb }) => mcb)).toEqual([
    '40800.00',
    '31320.00',
  ]);
  await ledger.load(
    'furlough-bands',
    'unit,representation,reduction_percent,staff_factor,academic_year_factor,fiscal_year_factor,smg_factor\nCX,U,3,0.03,0,0,0',
  );
  const { lines, warnings } = (await ledger.reduceSalaries(PLAN)).result;
  expect(lines.map(({ dos, rate, percent, begin, end }) => [dos, rate, percent, begin, end].join(' '))).toEqual([
    'SRB 3000.00 0.0250 2009-09-01 2009-12-31',
    'SRS 20.00 1.0000 2009-09-01 2010-08-31',
    'SRB 3100.00 0.0250 2010-01-01 2010-08-31',
    'SRB 15.00 0.0300 2009-09-01 2010-08-31',
  ]);
  expect(warnings.map(({ employeeId }) => employeeId)).toEqual([OTHER]);
});

test('every branch of the factor', async () => {
  const ledger = await freshLedger();
  const [SMG, STAFF, ACADEMIC, FISCAL] = ['0.038314', '0.068966', '0.045977', '0.065134'];
  const cases = [
    ['Y,Y,Y,1', '09', SMG],
    ['N,N,N,', '', STAFF],
    ['N,Y,N,1', '09', STAFF],
    ['N,Y,Y,3', '09', ACADEMIC],
    ['N,Y,Y,3', '10', ACADEMIC],
    ['N,Y,Y,1', '11', FISCAL],
    ['N,Y,Y,1', '12', FISCAL],
    ['N,Y,Y,1', '06', STAFF],
    ['N,Y,Y,1', '', ACADEMIC],
    ['N,Y,Y,2', '', ACADEMIC],
    ['N,Y,Y,3', '', FISCAL],
    ['N,Y,Y,4', '', FISCAL],
    ['N,Y,Y,5', '', STAFF],
  ];
  await ledger.load(
    'titles',
    ['title,name,smg,academic,faculty,basis', ...cases.map(([title], index) => `${index + 1},T,${title}`)].join('\n'),
  );
  for (const [index, [, basis]] of cases.entries())
    await ledger.hire({
      id: String(index + 1),
      employee: { mcb: '90000' },
      appointment: { title: String(index + 1), basis },
      distributions: [{}, { dos: 'SRB', percent: '0.07' }],
    });
  await ledger.pay('MO', '2009-09-30');
  expect(
    (await ledger.accrueFurlough({ moBatch: '1' })).result.lines.map(({ factor, subjectHours }) => [
      factor,
      subjectHours,
    ]),
  ).toEqual(cases.map(([, , factor]) => [factor, '176.00']));
});

test('each schedule has its batch; SRS and rate adjustments earn nothing; a cancelled line gives back what it got', async () => {
  const ledger = await freshLedger();
  await ledger.hire({
    employee: { mcb: '72000' },
    distributions: [{}, { dos: 'SRB', percent: '0.07' }, { dos: 'SRS', rate: '10' }],
  });
  await ledger.hire({ ...HOURLY, id: OTHER, employee: { pay_schedule: 'BW', mcb: '40000' } });
  await ledger.add('time', { code: 'RA', period_end: '2009-09-30', distribution: '12', hours: '5', rate: '1' });
  await ledger.load(
    'time',
    `employee_id,code,period_end,dos,hours\n${OTHER},TX,2009-09-05,REG,80\n${OTHER},TX,2009-09-05,SRB,3.2`,
  );
  await ledger.pay('MO', '2009-09-30');
  await ledger.pay('BW', '2009-09-05');
  const out = join(emptyFolder(), 'accrual.tsv');
  const first = (await ledger.run({ card: { content: 'PPP641-SPEC 101' }, out })).result;
  expect([first.batches, first.warnings.map(({ cause }) => cause)]).toEqual([
    [{ schedule: 'MO', batch: 'LA101', transactions: 1, hours: '12.138016' }],
    ['there is no BW batch number'],
  ]);
  expect(readFileSync(out, 'utf8').split('\n')[1].split('\t').join('|')).toBe(
    `03|2009-09-30|MO|current|${ID}|SAMPLE,PAT|100100|AU|2009-09-30|4722||CX|C||||12|3-404918--19900--1|SRB|72000.00|12.32|7|0.068966|176.00|12.138016|MO`,
  );
  await ledger.add('employees', { mcb: '30000' });
  await ledger.cancel({ employeeId: ID, par: 1 });
  await ledger.run(CARD);
  expect((await ledger.waiting()).map(({ batch, dos, hours }) => [batch, dos, hours].join(' '))).toEqual([
    'LA101 FUA 12.138016',
    'LA101 FUA -12.138016',
    'LA102 FUA 3.371680',
  ]);
});
