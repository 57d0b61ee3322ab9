import { expect, test } from 'vitest';
import { reported } from '../support/files.js';
import { freshLedger } from '../support/ledger.js';

test.each([
  ['automatic pay', 'R', [['TE', 'VAC', '16']]],
  [
    'reported time',
    'Z',
    [
      ['TX', 'REG', '160'],
      ['TX', 'VAC', '8'],
      ['TX', 'SKL', '8'],
    ],
  ],
  ['reported time that is all leave', 'Z', [['TX', 'VAC', '176']]],
])('paid leave counts toward FTE and earnings on %s', async (_, time_code, time) => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { rate_code: 'H', time_code }, distributions: [{ rate: '10' }] });
  await ledger.add(
    'time',
    time.map(([code, dos, hours]) => ({ code, dos, hours, period_end: '2026-01-31' })),
  );
  await ledger.pay('MO', '2026-01-31');
  const [{ time: status, fte, earnings }] = await reported(ledger, 'headcount-detail', { month: '2026-01' });
  // Each line's share of January's 176 hours is rounded to four places.
  expect([status, fte.slice(0, 5), earnings]).toEqual(['full-time', '1.000', '1760.00']);
});
