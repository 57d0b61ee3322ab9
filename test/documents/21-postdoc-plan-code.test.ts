import { expect, test } from 'vitest';
import { exported } from '../support/files.js';
import { freshLedger, refusalOf } from '../support/ledger.js';

const cancelled = (plan_type) => ({ plan_type, plan: 'XC', effective: '2025-01-01' });

test.each(['medical', 'dental', 'vision'])('XC for %s is refused for anyone but a postdoc', async (type) => {
  const ledger = await freshLedger();
  await ledger.hire();
  expect((await refusalOf(ledger.add('coverage', cancelled(type)))).faults).toMatchObject([{ value: 'XC' }]);
});

test('under XC no premium is taken, and CPS gets no dependents', async () => {
  const ledger = await freshLedger();
  await ledger.hire({ employee: { EDB0360: 'P' }, distributions: [{ rate: '1000' }] });
  await ledger.add('deductions', { gtn: '206', amount: '80' });
  await ledger.add('coverage', cancelled('medical'));
  await ledger.add('dependents', {
    dependent: '1',
    name: 'SAMPLE,SAM',
    relationship: 'C',
    medical_begin: '2025-02-01',
  });
  await ledger.pay('MO', '2026-01-31');
  const { lines } = await exported(ledger, 'cps-dependents', { month: '2026-01' });
  expect([(await ledger.pars())[0].net, lines]).toEqual(['1000.00', []]);
});
