import { expect, onTestFinished, test } from 'vitest';
import { openLedger } from '../../../adapters/library/index.js';
import { csv, freshLedger, ID, ledgerFolder, OTHER, refusalOf } from '../../support/ledger.js';

test('a stream keeps to its position while commands go on', async () => {
  const ledger = await freshLedger();
  for (const id of [ID, OTHER]) await ledger.hire({ id });
  const names = [];
  for await (const { name } of ledger.stream.showEmployee()) {
    await ledger.load('employees', `employee_id,name\n${OTHER},RENAMED`);
    names.push(name);
  }
  expect([names, (await ledger.record({ employeeId: OTHER })).name]).toEqual([['SAMPLE,PAT', 'SAMPLE,PAT'], 'RENAMED']);
});

test('commands issued together take turns', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  const results = await Promise.all([1, 2, 3].map(() => ledger.pay('MO', '2026-01-31')));
  expect(results.map(({ paid }) => paid)).toEqual([1, 0, 0]);
});

test('long work reports its progress to the end', async () => {
  const last = new Map();
  const ledger = await openLedger(ledgerFolder(), { onProgress: (task, done, total) => last.set(task, [done, total]) });
  onTestFinished(ledger.close);
  await ledger.import({
    kind: 'employees',
    file: csv('employee_id,name,home_dept,pay_schedule,hire_date\n1,A,100100,MO,2020-01-01\n2,B,100100,MO,2020-01-01'),
  });
  await ledger.compute({ cycle: 'MO', periodEnd: '2026-01-31' });
  expect(Object.fromEntries(last)).toEqual({ 'Importing employees': [2, 2], 'Computing MO 2026-01-31': [2, 2] });
});

test('input that the types would have caught is refused all the same', async () => {
  const ledger = await freshLedger();
  const attempts = [
    () => ledger.showPar({ asof: '2026-01-01' }),
    () => ledger.compute({ cycle: 'MO' }),
    () => ledger.import({ kind: 'time', file: [{ hours: 7.5 }] }),
    () => ledger.showPar({ asOf: new Date() }),
  ];
  const refusals = await Promise.all(attempts.map((attempt) => refusalOf(attempt())));
  expect(refusals.map(({ code }) => code)).toEqual(['usage', 'usage', 'usage', 'bad-value']);
  expect(refusals[0].remedy).toBe('use asOf if that was meant');
});
