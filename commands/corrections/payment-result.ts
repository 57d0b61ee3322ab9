import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances } from '../../domain/records/pay/balances.js';
import type { Occasion } from '../../domain/rules/corrections/cancellation.js';
import { yearMonthOf } from '../../domain/values/calendar/dates.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { balances } from '../../projections/balances.js';
import { type CommandContext, entryDateOf, type Result } from '../core/declarations.js';
import type { ParShown } from '../core/readers/pars.js';

/** The PARs that a correction made: none, if it was made before. */
export interface Payments extends Result {
  readonly pars: readonly ParShown[];
}

export const occasionFor = (employeeId: EmployeeId, context: CommandContext): Occasion => ({
  balances: context.current.state<Balances>(balances, employeeSubject(employeeId)),
  decidedAt: context.position,
  month: yearMonthOf(entryDateOf(context)),
});
