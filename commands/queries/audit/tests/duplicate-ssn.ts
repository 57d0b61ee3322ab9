import type { AuditTest } from '../evidence/scope.js';
import { sharing } from '../evidence/sharing.js';

/** Two ids with one SSN, whether or not either has left. */
export const duplicateSsn: AuditTest = {
  find: (scope) =>
    sharing(
      {
        types: ['EmployeeHired', 'EmployeeChanged'],
        fields: ['ssn'],
        severity: 'high',
        keysOf(roster) {
          const identityOf = scope.identities(roster.flatMap(({ ssn }) => ssn ?? []));
          return ({ ssn }) => ssn && identityOf(ssn);
        },
        named: ({ ssn }) => `the SSN ${ssn && scope.context.mask(ssn, 'ssn')}`,
      },
      scope,
    ),
};
