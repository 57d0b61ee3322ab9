import type { Employee } from '../../domain/records/employee/record.js';
import { employeeIdOf, employeeSubject } from '../../domain/records/log/subjects.js';
import { CHECKS, stops } from '../../domain/records/tables/findings.js';
import { checkSamePerson, isMaskedAccount } from '../../domain/rules/checks/identity.js';
import { checkNewRates, type Raise } from '../../domain/rules/checks/rates.js';
import type { Change, Standing } from '../../domain/rules/edits/maintenance.js';
import type { EmployeeId, Sealed } from '../../domain/values/codecs.js';
import { groupBy, memoized } from '../../domain/values/collections.js';
import { storedName } from '../../projections/cells.js';
import { type IndexedSecret, indexPart, secretIndex } from '../../projections/secret-index.js';
import type { CommandContext } from '../core/declarations.js';
import type { View } from '../core/view.js';

const MOST_NAMED = 3;

/** A value that one employee has. Equal account numbers are the same account only at one bank. */
interface Holding {
  readonly sealed: Sealed;
  readonly routing?: string;
}

const holdingOf = (employee: Employee | undefined, secret: IndexedSecret): Holding | undefined => {
  if (secret === 'ssn') return employee?.elements.ssn && { sealed: employee.elements.ssn };
  return employee?.bankAccount && { sealed: employee.bankAccount.account, routing: employee.bankAccount.routing };
};

interface Newcomer {
  readonly employeeId: EmployeeId;
  readonly secret: IndexedSecret;
  readonly holding: Holding;
  readonly raise: Raise;
}

/** The checks on one file of EDB changes. */
export class EdbChecks {
  private readonly newcomers: Newcomer[] = [];
  /** What the file leaves those with whose SSN or account it changes. */
  private readonly changed = {
    ssn: new Map<EmployeeId, Holding | undefined>(),
    account: new Map<EmployeeId, Holding | undefined>(),
  };

  private readonly campus: View;

  constructor(private readonly context: CommandContext) {
    this.campus = context.current.unlimited();
  }

  check(changes: readonly Change[], standing: Standing<Employee | undefined>, after: Employee, raise: Raise): void {
    const { employeeId, employee: before, tables } = standing;
    checkNewRates(before, after, tables, raise);
    if (before)
      checkSamePerson(
        before,
        after,
        changes.some(({ values }) => values.ssn),
        raise,
      );
    for (const secret of ['ssn', 'account'] as const) {
      const [was, holding] = [holdingOf(before, secret), holdingOf(after, secret)];
      if (was?.sealed.sealed === holding?.sealed.sealed && was?.routing === holding?.routing) continue;
      this.changed[secret].set(employeeId, holding);
      if (!holding) continue;
      if (secret === 'account' && isMaskedAccount(this.context.vault.open(holding.sealed)))
        raise(
          CHECKS.maskedAccount,
          'the account number is masked, so the employee is paid by check',
          'import all of it, from a check or the bank',
        );
      else this.newcomers.push({ employeeId, secret, holding, raise });
    }
  }

  /** Comes last, so that a file which moves a number from one employee to another raises nothing. */
  checkShared(): void {
    const keyOf = ({ secret, holding }: Pick<Newcomer, 'secret' | 'holding'>): string =>
      `${secret} ${holding.routing} ${this.matchOf(holding.sealed)}`;
    const standing = this.newcomers.filter(
      ({ secret, employeeId, holding }) => this.changed[secret].get(employeeId) === holding,
    );
    for (const [key, group] of groupBy(standing, keyOf)) {
      const [{ secret, holding }] = group;
      const onRecord = this.everWith(secret, holding.sealed).filter((id) => {
        const own = this.changed[secret].has(id) ? undefined : holdingOf(this.campus.employee(id), secret);
        return own && keyOf({ secret, holding: own }) === key;
      });
      const { current } = this.context;
      const message = secret === 'ssn' ? CHECKS.sharedSsn : CHECKS.sharedAccount;
      // A department hears of an outsider only where the campus stops the change. Otherwise the audit finds it.
      const seen = onRecord.filter((id) => current.sees(employeeSubject(id)));
      if (seen.length < onRecord.length && stops(message, current.tables)) {
        for (const { raise } of group) raise(message, 'the campus office must check it', 'ask them');
        continue;
      }
      const all = [...seen, ...group.map(({ employeeId }) => employeeId)];
      // The first to have it is not the one in doubt.
      for (const { employeeId, raise } of seen.length > 0 ? group : group.slice(1)) {
        const named = all
          .slice(0, MOST_NAMED + 1)
          .filter((id) => id !== employeeId)
          .slice(0, MOST_NAMED);
        const others = `employee ${named.join(', ')}${all.length - 1 > named.length ? ' and others' : ''}`;
        const remedy =
          secret === 'ssn' ? 'check the number; a rehire keeps the old id' : 'confirm the account with the employee';
        raise(message, `it is on record for ${others}`, remedy);
      }
    }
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
