import { expect, test } from 'vitest';
import { auditedLedger, MARKUP } from '../../support/audited.js';
import { freshLedger, ID, OTHER, refusalOf } from '../../support/ledger.js';

const picked = async (answer, ...fields) =>
  (await answer).rows.map((row) => fields.map((field) => row[field]).join(' '));

test('find matches the starts of words, part of an id and the department, as they stood at the time', async () => {
  const { ledger, beforeInsertion } = await auditedLedger();
  await ledger.hire({ id: '900000003', employee: { name: "O'MUÑOZ-LEE,JOSÉ" }, enteredAt: '2025-06-01' });
  const cases = [
    [{ text: 'pat sam' }, [ID]],
    [{ text: 'ample' }, []],
    [{ text: '0002' }, [OTHER]],
    [{ text: 'second' }, [OTHER]],
    [{ text: 'jose lee first' }, ['900000003']],
    [{ text: 'jose', asOf: '2025-05-31' }, []],
    [{ text: 'patricia', asOf: '2025-02-09' }, []],
    [{ text: 'patricia', asOf: '2025-02-10' }, [ID]],
    [{ text: 'patricia', knownAt: beforeInsertion }, []],
    [{ department: ['100100'] }, [ID, '900000003']],
  ];
  for (const [asked, ids] of cases)
    expect([asked, await picked(ledger.find(asked), 'employeeId')]).toEqual([asked, ids]);
});

test('the timeline has a line for each command, newest stamp first, and marks an insertion', async () => {
  const { ledger } = await auditedLedger();
  expect(await picked(ledger.timeline({ id: ID }), 'about', 'entries', 'inserted')).toEqual([
    'EmployeePaid 1 false',
    'DistributionSet 2 false',
    'EmployeePaid 1 false',
    'EmployeeChanged 1 true',
    'EmployeePaid 1 false',
    'DistributionSet 1 false',
    'AppointmentSet 1 false',
    'EmployeeHired 1 false',
  ]);
  expect((await picked(ledger.timeline({ asOf: '2025-03-01' }), 'command', 'about')).slice(0, 3)).toEqual([
    'import employees',
    'compute MO,2025-02-28',
    'compute MO,2025-01-31',
  ]);
});

test('an entry shows what it changed, masked, and is not there before its stamp', async () => {
  const { ledger, raised } = await auditedLedger();
  const entries = await ledger.entries();
  const changesOf = async (type) =>
    (await ledger.showEntry({ position: entries.find((each) => each.type === type).position })).rows[0].changes;
  expect(await changesOf('EmployeeChanged')).toEqual([
    { field: 'name', before: 'SAMPLE,PAT', after: 'SAMPLE,PATRICIA' },
  ]);
  expect(await changesOf('EmployeeHired')).toContainEqual({ field: 'ssn', before: null, after: '***-**-3456' });
  for (const asked of [
    { position: raised, asOf: '2025-03-04' },
    { position: raised, knownAt: 1 },
    { position: 999999 },
  ])
    expect((await refusalOf(ledger.showEntry(asked))).code).toBe('not-found');
});

test('trace follows a raise, and a table row, into the pay that used it', async () => {
  const { ledger, raised } = await auditedLedger();
  const moved = async (asked) =>
    (await ledger.trace(asked)).rows.flatMap(({ employeeId, par, figures }) =>
      figures.map(({ figure, previous, value }) => `${employeeId} ${par} ${figure} ${previous} ${value}`),
    );
  expect(await moved({ position: raised })).toEqual([`${ID} 3 earnings.1 5000.00 5500.00`]);
  expect(await moved({ position: raised, asOf: '2025-03-30' })).toEqual([]);

  await ledger.load('gtn', 'gtn,priority,name,type,routine\n510,265,Parking,D,flat');
  const [{ position }] = (await ledger.history({ id: 'gtn', newestFirst: true })).rows;
  await ledger.load('deductions', [{ employee_id: OTHER, gtn: '510', amount: '68' }]);
  await ledger.pay('MO', '2025-04-30');
  expect(await moved({ position })).toEqual([`${OTHER} 4 deductions.510 null 68.00`]);
  expect(await moved({ position, within: 1 })).toEqual([]);
});

test('computes are listed, and each leads to its totals, its largest changes and its PARs', async () => {
  const { ledger } = await auditedLedger();
  expect(await picked(ledger.showComputes(), 'periodEnd', 'paid', 'gross')).toEqual([
    '2025-03-31 2 10500.00',
    '2025-02-28 2 10000.00',
    '2025-01-31 2 10000.00',
  ]);
  const [march] = (await ledger.showCompute()).rows;
  const [, before, after] = await ledger.pars();
  expect([march.previous.periodEnd, march.totals.gross]).toEqual(['2025-02-28', '10500.00']);
  expect(march.largestChanges).toEqual([
    {
      ...{ employeeId: ID, name: 'SAMPLE,PAT', par: 3, previousNet: before.net, net: after.net },
      change: (Number(after.net) - Number(before.net)).toFixed(2),
    },
  ]);
  expect(await picked(ledger.showComputePars({ run: march.previous.position }), 'name', 'par', 'gross')).toEqual([
    'SAMPLE,PATRICIA 2 5000.00',
    `${MARKUP} 2 5000.00`,
  ]);
  expect((await refusalOf(ledger.showCompute({ run: 1 }))).cause).toBe('entry 1 is not a compute');
  expect((await refusalOf(ledger.showCompute({ asOf: '2025-01-01' }))).code).toBe('not-found');
});

test('the notes of a compute name whoever had nothing to pay', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.hire({ id: OTHER, appointment: { time_code: 'Z' } });
  await ledger.pay('MO', '2026-01-31');
  expect(await picked(ledger.showComputeNotes(), 'kind', 'employeeId')).toContain(`nothing to pay ${OTHER}`);
});

test('leave is listed change by change', async () => {
  const { ledger } = await auditedLedger();
  const vacation = (await picked(ledger.showLeave({ employeeId: ID }), 'balance', 'par', 'change', 'hours')).filter(
    (row) => row.startsWith('vacation'),
  );
  // Code A earns 0.057692 an hour, and the months have 184, 160 and 168 hours.
  expect(vacation).toEqual([
    'vacation 1 10.615328 10.615328',
    'vacation 2 9.230720 19.846048',
    'vacation 3 9.692256 29.538304',
  ]);
});
