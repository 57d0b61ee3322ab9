import { cpSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { inject, onTestFinished } from 'vitest';
import { openLedger, RefusedError } from '../../adapters/library/index.js';

export const ID = '900000001';
export const OTHER = '900000002';
export const FAU = '3-404918--19900--1';

export const emptyFolder = () => mkdtempSync(join(inject('root'), 'case-'));

export function ledgerFolder() {
  const folder = emptyFolder();
  cpSync(join(inject('root'), 'template'), folder, { recursive: true });
  return folder;
}

/** CSV written with the indentation of the test around it. */
export const csv = (text) => ({ name: 'test.csv', content: text.trim().replace(/\n +/g, '\n') });

/** A ledger with shorthands for what most tests do. */
export function withShorthands(ledger, folder) {
  const load = async (kind, rows, options = {}) =>
    (await ledger.import({ kind, file: typeof rows === 'string' ? csv(rows) : rows, ...options })).result;
  const own = (rows, id = ID) => rows.map((row) => ({ employee_id: id, ...row }));
  const first = async (answer) => (await answer).rows[0];
  return {
    ...ledger,
    folder,
    load,
    /** The library's own `hire`, whose name the shorthand below has. */
    hireWith: ledger.hire,
    /** Rows for the one employee that most tests have. */
    add: (kind, rows, options = {}) => load(kind, own([rows].flat()), options),
    /** By default salaried at 5,000 a month, paid automatically, outside FICA and retirement. */
    async hire({ id = ID, employee = {}, appointment = {}, distributions = [{}], enteredAt = undefined } = {}) {
      const begin = '1992-01-01';
      const add = (kind, rows) => load(kind, own(rows, id), { enteredAt });
      await add('employees', [
        { name: 'SAMPLE,PAT', home_dept: '100100', pay_schedule: 'MO', hire_date: begin, fica: 'N', ...employee },
      ]);
      await add('appointments', [
        { appointment: '10', title: '4722', begin, rate_code: 'A', time_code: 'R', ...appointment },
      ]);
      const line = (given, index) => ({
        distribution: String(11 + index),
        appointment: '10',
        dos: 'REG',
        fau: FAU,
        rate: '5000',
        begin,
        ...given,
      });
      await add('distributions', distributions.map(line));
    },
    pay: async (cycle, periodEnd, options = {}) => (await ledger.compute({ cycle, periodEnd, ...options })).result,
    record: (options = {}) => first(ledger.showEmployee({ employeeId: ID, ...options })),
    balances: (options = {}) => first(ledger.showBalances({ employeeId: ID, ...options })),
    pars: async (options = {}) => (await ledger.showPar({ employeeId: ID, ...options })).rows,
    entries: async (options = {}) => (await ledger.history({ id: ID, ...options })).rows,
    waiting: async () => (await ledger.showWaiting()).rows,
    head: async () => (await ledger.showWaiting()).position,
  };
}

export async function freshLedger(folder = ledgerFolder()) {
  const ledger = await openLedger(folder);
  onTestFinished(() => ledger.close());
  return withShorthands(ledger, folder);
}

export const HOURLY = {
  employee: { pay_schedule: 'BW' },
  appointment: { rate_code: 'H', time_code: 'Z' },
  distributions: [{ rate: '15' }],
};

export async function refusalOf(attempt) {
  const error = await attempt.then(
    () => new Error('it was not refused'),
    (thrown) => thrown,
  );
  if (error instanceof RefusedError) return error.refusal;
  throw error;
}

/** Each fault as `row column value`. */
export const placesOf = ({ faults }) => faults.map(({ row, column, value }) => [row, column, value].join(' ').trim());

export const messagesOf = (faults) => faults.map(({ message }) => message);

export const linesOf = (par) =>
  par.earnings.map(
    ({ code, dos, hours, derivedPercent, gross }) => `${code} ${dos} ${hours} ${derivedPercent} ${gross}`,
  );

/** Deductions in the order taken, without income tax unless it is asked for. */
export const takenOn = (par, { taxes = false } = {}) =>
  par.deductions
    .filter(({ gtn }) => taxes || (gtn !== '014' && gtn !== '012'))
    .map(({ gtn, amount }) => `${gtn} ${amount}`);

/** Goes behind the ledger's back. */
export function inDatabase(folder, work) {
  const db = new Database(join(folder, 'ledger.db'));
  try {
    return work(db);
  } finally {
    db.close();
  }
}
