import * as E from 'fp-ts/lib/Either.js';
import type { Entry } from '../../domain/records/log/events.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { counted } from '../../domain/values/refusal.js';
import { hiddenPars } from '../../projections/par-history.js';
import { query } from '../core/declarations.js';
import { number, optional, toggle } from '../core/parameters.js';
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

const hiddenOf = (view: View, employeeId: EmployeeId): readonly number[] =>
  view.state<readonly number[]>(hiddenPars, employeeSubject(employeeId));

function parRows(employeeId: EmployeeId, only: string | undefined, hiddenToo: boolean, view: View): ParRow[] {
  const hidden = hiddenOf(view, employeeId);
  return (only === undefined ? parsOf(view, employeeId) : parNumbered(view, employeeId, only)).flatMap(
    ({ data, position, enteredAt }) => {
      const row = { ...parShown(employeeId, data), position, enteredAt };
      return !hidden.includes(data.controlNumber) ? row : hiddenToo ? { ...row, hidden: true } : [];
    },
  );
}

export const showPar = query({
  name: 'show par',
  summary: 'Pay history: each Payroll Audit Record, oldest first',
  example: 'show par 900000012 --par 3',
  role: 'auditor',
  subsystem: 'PI',
  inEmployeeOrder: true,
  parameters: {
    ...ONE_OR_ALL,
    par: optional(number('only the PAR with this control number')),
    hidden: toggle('also those that par-inquiry has hidden, each marked'),
  },
  warnings({ employeeId, par, hidden }, { view }) {
    const left = (hidden ? [] : employeeId ? [employeeId] : view.employeeIds(hiddenPars))
      .flatMap((id) => hiddenOf(view, id))
      .filter((number) => number === Number(par ?? number));
    const cause = `par-inquiry has hidden ${counted(left.length, 'PAR')} from this list`;
    return left.length > 0 ? [{ cause, remedy: 'add --hidden to see every PAR' }] : [];
  },
  ask: ({ employeeId: chosen, par, hidden = false }, context) =>
    E.right(forEach(chosen, context, (employeeId) => parRows(employeeId, par, hidden, context.view))),
});
