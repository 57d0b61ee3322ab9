import { expect, test } from 'vitest';
import { APR, career, causesOf, FEB, JAN, MAR, withCareerShorthands } from '../../support/careers.js';
import { exported } from '../../support/files.js';
import { freshLedger, ID, refusalOf, takenOn } from '../../support/ledger.js';

const from = (effective, values) => ({ distribution: '11', effective, ...values });
const linesIn = async (ledger) =>
  (await ledger.record()).distributions.map(
    ({ distribution, rate, percent, begin, end }) => `${distribution} ${rate} ${percent} ${begin} ${end}`,
  );

test('effective ends a line the day before, and carries it on under the next free number', async () => {
  const ledger = await career();
  expect(causesOf(await ledger.add('distributions', from('2026-02-01', { rate: '6500' })))).toEqual([
    'distribution 11 ends on 2026-01-31, and carries on as 12',
  ]);
  expect(await linesIn(ledger)).toEqual([`11 6000.00 1.0000 1992-01-01 ${JAN}`, '12 6500.00 1.0000 2026-02-01 null']);
});

const FORMS = [
  from('2026-02-01', { percent: '0.5' }),
  from('2026-03-01', { rate: '6500' }),
  from('2026-04-01', { rate: '7000' }),
];
test.each(['012', '021', '102', '120', '201', '210'])('forms in the order %s pay the same, once', async (order) => {
  const ledger = await career();
  for (const at of order) await ledger.add('distributions', FORMS[at]);
  const again = await ledger.add('distributions', FORMS);
  await ledger.months(JAN, FEB, MAR, APR);
  expect([await ledger.grosses(), again.changed, again.warnings]).toEqual([
    ['6000.00', '3000.00', '3250.00', '3500.00'],
    0,
    [],
  ]);
});

test.each([
  ['distributions', { distribution: '11', percent: '1' }],
  ['appointments', { appointment: '10', time_code: 'R' }],
  ['employees', { pay_schedule: 'MO' }],
])('a dated row of %s that changes nothing says so', async (kind, row) => {
  const result = await (await career()).add(kind, { ...row, effective: '2026-05-01' });
  expect([result.changed, causesOf(result)]).toEqual([
    0,
    ['the record already has these values on 2026-05-01, so nothing is recorded'],
  ]);
});

test('an undated rate or percent corrects the whole line', async () => {
  const ledger = await career();
  await ledger.months(JAN);
  await ledger.add('distributions', { distribution: '11', rate: '6600', percent: '0.5' });
  await ledger.settle();
  await ledger.months(FEB);
  expect([await ledger.paidFor(JAN), await ledger.paidFor(FEB)]).toEqual(['3300.00', '3300.00']);
});

test.each([
  ['distributions', { distribution: '11', delete: 'Y' }, '12000.00'],
  ['distributions', { distribution: '11', end: '2026-02-13' }, '3000.00'],
  ['distributions', { distribution: '11', begin: '2026-02-01' }, '6000.00'],
  ['appointments', { appointment: '10', end: JAN }, '6000.00'],
  ['absences', { begin: '2026-02-16', end: FEB }, '3000.00'],
])('a row of %s with %j says what retro will take back', async (kind, row, amount) => {
  const ledger = await career();
  await ledger.months(JAN, FEB);
  expect(causesOf(await ledger.add(kind, row))).toEqual([`retro will take back ${amount} for days that were paid`]);
});

test.each([
  ['employees', { pay_schedule: 'MA' }],
  ['appointments', { appointment: '10', rate_code: 'H' }],
  ['appointments', { appointment: '10', time_code: 'Z' }],
  ['appointments', { appointment: '10', without_salary: 'Y' }],
])('an undated change of %s, %j, holds from after the last compute, or from the start', async (kind, row) => {
  const [paid, unpaid] = [await career(), await career()];
  await paid.months(JAN);
  expect([
    causesOf(await paid.add(kind, row))[0],
    (await paid.settle()).lines,
    causesOf(await unpaid.add(kind, row))[0],
  ]).toEqual(['this holds from 2026-02-01', [], 'this holds from the start']);
});

test('an appointment is without salary for its days alone', async () => {
  const ledger = await career();
  await ledger.add('appointments', { appointment: '10', without_salary: 'Y', effective: '2026-02-16' });
  await ledger.add('appointments', { appointment: '10', without_salary: 'N', effective: '2026-03-01' });
  await ledger.months(JAN, FEB, MAR);
  expect(await ledger.grosses()).toEqual(['6000.00', '3000.00', '6000.00']);
});

// 6.2% and 1.45% of 6,000.
test('a dated FICA code holds from its day, and an undated one is a correction', async () => {
  const [dated, undated] = [await career(), await career()];
  await dated.add('employees', { fica: 'E', effective: '2026-02-01' });
  await dated.months(JAN, FEB);
  await undated.months(JAN);
  await undated.add('employees', { fica: 'E', retirement: 'U' });
  expect([(await dated.pars()).map((par) => takenOn(par).slice(0, 2)), (await undated.record()).changes]).toEqual([
    [[], ['013 372.00', '009 87.00']],
    [],
  ]);
});

test('a coming change is listed, and leaves today as it is', async () => {
  const ledger = await career();
  await ledger.add('employees', { home_dept: '100200', effective: '2099-01-01' });
  const { homeDept, changes } = await ledger.record();
  expect([homeDept, changes]).toEqual([
    '100100',
    [{ effective: '2099-01-01', field: 'homeDept', before: '100100', after: '100200', coming: true }],
  ]);
});

// The fortnight is owed 2,769.23, and March keeps 10 of its 22 weekdays.
test('a late change of schedule moves paid days from one to the other', async () => {
  const ledger = await career();
  await ledger.months(MAR);
  await ledger.pay('BW', '2026-03-28');
  await ledger.add('employees', { pay_schedule: 'BW', effective: '2026-03-15' });
  await ledger.settle();
  expect(await ledger.queued()).toEqual(['LX 2026-03-28 REG 2769.23', `RX ${MAR} REG -3273.00`]);
});

test('the change file carries spans and dates into another ledger, once', async () => {
  const [ledger, other] = [await career(), withCareerShorthands(await freshLedger())];
  for (const row of [
    { separation_date: JAN },
    { hire_date: '2026-03-01' },
    { federal_extra: '10', effective: '2099-01-01' },
    { federal_extra: '5' },
    { pay_schedule: 'BW', effective: '2026-04-12' },
  ])
    await ledger.add('employees', row);
  const { text } = await exported(ledger, 'changes');
  await other.load('changes', text);
  const factsIn = async (each) => {
    const { employment, changes, federalExtra } = await each.record();
    return [employment, changes, federalExtra];
  };
  expect(await factsIn(other)).toEqual(await factsIn(ledger));
  expect([text.match(/effective,[\d-]+/g), (await other.load('changes', text)).changed]).toEqual([
    ['effective,2099-01-01', 'effective,2026-04-12'],
    0,
  ]);
});

test('an inserted change is dated by what had been computed at its stamp', async () => {
  const ledger = await career({ enteredAt: '2026-01-01' });
  await ledger.pay('MO', JAN, { enteredAt: '2026-01-28' });
  await ledger.pay('MO', FEB, { enteredAt: '2026-02-26' });
  const inserted = { enteredAt: '2026-02-10', insert: true, reason: 'found' };
  expect(causesOf(await ledger.add('employees', { pay_schedule: 'MA' }, inserted))).toEqual([
    'this holds from 2026-02-01',
  ]);
});

test('an inserted change may not begin a line under a number that has since been taken', async () => {
  const ledger = await career({ enteredAt: '2026-01-01' });
  await ledger.add('distributions', from('2026-06-01', { rate: '7000' }), { enteredAt: '2026-05-20T09:00' });
  const inserted = { enteredAt: '2026-02-10', insert: true, reason: 'found' };
  const { faults } = await refusalOf(ledger.add('distributions', from('2026-02-01', { percent: '0.5' }), inserted));
  expect(faults.map(({ cause }) => cause)).toEqual([
    'this would begin distribution 12, a number that the entry of 2026-05-20T09:00:00-07:00 has since taken',
  ]);
});

test('explain names the entries behind a converted rate and behind the covered days', async () => {
  const ledger = await career();
  await ledger.months(FEB);
  await ledger.add('employees', { pay_schedule: 'BW' });
  await ledger.add('absences', { begin: '2026-03-09', end: '2026-03-13' });
  await ledger.pay('BW', '2026-03-14');
  const [{ value, inputs }] = (await ledger.explain({ employeeId: ID, par: 2 })).rows;
  const input = (wanted) => inputs.find(({ name }) => name === wanted);
  expect([value, input('keyedRate').value, input('ratePer').value, input('coveredDays').value]).toEqual([
    '1384.62',
    '6000.00',
    'month',
    '5',
  ]);
  expect([JSON.stringify(input('rate')), JSON.stringify(input('absences'))]).toEqual([
    expect.stringContaining('EmployeeChanged'),
    expect.stringContaining('AbsenceSet'),
  ]);
});
