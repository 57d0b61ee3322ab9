import { employeeAfter } from '../../domain/records/employee/apply.js';
import { recordShown } from '../../domain/records/employee/dated.js';
import type { EdbEvent } from '../../domain/records/employee/events.js';
import type { Employee } from '../../domain/records/employee/record.js';
import { lookUp } from '../../domain/records/employee/references.js';
import type { Entry, LedgerEvent } from '../../domain/records/log/events.js';
import { employeeSubject, type Subject } from '../../domain/records/log/subjects.js';
import type { Balances, YearToDate } from '../../domain/records/pay/balances.js';
import { Findings } from '../../domain/records/tables/findings.js';
import { checkSamePerson } from '../../domain/rules/checks/identity.js';
import { checkNewRates } from '../../domain/rules/checks/rates.js';
import { consequencesOf } from '../../domain/rules/edits/consequences.js';
import { inconsistenciesOf } from '../../domain/rules/edits/consistency.js';
import type { Change, Maintain, Standing } from '../../domain/rules/edits/maintenance.js';
import { markedIfBackdated } from '../../domain/rules/retro/backdating.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { byText, groupBy, memoized } from '../../domain/values/collections.js';
import { fieldOf } from '../../domain/values/fields/columns.js';
import type { Fault } from '../../domain/values/refusal.js';
import { balances, yearToDate } from '../../projections/balances.js';
import { type CellKey, type LiveCell, live, storedName } from '../../projections/cells.js';
import { foldPart, type Projection, WHOLE } from '../../projections/projection.js';
import { cellsAhead } from '../core/cells-ahead.js';
import type { CommandContext, NewEvent } from '../core/declarations.js';
import { closedThrough, computedThrough } from '../core/readers/computed.js';
import { outOfOrder } from '../core/stamp-guard.js';
import { recordIn, type View } from '../core/view.js';
import { balanceUsedSince, laterStateBroken, merged, numberUsedSince, reviewsOf, through } from './insertion.js';
import { raiser } from './raiser.js';
import type { Review } from './result.js';
import { type SecretChange, SecretChanges } from './secret-changes.js';
import { takenBackBy } from './taken-back.js';

export interface StampedChange extends Change {
  readonly employeeId: EmployeeId;
  readonly stamp: Instant;
  /** How many rows of the file it stands for. */
  readonly rows: number;
}

/** All the changes of some employees, and what was found in reading their cells. */
export interface ReadBatch {
  readonly changes: readonly StampedChange[];
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
}

/** A file of EDB changes. */
export interface EdbFile {
  readonly kind: string;
  readonly name: string;
  readonly rows: number;
  /** Those that were found before any batch was read. */
  readonly faults: readonly Fault[];
  /** Where the warnings about its cells go. */
  readonly warnings?: Fault[] | undefined;
  readonly batches: number;
  readonly batchAt: (index: number) => ReadBatch;
  readonly maintain: Maintain<Employee | undefined>;
  /** Looks at one employee's changes of one stamp together, and returns those to make. */
  readonly screen?: (
    changes: readonly StampedChange[],
    standing: Standing<Employee | undefined>,
  ) => readonly StampedChange[];
}

/** What a batch is decided with. Another thread can make the same. */
export type BatchContext = Pick<
  CommandContext,
  'current' | 'atStamp' | 'position' | 'stamp' | 'recordedAt' | 'settings' | 'vault'
>;

export type ChangeEvent = NewEvent & LedgerEvent;

/** Plain data, which can come from another thread. */
export interface DecidedBatch<Event = ChangeEvent> {
  /** None if the batch has a fault. */
  readonly events: readonly Event[];
  readonly rows: number;
  readonly changed: number;
  readonly reading: Pick<ReadBatch, 'faults' | 'warnings'>;
  readonly faults: readonly Fault[];
  readonly warnings: readonly Fault[];
  readonly tooEarly: readonly Fault[];
  readonly review: readonly Review[];
  readonly secrets: readonly SecretChange[];
  /** Of the accounts that its rows give. */
  readonly routings: readonly string[];
}

/** What the batches of one file have in common. */
export class EdbImport {
  readonly secrets: SecretChanges;
  readonly atStamp: (stamp: Instant) => { view: View; entryDate: IsoDate } = memoized((stamp) => ({
    view: this.context.current.asOfStamp(stamp, this.context.recordedAt),
    entryDate: localDate(stamp, this.context.settings.timeZone),
  }));

  constructor(
    readonly file: EdbFile,
    readonly insert: boolean,
    readonly context: BatchContext,
  ) {
    this.secrets = new SecretChanges(context);
  }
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

/**
 * Decides one batch. It only reads, and knows nothing of the others, so it comes out the same whoever works on it.
 * Each employee's changes are judged in stamp order, against the record as it then stood.
 */
export class EdbBatch {
  /** The employees' stored cells, each parsed once for both the decision and the fold. */
  readonly cellOf: (key: CellKey) => LiveCell | undefined;
  private readonly read: ReadBatch;
  private readonly employees: ReadonlyMap<EmployeeId, readonly StampedChange[]>;
  private readonly isMisread: boolean;
  private readonly faults: Fault[] = [];
  private readonly warnings: Fault[] = [];
  private readonly tooEarly: Fault[] = [];
  private readonly review: Review[] = [];
  private readonly secrets: SecretChange[] = [];
  private changed = 0;

  constructor(
    private readonly run: EdbImport,
    index: number,
  ) {
    this.read = run.file.batchAt(index);
    this.employees = groupBy(this.read.changes, ({ employeeId }) => employeeId);
    this.isMisread = run.file.faults.length + this.read.faults.length > 0;
    this.cellOf = cellsAhead(run.context.current.stored, [...this.employees.keys()].map(employeeSubject), live);
  }

  decide(): DecidedBatch {
    const events: ChangeEvent[] = [];
    for (const [employeeId, changes] of this.employees)
      for (const event of this.eventsOf(employeeId, changes)) events.push(event);
    const { faults, warnings, tooEarly, review, secrets, changed } = this;
    const { changes, ...reading } = this.read;
    const routings = changes.flatMap(({ values }) => (values.delete !== 'Y' && values.routing) || []);
    return {
      events: this.isMisread || faults.length + tooEarly.length > 0 ? [] : events,
      rows: changes.reduce((sum, { rows }) => sum + rows, 0),
      routings: [...new Set(routings)],
      ...{ changed, reading, faults, warnings, tooEarly, review, secrets },
    };
  }

  /** As `View.state` gives it. */
  state<S>(projection: Projection<S>, subject: Subject): S {
    const isSeen = this.run.context.current.sees(subject);
    const cell = isSeen ? this.cellOf({ projection: storedName(projection), part: WHOLE, subject }) : undefined;
    return cell ? (cell.state as S) : projection.initial;
  }

  /** As `View.employee` gives it on the day of the commit. */
  private recordOf(subject: Subject): Employee | undefined {
    const { current, recordedAt } = this.run.context;
    const employee = recordIn(this, subject, current.tables);
    return employee?.timelines ? recordShown(employee, this.run.atStamp(recordedAt).entryDate) : employee;
  }

  private eventsOf(employeeId: EmployeeId, changes: readonly StampedChange[]): ChangeEvent[] {
    const { current, recordedAt, settings } = this.run.context;
    const subject = employeeSubject(employeeId);
    const inOrder = changes.toSorted(byText(({ stamp }) => stamp));
    const firstStamp = inOrder[0]?.stamp ?? recordedAt;
    const history =
      firstStamp < recordedAt && current.hasEntriesAfter(subject, firstStamp) ? current.entries(subject) : undefined;
    const added: Added[] = [];
    let employee = history ? undefined : this.recordOf(subject);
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
        history && acts && !this.run.insert && outOfOrder(current.log, subject, stamp, settings.timeZone, group[0].row);
      if (early) this.tooEarly.push(early);
      else this.faults.push(...faults);
      this.warnings.push(...warnings);
    }
    if (history && this.run.insert && added.length > 0) this.checkInsertion(employeeId, history, added);
    return added.map(
      ({ type, data, enteredAt, change: { row } }) =>
        ({ subject, type, data, enteredAt, row, insert: this.run.insert }) as ChangeEvent,
    );
  }

  private standingOf(
    employeeId: EmployeeId,
    employee: Employee | undefined,
    stamp: Instant,
  ): Standing<Employee | undefined> {
    const { view, entryDate } = this.run.atStamp(stamp);
    const subject = employeeSubject(employeeId);
    return {
      employeeId,
      employee,
      balances: () => view.state<Balances>(balances, subject),
      yearToDate: (year) => view.state<YearToDate>(yearToDate, subject, year),
      entryDate,
      computedThrough: (record) => computedThrough(view, employeeId, record),
      tables: view.tables,
      secrets: this.run.context.vault,
      findings: new Findings(view.tables),
    };
  }

  /** Returns the record with the changes made. */
  private apply(
    changes: readonly StampedChange[],
    standing: Standing<Employee | undefined>,
    added: Added[],
  ): Employee | undefined {
    const { current, position, recordedAt } = this.run.context;
    const { employeeId, findings, tables, balances } = standing;
    const subject = employeeSubject(employeeId);
    const addedBefore = added.length;
    let { employee } = standing;
    const record = (events: readonly EdbEvent[], change: StampedChange): void => {
      const isInserted = this.run.insert && current.hasEntriesAfter(subject, change.stamp);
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
        added.push(
          markedIfBackdated(entry, before, after, () => closedThrough(current, subject, after, this), isInserted),
        );
      }
    };
    for (const change of this.run.file.screen?.(changes, standing) ?? changes) {
      if (change.action) lookUp(standing, 'action-codes', change.action, change.at('action'));
      const events = this.run.file.maintain(
        change,
        employee === standing.employee ? standing : { ...standing, employee },
      );
      if (events.length === 0) continue;
      record(events, change);
      if (employee) checkConsistency(employee, change, findings, this.isMisread);
      this.changed += change.rows;
    }
    const last = added.length > addedBefore ? added.at(-1)?.change : undefined;
    if (!employee || !last || findings.faults.length > 0 || this.isMisread) return employee;
    const warn = (cause: string, remedy: string): void => findings.warn({ row: last.row, employeeId }, cause, remedy);
    record(consequencesOf(standing.employee, employee, { tables, balances, warn }), last);
    this.check(changes, standing, employee, last);
    const amount =
      standing.employee &&
      takenBackBy(added.slice(addedBefore), employeeId, standing.employee, employee, this.run.context);
    if (amount)
      warn(
        `retro will take back ${amount} for days that were paid`,
        'none, if they were not worked; otherwise correct the dates before running retro',
      );
    return employee;
  }

  private check(
    changes: readonly StampedChange[],
    { employee: before, tables }: Standing<Employee | undefined>,
    after: Employee,
    last: StampedChange,
  ): void {
    const raise = raiser({ row: last.row, employeeId: last.employeeId }, tables, this.faults, this.warnings);
    checkNewRates(before, after, tables, raise);
    const givesSsn = changes.some(({ values }) => values.ssn);
    if (before) checkSamePerson(before, after, givesSsn, raise);
    this.secrets.push(...this.run.secrets.between(before, after, last, raise));
  }

  private checkInsertion(employeeId: EmployeeId, history: readonly Entry[], added: readonly Added[]): void {
    const zone = this.run.context.settings.timeZone;
    for (const entry of added) {
      const used = balanceUsedSince(entry, history, zone);
      if (used) this.faults.push({ ...entry.change.at(entry.type === 'DeductionSet' ? 'balance' : 'amount'), ...used });
      const taken = numberUsedSince(entry, history, zone);
      if (taken) this.faults.push({ row: entry.change.row, employeeId, ...taken });
    }
    const broken = this.faults.length === 0 && !this.isMisread && laterStateBroken(history, added, zone);
    if (broken) this.faults.push({ row: added[0]?.change.row, employeeId, ...broken });
    this.review.push(...reviewsOf(employeeId, history, added));
  }
}
