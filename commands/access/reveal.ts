import * as E from 'fp-ts/lib/Either.js';
import { ACCESS_SUBJECTS } from '../../domain/records/log/subjects.js';
import { type EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { fieldOf, text } from '../../domain/values/fields/columns.js';
import { invariant, refuse } from '../../domain/values/refusal.js';
import { employeeFields } from '../../projections/field-changes.js';
import { command, type Decision, type Result, refuseUnknownEmployee } from '../core/declarations.js';
import { employee, optional, positional, value } from '../core/parameters.js';

export interface Revealed extends Result {
  readonly employeeId: EmployeeId;
  readonly element: string;
  /** Only the run that records the opening has it. */
  readonly value?: string;
}

export const reveal = command({
  name: 'reveal',
  summary: 'Open an SSN, an account number or another secret element, and record who did; needs --reason',
  example: 'reveal 900000012 --reason "W-2 correction"',
  role: 'admin',
  subsystem: 'EI',
  parameters: {
    employeeId: positional(employee('an employee')),
    element: optional(
      value('NAME', 'ssn (the default), account, dependents.NN.ssn or another secret element', text(60)),
    ),
  },
  unrecorded: ['value'],
  *decide({ employeeId, element = 'ssn' }, { current, reason, vault, stamp, recordedAt }): Decision<Revealed> {
    if (!reason) return refuse('usage', 'opening a secret is recorded with its reason', 'give --reason');
    if (stamp !== recordedAt) return refuse('usage', 'an opening cannot be backdated', 'leave out --entered-at');
    const record = current.employee(employeeId);
    if (!record) return refuseUnknownEmployee(employeeId);
    const sealed: unknown = new Map(employeeFields(record)).get(
      element === 'account' ? 'bankAccount.account' : fieldOf(element),
    );
    if (!Sealed.is(sealed))
      return refuse('not-found', `employee ${employeeId} has no secret ${element}`, 'show employee lists the elements');
    const opened = vault.open(sealed);
    invariant(opened !== undefined, "the ledger's key opens what it sealed");
    // Not on the employee's subject, where it would hold back entries with earlier stamps.
    yield { subject: ACCESS_SUBJECTS.secrets, type: 'SecretOpened', data: { employeeId, element } };
    return E.right({ employeeId, element, value: opened, warnings: [] });
  },
});
