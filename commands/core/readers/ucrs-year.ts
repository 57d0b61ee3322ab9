import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { YearToDate } from '../../../domain/records/pay/balances.js';
import type { DecimalText, EmployeeId } from '../../../domain/values/codecs.js';
import { yearToDate } from '../../../projections/balances.js';
import type { UcrsMonth } from '../../../projections/ucrs.js';
import { creditedService, partsThrough, ucrs } from '../../../projections/ucrs.js';
import type { View } from '../view.js';

export interface UcrsYear {
  /** From the year's opening through the month. */
  readonly months: readonly UcrsMonth[];
  readonly lastYearsFwt: DecimalText | undefined;
  readonly serviceCredit: DecimalText;
}

/** Nothing for someone without pay in the month. */
export function ucrsYearOf(employeeId: EmployeeId, month: string, view: View): UcrsYear | undefined {
  const subject = employeeSubject(employeeId);
  const paid = view.state<UcrsMonth>(ucrs, subject, month);
  if (paid.serviceCredit === undefined) return undefined;
  const months = partsThrough(month).map((part) =>
    part === month ? paid : view.state<UcrsMonth>(ucrs, subject, part),
  );
  const monthOf = (part: string): UcrsMonth =>
    (part.startsWith(month.slice(0, 4)) && months[Number(part.slice(5))]) || view.state<UcrsMonth>(ucrs, subject, part);
  const lastYear = view.state<YearToDate>(yearToDate, subject, String(Number(month.slice(0, 4)) - 1));
  return { months, lastYearsFwt: lastYear.totals.fwt, serviceCredit: creditedService(month, monthOf) };
}
