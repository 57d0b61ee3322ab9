import * as E from 'fp-ts/lib/Either.js';
import { employeeAfter } from '../../domain/records/employee/apply.js';
import type { EdbEvent } from '../../domain/records/employee/events.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { lookUp } from '../../domain/records/employee/references.js';
import type { Entry } from '../../domain/records/log/events.js';
import { employeeSubject } from '../../domain/records/log/subjects.js';
import type { Balances, YearToDate } from '../../domain/records/pay/balances.js';
import { Findings } from '../../domain/records/tables/findings.js';
import type { Tables } from '../../domain/records/tables/tables.js';
import type { Raise } from '../../domain/rules/checks/rates.js';
import { consequencesOf } from '../../domain/rules/edits/consequences.js';
import { inconsistenciesOf } from '../../domain/rules/edits/consistency.js';
import type { Change, Maintain, Standing } from '../../domain/rules/edits/maintenance.js';
import { markedIfBackdated } from '../../domain/rules/retro/backdating.js';
import { type Instant, localDate } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy, memoized } from '../../domain/values/collections.js';
import { fieldOf } from '../../domain/values/fields/columns.js';
import { type Fault, type Place, refuse, refuseRows } from '../../domain/values/refusal.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { foldPart, WHOLE } from '../../projections/projection.js';
import type { CommandContext, Decision, NewEvent } from '../core/declarations.js';
import { closedThrough, computedThrough } from '../core/readers/computed.js';
import { outOfOrder, refuseOutOfOrder } from '../core/stamp-guard.js';
import { recordIn, type View } from '../core/view.js';
import { EdbChecks } from './edb-checks.js';
import { balanceUsedSince, laterStateBroken, merged, numberUsedSince, reviewsOf, through } from './insertion.js';
import type { Imported, Review } from './result.js';
import { takenBackBy } from './taken-back.js';

export interface StampedChange extends Change {
  readonly employeeId: EmployeeId;
  readonly stamp: Instant;
  /** How many rows of the file it stands for. */
  readonly rows: number;
}

/** A file of EDB changes, read. */
export interface EdbFile {
  readonly kind: string;
  readonly name: string;
  readonly rows: number;
  /** Each has all the changes of its employees. They are gone through once, which may add to the faults. */
  readonly batches: Iterable<readonly StampedChange[]>;
  readonly faults: readonly Fault[];
  readonly maintain: Maintain<Employee | undefined>;
  /** Looks at one employee's changes of one stamp together, and returns those to make. */
  readonly screen?: (
    changes: readonly StampedChange[],
    standing: Standing<Employee | undefined>,
  ) => readonly StampedChange[];
}

type Added = Entry & { readonly change: StampedChange };

function checkConsistency(employee: Employee, change: Change, findings: Findings, rowIsFaulty: boolean): void {
  for (const { columns, cause, remedy } of inconsistenciesOf(employee)) {
    const column = columns.find((name) => change.values[fieldOf(name)] !== undefined);
    // Any other inconsistency is an earlier row's, or follows from a cell that could not be read.
    if (column) findings.reject(change.at(column), cause, remedy);
    else if (!rowIsFaulty && findings.faults.length === 0) findings.reject({ row: change.row }, cause, remedy);
  }
}

/** Decides one file. Each employee's changes are judged in stamp order, against the record as it then stood. */
class EdbImport {
  readonly faults: Fault[] = [];
  readonly warnings: Fault[] = [];
  readonly tooEarly: Fault[] = [];
  readonly review: Review[] = [];
  readonly checks: EdbChecks;
  changed = 0;
  private readonly atStamp = memoized((stamp: Instant) => ({
    view: this.context.current.asOfStamp(stamp, this.context.recordedAt),
    entryDate: localDate(stamp, this.context.settings.timeZone),
  }));

  constructor(
    private readonly file: EdbFile,
    private readonly insert: boolean,
    private readonly context: CommandContext,
  ) {
    this.checks = new EdbChecks(context);
  }

  eventsOf(employeeId: EmployeeId, changes: readonly StampedChange[], current: View): NewEvent[] {
    const { recordedAt, settings } = this.context;
    const subject = employeeSubject(employeeId);
    const inOrder = changes.toSorted(byText(({ stamp }) => stamp));
    const firstStamp = inOrder[0]?.stamp ?? recordedAt;
    const history =
      firstStamp < recordedAt && current.hasEntriesAfter(subject, firstStamp) ? current.entries(subject) : undefined;
    const added: Added[] = [];
    let employee = history ? undefined : current.employee(employeeId);
    for (const [stamp, group] of groupBy(inOrder, (change) => change.stamp)) {
      if (history) {
        const entries = through(merged(history, added), stamp);
        employee = recordIn({ state: (projection) => foldPart(projection, WHOLE, entries) }, subject, current.tables);
      }
      const addedBefore = added.length;
      const standing = this.standingOf(employeeId, employee, stamp);
      employee = this.apply(group, standing, added);
      standing.findings.nameHeld(employeeId);
      const { faults, warnings } = standing.findings;
      const acts = added.length > addedBefore || faults.length > 0;
      const early =
        history && acts && !this.insert && outOfOrder(current.log, subject, stamp, settings.timeZone, group[0].row);
      if (early) this.tooEarly.push(early);
      else this.faults.push(...faults);
      this.warnings.push(...warnings);
    }
    if (history && this.insert && added.length > 0) this.checkInsertion(employeeId, history, added);
    return added.map(
      ({ type, data, enteredAt, change: { row } }) =>
        ({ subject, type, data, enteredAt, row, insert: this.insert }) as NewEvent,
    );
  }

  private standingOf(
    employeeId: EmployeeId,
    employee: Employee | undefined,
    stamp: Instant,
  ): Standing<Employee | undefined> {
    const { view, entryDate } = this.atStamp(stamp);
    const subject = employeeSubject(employeeId);
    return {
      employeeId,
      employee,
      balances: () => view.state<Balances>(balances, subject),
      yearToDate: (year) => view.state<YearToDate>(yearToDate, subject, year),
      entryDate,
      computedThrough: (record) => computedThrough(view, employeeId, record),
      tables: view.tables,
      secrets: this.context.vault,
      findings: new Findings(view.tables),
    };
  }

  /** Returns the record with the changes made. */
  private apply(
    changes: readonly StampedChange[],
    standing: Standing<Employee | undefined>,
    added: Added[],
  ): Employee | undefined {
    const { current, position, recordedAt } = this.context;
    const { employeeId, findings, tables, balances } = standing;
    const subject = employeeSubject(employeeId);
    const addedBefore = added.length;
    let { employee } = standing;
    const record = (events: readonly EdbEvent[], change: StampedChange): void => {
      const isInserted = this.insert && current.hasEntriesAfter(subject, change.stamp);
      for (const event of events) {
        // The positions only order the entries here; the commit gives the real ones.
        const entry = {
          type: event.type,
          data: event.data,
          subject,
          enteredAt: change.stamp,
          recordedAt,
          actor: '',
          position: position + added.length + 1,
          change,
        } as Added & EdbEvent;
        const [before, after] = [employee, employeeAfter(employee, entry, entry.position)];
        // A balance is no part of the record.
        if (event.type !== 'OpeningBalanceSet') employee = after;
        added.push(markedIfBackdated(entry, before, after, () => closedThrough(current, subject, after), isInserted));
      }
    };
    for (const change of this.file.screen?.(changes, standing) ?? changes) {
      if (change.action) lookUp(standing, 'action-codes', change.action, change.at('action'));
      const events = this.file.maintain(change, { ...standing, employee });
      if (events.length === 0) continue;
      record(events, change);
      if (employee) checkConsistency(employee, change, findings, this.file.faults.length > 0);
      this.changed += change.rows;
    }
    const last = added.length > addedBefore ? added.at(-1)?.change : undefined;
    if (!employee || !last || findings.faults.length > 0 || this.file.faults.length > 0) return employee;
    const warn = (cause: string, remedy: string): void => findings.warn({ row: last.row, employeeId }, cause, remedy);
    record(consequencesOf(standing.employee, employee, { tables, balances, warn }), last);
    this.checks.check(changes, standing, employee, this.raiser({ row: last.row, employeeId }, tables));
    const amount =
      standing.employee && takenBackBy(added.slice(addedBefore), employeeId, standing.employee, employee, this.context);
    if (amount)
      warn(
        `retro will take back ${amount} for days that were paid`,
        'none, if they were not worked; otherwise correct the dates before running retro',
      );
    return employee;
  }

  /** A check may report after its row's own findings have been gathered. */
  private raiser(place: Place, tables: Tables): Raise {
    return (message, cause, remedy) => {
      const findings = new Findings(tables);
      findings.raise(message, place, cause, remedy);
      this.faults.push(...findings.faults);
      this.warnings.push(...findings.warnings);
    };
  }

  private checkInsertion(employeeId: EmployeeId, history: readonly Entry[], added: readonly Added[]): void {
    const zone = this.context.settings.timeZone;
    for (const entry of added) {
      const used = balanceUsedSince(entry, history, zone);
      if (used) this.faults.push({ ...entry.change.at(entry.type === 'DeductionSet' ? 'balance' : 'amount'), ...used });
      const taken = numberUsedSince(entry, history, zone);
      if (taken) this.faults.push({ row: entry.change.row, employeeId, ...taken });
    }
    const broken = this.faults.length + this.file.faults.length === 0 && laterStateBroken(history, added, zone);
    if (broken) this.faults.push({ row: added[0]?.change.row, employeeId, ...broken });
    this.review.push(...reviewsOf(employeeId, history, added));
  }
}

export function* recordEdbChanges(file: EdbFile, insert: boolean, context: CommandContext): Decision<Imported> {
  if (insert && !context.reason) return refuse('bad-value', '--insert needs a reason', 'say why with --reason');
  const run = new EdbImport(file, insert, context);
  let done = 0;
  for (const batch of file.batches) {
    const employees = groupBy(batch, ({ employeeId }) => employeeId);
    const current = context.current.ahead([...employees.keys()].map(employeeSubject));
    const events = [...employees].flatMap(([employeeId, changes]) => run.eventsOf(employeeId, changes, current));
    if (file.faults.length + run.faults.length + run.tooEarly.length === 0) yield* events;
    for (const { rows } of batch) done += rows;
    context.progress(`Importing ${file.kind}`, done, file.rows);
  }
  if (done < file.rows) context.progress(`Importing ${file.kind}`, file.rows, file.rows);
  run.checks.checkShared();
  const faults = [...file.faults, ...run.faults];
  if (faults.length > 0) return refuseRows(file.name, [...faults, ...run.tooEarly]);
  if (run.tooEarly.length > 0) return refuseOutOfOrder(run.tooEarly);
  const { changed, warnings, review } = run;
  return E.right({ kind: file.kind, rows: file.rows, changed, warnings, ...(insert && { review }) });
}
