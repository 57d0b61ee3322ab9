import type { AuditTest } from '../evidence/scope.js';
import { sharing } from '../evidence/sharing.js';

/** Two employees whose pay goes to one account. Equal numbers are one account only at one bank. */
export const sharedAccount: AuditTest = {
  find: (scope) =>
    sharing(
      {
        types: ['BankAccountSet'],
        fields: ['account', 'routing'],
        severity: 'high',
        keysOf(roster) {
          const identityOf = scope.identities(roster.flatMap(({ bankAccount }) => bankAccount?.account ?? []));
          return ({ bankAccount: own }) => own && `${own.routing} ${identityOf(own.account)}`;
        },
        named: ({ bankAccount: own }) =>
          `the account ${own && scope.context.mask(own.account, 'account')} at ${own?.routing}`,
      },
      scope,
    ),
};
