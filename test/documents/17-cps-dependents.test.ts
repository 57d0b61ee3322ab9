import { expect, test } from 'vitest';
import { columns, exported } from '../support/files.js';
import { freshLedger } from '../support/ledger.js';

test.each([
  ['a covered dependent is sent, with the coverage date', {}, {}, ['020125']],
  ['none is sent for an employee who is not enrolled', { end: '2025-12-31' }, {}, []],
  ['a dependent whose coverage has ended is not sent', {}, { medical_end: '2025-12-31' }, []],
  ['a dependent whose coverage begins in a future month is not sent', {}, { medical_begin: '2026-02-01' }, []],
])('%s', async (_, coverage, dependent, dates) => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('coverage', { plan_type: 'medical', plan: 'HN', effective: '2025-01-01', ...coverage });
  await ledger.add('dependents', {
    dependent: '1',
    name: 'SAMPLE,SAM',
    relationship: 'C',
    medical_begin: '2025-02-01',
    ...dependent,
  });
  const { lines, warnings } = await exported(ledger, 'cps-dependents', { month: '2026-01' });
  // The employee has no SSN, and is named only if a record goes out.
  expect([lines.map((line) => columns(line, 67, 72)), warnings.length]).toEqual([dates, dates.length]);
});
