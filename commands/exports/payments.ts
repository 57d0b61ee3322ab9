import type { PeriodPay } from '../../domain/records/pay/balances.js';
import type { SentFile } from '../../domain/rules/edits/prenotes.js';
import { payPeriods } from '../../projections/par-history.js';
import { type Paid, type Person, paysIn } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import { type Issued, issuesOf } from './issues.js';

export const sentFilesIn = (view: View): SentFile[] =>
  issuesOf(view, 'nacha').flatMap(({ data: { position, prenotesEffective } }) =>
    prenotesEffective ? { position, prenotesEffective } : [],
  );

/** The bank file that disbursed a PAR: the first for its check date that was issued after it. */
export const issueWith = ({ position, data }: Paid, issues: readonly Issued[]): Issued | undefined =>
  issues.find((issue) => issue.data.position >= position && data.checkDate.startsWith(issue.data.period ?? ''));

export type Payment = Person & { readonly paid: Paid; readonly cancelledAt: number | undefined };

/** A cancellation keeps its original's period end, so the years of pay since then need no reading. */
function cancellationOf({ subject, view }: Person, { data: { periodEnd, controlNumber } }: Paid): Paid | undefined {
  const { pars } = view.state<PeriodPay>(payPeriods, subject, periodEnd);
  if (pars.at(-1)?.controlNumber === controlNumber) return undefined;
  return view
    .entriesWithin(subject, [[payPeriods, periodEnd]], 'EmployeePaid')
    .find(({ data }) => data.cancels === controlNumber);
}

/** The PARs of a period that pay someone, each with the position of its cancellation if it has one. */
export function* paymentsIn(reading: Parameters<typeof paysIn>[0], period: string): Iterable<Payment> {
  for (const { pays, ...person } of paysIn(reading, period))
    for (const paid of pays)
      if (['current', 'rush', 'hand-drawn'].includes(paid.data.payType))
        yield { ...person, paid, cancelledAt: cancellationOf(person, paid)?.position };
}
