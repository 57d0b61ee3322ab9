import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/log/subjects.js';
import type { YearToDate } from '../../domain/pay/balances.js';
import { yearToDate } from '../../projections/balances.js';
import {
  creditedService,
  partsThrough,
  type Segment,
  segmentsOf,
  type UcrsMonth,
  ucrs,
} from '../../projections/ucrs.js';
import { query } from '../declarations.js';
import { yearMonth } from '../parameters.js';
import type { View } from '../view.js';
import { forEach, ONE_OR_ALL } from './everyone.js';

export interface UcrsRow {
  readonly employeeId: string;
  readonly month: string;
  readonly serviceCredit: string;
  readonly segments: readonly Segment[];
}

function ucrsRows(employeeId: string, month: string, view: View): UcrsRow[] {
  const subject = employeeSubject(employeeId);
  const paid = view.state<UcrsMonth>(ucrs, subject, month);
  if (paid === ucrs.initial) return [];
  const months = partsThrough(month).map((part) =>
    part === month ? paid : view.state<UcrsMonth>(ucrs, subject, part),
  );
  const lastYear = view.state<YearToDate>(yearToDate, subject, String(Number(month.slice(0, 4)) - 1));
  return [
    { employeeId, month, serviceCredit: creditedService(paid), segments: segmentsOf(months, lastYear.totals.fwt) },
  ];
}

export const showUcrs = query({
  name: 'show ucrs',
  summary: 'UCRS contribution segments of those with a check dated in a month',
  example: 'show ucrs 900000012 --month 2026-01',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: { ...ONE_OR_ALL, month: yearMonth('the month of the check dates') },
  ask: ({ employeeId: chosen, month }, context) =>
    E.right(forEach(chosen, context, (employeeId) => ucrsRows(employeeId, month, context.view))),
});
