import { freshLedger } from './ledger.js';

export const DEFAULT_FAU = '3-400000--69085--1';

/** January and February were paid at 5,000 from a federal fund, on January 30 and February 27. */
export async function paidOnFederalFunds(hire = {}) {
  const ledger = await freshLedger();
  await ledger.load('funds', 'fund,federal\n19900,Y');
  await ledger.hire(hire);
  await ledger.pay('MO', '2026-01-31', { checkDate: '2026-01-30' });
  await ledger.pay('MO', '2026-02-28', { checkDate: '2026-02-27' });
  return {
    ...ledger,
    raise: (rate, distribution = '11') => ledger.add('distributions', { distribution, rate }),
    queued: async (...fields) =>
      (await ledger.waiting()).map((row) => ['dos', 'amount', ...fields].map((field) => row[field]).join(' ')),
  };
}
