import type { Entry } from '../domain/records/log/events.js';
import { employeeIdOf } from '../domain/records/log/subjects.js';
import { benefitsByLine } from '../domain/records/pay/benefits.js';
import type { IsoDate } from '../domain/values/calendar/dates.js';
import type { Instant } from '../domain/values/calendar/instants.js';
import type { DecimalText, EmployeeId } from '../domain/values/codecs.js';
import { dec, isZero, money, sum, ZERO } from '../domain/values/decimal.js';

const LINES_ON_A_PAGE = 50;

export interface Expense {
  /** Null for contributions on a PAR that has no earnings. */
  readonly fau: string | null;
  readonly employeeId: EmployeeId;
  readonly par: number;
  readonly sequence: number | null;
  readonly payType: string;
  readonly code?: string;
  readonly dos?: string;
  readonly title?: string;
  readonly periodEnd: IsoDate;
  readonly schedule?: string;
  readonly rateAdjustment?: true;
  readonly hours?: DecimalText;
  readonly derivedPercent?: DecimalText;
  readonly gross: DecimalText;
  readonly benefits: DecimalText;
  readonly position: number;
  readonly enteredAt: Instant;
}

/** Month, page and line are the key by which a transfer names it. */
export interface ExpenseRow extends Expense {
  readonly month: string;
  readonly page: number;
  readonly line: number;
}

export function expensesOf({ subject, position, enteredAt, data: par }: Entry<'EmployeePaid'>): Expense[] {
  const of = { employeeId: employeeIdOf(subject), par: par.controlNumber, payType: par.payType };
  if (par.earnings.length === 0) {
    const benefits = sum(par.deductions, ({ type, amount }) => (type === 'C' ? dec(amount) : ZERO));
    return isZero(benefits)
      ? []
      : [
          {
            fau: null,
            ...of,
            sequence: null,
            periodEnd: par.periodEnd,
            gross: '0.00',
            benefits: money(benefits),
            position,
            enteredAt,
          },
        ];
  }
  const benefits = benefitsByLine(par);
  return par.earnings.map(
    (
      { fau, sequence, code, dos, title, periodEnd, schedule, rateAdjustment, hours, derivedPercent, gross, imputed },
      index,
    ) => ({
      fau,
      ...of,
      sequence,
      code,
      dos,
      title,
      periodEnd,
      schedule,
      rateAdjustment,
      hours,
      derivedPercent,
      gross: imputed ? '0.00' : gross,
      benefits: money(benefits[index] ?? ZERO),
      position,
      enteredAt,
    }),
  );
}

/** Each FAU fills pages of its own in the order of the log, so later pay never changes an earlier key. */
export function paged<Own extends Expense>(month: string, expenses: readonly Own[]): (Own & ExpenseRow)[] {
  const open = new Map<string | null, { page: number; line: number }>();
  let pages = 0;
  return expenses
    .toSorted((a, b) => a.position - b.position)
    .map((expense) => {
      const last = open.get(expense.fau);
      const key =
        last && last.line < LINES_ON_A_PAGE ? { page: last.page, line: last.line + 1 } : { page: ++pages, line: 1 };
      open.set(expense.fau, key);
      return { month, ...key, ...expense };
    })
    .sort((a, b) => a.page - b.page || a.line - b.line);
}
