import { cpSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { connectTo } from '../../../adapters/ledger/folder.js';
import { ledgerOn } from '../../../adapters/ledger/ledger.js';
import { instantAt } from '../../../domain/values/calendar/instants.js';
import { campusFiles } from '../../bench/campus.mjs';
import { emptyFolder, freshLedger, inDatabase, ledgerFolder } from '../../support/ledger.js';
import { asCaller } from '../../support/office.js';

// Just enough employees for a second thread. The tests build on one another.
const SIZE = 5200;
const NOW = instantAt(Date.now());
const id = (n) => String(800000000 + n);
const files = campusFiles(SIZE);
const batches = { helped: 0, own: 0 };

/** Holds this thread back until the other has done a batch, so that both take part. */
const counting = (share) =>
  function* (job, count, work) {
    let isHelped = false;
    const slowly = (index) => {
      if (!isHelped) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
      return { ...work(index), isOwn: true };
    };
    for (const batch of share(job, count, slowly)) {
      isHelped ||= !batch.isOwn;
      batches[batch.isOwn ? 'own' : 'helped']++;
      yield batch;
    }
  };

function opened(folder) {
  const connection = connectTo(folder);
  let commits = 0;
  const [now, newId] = [() => NOW, () => `commit-${++commits}`];
  const ledger = ledgerOn({ ...connection, now, newId, shareLoad: counting(connection.shareLoad) });
  afterAll(ledger.close);
  return { ...ledger, folder };
}

const [first, second] = [ledgerFolder(), emptyFolder()];
cpSync(first, second, { recursive: true });
const [shared, alone] = [opened(first), opened(second)];

/** A secret seals differently every time, and with it goes the hash. */
const storedIn = ({ folder }) =>
  inDatabase(folder, (db) =>
    ['events', 'cells', 'snapshots'].flatMap((table) =>
      db
        .prepare(`SELECT * FROM ${table}`)
        .all()
        .map(({ hash: _, ...row }) => JSON.stringify(row).replace(/sealed\\":\\"[^\\]+/g, '')),
    ),
  );

function asText(rows) {
  const header = [...new Set(rows.flatMap(Object.keys))];
  const lines = [header, ...rows.map((row) => header.map((column) => row[column] ?? ''))];
  return { name: 'the rows', content: lines.map((cells) => `"${cells.join('","')}"\n`).join('') };
}

/** Only a large file of text is shared. Rows that are given as objects are decided here, and folded by the commit. */
async function loadedBothWays(kind, rows, options = {}) {
  const file = asText(rows);

  const outcomeOf = (attempt) => attempt.catch((error) => error.refusal ?? Promise.reject(error));
  Object.assign(batches, { helped: 0, own: 0 });
  const expected = await outcomeOf(alone.import({ kind, file: rows, ...options }));
  expect(batches).toEqual({ helped: 0, own: 0 });
  const outcome = await outcomeOf(shared.import({ kind, file, ...options }));
  expect(Math.min(batches.helped, batches.own)).toBeGreaterThan(0);
  expect(JSON.stringify(outcome) === JSON.stringify(expected) || outcome).toBe(true);
  return outcome.result ?? outcome;
}

async function onBoth(work) {
  for (const ledger of [shared, alone]) await work(ledger);
}

const withOdd = (rows, odd) => rows.map((row, n) => ({ ...row, ...odd[n] }));
const placesIn = (faults) => faults.map(({ row, column, message }) => `${row} ${message ?? column}`);
const employees = files.employees.map((row, n) => ({ ...row, ssn: `89910${1000 + n}`, note: 'left out' }));
const ignore = ['note'];

test('a shared load is refused with the faults of every batch, in order of row', async () => {
  await onBoth(async (ledger) => {
    for (const kind of ['departments', 'titles']) await ledger.import({ kind, file: files[kind] });
    await ledger.import({
      kind: 'messages',
      file: ['L5005', 'L5011'].map((message) => ({ message, severity: 'hold' })),
    });
  });
  const odd = {
    700: { hire_date: '2015-02-30' },
    2000: { home_dept: '999999' },
    2001: { employee_id: 'nobody' },
    5100: { birth_date: '2020-01-01' },
    5199: { employee_id: id(3), ssn: employees[3].ssn },
  };
  const { code, faults } = await loadedBothWays('employees', withOdd(employees, odd), { ignore });
  expect(code).toBe('bad-rows');
  expect(placesIn(faults).slice(0, 5)).toEqual([
    '702 hire_date',
    '2002 home_dept',
    '2003 employee_id',
    '5102 birth_date',
    '5201 name',
  ]);
});

test('it warns and holds alike, and finds an SSN that two batches share', async () => {
  const odd = { 1500: { birth_date: '1901-06-15' }, 5000: { ssn: employees[10].ssn } };
  const { changed, warnings } = await loadedBothWays('employees', withOdd(employees, odd), { ignore });
  expect([changed, ...placesIn(warnings)]).toEqual([SIZE, '1502 birth_date', '5002 L5011']);
  expect(warnings[1]).toMatchObject({ hold: true, cause: expect.stringContaining(id(10)) });
});

test('it takes several rows of one employee, wherever they stand in the file', async () => {
  await loadedBothWays('appointments', files.appointments);
  // So many lines make a snapshot.
  const more = Array.from({ length: 18 }, (_, n) => ({
    ...files.distributions[0],
    employee_id: id(3001),
    distribution: String(20 + n),
    percent: '0.01',
  }));
  const { changed } = await loadedBothWays('distributions', [
    ...more.slice(9),
    ...files.distributions,
    ...more.slice(0, 9),
  ]);
  expect(changed).toBe(SIZE * 1.25 + 18);
});

test('a row may give no event or several, and waiting retro is withdrawn on top of what was folded ahead', async () => {
  const paid = [1, 2501, 5197, 5198, 5199].map(id);
  const raise = (employee_id, rate) => ({ employee_id, distribution: '11', rate });
  await onBoth(async (ledger) => {
    await ledger.compute({ cycle: 'MO', periodEnd: '2026-10-31', employee: paid });
    await ledger.import({ kind: 'distributions', file: paid.map((each) => raise(each, '9000')) });
    await ledger.retro();
  });
  const rows = files.employees.map(({ employee_id }) => raise(employee_id, '9100'));
  const odd = { 4500: { rate: '900000' }, 5150: { effective: '2026-10-16' }, 5160: { rate: '' } };
  const { changed, warnings } = await loadedBothWays('distributions', withOdd(rows, odd));
  expect(changed).toBe(SIZE - 1);
  expect(warnings.filter(({ cause }) => cause.includes('withdrawn')).map(({ employeeId }) => employeeId)).toEqual(paid);
  expect(warnings.filter(({ hold }) => hold).map(({ employeeId }) => employeeId)).toEqual([id(4500)]);
});

test('a fold at the wrong position is dropped, banks get their keys in order, and a dry run is shared too', async () => {
  const rows = files.employees.map(({ employee_id }, n) => ({
    employee_id,
    routing: n < 4000 ? '990000013' : '121000358',
    account: id(n === 3999 ? 0 : n),
  }));
  // An account records its position, and a repeated row puts all later batches one short of theirs.
  rows.push({ ...rows[1000] });
  const tried = await loadedBothWays('bank', rows, { dryRun: true });
  const { warnings, events } = await loadedBothWays('bank', rows);
  expect([events, placesIn(warnings)]).toEqual([tried.events, ['4001 L5012']]);
  const banks = (await shared.showTable({ name: 'banks' })).rows;
  expect(banks.map(({ routing, bankKey }) => `${bankKey} ${routing}`).sort()).toEqual([
    '00001 990000013',
    '00002 121000358',
  ]);
});

test('the two ledgers end with the same events, cells and snapshots, which are those of a replay', async () => {
  const [ours, theirs] = [storedIn(shared), storedIn(alone)];
  expect(ours.length).toBe(theirs.length);
  expect(ours.filter((row, at) => row !== theirs[at]).slice(0, 3)).toEqual([]);
  expect((await shared.verify()).ok).toBe(true);
});

test('a shared load can be proposed and approved, and another can pass the rules', async () => {
  const campus = await freshLedger();
  for (const kind of ['departments', 'titles']) await campus.import({ kind, file: files[kind] });
  await campus.load('approvals', 'rule\nhire');
  const [maker, checker] = ['maker', 'checker'].map((name) => asCaller(campus.folder, name));
  const { proposed, result } = await maker.import({ kind: 'employees', file: asText(employees), ignore });
  expect([proposed, (await campus.showEmployee()).rows.length]).toEqual([true, 0]);
  await checker.approve({ proposal: result.proposal });
  const { status } = await maker.import({ kind: 'appointments', file: asText(files.appointments) });
  const { rows } = await campus.showEmployee();
  expect([status, rows.filter(({ appointments }) => appointments.length === 1).length]).toEqual(['recorded', SIZE]);
  expect((await campus.verify()).problem).toBeNull();
});
