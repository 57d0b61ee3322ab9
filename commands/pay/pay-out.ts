import * as E from 'fp-ts/lib/Either.js';
import { recordOn } from '../../domain/records/employee/dated.js';
import type { Distribution, Employee } from '../../domain/records/employee/record.js';
import { appointmentOf } from '../../domain/records/employee/record.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import type { Waiting } from '../../domain/records/time/transaction.js';
import { isBasePay } from '../../domain/rules/leave/furlough-bands.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { periodContaining } from '../../domain/values/calendar/pay-periods.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { byText, earlier } from '../../domain/values/collections.js';
import { dec, isPositive } from '../../domain/values/decimal.js';
import type { Fault } from '../../domain/values/refusal.js';
import { refuse } from '../../domain/values/refusal.js';
import { balances } from '../../projections/balances.js';
import { waiting } from '../../projections/waiting.js';
import type { Decision, Listing } from '../core/declarations.js';
import { command, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, optional, positional } from '../core/parameters.js';
import { computedThrough } from '../core/readers/computed.js';
import { everyEmployee } from '../core/readers/edb-events.js';

const PAYOUT_DOS = 'TRM';

export interface PayoutLine {
  readonly employeeId: EmployeeId;
  readonly name: string;
  readonly separationDate: IsoDate;
  /** Before the accrual of any pay that is still to come. */
  readonly hours: DecimalText;
  readonly distribution: string;
  readonly periodEnd: IsoDate;
}

/** The largest line of base pay among those that were the last to end. */
function lastBaseLine(employee: Employee, lastDay: IsoDate, tables: Tables): Distribution | undefined {
  const endOf = (line: Distribution): IsoDate =>
    earlier(earlier(lastDay, line.end), appointmentOf(employee, line.appointment)?.end);
  const accrues = (line: Distribution): boolean => appointmentOf(employee, line.appointment)?.leaveCode !== 'N';
  return employee.distributions
    .filter(
      (line) =>
        isBasePay(tables('dos').get(line.dos)) &&
        line.begin <= lastDay &&
        appointmentOf(employee, line.appointment)?.rateCode !== 'B',
    )
    .sort(byText((line) => `${endOf(line)} ${accrues(line)} ${line.percent}`))
    .at(-1);
}

export const payOutVacation = command({
  name: 'pay-out-vacation',
  summary: "Queue the payout of all the vacation of those who have left, the last check's accrual included",
  example: 'pay-out-vacation 900000012 --dry-run',
  role: 'operator',
  subsystem: 'TF',
  campusWide: true,
  parameters: {
    employeeId: positional(optional(employee('an employee; without it, everyone with a separation date'))),
  },
  *decide({ employeeId: chosen }, context): Decision<Listing<PayoutLine>> {
    const { current, atStamp } = context;
    const named = chosen && current.employee(chosen);
    if (chosen && !named) return refuseUnknownEmployee(chosen);
    if (named && !named.elements.separationDate)
      return refuse('bad-value', `employee ${chosen} has no separation date`, 'import the separation first');
    if (atStamp.tables('dos').get(PAYOUT_DOS)?.balance !== 'vacation')
      return refuse('missing-table', `the dos table has no ${PAYOUT_DOS} that takes vacation`, 'import it');

    const lines: PayoutLine[] = [];
    const warnings: Fault[] = [];
    for (const [employeeId, record] of chosen && named
      ? [[chosen, named] as const]
      : everyEmployee(context, 'Paying out vacation')) {
      const { name, separationDate } = record.elements;
      if (!separationDate) continue;
      const subject = employeeSubject(employeeId);
      const last = recordOn(record, separationDate);
      const { schedule: cycle, end: periodEnd } = periodContaining(last.elements.paySchedule, separationDate);
      const { totals, lastPay } = current.state<Balances>(balances, subject);
      const hours = totals.vacation ?? '0.000000';
      const willAccrue =
        (lastPay?.periodEnd ?? '') < periodEnd &&
        (computedThrough(current, employeeId, record) ?? '') < periodEnd &&
        last.appointments.some(({ leaveCode }) => leaveCode !== 'N');
      const queued = current.state<readonly Waiting[]>(waiting, subject);
      const line = lastBaseLine(last, separationDate, atStamp.tables);
      const why = queued.some(({ wholeBalance }) => wholeBalance)
        ? 'a payout already waits'
        : !isPositive(dec(hours)) && !willAccrue
          ? 'there is no vacation to pay'
          : undefined;
      if (why && chosen) warnings.push({ employeeId, cause: why, remedy: 'none' });
      if (why) continue;
      if (!line) {
        warnings.push({
          employeeId,
          cause: 'NOT QUEUED: no line of base pay gives a rate',
          remedy: `enter the ${hours} hours under DOS ${PAYOUT_DOS} with a rate`,
        });
        continue;
      }
      const { distribution } = line;
      lines.push({ employeeId, name, separationDate, hours, distribution, periodEnd });
      yield {
        subject,
        type: 'TransactionEntered',
        data: { code: 'AP', periodEnd, cycle, batch: PAYOUT_DOS, dos: PAYOUT_DOS, distribution, wholeBalance: true },
      };
    }
    return E.right({ lines, warnings });
  },
});
