import { employedDays } from '../../../../domain/records/employee/employment.js';
import type { Employee } from '../../../../domain/records/employee/record.js';
import { employeeSubject } from '../../../../domain/records/log/subjects.js';
import type { PeriodPay } from '../../../../domain/records/pay/balances.js';
import { type Days, type Month, monthAt, weekdaysIn } from '../../../../domain/values/calendar/dates.js';
import { PERIODS_A_YEAR, periodOfLine, type Schedule } from '../../../../domain/values/calendar/pay-periods.js';
import type { EmployeeId } from '../../../../domain/values/codecs.js';
import { type Decimal, decOrZero, divide, isPositive, money, sum, whole } from '../../../../domain/values/decimal.js';
import { payPeriods } from '../../../../projections/par-history.js';
import { runsIn } from '../../../core/readers/computed.js';
import { batchesOf, periodsEnding } from '../../../core/readers/pays.js';
import type { View } from '../../../core/view.js';
import { isOver, percentChange } from '../evidence/percent.js';
import type { AuditTest, Scope } from '../evidence/scope.js';

/** The months of `from` and `to`, as near as any was computed. Where that gives one, it is set against the one before. */
function monthsOf({ view, between }: Scope): Month[] {
  const { first, last } = between.months;
  const ends = runsIn(view)
    .map(({ periodEnd }) => periodEnd)
    .sort();
  const computed = [...new Set(ends.map((end) => end.slice(0, 7)))].filter((month) => month <= (last ?? month));
  // A month that has only its first biweekly pay would leave out everyone else.
  const isOpen = last === undefined && computed.length > 2 && (ends.at(-1) ?? '') < monthAt(computed.at(-1) ?? '').end;
  const [usual, later] = (isOpen ? computed.slice(0, -1) : computed).slice(-2);
  const earlier = (first && later && computed.find((month) => month >= first && month < later)) || usual;
  return earlier && later ? [monthAt(earlier), monthAt(later)] : [];
}

/** What was paid for the periods that end in a month, and what a year of its average period would come to. */
function earnedIn(
  view: View,
  employeeId: EmployeeId,
  ends: readonly string[],
): { gross: Decimal; annual: Decimal } | undefined {
  const periods = ends
    .map((end) => Object.entries(view.state<PeriodPay>(payPeriods, employeeSubject(employeeId), end).earned ?? {}))
    .map((amounts) => ({
      gross: sum(amounts, ([, amount]) => decOrZero(amount)),
      annual: sum(amounts, ([name, amount]) =>
        decOrZero(amount).times(whole(PERIODS_A_YEAR[name.slice(0, 2) as Schedule])),
      ),
    }))
    .filter(({ gross }) => isPositive(gross));
  if (periods.length === 0) return undefined;
  const annual = divide(
    sum(periods, (period) => period.annual),
    whole(periods.length),
    2,
  );
  return { gross: sum(periods, ({ gross }) => gross), annual };
}

/** A hire or a separation within a period explains its pay. */
const isCut = (period: Days, employee: Employee | undefined): boolean =>
  !employee || weekdaysIn(period) > employedDays(employee, period).reduce((all, days) => all + weekdaysIn(days), 0);

/** Gross pay for a period that differs between two months, for those who were employed all through both. */
export const payChange: AuditTest = {
  ownTimes: true,
  *find(scope) {
    const months = monthsOf(scope);
    const parts = months.map(({ begin, end }) => periodsEnding(scope.view, begin, end));
    const ends = parts.map((own) => own.map(([, end]) => end));
    const everyone = (): EmployeeId[] =>
      [...new Set(parts[1]?.flatMap((part) => scope.view.employeeIds(...part)))].sort();
    for (const [batch, view] of batchesOf(scope.context, everyone))
      for (const employeeId of batch) {
        const [from, to] = ends.map((own) => earnedIn(view, employeeId, own));
        if (!from || !to || !isOver(from.annual, to.annual, scope.thresholds.payPercent)) continue;
        const pays = parts.map((own) =>
          view
            .entriesWithin(employeeSubject(employeeId), own, 'EmployeePaid')
            .filter(({ data }) => data.earnings.some((line) => own.some(([, end]) => end === periodOfLine(line).end))),
        );
        const periods = pays.flat().flatMap(({ data }) => data.earnings.map(periodOfLine));
        const isPartial = periods.some(
          (period) => ends.flat().includes(period.end) && isCut(period, view.employee(employeeId)),
        );
        const [earlier = [], later = []] = pays;
        if (isPartial || !later.some(({ enteredAt }) => enteredAt > (scope.between.from ?? ''))) continue;
        yield {
          employeeId,
          severity: 'low',
          detail: `gross pay was ${money(from.gross)} for ${months[0]?.name} and ${money(to.gross)} for ${months[1]?.name}: ${percentChange(from.annual, to.annual)} a period`,
          entries: later,
          context: earlier,
        };
      }
  },
};
