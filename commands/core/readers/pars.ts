import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../../domain/records/log/events.js';
import { employeeSubject } from '../../../domain/records/log/subjects.js';
import type { DeductionLine, EarningsLine, LeavePosting, Par } from '../../../domain/records/pay/par.js';
import type { Instant } from '../../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../../domain/values/codecs.js';
import { dec, isZero, money, sum } from '../../../domain/values/decimal.js';
import type { Outcome } from '../../../domain/values/refusal.js';
import { counted, refuse } from '../../../domain/values/refusal.js';
import { parHistory } from '../../../projections/par-history.js';
import { foldPart, WHOLE } from '../../../projections/projection.js';
import { refuseUnknownEmployee } from '../declarations.js';
import type { View } from '../view.js';

export type ParRow = Pick<
  Par,
  'controlNumber' | 'payType' | 'cycle' | 'periodEnd' | 'checkDate' | 'homeDept' | 'net' | 'grosses'
> & {
  readonly employeeId: EmployeeId;
  readonly checkNumber?: string;
  readonly cancels?: number;
  /** `par-inquiry` has taken it out of the usual list. */
  readonly hidden?: true;
  /** PPS's check totals: the six grosses, and the deductions with the employer's contributions. */
  readonly sumGrosses: string;
  readonly deductionSum: string;
  readonly earnings: readonly Omit<EarningsLine, 'working'>[];
  readonly deductions: readonly Pick<DeductionLine, 'gtn' | 'type' | 'amount'>[];
  readonly leave: readonly Omit<LeavePosting, 'working'>[];
  readonly position: number;
  readonly enteredAt: Instant;
};

export const parsOf = (view: View, employeeId: EmployeeId): readonly Entry<'EmployeePaid'>[] =>
  foldPart<readonly Entry<'EmployeePaid'>[]>(
    parHistory,
    WHOLE,
    view.entries(employeeSubject(employeeId), parHistory.types),
  );

export type ParShown = Omit<ParRow, 'position' | 'enteredAt'>;

export function parShown(employeeId: EmployeeId, data: Par): ParShown {
  const { controlNumber, payType, cycle, periodEnd, checkDate, homeDept, net, grosses } = data;
  return {
    employeeId,
    controlNumber,
    payType,
    cycle,
    periodEnd,
    checkDate,
    homeDept,
    checkNumber: data.checkNumber,
    cancels: data.cancels,
    net,
    grosses,
    sumGrosses: money(sum(Object.values(grosses), dec)),
    deductionSum: money(sum(data.deductions, ({ amount }) => dec(amount))),
    earnings: data.earnings.map(({ working: _, ...line }) => line),
    deductions: data.deductions
      .filter(({ amount }) => !isZero(dec(amount)))
      .map(({ gtn, type, amount }) => ({ gtn, type, amount })),
    leave: data.leave.map(({ working: _, ...posting }) => posting),
  };
}

export function findPar(view: View, employeeId: EmployeeId, controlNumber: string): Outcome<Entry<'EmployeePaid'>> {
  if (!view.employee(employeeId)) return refuseUnknownEmployee(employeeId);
  const pars = parsOf(view, employeeId);
  const found = pars.find(({ data }) => data.controlNumber === Number(controlNumber));
  if (found) return E.right(found);
  return refuse(
    'not-found',
    `employee ${employeeId} has ${counted(pars.length, 'PAR')} and none numbered ${controlNumber}`,
    `show par ${employeeId} lists them`,
  );
}
