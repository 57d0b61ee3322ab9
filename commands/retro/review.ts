import type { Employee } from '../../domain/records/employee/record.js';
import type { DataOf, Entry } from '../../domain/records/log/events.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import { Findings } from '../../domain/records/tables/findings.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { standing } from '../../domain/rules/corrections/cancellation.js';
import { automaticEarnings } from '../../domain/rules/earnings/automatic-pay.js';
import type { Payee } from '../../domain/rules/earnings/payee.js';
import { compared, type PastPay, type Pool, poolKey } from '../../domain/rules/retro/comparison.js';
import { addDays, type IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { type Fault, invariant } from '../../domain/values/refusal.js';
import { payPeriods } from '../../projections/par-history.js';
import { loadPayee } from '../core/readers/payee.js';
import { entryOf } from '../core/records.js';
import type { View } from '../core/view.js';

export interface Review {
  readonly pools: readonly Pool[];
  /** The turnaround corrections on record, by pool key. */
  readonly rates: Map<string, DecimalText | null>;
  readonly warnings: readonly Fault[];
  readonly faults: readonly Fault[];
}

function transactionAt(view: View, position: number): Waiting {
  const record = view.log.recordAt(position);
  invariant(record?.type === 'TransactionEntered', 'a PAR names transactions by position');
  return { ...(entryOf(record).data as DataOf<'TransactionEntered'>), transaction: position };
}

/** Periods within the employee's paid history that have no PAR, and for which today's record has automatic pay. */
function unpaidPeriods(payee: Payee, from: IsoDate, periodEnds: readonly string[]): IsoDate[] {
  const { paySchedule } = payee.employee.elements;
  const quiet = { ...payee, findings: new Findings(payee.tables) };
  const unpaid: IsoDate[] = [];
  const start = (periodEnds[0] ?? from) as IsoDate;
  for (
    let period = periodContaining(paySchedule, start);
    period.end < (payee.balances.paidThrough ?? '');
    period = periodContaining(paySchedule, addDays(period.end, 1))
  )
    if (
      periodEnds.includes(period.end) &&
      payee.periodPay(period.end).pars.length === 0 &&
      automaticEarnings(quiet, period).length > 0
    )
      unpaid.push(period.end);
  return unpaid;
}

/** Reads only the pay from `from` on. `allPeriodEnds` are those of the whole ledger, in order. */
export function review(
  employeeId: EmployeeId,
  employee: Employee,
  from: IsoDate,
  allPeriodEnds: readonly string[],
  view: View,
  tables: Tables,
): Review {
  const periodEnds = allPeriodEnds.filter((periodEnd) => periodEnd >= from);
  const entries = view.entriesSince(employeeSubject(employeeId), payPeriods, periodEnds, [
    'EmployeePaid',
    'RetroRateCorrected',
  ]);
  const pars = standing(entries.filter((entry): entry is Entry<'EmployeePaid'> => entry.type === 'EmployeePaid')).map(
    ({ data }) => data,
  );
  const history = pars
    .filter(({ payType }) => payType === 'current' || payType === 'rush')
    .map((par): PastPay => ({ par, transactions: par.transactions.map((position) => transactionAt(view, position)) }));
  const payee = loadPayee(employeeId, employee, [], '', view, tables);
  const byHand = pars.filter(({ payType, earnings }) =>
    earnings.some(
      (line) =>
        line.periodEnd >= from &&
        (payType === 'hand-drawn' || payType === 'overpayment' || (line.rateAdjustment && !line.retro)),
    ),
  );
  return {
    pools: compared(history, from, payee),
    rates: new Map(
      entries.flatMap(({ type, data }) =>
        type === 'RetroRateCorrected' ? [[poolKey(employee, data.periodEnd, data.pool), data.rate]] : [],
      ),
    ),
    faults: payee.findings.faults,
    warnings: [
      ...byHand.map(({ controlNumber }) => ({
        employeeId,
        cause: `PAR ${controlNumber} has amounts keyed by hand for these periods, which retro does not count`,
        remedy: 'withdraw what it has already settled',
      })),
      ...unpaidPeriods(payee, from, periodEnds).map((periodEnd) => ({
        employeeId,
        cause: `the period ending ${periodEnd} has no PAR, and pay is now due for it`,
        remedy: "run that period's compute again",
      })),
    ],
  };
}
