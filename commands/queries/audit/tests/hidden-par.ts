import type { Entry } from '../../../../domain/records/log/events.js';
import { hiddenPars } from '../../../../projections/par-history.js';
import { entryOf } from '../../../core/records.js';
import { parNumbered } from '../../show-par.js';
import { type AuditTest, ownerOf } from '../evidence/scope.js';

/** More at once is the usual clearing of old periods, and they are not read one by one. */
const FEW = 3;

/** PARs that `par-inquiry` took out of `show par`, and that have not been put back. */
export const hiddenPar: AuditTest = {
  *find(scope) {
    const { view, context } = scope;
    if (view.employeeIds(hiddenPars).length === 0) return;
    for (const record of scope.entered({ types: ['ParsHidden'] })) {
      const [entry, employeeId] = [entryOf(record) as Entry<'ParsHidden'>, ownerOf(record)];
      const hidden = view.state<readonly number[]>(hiddenPars, entry.subject);
      const numbers = entry.data.controlNumbers.filter((number) => hidden.includes(number));
      if (!employeeId || numbers.length === 0) continue;
      const pays = numbers.length > FEW ? [] : numbers.flatMap((number) => parNumbered(view, employeeId, `${number}`));
      const told = pays.map(({ data }) => `PAR ${data.controlNumber} (net ${data.net}, dated ${data.checkDate})`);
      yield {
        employeeId,
        severity: pays.length > 0 ? 'medium' : 'low',
        detail: `${entry.actor} hid ${told.join(', ') || `PARs ${numbers.join(', ')}`} on ${context.dayOf(entry.enteredAt)}`,
        entries: [entry],
        context: pays,
      };
    }
  },
};
