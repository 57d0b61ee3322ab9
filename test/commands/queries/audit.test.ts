import { userInfo } from 'node:os';
import { expect, test } from 'vitest';
import { freshLedger, HOURLY, ID, OTHER, refusalOf } from '../../support/ledger.js';

test('diff gives each field once, with the entry and actor of its last change', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { leave_code: 'F' }, enteredAt: '2025-01-10' });
  await ledger.hire({ id: OTHER, appointment: { time_code: 'Z' }, enteredAt: '2025-01-10' });
  await ledger.add('employees', { name: 'FOR A WHILE', state_extra: '5' }, { enteredAt: '2025-02-01' });
  await ledger.add(
    'employees',
    { name: 'SAMPLE,PAT', state_extra: '7' },
    { enteredAt: '2025-02-02', reason: 'a new form' },
  );
  await ledger.add('distributions', { distribution: '11', rate: '1000' }, { enteredAt: '2025-02-03' });
  await ledger.load('departments', 'department,name\n100200,Renamed', { enteredAt: '2025-02-04' });
  await ledger.pay('MO', '2025-02-28', { enteredAt: '2025-02-28' });
  const [form, raise] = (await ledger.entries()).slice(4);
  const { rows } = await ledger.diff({ from: '2025-01-31', to: '2025-02-04' });
  expect(rows.map(({ subject, field, before, after }) => [subject, field, before, after])).toEqual([
    [`employee:${ID}`, 'stateExtra', null, '7.00'],
    [`employee:${ID}`, 'distributions.11.rate', '5000.00', '1000.00'],
    ['table:departments', '100200.name', 'Second', 'Renamed'],
  ]);
  expect(rows.slice(0, 2).map(({ position, actor, reason }) => [position, actor, reason])).toEqual([
    [form.position, userInfo().username, 'a new form'],
    [raise.position, userInfo().username, null],
  ]);
  const paid = await ledger.diff({ id: ID, from: '2025-02-04', to: '2025-03-01' });
  expect(paid.rows.map(({ field, after, type }) => `${type} ${field} ${after}`)).toEqual(
    [
      'hours.sick 7.384640',
      'ytd.2025.total 1000.00',
      'ytd.2025.fwt 1000.00',
      'ytd.2025.state 1000.00',
      'ytd.2025.012 7.00',
    ].map((each) => `EmployeePaid ${each}`),
  );
  expect(
    (await ledger.diff({ id: ID, from: '2025-01-31', to: '2025-03-01', knownAt: form.position })).rows.length,
  ).toBe(1);
  expect((await refusalOf(ledger.diff({ from: '2025-02-02', to: '2025-02-01' }))).code).toBe('bad-value');
});

test('each projection is empty before its subject exists, and as it was at any later time', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { leave_code: 'F' }, employee: { pay_schedule: 'SM' }, enteredAt: '2026-01-05' });
  await ledger.pay('SM', '2026-01-31', { enteredAt: '2026-02-01T12:00' });
  await ledger.pay('SM', '2026-02-15', { enteredAt: '2026-02-16T12:00' });
  const at = async (asOf) => [
    (await ledger.showEmployee({ asOf })).rows.length,
    (await ledger.entries({ asOf })).length,
    (await ledger.showPar({ asOf })).rows.length,
    (await ledger.showBalances({ asOf })).rows[0]?.hours.sick,
    (await ledger.showUcrs({ asOf, month: '2026-02' })).rows[0]?.segments[0].ytd,
  ];
  expect(await at('2026-01-04')).toEqual([0, 0, 0, undefined, undefined]);
  expect(await at('2026-02-01T11:59:59')).toEqual([1, 3, 0, '0.000000', undefined]);
  expect(await at('2026-02-01T12:00')).toEqual([1, 4, 1, '4.061552', '5000.00']);
  expect(await at('2999-01-01')).toEqual([1, 5, 2, '7.753872', '10000.00']);
});

test('explain has every figure of a PAR, and traces inputs to the events that set them then', async () => {
  const ledger = await freshLedger();
  await ledger.hire({
    ...HOURLY,
    employee: { pay_schedule: 'BW', fica: 'E', retirement: 'U' },
    appointment: { ...HOURLY.appointment, leave_code: 'A' },
  });
  await ledger.add('distributions', { distribution: '11', rate: '20' });
  await ledger.add('deductions', { gtn: '396', amount: '100', limit: '30' });
  const period_end = '2026-01-17';
  await ledger.add('time', [
    { code: 'TX', period_end, hours: '40' },
    { code: 'TX', period_end, dos: 'OTP', hours: '8' },
    { code: 'TX', period_end, dos: 'TOC', hours: '8', rate: '3' },
  ]);
  await ledger.pay('BW', period_end);
  const entries = await ledger.entries();
  await ledger.add('distributions', { distribution: '11', rate: '99' });
  await ledger.load('fica', 'year,oasdi_employee_percent\n2026,9');
  const { rows } = await ledger.explain({ employeeId: ID, par: 1 });
  const [par] = await ledger.pars();
  const values = Object.fromEntries(rows.map(({ figure, value }) => [figure, value]));
  expect(values).toMatchObject({
    ...Object.fromEntries(par.earnings.map(({ sequence, gross }) => [`earnings.${sequence}`, gross])),
    ...Object.fromEntries(Object.entries(par.grosses).map(([name, gross]) => [`grosses.${name}`, gross])),
    ...Object.fromEntries(par.deductions.map(({ gtn, amount }) => [`deductions.${gtn}`, amount])),
    ...Object.fromEntries(par.leave.map(({ hours }, index) => [`leave.${index + 1}`, hours])),
    net: par.net,
  });
  for (const name of rows.flatMap(({ inputs }) => inputs.flatMap(({ figures }) => figures)))
    expect(values).toHaveProperty([name]);
  const input = (figure, name) => {
    const { value, setBy } = rows.find((row) => row.figure === figure).inputs.find((each) => each.name === name);
    return [value, ...setBy.map(({ position, subject }) => (subject.startsWith('table:') ? subject : position))];
  };
  const positionOf = (wanted) => entries.find(({ data }) => wanted(data)).position;
  expect(input('earnings.1', 'rate')).toEqual(['20.0000', positionOf((data) => data.fields?.rate === '20.00')]);
  expect(input('earnings.1', 'hours')).toEqual(['40.00', positionOf((data) => data.hours === '40.00')]);
  expect(input('earnings.3', 'regularRate')).toEqual(['20.50']);
  expect(input('earnings.4', 'rate')).toEqual(['3.0000', positionOf((data) => data.dos === 'TOC')]);
  expect(input('deductions.013', 'percent')).toEqual(['6.2', 'table:fica']);
  expect(input('deductions.396', 'limit')).toEqual(['30.00', positionOf((data) => data.gtn === '398')]);
  expect(rows.find(({ figure }) => figure === 'deductions.005').formula).toBe(
    'r2(percent x retirement gross - offset), at least zero',
  );
  expect((await refusalOf(ledger.explain({ employeeId: ID, par: 2 }))).code).toBe('not-found');
});
