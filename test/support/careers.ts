import Big from 'big.js';
import { FAU, freshLedger, ID } from './ledger.js';

export const [JAN, FEB, MAR, APR, MAY] = ['01-31', '02-28', '03-31', '04-30', '05-31'].map((day) => `2026-${day}`);

export const total = (amounts) => amounts.reduce((sum, amount) => sum.plus(amount), Big(0)).toFixed(2);

export const line = (distribution, rate, begin, more = {}) => ({
  distribution,
  appointment: '10',
  dos: 'REG',
  fau: FAU,
  rate,
  begin,
  ...more,
});

export const causesOf = ({ warnings }) => warnings.map(({ cause }) => cause);

export function withCareerShorthands(ledger) {
  return {
    ...ledger,
    async months(...ends) {
      for (const end of ends) await ledger.pay('MO', end);
    },
    settle: async (options = {}) => (await ledger.retro(options)).result,
    queued: async () =>
      (await ledger.waiting()).map(({ code, periodEnd, dos, amount }) => `${code} ${periodEnd} ${dos} ${amount}`),
    grosses: async () => (await ledger.pars()).map(({ grosses }) => grosses.total),
    /** All that has been paid for one period, on whichever PARs. */
    paidFor: async (periodEnd) =>
      total(
        (await ledger.pars()).flatMap(({ earnings }) =>
          earnings.filter((each) => each.periodEnd === periodEnd).map(({ gross }) => gross),
        ),
      ),
    /** A hand-drawn check or an overpayment of one line. */
    keyed: (command, amount, period_end, options = {}, more = {}) =>
      ledger[command]({
        employeeId: ID,
        file: [{ amount, dos: 'REG', title: '4722', fau: FAU, period_end, ...more }],
        checkDate: period_end,
        net: amount,
        ...options,
      }),
  };
}

/** One full-time employee at 6,000.00 a month, paid automatically. */
export async function career(person = {}) {
  const ledger = withCareerShorthands(await freshLedger());
  await ledger.hire({ distributions: [{ rate: '6000' }], ...person });
  return ledger;
}
