import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { hiddenPars } from '../../projections/par-history.js';
import { query } from '../core/declarations.js';
import { number, optional } from '../core/parameters.js';
import { forEach, ONE_OR_ALL } from '../core/readers/everyone.js';
import type { ParRow } from '../core/readers/pars.js';
import { parShown, parsOf } from '../core/readers/pars.js';
import { entryOf } from '../core/records.js';
import type { View } from '../core/view.js';

/** Decodes only the events that may be the one, so that its cost hardly grows with history. */
export const parNumbered = (
  { log, cut, sees }: View,
  employeeId: EmployeeId,
  number: string,
): Entry<'EmployeePaid'>[] =>
  (sees(employeeSubject(employeeId))
    ? log.records(employeeSubject(employeeId), { ...cut, holding: `"controlNumber":${number}` })
    : []
  )
    .map(entryOf)
    .filter(
      (entry): entry is Entry<'EmployeePaid'> =>
        entry.type === 'EmployeePaid' && entry.data.controlNumber === Number(number),
    );

function parRows(employeeId: EmployeeId, only: string | undefined, view: View): ParRow[] {
  const hidden = view.state<readonly number[]>(hiddenPars, employeeSubject(employeeId));
  return (only === undefined ? parsOf(view, employeeId) : parNumbered(view, employeeId, only))
    .filter(({ data }) => !hidden.includes(data.controlNumber))
    .map(({ data, position, enteredAt }) => ({ ...parShown(employeeId, data), position, enteredAt }));
}

export const showPar = query({
  name: 'show par',
  summary: 'Pay history: each Payroll Audit Record, oldest first',
  example: 'show par 900000012 --par 3',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: { ...ONE_OR_ALL, par: optional(number('only the PAR with this control number')) },
  ask: ({ employeeId: chosen, par }, context) =>
    E.right(forEach(chosen, context, (employeeId) => parRows(employeeId, par, context.view))),
});
