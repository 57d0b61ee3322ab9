import type { SentFile } from '../../domain/banking/prenotes.js';
import { employeeSubject } from '../../domain/log/subjects.js';
import type { Balances } from '../../domain/pay/balances.js';
import { balances } from '../../projections/balances.js';
import { ucrs } from '../../projections/ucrs.js';
import { type Paid, type Person, paysIn } from '../core/pays.js';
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

/** The PARs of a period that pay someone, each with the position of its cancellation if it has one. */
export function* paymentsIn(reading: Parameters<typeof paysIn>[0], period: string): Iterable<Payment> {
  for (const { pays, ...person } of paysIn(reading, period)) {
    const { view, employeeId } = person;
    const subject = employeeSubject(employeeId);
    const isLatest =
      pays.length === 1 && view.state<Balances>(balances, subject).lastControlNumber === pays[0]?.data.controlNumber;
    const later = isLatest ? [] : view.entriesSince(subject, ucrs, [period.slice(0, 7)], ['EmployeePaid']);
    for (const paid of pays)
      if (['current', 'rush', 'hand-drawn'].includes(paid.data.payType))
        yield {
          ...person,
          paid,
          cancelledAt: later.find(({ data }) => data.cancels === paid.data.controlNumber)?.position,
        };
  }
}
