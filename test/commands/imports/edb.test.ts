import { expect, test } from 'vitest';
import { FAU, freshLedger, ID, messagesOf, OTHER, placesOf, refusalOf } from '../../support/ledger.js';

test('a blank cell leaves a value, * clears it, and a row that changes nothing records nothing', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { federal_extra: '25', state_extra: '10', federal_status: 'married', fica: '' } });
  await ledger.load('employees', `employee_id,name,federal_extra,state_extra,federal_status\n${ID},,,*,*`);
  expect((await ledger.entries()).at(-1).data).toEqual({
    action: '20',
    fields: { stateExtra: null, federalStatus: 'single' },
  });
  expect(await ledger.record()).toMatchObject({
    name: 'SAMPLE,PAT',
    federalExtra: '25.00',
    stateExtra: null,
    fica: 'E',
    retirement: 'N',
  });
  const head = await ledger.head();
  expect(await ledger.add('employees', { federal_extra: '$25.00', state_extra: '*' })).toMatchObject({
    rows: 1,
    changed: 0,
    events: 0,
  });
  expect(await ledger.head()).toBe(head);
});

test('a file is refused whole, with every fault by row, column and value', async () => {
  const ledger = await freshLedger();
  const refusal = await refusalOf(
    ledger.load(
      'employees',
      `employee_id,name,home_dept,pay_schedule,hire_date,separation_date,ssn,action
       1,GOOD,100100,MO,2020-01-01,,,
       2,TWO FAULTS,999999,MO,2020-02-30,,,
       3,,100100,WK,2020-01-01,,,
       4,BACKWARDS,100100,MO,2020-01-01,2019-12-31,,
       5,SHORT SSN,100100,MO,2020-01-01,,123-45-678,99
       1,OTHER NAME,100100,MO,2020-01-01,,,
       6,SAMPLE,UNQUOTED,100100,MO,2020-01-01,,000-10-0001,01
       ,NO ID,100100,MO,2020-01-01,,,`,
    ),
  );
  expect(placesOf(refusal)).toEqual([
    '3 hire_date 2020-02-30',
    '3 home_dept 999999',
    '4 pay_schedule WK',
    '4 name',
    '5 separation_date 2019-12-31',
    '6 ssn (hidden)',
    '6 action 99',
    '7 name OTHER NAME',
    '8 9',
    '9 employee_id',
  ]);
  expect((await ledger.showEmployee()).rows).toEqual([]);
});

const appointment = { appointment: '20', title: '4722', begin: '2020-01-01', rate_code: 'A', time_code: 'R' };
const distribution = { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, rate: '1', begin: '2020-01-01' };

test.each([
  ['appointments', { ...appointment, title: '9999' }, 'title 9999', /not in the titles table/],
  ['appointments', { ...appointment, department: '7' }, 'department 7', /not in the departments table/],
  ['appointments', { ...appointment, leave_code: 'Z' }, 'leave_code Z', /not in the leave-codes table/],
  ['appointments', { ...appointment, end: '2019-12-31' }, 'end 2019-12-31', /before it begins/],
  ['appointments', { ...appointment, employee_id: OTHER }, `employee_id ${OTHER}`, /no such employee/],
  [
    'appointments',
    { appointment: '10', end: '2024-12-31' },
    'end 2024-12-31',
    /distribution 11 .* is outside appointment 10/,
  ],
  ['appointments', { appointment: '10', delete: 'Y' }, 'appointment 10', /which the employee does not have/],
  ['appointments', { appointment: '10', title: '*' }, 'title *', /cannot be cleared/],
  ['distributions', { ...distribution, dos: 'ZZZ' }, 'dos ZZZ', /not in the dos table/],
  ['distributions', { ...distribution, dos: 'FUA' }, 'dos FUA', /pays nothing/],
  ['distributions', { ...distribution, appointment: '30' }, 'appointment 30', /does not have/],
  ['distributions', { ...distribution, begin: '1991-12-31' }, 'begin 1991-12-31', /outside appointment 10/],
  ['distributions', { ...distribution, end: '2031-01-01' }, 'end 2031-01-01', /outside appointment 10/],
  ['distributions', { ...distribution, end: '2019-01-01' }, 'end 2019-01-01', /before it begins/],
  ['distributions', { ...distribution, work_study: 'Q' }, 'work_study Q', /not in the work-study table/],
  ['deductions', { gtn: '999', amount: '5' }, 'gtn 999', /not in the gtn table/],
  ['deductions', { gtn: '014', amount: '5' }, 'amount 5', /federal routine/],
  ['deductions', { gtn: '229', amount: '101' }, 'amount 101', /percentage/],
  ['deductions', { gtn: '398', amount: '5' }, 'amount 5', /carries only the 457b limit/],
  ['balances', { balance: 'fwt', amount: '5' }, 'year', /counted by year/],
  ['balances', { balance: 'sick', amount: '5', year: '2026' }, 'year 2026', /no year/],
  ['balances', { balance: 'bonus', amount: '5' }, 'balance bonus', /no such balance/],
  ['changes', { element: 'home_dep', value: '100200' }, 'element home_dep', /no such element/],
  ['changes', { element: 'home_dept', value: '7' }, 'value 7', /not in the departments table/],
  ['changes', { element: 'EDB0140', value: 'never' }, 'value never', /separation_date: not a date/],
  ['changes', { employee_id: OTHER, element: 'name', value: 'X' }, `employee_id ${OTHER}`, /no such employee/],
])('%s: %j is refused', async (kind, row, place, cause) => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { end: '2030-12-31' }, distributions: [{ end: '2025-06-30' }] });
  const refusal = await refusalOf(ledger.add(kind, row));
  expect([placesOf(refusal), refusal.faults[0].cause]).toEqual([[`2 ${place}`], expect.stringMatching(cause)]);
});

test('personnel actions are derived, unless the row gives one', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('employees', { home_dept: '100200' });
  await ledger.add('appointments', appointment);
  await ledger.add('appointments', { appointment: '10', leave_code: 'B' });
  await ledger.add('distributions', { distribution: '11', rate: '5100' });
  await ledger.add('distributions', { distribution: '11', rate: '5200', action: '4' });
  await ledger.add('appointments', { appointment: '20', delete: 'Y' });
  await ledger.add('employees', { separation_date: '2024-06-30' });
  await ledger.add('employees', { separation_date: '*', hire_date: '2025-01-06' });
  expect((await ledger.entries()).map(({ data }) => data.action).join(' ')).toBe('01 01 01 19 13 24 43 04 40 06 02');
  const { appointments, lastAction } = await ledger.record();
  expect([appointments.length, lastAction]).toEqual([1, '02']);
});

test('an element is added by importing its row, and is then checked, shown and replayed', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2025-01-01' });
  expect(placesOf(await refusalOf(ledger.add('employees', { parking_lot: 'B' })))).toEqual(['1 parking_lot']);
  await ledger.load(
    'data-elements',
    'element,name,type,values\n901,parking_lot,text,A B\n902,badge_expires,date,\n903,passport,secret,',
    { enteredAt: '2025-02-01' },
  );
  await ledger.add(
    'employees',
    { parking_lot: 'b', EDB0902: '3/24/2027', passport: 'X1234567', EDB0322: 'Y', EDB0283: '2004-09-02' },
    { enteredAt: '2025-03-01' },
  );
  await ledger.add('changes', [
    { element: '0901', value: 'A' },
    { element: 'EDB0327', value: 'N' },
  ]);
  expect(await ledger.record()).toMatchObject({
    parkingLot: 'A',
    badgeExpires: '2027-03-24',
    passport: '********',
    edb0322: 'Y',
    edb0327: 'N',
    limit457bChanged: '2004-09-02',
  });
  expect((await ledger.record({ asOf: '2025-03-01' })).parkingLot).toBe('B');
  expect(await ledger.record({ asOf: '2025-01-15' })).not.toHaveProperty('parkingLot');
  expect(placesOf(await refusalOf(ledger.add('employees', { parking_lot: 'C' })))).toEqual(['2 parking_lot C']);
});

test('a change file can hire, when it gives all that a hire needs', async () => {
  const ledger = await freshLedger();
  const values = { name: 'SAMPLE,LEE', home_dept: '100100', pay_schedule: 'BW', hire_date: '2026-01-05' };
  await ledger.add(
    'changes',
    Object.entries(values).map(([element, value]) => ({ element, value })),
  );
  expect((await ledger.entries()).map(({ type, data }) => [type, data.fields.name])).toEqual([
    ['EmployeeHired', 'SAMPLE,LEE'],
  ]);
});

test('the deferral limits in force show on the record with their change dates', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { birth_date: '1976-06-01', hire_date: '2025-03-03' }, enteredAt: '2025-03-03' });
  await ledger.add('balances', { balance: '396', year: '2026', amount: '5000' }, { enteredAt: '2026-04-01' });
  const { warnings } = await ledger.add('deductions', { gtn: '397', limit: '4000' }, { enteredAt: '2026-04-02' });
  const limits = async (asOf) =>
    (await ledger.record({ asOf })).deferralLimits.map((each) => Object.values(each).join(' '));
  expect(await limits('2025-12-31')).toEqual([
    '008 403b 2025 23500.00 table 2025-03-03 0.00',
    '398 457b 2025 23500.00 table 2025-03-03 0.00',
  ]);
  expect(await limits('2026-04-02')).toEqual([
    '008 403b 2026 32500.00 table 2026-01-01 0.00',
    '398 457b 2026 4000.00 own 2026-04-02 5000.00',
  ]);
  expect([messagesOf(warnings), (await ledger.record()).limit457bChanged]).toEqual([['08333'], '2026-04-02']);
  const disagreeing = ledger.add('deductions', [
    { gtn: '228', limit: '1' },
    { gtn: '008', limit: '2' },
  ]);
  expect(placesOf(await refusalOf(disagreeing))).toEqual(['3 limit 2']);
});

test.each([
  ['a registered student at 19 hours', { student_status: '3' }, {}, '0.475', false],
  ['a casual-restricted appointee at 10 hours', {}, { type: '4' }, '0.25', false],
  ['a student at 20 hours', { student_status: '4' }, {}, '0.5', true],
  ['anyone else at 10 hours', { student_status: '1' }, {}, '0.25', true],
])('the 457(b) and %s', async (_, employee, type, percent, mayJoin) => {
  const ledger = await freshLedger();
  await ledger.hire({ employee, appointment: type, distributions: [{ percent }] });
  await ledger.add('deductions', { gtn: '228', amount: '50' });
  const joining = ledger.add('deductions', { gtn: '396', amount: '50' });
  if (mayJoin) expect((await joining).events).toBe(1);
  else expect((await refusalOf(joining)).faults[0].cause).toMatch(/under 20 hours a week/);
});
