import { expect, test } from 'vitest';
import { reported } from '../support/files.js';
import { freshLedger, linesOf } from '../support/ledger.js';

test("20 hours of overtime are 0.1136 of January 2004's time, and their premium is none", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { rate_code: 'H' }, distributions: [{ rate: '10' }] });
  await ledger.add('time', { code: 'AP', period_end: '2004-01-31', dos: 'OTP', hours: '20', rate: '10' });
  await ledger.pay('MO', '2026-01-31');
  expect(linesOf((await ledger.pars())[0]).slice(1)).toEqual([
    'AP OTS 20.00 0.1136 200.00',
    'AP OTP 20.00 0.0000 100.00',
  ]);
});

test("PPP4401 prints a rate adjustment's pay cycle and RAI code, and no time, on both legs of its transfer", async () => {
  const ledger = await freshLedger();
  await ledger.hire({ appointment: { time_code: 'Z' }, enteredAt: '2026-01-01' });
  await ledger.add(
    'time',
    { code: 'RA', period_end: '2025-12-31', dos: 'REG', rate: '200', percent: '1' },
    { enteredAt: '2026-01-02' },
  );
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30', enteredAt: '2026-01-20' });
  await ledger.transfer({ month: '2026-01', page: 1, line: 1, to: '3-427701--63000--1', enteredAt: '2026-01-31' });
  const lines = (await reported(ledger, 'PPP4401', { month: '2026-01' })).flatMap(({ earnings }) => earnings);
  expect(
    lines.map(({ code, schedule, adjusts, derivedPercent, gross }) =>
      [code, schedule, adjusts, derivedPercent, gross].join(' '),
    ),
  ).toEqual(['RA MO A 0.0000 200.00', 'E1 MO A 0.0000 -200.00', 'E3 MO A 0.0000 200.00']);
});
