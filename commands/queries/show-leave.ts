import * as E from 'fp-ts/lib/Either.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import { LEAVE_BALANCES, type LeaveBalance } from '../../domain/records/tables/pay-tables.js';
import type { DecimalText, EmployeeId } from '../../domain/values/codecs.js';
import { decOrZero, written } from '../../domain/values/decimal.js';
import { balances } from '../../projections/balances.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import { query } from '../core/declarations.js';
import { type EntryReference, referenceTo } from '../core/entry-reference.js';
import { employee, positional } from '../core/parameters.js';
import type { View } from '../core/view.js';

export interface LeaveRow extends EntryReference {
  readonly par: number | null;
  readonly balance: LeaveBalance;
  readonly change: DecimalText;
  readonly hours: DecimalText;
}

function* leaveRows(employeeId: EmployeeId, view: View): Iterable<LeaveRow> {
  let state = balances.initial;
  for (const entry of view.entries(employeeSubject(employeeId), balances.types)) {
    const before = state.totals;
    state = foldPart<Balances>(balances, WHOLE, [entry], state);
    const par = entry.type === 'EmployeePaid' ? entry.data.controlNumber : null;
    for (const balance of LEAVE_BALANCES) {
      const hours = state.totals[balance];
      if (hours === undefined || hours === before[balance]) continue;
      const change = written(decOrZero(hours).minus(decOrZero(before[balance])), 6);
      yield { ...referenceTo(entry), par, balance, change, hours };
    }
  }
}

export const showLeave = query({
  name: 'show leave',
  summary: "Each change to an employee's leave and PTO/furlough hours, oldest first",
  example: 'show leave 900000012',
  role: 'auditor',
  subsystem: 'EI',
  parameters: { employeeId: positional(employee('an employee')) },
  ask: ({ employeeId }, { view }) => E.right(leaveRows(employeeId, view)),
});
