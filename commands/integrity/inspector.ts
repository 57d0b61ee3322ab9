import type { Entry, Settings } from '../../domain/records/log/events.js';
import type { Difference } from '../../domain/records/log/integrity-events.js';
import { employeeIdIn, type Subject } from '../../domain/records/log/subjects.js';

import type { Projection } from '../../projections/projection.js';
import { projectionsAreCurrent } from '../core/connection.js';
import { LogOnly } from '../core/log-only.js';
import type { StartFile, Vault } from '../core/ports.js';
import type { Paid } from '../core/readers/pays.js';
import type { View } from '../core/view.js';
import type { Issued } from '../exports/issues.js';
import { makeFile } from '../exports/make-file.js';
import { isUnreadable, PayCheck } from './check-pay.js';
import { acknowledgementsIn, type OnRecord, type PayFinding } from './findings.js';

export interface Inspecting {
  readonly settings: Settings;
  /** Without it no bank file can be made again. */
  readonly vault: Vault | undefined;
  /** It keeps nothing. */
  readonly draft: StartFile;
}

const MOST_DIFFERENCES = 20;

const isFedByPay = ({ types }: Projection<unknown>): boolean => types.includes('EmployeePaid');

export const isBankFile = (entry: Entry): entry is Issued => entry.type === 'FileIssued' && entry.data.name === 'nacha';

/** Finds what is wrong with any one entry, for `verify` and for `acknowledge`. It reports nothing on a cell's word. */
export class Inspector {
  /** Its views trust the stored balances, which saves replaying each employee's pay from the start. */
  private readonly shortcut: LogOnly;
  private readonly log: LogOnly;
  private readonly checks: { readonly exact: PayCheck; readonly quick: PayCheck };
  private readonly acknowledged: ReadonlyMap<number, OnRecord>;

  constructor(
    private readonly view: View,
    private readonly given: Inspecting,
  ) {
    const { timeZone } = given.settings;
    [this.log, this.shortcut] = [new LogOnly(view), new LogOnly(view, isFedByPay)];
    this.checks = { exact: new PayCheck(this.log, timeZone), quick: new PayCheck(this.shortcut, timeZone) };
    this.acknowledged = acknowledgementsIn(view);
  }

  /** Says that these are all of a subject's entries, in key order, and are about to be inspected. */
  hold(subject: Subject, entries: readonly Entry[]): void {
    this.log.hold(subject, entries);
  }

  viewAt(position: number, quickly: boolean): View {
    return (quickly ? this.shortcut : this.log).viewAt(position);
  }

  /** With `quickly`, a PAR that agrees with the stored balances is taken as right. */
  findingOf(entry: Entry, quickly = false): PayFinding | undefined {
    if (entry.type === 'EmployeePaid') return this.ofPar(entry, quickly);
    if (entry.type === 'AccountsFoundAltered') return this.ofAccounts(entry);
    return isBankFile(entry) ? this.ofBankFile(entry) : undefined;
  }

  private ofPar(paid: Paid, quickly: boolean): PayFinding | undefined {
    if (quickly && this.checks.quick.differencesOf(paid).length === 0) return undefined;
    const { controlNumber: par, decidedAt } = paid.data;
    const about = { kind: 'par', employeeId: employeeIdIn(paid.subject) ?? null, par, file: null, decidedAt } as const;
    return this.finding(paid, about, this.checks.exact.differencesOf(paid));
  }

  private ofAccounts(entry: Entry<'AccountsFoundAltered'>): PayFinding | undefined {
    const { file, cells } = entry.data;
    const employeeId = employeeIdIn((cells[0]?.subject ?? '') as Subject) ?? null;
    const differences = cells.flatMap(({ subject, differences: own }, at) =>
      own.map((each) => (at === 0 ? each : { ...each, input: `${subject} ${each.input}` })),
    );
    return this.finding(entry, { kind: 'accounts', employeeId, par: null, file, decidedAt: file - 1 }, differences);
  }

  /** The stored cells are far quicker to make it from, so the log alone is asked only if they do not give it. */
  private ofBankFile(issue: Issued): PayFinding | undefined {
    const { digest, position: decidedAt } = issue.data;
    if (!this.given.vault) return undefined;
    if (projectionsAreCurrent(this.view.stored) && this.digestFrom(this.view, issue) === digest) return undefined;
    const logged = this.digestFrom(this.log.viewAt(decidedAt), issue);
    const about = { kind: 'bank-file', employeeId: null, par: null, file: issue.position, decidedAt } as const;
    return this.finding(issue, about, logged === digest ? [] : [{ input: 'digest', recorded: digest, logged }]);
  }

  private digestFrom(view: View, { data }: Issued): string {
    const { settings, vault, draft } = this.given;
    try {
      return makeFile(data, { view, settings, progress: () => undefined }, vault, draft).digest;
    } catch (error) {
      if (isUnreadable(error)) throw error;
      return `no file (${error instanceof Error ? error.message : error})`;
    }
  }

  private finding(
    { position }: Entry,
    about: Pick<PayFinding, 'kind' | 'employeeId' | 'par' | 'file' | 'decidedAt'>,
    all: readonly Difference[],
  ): PayFinding | undefined {
    const [first] = all;
    const acknowledged = this.acknowledged.get(position) ?? null;
    return first && { position, ...about, ...first, differences: all.slice(0, MOST_DIFFERENCES), acknowledged };
  }
}
