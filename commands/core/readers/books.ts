import * as E from 'fp-ts/lib/Either.js';
import type { Employee } from '../../../domain/records/employee/record.js';
import type { DataOf } from '../../../domain/records/log/events.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { PeriodPay } from '../../../domain/records/pay/balances.js';
import type { Par } from '../../../domain/records/pay/par.js';
import { Findings } from '../../../domain/records/tables/findings.js';
import type { Tables } from '../../../domain/records/tables/tables.js';
import type { Waiting } from '../../../domain/records/time/transaction.js';
import { standing } from '../../../domain/rules/corrections/cancellation.js';
import type { Books } from '../../../domain/rules/retro/books.js';
import type { Review } from '../../../domain/rules/retro/review.js';
import { reviewOf } from '../../../domain/rules/retro/review.js';
import { ALWAYS, addDays, type IsoDate } from '../../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { memoized } from '../../../domain/values/collections.js';
import type { Fault } from '../../../domain/values/refusal.js';
import { invariant, RefusedError } from '../../../domain/values/refusal.js';
import { payPeriods } from '../../../projections/par-history.js';
import type { Exposure } from '../../../projections/retro-exposure.js';
import { retroExposure } from '../../../projections/retro-exposure.js';
import { waiting } from '../../../projections/waiting.js';
import type { LogReader } from '../ports.js';
import { entryOf } from '../records.js';
import { standingEntries } from '../undone.js';
import type { View } from '../view.js';
import { computedFor } from './computed.js';

/** A workweek reaches six days back, into a period of at most a month whose own first week does the same. */
const [WEEK_REACH, PERIOD_REACH] = [6, 45];

export function transactionAt(log: LogReader, position: number): Waiting {
  const record = log.recordAt(position);
  invariant(record?.type === 'TransactionEntered', 'a PAR names transactions by position');
  return { ...(entryOf(record).data as DataOf<'TransactionEntered'>), transaction: position };
}

export const exposureOf = (states: Pick<View, 'state'>, employeeId: EmployeeId): Exposure | null =>
  states.state<Exposure | null>(retroExposure, employeeSubject(employeeId));

/** Reads only the pay from `asked` on. The periods from before the employee was entered are judged all together. */
export function booksOf(view: View, tables: Tables, employeeId: EmployeeId, employee: Employee, asked: IsoDate): Books {
  const from = computedFor(view, employeeId, employee, asked).some(({ beforeEntry }) => beforeEntry) ? ALWAYS : asked;
  const subject = employeeSubject(employeeId);
  const paysFrom = (day: IsoDate): Par[] => {
    const periodEnds = view.partsOf(payPeriods).filter((periodEnd) => periodEnd >= day);
    return standing(view.entriesSince(subject, payPeriods, periodEnds, ['EmployeePaid'])).map(({ data }) => data);
  };
  const near = paysFrom(addDays(from, -WEEK_REACH));
  const hasDays = near.some(({ earnings }) => earnings.some(({ workedOn }) => workedOn));
  const first = hasDays ? addDays(from, -PERIOD_REACH) : from;
  const said = standingEntries(view, subject, ['RetroRateCorrected', 'KeyedPayMarked', 'RetroRequested']);
  return {
    employeeId,
    employee,
    tables,
    findings: new Findings(tables),
    from,
    pays: (hasDays ? paysFrom(first) : near).map((par) => ({
      par,
      transactions: par.transactions.map((position) => transactionAt(view.log, position)),
    })),
    waiting: view.state<readonly Waiting[]>(waiting, subject),
    computed: computedFor(view, employeeId, employee, first),
    periodPay: (periodEnd) => view.state<PeriodPay>(payPeriods, subject, periodEnd),
    unrelated: new Map(
      said.flatMap(({ type, data }) =>
        type === 'KeyedPayMarked'
          ? [...data.pars.map((par) => `PAR ${par}`), ...data.transactions.map((each) => `transaction ${each}`)].map(
              (source) => [source, data.unrelated] as const,
            )
          : [],
      ),
    ),
    rates: said.flatMap(({ type, data }) => (type === 'RetroRateCorrected' ? data : [])),
    requested: said.some(({ type }) => type === 'RetroRequested'),
    recordAt: memoized((knownAt: number) => view.narrowed({ knownAt }).employee(employeeId)),
  };
}

/** One employee's trouble must not stop a run for the others, so even a fault of this program becomes that employee's. */
export function reviewing(books: Books, causes?: readonly number[]): E.Either<readonly Fault[], Review> {
  try {
    const review = reviewOf(books, causes);
    return books.findings.faults.length > 0 ? E.left(books.findings.faults) : E.right(review);
  } catch (error) {
    if (error instanceof RefusedError) throw error;
    const cause = `the account cannot be worked out: ${error instanceof Error ? error.message : error}`;
    return E.left([{ employeeId: books.employeeId, cause, remedy: 'settle it by hand, and report this fault' }]);
  }
}
