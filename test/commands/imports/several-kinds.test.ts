import { expect, test } from 'vitest';
import { FAU, freshLedger, ID, OTHER, refusalOf } from '../../support/ledger.js';

const begin = '2026-03-01';
const own = (row, id = ID) => [{ employee_id: id, ...row }];
const HIRE = {
  employees: own({ name: 'SAMPLE,PAT', home_dept: '100100', pay_schedule: 'MO', hire_date: begin, ssn: '900-12-3456' }),
  appointments: own({ appointment: '10', title: '4722', begin, rate_code: 'A', time_code: 'R' }),
  distributions: own({ distribution: '11', appointment: '10', dos: 'REG', fau: FAU, rate: '5000', begin }),
  deductions: own({ gtn: '396', amount: '100' }),
  bank: own({ routing: '121000358', account: '123456789' }),
};
const placesOf = ({ faults }) => faults.map(({ file, row, column }) => `${file} ${row} ${column}`);

test('a hire is one commit, with the entries and the record that five imports give', async () => {
  const [together, apart] = [await freshLedger(), await freshLedger()];
  const commits = async () => (await together.history({ id: 'ledger' })).rows.length;
  const before = await commits();
  const { result } = await together.hireWith(HIRE);
  for (const [kind, rows] of Object.entries(HIRE)) await apart.load(kind, rows);
  const told = async (ledger) => (await ledger.entries()).map(({ type, data }) => [type, data]);
  expect([await commits(), result.hires]).toEqual([before + 1, [ID]]);
  expect(await told(together)).toEqual(await told(apart));
  expect(await together.record()).toEqual(await apart.record());
  expect(result.changes).toContainEqual({ employeeId: ID, field: 'ssn', before: null, after: '***-**-3456' });
  expect((await together.pay('MO', '2026-03-31')).totals.gross).toBe('5000.00');
  expect((await together.verify()).ok).toBe(true);
});

test('a hire that is run again adds nothing, and a key answers as it first did', async () => {
  const ledger = await freshLedger();
  const first = await ledger.hireWith({ ...HIRE, key: 'k' });
  expect((await ledger.hireWith(HIRE)).status).toBe('unchanged');
  expect(await ledger.hireWith({ ...HIRE, key: 'k' })).toEqual({ ...first, status: 'repeated' });
});

test('a fault in the last file records none of them, and each fault names its file', async () => {
  const ledger = await freshLedger();
  const head = await ledger.head();
  const late = await refusalOf(ledger.hireWith({ ...HIRE, bank: own({ routing: '121000359', account: '1234' }) }));
  const two = await refusalOf(
    ledger.hireWith({
      ...HIRE,
      appointments: [{ ...HIRE.appointments[0], title: '9999' }],
      distributions: [{ ...HIRE.distributions[0], rate: 'plenty' }],
    }),
  );
  expect([placesOf(late), placesOf(two), await ledger.head()]).toEqual([
    ['bank 2 routing'],
    ['appointments 2 title', 'distributions 2 rate'],
    head,
  ]);
  expect((await refusalOf(ledger.amend({}))).code).toBe('usage');
});

test("a hire under someone's id changes nothing of theirs", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { name: 'FIRST,SAMPLE' } });
  const { faults } = await refusalOf(ledger.hireWith(HIRE));
  expect(faults.map(({ column, cause }) => [column, cause])).toEqual([
    ['employee_id', 'someone on record has this id'],
  ]);
  expect((await ledger.record()).name).toBe('FIRST,SAMPLE');
});

test('a promotion ends one job and begins another, which no order of two imports can, and one undo puts it back', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { end: '2026-12-31' }, distributions: [{ end: '2026-12-31' }] });
  const before = await ledger.record();
  const { position, result } = await ledger.amend({
    appointments: [
      ...own({ appointment: '10', end: '2026-02-28' }),
      ...own({ appointment: '20', title: '7236', begin, rate_code: 'A', time_code: 'R' }),
    ],
    distributions: [
      ...own({ distribution: '11', end: '2026-02-28' }),
      ...own({ distribution: '21', appointment: '20', dos: 'REG', fau: FAU, rate: '6000', begin }),
    ],
  });
  expect(result.files).toEqual([
    { kind: 'appointments', rows: 2, changed: 2 },
    { kind: 'distributions', rows: 2, changed: 2 },
  ]);
  expect((await ledger.pay('MO', '2026-03-31', { dryRun: true })).totals.gross).toBe('6000.00');
  await ledger.undo({ position, reason: 'Not yet approved' });
  const { appointments, distributions } = await ledger.record();
  expect([appointments, distributions]).toEqual([before.appointments, before.distributions]);
});

test('a stamp covers every file, and one that is too early is refused', async () => {
  const ledger = await freshLedger();
  await ledger.hireWith({ ...HIRE, enteredAt: '2026-02-20T09:00' });
  expect(new Set((await ledger.entries()).map(({ enteredAt }) => enteredAt)).size).toBe(1);
  const early = { deductions: own({ gtn: '396', amount: '200' }), enteredAt: '2026-02-19' };
  expect((await refusalOf(ledger.amend(early))).code).toBe('stamp-out-of-order');
});

test('a check sees the other files: one account for two new employees is a warning', async () => {
  const ledger = await freshLedger();
  const both = (rows) => [...rows, { ...rows[0], employee_id: OTHER, ssn: undefined }];
  const { result } = await ledger.hireWith({
    employees: both(HIRE.employees),
    bank: [HIRE.bank[0], { ...HIRE.bank[0], employee_id: OTHER }],
  });
  expect(result.warnings.map(({ file, employeeId }) => [file, employeeId])).toEqual([['bank', OTHER]]);
});
