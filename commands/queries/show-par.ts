import * as E from 'fp-ts/lib/Either.js';
import type { Instant } from '../../domain/calendar/instants.js';
import { dec, isZero } from '../../domain/decimal.js';
import type { Entry } from '../../domain/log/events.js';
import { employeeSubject } from '../../domain/log/subjects.js';
import type { DeductionLine, EarningsLine, LeavePosting, Par } from '../../domain/pay/par.js';
import { parHistory } from '../../projections/par-history.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import { query } from '../declarations.js';
import { number, optional } from '../parameters.js';
import type { View } from '../view.js';
import { forEach, ONE_OR_ALL } from './everyone.js';

export type ParRow = Pick<
  Par,
  'controlNumber' | 'payType' | 'cycle' | 'periodEnd' | 'checkDate' | 'homeDept' | 'net' | 'grosses'
> & {
  readonly employeeId: string;
  readonly earnings: readonly Omit<EarningsLine, 'working'>[];
  readonly deductions: readonly Pick<DeductionLine, 'gtn' | 'type' | 'amount'>[];
  readonly leave: readonly Omit<LeavePosting, 'working'>[];
  readonly position: number;
  readonly enteredAt: Instant;
};

export const parsOf = (view: View, employeeId: string): readonly Entry<'EmployeePaid'>[] =>
  foldPart<readonly Entry<'EmployeePaid'>[]>(
    parHistory,
    WHOLE,
    view.entries(employeeSubject(employeeId), parHistory.types),
  );

function parRow(employeeId: string, { data, position, enteredAt }: Entry<'EmployeePaid'>): ParRow {
  const { controlNumber, payType, cycle, periodEnd, checkDate, homeDept, net, grosses } = data;
  return {
    employeeId,
    controlNumber,
    payType,
    cycle,
    periodEnd,
    checkDate,
    homeDept,
    net,
    grosses,
    earnings: data.earnings.map(({ working: _, ...line }) => line),
    deductions: data.deductions
      .filter(({ amount }) => !isZero(dec(amount)))
      .map(({ gtn, type, amount }) => ({ gtn, type, amount })),
    leave: data.leave.map(({ working: _, ...posting }) => posting),
    position,
    enteredAt,
  };
}

export const showPar = query({
  name: 'show par',
  summary: 'Pay history: each Payroll Audit Record, oldest first',
  example: 'show par 900000012 --par 3',
  role: 'auditor',
  subsystem: 'PI',
  parameters: { ...ONE_OR_ALL, par: optional(number('only the PAR with this control number')) },
  ask: ({ employeeId: chosen, par }, context) =>
    E.right(
      forEach(chosen, context, (employeeId) =>
        parsOf(context.view, employeeId)
          .filter(({ data }) => par === undefined || data.controlNumber === Number(par))
          .map((entry) => parRow(employeeId, entry)),
      ),
    ),
});
