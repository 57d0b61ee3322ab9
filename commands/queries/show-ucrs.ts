import * as E from 'fp-ts/lib/Either.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { type Segment, segmentsOf } from '../../projections/ucrs.js';
import { query } from '../core/declarations.js';
import { yearMonth } from '../core/parameters.js';
import { forEach, ONE_OR_ALL } from '../core/readers/everyone.js';
import { ucrsYearOf } from '../core/readers/ucrs-year.js';
import type { View } from '../core/view.js';

export interface UcrsRow {
  readonly employeeId: EmployeeId;
  readonly month: string;
  readonly serviceCredit: DecimalText;
  readonly segments: readonly Segment[];
}

function ucrsRows(employeeId: EmployeeId, month: string, view: View): UcrsRow[] {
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
