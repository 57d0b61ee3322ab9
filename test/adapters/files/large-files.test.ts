import { createHmac, hkdfSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DelimitedGrid } from '../../../adapters/files/delimited-grid.js';
import { freshLedger, inDatabase, refusalOf } from '../../support/ledger.js';

function outcomeOf(read) {
  try {
    return read();
  } catch ({ code, index }) {
    return { code, index };
  }
}

test('any text gives the rows that csv-parse gives, or its error, both as it is scanned and afterwards', () => {
  const pieces = fc.constantFrom(...'ab,,;\t"" \n\r\u00A0\u2003\uFEFF\fÑ𠮷', '\r\n', '"x"', '"x,\ny"', '""');
  const texts = fc.array(pieces, { maxLength: 14, size: 'max' }).map((all) => all.join(''));
  fc.assert(
    fc.property(texts, fc.constantFrom(',', '\t', ';'), (text, delimiter) => {
      const options = { record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true, relax_quotes: true };
      const expected = outcomeOf(() => parse(text, { ...options, delimiter, trim: delimiter !== '\t' }));
      const grid = new DelimitedGrid(Buffer.from(text), delimiter);
      expect(outcomeOf(() => [...grid.scan()])).toEqual(expected);
      if (Array.isArray(expected)) expect([...grid]).toEqual(expected);
    }),
    { seed: 19, numRuns: Number(process.env.FUZZ ?? 5000) },
  );
});

const idOf = (n) => String(700000000 + n);
const HEADER = ['employee_id', 'name', 'home_dept', 'pay_schedule', 'hire_date'];
const hires = (count) =>
  Array.from({ length: count }, (_, n) => [idOf(n), `SAMPLE NUMBER ${n}`, '100100', 'MO', '1/2/2020']);
const fileOf = (rows) => ({ content: [HEADER, ...rows].map((cells) => `${cells.join(',')}\r\n`).join('') });

async function withDepartment() {
  const ledger = await freshLedger();
  await ledger.import({ kind: 'departments', file: [{ department: '100100', name: 'Samples' }] });
  return ledger;
}

test("a large file's digest is that of its cells as one JSON text, which is what stored keys hold", async () => {
  const [ledger, rows] = [await withDepartment(), hires(1700)];
  await ledger.import({ kind: 'employees', file: fileOf(rows), key: 'k' });
  const secret = Buffer.from(readFileSync(join(ledger.folder, 'ledger.key'), 'utf8').trim(), 'hex');
  const input = [
    ['file', [HEADER, ...rows]],
    ['kind', 'employees'],
  ];
  const stored = inDatabase(ledger.folder, (db) =>
    db.prepare("SELECT payload ->> 'digest' FROM events ORDER BY position DESC").pluck().get(),
  );
  expect(stored).toBe(
    createHmac('sha256', Buffer.from(hkdfSync('sha256', secret, '', 'payledger digest', 32)))
      .update(JSON.stringify(['import', input]))
      .digest('hex'),
  );
});

test('the last rows of a large file settle its dates, join their employees, and can refuse all of it', async () => {
  const [ledger, rows] = [await withDepartment(), hires(1700)];
  const faulty = [
    ...rows,
    [idOf(0), 'SAMPLE OTHER', '', '', ''],
    [idOf(1700), 'SAMPLE LAST', '100100', 'XY', '1/2/2020'],
  ];
  const { faults } = await refusalOf(ledger.import({ kind: 'employees', file: fileOf(faulty) }));
  expect(faults.map(({ row, column }) => `${row} ${column}`)).toEqual(['1702 name', '1703 pay_schedule']);
  expect((await ledger.showEmployee()).rows).toEqual([]);

  const dayFirst = rows.map((row, n) => (n < 1200 ? row : row.with(4, `${13 + (n % 15)}/2/2020`)));
  const { result } = await ledger.import({ kind: 'employees', file: fileOf(dayFirst) });
  expect(result.changes.find(({ field }) => field === 'hireDate')).toEqual({
    employeeId: idOf(0),
    field: 'hireDate',
    before: null,
    after: '2020-02-01',
  });
});

test('past 60,000 events only the first thousand employees are listed, except in a dry run', async () => {
  const [ledger, file] = [await withDepartment(), fileOf(hires(60_002))];
  const listOf = async (more) => {
    const { hires: ids, changes, unlisted } = (await ledger.import({ kind: 'employees', file, ...more })).result;
    return [ids.length, changes.at(-1).employeeId, unlisted];
  };
  expect(await listOf({ dryRun: true })).toEqual([60_002, idOf(60_001), undefined]);
  expect(await listOf({})).toEqual([1000, idOf(999), 59_002]);
});
