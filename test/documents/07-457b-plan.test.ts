import { expect, test } from 'vitest';
import { exported } from '../support/files.js';
import { freshLedger, messagesOf, placesOf, refusalOf, takenOn } from '../support/ledger.js';

const limitOf = async (ledger) => {
  const { limit, changeDate } = (await ledger.record({ asOf: '2026-06-01' })).deferralLimits[1];
  return `${limit} ${changeDate}`;
};

test('a hire derives the limit and its change date', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { hire_date: '2026-02-02' }, enteredAt: '2026-02-01' });
  expect(await limitOf(ledger)).toBe('24500.00 2026-02-02');
});

test('a rehire derives them again', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { separation_date: '2026-01-31' }, enteredAt: '2026-01-01' });
  await ledger.add('deductions', { gtn: '398', limit: '100' }, { enteredAt: '2026-01-05' });
  await ledger.add('employees', { hire_date: '2026-05-01' }, { enteredAt: '2026-04-20' });
  expect(await limitOf(ledger)).toBe('24500.00 2026-05-01');
});

test('parameter 111 caps the limit that pay takes, and refuses a higher one; at zero it does neither', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.load('parameters', 'parameter,value\n111,0');
  await ledger.add('deductions', { gtn: '396', amount: '900', limit: '50000' });
  await ledger.load('parameters', 'parameter,value\n111,700');
  expect(placesOf(await refusalOf(ledger.add('deductions', { gtn: '398', limit: '701' })))).toEqual(['2 limit 701']);
  await ledger.pay('MO', '2026-01-31');
  expect(takenOn((await ledger.pars())[0])).toEqual(['396 700.00']);
});

test('each 457(b) deduction follows the 403(b) one of its kind, and the percents share a base', async () => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add(
    'deductions',
    ['397', '229', '396', '228'].map((gtn) => ({ gtn, amount: '10' })),
  );
  await ledger.pay('MO', '2026-01-31');
  expect(takenOn((await ledger.pars())[0])).toEqual(['228 10.00', '396 10.00', '229 500.00', '397 500.00']);
});

test('a student who works under 20 hours a week cannot join', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { student_status: '3' }, distributions: [{ percent: '0.49' }] });
  expect(placesOf(await refusalOf(ledger.add('deductions', { gtn: '396', amount: '10' })))).toEqual(['2 gtn 396']);
});

test("a limit below the year's total gets message 08333", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2026-01-01' });
  await ledger.add('deductions', { gtn: '396', amount: '900' }, { enteredAt: '2026-01-01' });
  await ledger.pay('MO', '2026-01-31', { enteredAt: '2026-01-28' });
  const { warnings } = await ledger.add('deductions', { gtn: '398', limit: '100' }, { enteredAt: '2026-02-05' });
  expect(messagesOf(warnings)).toEqual(['08333']);
});

test.each(['ivr-employees', 'ucrs-employees'])('%s carries the limit', async (name) => {
  const ledger = await freshLedger();
  await ledger.hire();
  await ledger.add('deductions', { gtn: '398', limit: '12345.60' });
  expect((await exported(ledger, name, name === 'ucrs-employees' ? { month: '2026-01' } : {})).text).toMatch(
    /123456[0{]/,
  );
});
