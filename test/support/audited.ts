import { FAU, freshLedger, ID, OTHER } from './ledger.js';

export const MARKUP = '<IMG SRC=X ONERROR=ALERT(1)>,BO';

/** Two employees paid for three months. The first has a raise from March, and a transfer recorded after the fact. */
export async function auditedLedger() {
  const ledger = await freshLedger();
  const enteredAt = '2025-01-05';
  await ledger.hire({ enteredAt, employee: { ssn: '900-12-3456', retirement: 'U' }, appointment: { leave_code: 'A' } });
  await ledger.hire({ enteredAt, id: OTHER, employee: { name: MARKUP, home_dept: '100200' } });
  const pay = (periodEnd) => ledger.pay('MO', periodEnd, { enteredAt: `${periodEnd}T18:00` });
  await pay('2025-01-31');
  await pay('2025-02-28');
  const raise = [
    { distribution: '11', end: '2025-02-28' },
    { distribution: '12', appointment: '10', dos: 'REG', fau: FAU, rate: '5500', begin: '2025-03-01' },
  ];
  await ledger.add('distributions', raise, { enteredAt: '2025-03-05T09:00', reason: 'Merit' });
  await pay('2025-03-31');
  const beforeInsertion = await ledger.head();
  const late = { enteredAt: '2025-02-10T09:00', insert: true, reason: 'Form found late' };
  await ledger.load('employees', [{ employee_id: ID, name: 'SAMPLE,PATRICIA' }], late);
  const raised = (await ledger.entries()).find(({ data }) => data.distribution === '12').position;
  return { ledger, beforeInsertion, raised };
}
