import { expect, test } from 'vitest';
import { csv, FAU, freshLedger, ID, placesOf, refusalOf } from '../support/ledger.js';

async function hired(given = {}) {
  const ledger = await freshLedger();
  await ledger.hire({ enteredAt: '2026-01-01', ...given });
  return ledger;
}

test.each([
  ['blank overrides stamp entries with the moment of the run', '', '2026-03-01T18:00:00'],
  ['a date override keeps the time of the run', '260210', '2026-02-10T18:00:00'],
  ['a date and a time override stamp every entry', '260210083000', '2026-02-10T16:30:00'],
  ['a time override alone takes date and time from each record', '      083000', '2026-02-02T17:00:00'],
])('%s', async (_, fields, stamp) => {
  const ledger = await hired();
  const input = csv(`employee_id,element,value,entered_at\n${ID},EDB2055,5100,2026-02-02T09:00`);
  await ledger.run({ card: { content: `PPP744-SPEC${fields}` }, input, enteredAt: '2026-03-01T10:00' });
  expect(new Date((await ledger.entries()).at(-1).enteredAt).toISOString().slice(0, 19)).toBe(stamp);
});

test('an override that falls between two recorded stamps is refused unless it is an insertion', async () => {
  const ledger = await hired();
  await ledger.add('employees', { home_dept: '100200' }, { enteredAt: '2026-03-01' });
  const input = csv(`employee_id,element,value\n${ID},EDB2055,5100`);
  const asked = { card: { content: 'PPP744-SPEC260210083000' }, input };
  expect((await refusalOf(ledger.run(asked))).code).toBe('stamp-out-of-order');
  await ledger.run({ ...asked, insert: true, reason: 'found in audit' });
  expect((await ledger.record({ asOf: '2026-02-11' })).distributions[0].rate).toBe('5100.00');
});

test('the change file takes appointment and distribution elements, and a rerun adds nothing', async () => {
  const ledger = await hired({ distributions: [{ percent: '0.5' }, { percent: '0.5' }] });
  const file = csv(`employee_id,element,value,distribution
    ${ID},EDB2055,5900,12
    ${ID},EDB2055,6000,12
    ${ID},home_dept,100200,
    ${ID},percent,25%,11
    ${ID},EDB2006,7236,`);
  await ledger.import({ kind: 'changes', file });
  const { homeDept, appointments, distributions } = await ledger.record();
  expect([homeDept, appointments[0].title, distributions.map(({ rate, percent }) => `${rate} ${percent}`)]).toEqual([
    '100200',
    '7236',
    ['5000.00 0.2500', '6000.00 0.5000'],
  ]);
  expect((await ledger.import({ kind: 'changes', file })).status).toBe('unchanged');
});

test('the change file adds a distribution from its elements', async () => {
  const ledger = await hired();
  const values = { dos: 'STP', fau: FAU, rate: '200', begin: '2026-02-01' };
  const line = { appointment: '10', distribution: '12' };
  await ledger.add(
    'changes',
    Object.entries(values).map(([element, value]) => ({ ...line, element, value })),
  );
  expect((await ledger.record()).distributions[1]).toMatchObject({ ...line, ...values, rate: '200.00' });
});

test.each([
  ['of one of several lines, with no number', { element: 'EDB2055', value: '6000' }, '2 distribution'],
  ['with a value that its column refuses', { element: 'EDB2055', value: 'lots', distribution: '11' }, '2 value lots'],
])('an element %s is refused', async (_, row, place) => {
  const ledger = await hired({ distributions: [{ percent: '0.5' }, { percent: '0.5' }] });
  expect(placesOf(await refusalOf(ledger.add('changes', row)))).toEqual([place]);
});
