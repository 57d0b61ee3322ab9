import { employmentBy, isEmployed } from '../../../../domain/records/employee/employment.js';
import type { Employee } from '../../../../domain/records/employee/record.js';
import { employeeIdOf, employeeSubject } from '../../../../domain/records/log/subjects.js';
import type { EarningsLine } from '../../../../domain/records/pay/par.js';
import { isPayable } from '../../../../domain/records/pay/payments.js';
import {
  addDays,
  daysBetween,
  type IsoDate,
  monthAt,
  oneDay,
  weekdaysIn,
} from '../../../../domain/values/calendar/dates.js';
import { periodOfLine } from '../../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../../domain/values/codecs.js';
import { dec, isNegative, isPositive, money, sum } from '../../../../domain/values/decimal.js';
import type { Paid } from '../../../core/readers/pays.js';
import type { AuditTest, Found, Scope } from '../evidence/scope.js';

const grossOf = ({ gross }: EarningsLine): ReturnType<typeof dec> => dec(gross);

/** The separation that all of a line's days come after, unless the line is leave that is paid out in time. */
function separationBefore(line: EarningsLine, employee: Employee, { view, thresholds }: Scope): IsoDate | undefined {
  const days = line.workedOn ? oneDay(line.workedOn) : periodOfLine(line);
  const left = isEmployed(employee, days) ? undefined : employmentBy(employee, days.begin)?.end;
  const dos = view.tables('dos').get(line.dos);
  const isPayout = dos?.balanceEffect === 'take' && dos.accruesLeave !== 'Y';
  return left && isPayout && daysBetween(left, days.begin) <= thresholds.finalDays ? undefined : left;
}

/** A separation within the period that was entered after its automatic pay, if nothing has been taken back since. */
function separationMissed(paid: Paid, pays: readonly Paid[], employee: Employee, { view }: Scope): IsoDate | undefined {
  const { automaticFrom, periodEnd, decidedAt } = paid.data;
  const left = automaticFrom && employmentBy(employee, periodEnd)?.end;
  if (!left || left < automaticFrom) return undefined;
  const rest = { begin: addDays(left, 1), end: periodEnd };
  const isTakenBack = ({ position, data }: Paid): boolean =>
    position > paid.position && data.earnings.some((line) => line.periodEnd === periodEnd && isNegative(grossOf(line)));
  if (weekdaysIn(rest) === 0 || pays.some(isTakenBack)) return undefined;
  const then = view.narrowed({ knownAt: decidedAt }).employee(employeeIdOf(paid.subject));
  return then && isEmployed(then, rest) ? left : undefined;
}

function* findingsOf(employeeId: EmployeeId, firstLeft: IsoDate, scope: Scope): Iterable<Found> {
  const employee = scope.view.employee(employeeId);
  const pays = scope
    .paysBooked(employeeSubject(employeeId), monthAt(firstLeft, -1).name, '~')
    .filter((paid) => scope.stands(paid) && paid.data.payType !== 'transfer');
  const lines = pays.flatMap(({ data }) => data.earnings);
  const isKept = (line: EarningsLine): boolean =>
    isPositive(
      sum(
        lines.filter((other) => periodOfLine(other).end === periodOfLine(line).end),
        grossOf,
      ),
    );
  for (const paid of pays) {
    const { controlNumber, checkDate, periodEnd, earnings } = paid.data;
    if (!employee || !isPayable(paid.data) || pays.some(({ data }) => data.cancels === controlNumber)) continue;
    const after = earnings.filter((line) => separationBefore(line, employee, scope) && isKept(line));
    const [line] = after;
    const isAfter = line && isPositive(sum(after, grossOf));
    const left = isAfter ? separationBefore(line, employee, scope) : separationMissed(paid, pays, employee, scope);
    if (!left) continue;
    const what = isAfter
      ? `${money(sum(after, grossOf))} of ${[...new Set(after.map(({ dos }) => dos))].join(', ')} for ${line.periodEnd}`
      : `automatically through ${periodEnd}`;
    const separation = scope
      .entriesOf(employeeId, ['EmployeeHired', 'EmployeeChanged'])
      .filter(({ data }) => data.fields.separationDate === left)
      .slice(-1);
    yield {
      employeeId,
      severity: isAfter ? 'high' : 'medium',
      detail: `PAR ${controlNumber}, dated ${checkDate}, paid ${what}, after the separation of ${left}`,
      entries: [paid, ...separation.filter(({ position }) => position > paid.position)],
      context: separation,
    };
  }
}

/** Pay for days after a separation that has not been taken back. Late pay for days worked is not such pay. */
export const paidAfterSeparation: AuditTest = {
  *find(scope) {
    for (const { employeeId, separationDate, formerEmployment } of scope.roster) {
      const firstLeft = formerEmployment?.[0]?.end ?? separationDate;
      if (firstLeft && scope.wasActive(employeeSubject(employeeId))) yield* findingsOf(employeeId, firstLeft, scope);
    }
  },
};
