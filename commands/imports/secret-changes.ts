import type { Employee } from '../../domain/records/employee/record.js';
import { employeeIdOf } from '../../domain/records/log/subjects.js';
import { CHECKS } from '../../domain/records/tables/findings.js';
import { isMaskedAccount } from '../../domain/rules/checks/identity.js';
import type { Raise } from '../../domain/rules/checks/rates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { groupBy, memoized } from '../../domain/values/collections.js';
import { storedName } from '../../projections/cells.js';
import { type IndexedSecret, indexPart, secretIndex } from '../../projections/secret-index.js';
import type { CommandContext } from '../core/declarations.js';
import type { View } from '../core/view.js';

/** A value that one employee has. Equal account numbers are the same account only at one bank. */
interface Holding {
  readonly sealed: Sealed;
  readonly routing?: string;
}

const holdingOf = (employee: Employee | undefined, secret: IndexedSecret): Holding | undefined => {
  if (secret === 'ssn') return employee?.elements.ssn && { sealed: employee.elements.ssn };
  return employee?.bankAccount && { sealed: employee.bankAccount.account, routing: employee.bankAccount.routing };
};

/** A row that gives an employee an SSN or an account, or takes one away. */
export interface SecretChange {
  readonly secret: IndexedSecret;
  readonly employeeId: EmployeeId;
  readonly row: number;
  readonly stamp: Instant;
  /** The same for equal values. It is empty if the employee is left with none that can be compared. */
  readonly key: string;
  /** Who had the value before the file. */
  readonly holders: readonly EmployeeId[];
}

/** Finds what one employee's changes do to their secrets. `SharedSecrets` compares those of the whole file. */
export class SecretChanges {
  private readonly campus: View;

  constructor(private readonly context: Pick<CommandContext, 'current' | 'vault' | 'settings'>) {
    this.campus = context.current.unlimited();
  }

  between(
    before: Employee | undefined,
    after: Employee,
    { employeeId, row, stamp }: Pick<SecretChange, 'employeeId' | 'row' | 'stamp'>,
    raise: Raise,
  ): SecretChange[] {
    const changes: SecretChange[] = [];
    for (const secret of ['ssn', 'account'] as const) {
      const [was, now] = [holdingOf(before, secret), holdingOf(after, secret)];
      if (was?.sealed.sealed === now?.sealed.sealed && was?.routing === now?.routing) continue;
      const isMasked = now && secret === 'account' && isMaskedAccount(this.context.vault.open(now.sealed));
      if (isMasked)
        raise(
          CHECKS.maskedAccount,
          'the account number is masked, so the employee is paid by check',
          'import all of it, from a check or the bank',
        );
      const [key, holders] = now && !isMasked ? [this.keyOf(now), this.holdersOf(secret, now)] : ['', []];
      changes.push({ secret, employeeId, row, stamp, key, holders });
    }
    return changes;
  }

  private keyOf({ routing = '', sealed }: Holding): string {
    return routing + this.matchOf(sealed);
  }

  private holdersOf(secret: IndexedSecret, holding: Holding): EmployeeId[] {
    return this.everWith(secret, holding.sealed).filter((id) => {
      const own = holdingOf(this.campus.employee(id), secret);
      return own && this.keyOf(own) === this.keyOf(holding);
    });
  }

  private matchOf(sealed: Sealed): string {
    const { vault } = this.context;
    const isCurrent = sealed.keyId === vault.keyId;
    return (isCurrent && sealed.match) || vault.matchOf(vault.open(sealed) ?? sealed.sealed);
  }

  private everWith(secret: IndexedSecret, sealed: Sealed): EmployeeId[] {
    const [{ vault }, match] = [this.context, this.matchOf(sealed)];
    // Each value is indexed under the key that sealed it.
    const matches =
      vault.keyId !== this.context.settings.keyId ? vault.matchesOf(vault.open(sealed) ?? sealed.sealed) : [match];
    const indexed = matches.flatMap((each) => this.campus.employeeIds(secretIndex, indexPart(secret, each)));
    return [...new Set([...indexed, ...(this.unindexed(secret).get(match) ?? []).map(([id]) => id)])];
  }

  /** What an earlier release sealed has no match, so it is opened, once for the file. */
  private readonly unindexed = memoized((secret: IndexedSecret) =>
    groupBy(
      Array.from(
        this.context.current.stored.statesOf(storedName(secretIndex), indexPart(secret)),
        ([subject, state]) => [employeeIdOf(subject), this.matchOf(JSON.parse(state))] as const,
      ),
      ([, match]) => match,
    ),
  );
}
