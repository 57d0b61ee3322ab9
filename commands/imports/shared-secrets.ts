import { employeeSubject } from '../../domain/records/log/subjects.js';
import { CHECKS, stops } from '../../domain/records/tables/findings.js';
import type { Raise } from '../../domain/rules/checks/rates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { groupBy, memoized } from '../../domain/values/collections.js';
import { firstFew } from '../../domain/values/fields/words.js';
import { NumberList } from '../../domain/values/number-list.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { IndexedSecret } from '../../projections/secret-index.js';
import type { CommandContext } from '../core/declarations.js';
import { raiser } from './raiser.js';
import type { SecretChange } from './secret-changes.js';

const MOST_NAMED = 3;

/** A stamp that is the command's is left out. */
type Packed = [secret: IndexedSecret, employeeId: EmployeeId, row: number, key: string, stamp?: Instant];

const whose = ({ secret, employeeId }: Pick<SecretChange, 'secret' | 'employeeId'>): string =>
  `${secret} ${employeeId}`;

/** Equal for equal keys, and seldom for others. */
function fingerprintOf(key: string): number {
  let sum = 0;
  for (let at = 0; at < key.length; at++) sum = (Math.imul(sum, 131) + key.charCodeAt(at)) | 0;
  return sum;
}

/**
 * Finds the SSNs and accounts that a file leaves with more than one employee. There may be a million, so each batch's
 * are kept as bytes, and only those whose fingerprint comes twice are compared.
 */
export class SharedSecrets {
  private readonly batches: Uint8Array[] = [];
  private readonly fingerprints = new NumberList();
  /** By secret and key, for the few values that are on record already. */
  private readonly holders = new Map<string, readonly EmployeeId[]>();

  constructor(private readonly context: CommandContext) {}

  /** A batch has all the changes of its employees, and each one's last stands. */
  add(changes: readonly SecretChange[]): void {
    if (changes.length === 0) return;
    const last = new Map(changes.map((change) => [whose(change), change]));
    const standing = changes.filter((change) => last.get(whose(change)) === change);
    for (const { secret, key, holders } of standing) {
      if (key) this.fingerprints.push(fingerprintOf(key));
      if (holders.length > 0) this.holders.set(`${secret} ${key}`, holders);
    }
    const packed = standing.map(
      ({ secret, employeeId, row, key, stamp }): Packed =>
        stamp === this.context.stamp ? [secret, employeeId, row, key] : [secret, employeeId, row, key, stamp],
    );
    this.batches.push(new TextEncoder().encode(JSON.stringify(packed)));
  }

  /** Comes last, so that a file which moves a number from one employee to another raises nothing. */
  check(faults: Fault[], warnings: Fault[]): void {
    const { current, recordedAt } = this.context;
    const { suspects, moved } = this.sifted();
    const tablesAt = memoized((stamp: Instant) => current.asOfStamp(stamp, recordedAt).tables);
    for (const [key, group] of groupBy(suspects, ([secret, , , key]) => `${secret} ${key}`)) {
      const [[secret]] = group;
      const newcomers = group.map(([, employeeId, row, , stamp = this.context.stamp]) => ({
        employeeId,
        raise: raiser({ row, employeeId }, tablesAt(stamp), faults, warnings),
      }));
      const onRecord = (this.holders.get(key) ?? []).filter((employeeId) => !moved.has(whose({ secret, employeeId })));
      this.report(secret, onRecord, newcomers);
    }
  }

  /** The changes whose value may be someone else's too, and those holders whose own value the file changes. */
  private sifted(): { suspects: Packed[]; moved: Set<string> } {
    const sorted = this.fingerprints.values.sort();
    const repeated = new Set(sorted.filter((each, at) => each === sorted[at - 1]));
    const holders = new Set([...this.holders.values()].flat());
    const [suspects, moved]: [Packed[], Set<string>] = [[], new Set()];
    for (const batch of repeated.size + holders.size > 0 ? this.batches : [])
      for (const packed of JSON.parse(new TextDecoder().decode(batch)) as Packed[]) {
        const [secret, employeeId, , key] = packed;
        if (holders.has(employeeId)) moved.add(whose({ secret, employeeId }));
        if (key && (repeated.has(fingerprintOf(key)) || this.holders.has(`${secret} ${key}`))) suspects.push(packed);
      }
    return { suspects, moved };
  }

  private report(
    secret: IndexedSecret,
    onRecord: readonly EmployeeId[],
    newcomers: readonly { readonly employeeId: EmployeeId; readonly raise: Raise }[],
  ): void {
    const { current } = this.context;
    const message = secret === 'ssn' ? CHECKS.sharedSsn : CHECKS.sharedAccount;
    // A department hears of an outsider only where the campus stops the change. Otherwise the audit finds it.
    const seen = onRecord.filter((id) => current.sees(employeeSubject(id)));
    if (seen.length < onRecord.length && stops(message, current.tables)) {
      for (const { raise } of newcomers) raise(message, 'the campus office must check it', 'ask them');
      return;
    }
    const all = [...seen, ...newcomers.map(({ employeeId }) => employeeId)];
    // The first to have it is not the one in doubt.
    for (const { employeeId, raise } of seen.length > 0 ? newcomers : newcomers.slice(1)) {
      // Enough to tell whether there are more, however many share it.
      const others = all.slice(0, MOST_NAMED + 2).filter((id) => id !== employeeId);
      const remedy =
        secret === 'ssn' ? 'check the number; a rehire keeps the old id' : 'confirm the account with the employee';
      raise(message, `it is on record for employee ${firstFew(others, MOST_NAMED)}`, remedy);
    }
  }
}
