import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { YearToDate } from '../../domain/records/pay/balances.js';
import { yearToDate } from '../../projections/balances.js';
import {
  creditedService,
  partsThrough,
  type Segment,
  segmentsOf,
  type UcrsMonth,
  ucrs,
} from '../../projections/ucrs.js';
import { query } from '../core/declarations.js';
import { yearMonth } from '../core/parameters.js';
import type { View } from '../core/view.js';
import { forEach, ONE_OR_ALL } from '../core/readers/everyone.js';

export interface UcrsRow {
  readonly employeeId: string;
  readonly month: string;
  readonly serviceCredit: string;
  readonly segments: readonly Segment[];
}

interface UcrsYear {
  /** From the year's opening through the month. */
  readonly months: readonly UcrsMonth[];
  readonly lastYearsFwt: string | undefined;
  readonly serviceCredit: string;
}

/** Nothing for someone without pay in the month. */
export function ucrsYearOf(employeeId: string, month: string, view: View): UcrsYear | undefined {
  const subject = employeeSubject(employeeId);
  const paid = view.state<UcrsMonth>(ucrs, subject, month);
  if (paid === ucrs.initial) return undefined;
  const months = partsThrough(month).map((part) =>
    part === month ? paid : view.state<UcrsMonth>(ucrs, subject, part),
  );
  const lastYear = view.state<YearToDate>(yearToDate, subject, String(Number(month.slice(0, 4)) - 1));
  return { months, lastYearsFwt: lastYear.totals.fwt, serviceCredit: creditedService(paid) };
}

function ucrsRows(employeeId: string, month: string, view: View): UcrsRow[] {
  const year = ucrsYearOf(employeeId, month, view);
  if (!year) return [];
  return [
    { employeeId, month, serviceCredit: year.serviceCredit, segments: segmentsOf(year.months, year.lastYearsFwt) },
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
