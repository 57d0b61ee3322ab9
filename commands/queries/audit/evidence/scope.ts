import type { Employee } from '../../../../domain/records/employee/record.js';
import type { Entry, EventType, Stamps } from '../../../../domain/records/log/events.js';
import { employeeIdIn, employeeSubject, type Subject } from '../../../../domain/records/log/subjects.js';
import type { Instant } from '../../../../domain/values/calendar/instants.js';
import type { EmployeeId, Sealed } from '../../../../domain/values/codecs.js';
import { memoized } from '../../../../domain/values/collections.js';
import { ucrs } from '../../../../projections/ucrs.js';
import type { QueryContext } from '../../../core/declarations.js';
import type { LogRecord } from '../../../core/ports.js';
import { type Paid, people } from '../../../core/readers/pays.js';
import { recordedBetween, trail, type Wanted } from '../../../core/readers/trail.js';
import { undoLinkOf } from '../../../core/undone.js';
import type { View } from '../../../core/view.js';
import type { Between } from './between.js';
import type { Thresholds } from './thresholds.js';

export type Severity = 'high' | 'medium' | 'low';

/** What a test has found. */
export interface Found {
  /** Null for a control table. */
  readonly employeeId: EmployeeId | null;
  readonly severity: Severity;
  readonly detail: string;
  /** The entries that make it so. It belongs to the times asked for if one of them was entered then. */
  readonly entries: readonly Stamps[];
  /** Others that explain it. */
  readonly context?: readonly Pick<Stamps, 'position'>[];
}

export interface AuditTest {
  /** It reads `from` and `to` in a way of its own, so all that it finds is shown. */
  readonly ownTimes?: true;
  find(scope: Scope): Iterable<Found>;
}

/** The times asked for, with their months as they were typed. */
export type Times = Between & { readonly months: { first: string | undefined; last: string | undefined } };

/** What the tests compare of each record, so that a campus's records are read once and are not kept. */
export type Member = Pick<Employee, 'bankAccount' | 'formerEmployment'> &
  Pick<Employee['elements'], 'ssn' | 'address' | 'address2' | 'city' | 'zip' | 'separationDate'> & {
    readonly employeeId: EmployeeId;
  };

/** What a test may read. Nothing here shows a subject that the caller may not see, or a commit that was undone. */
export class Scope {
  readonly view: View;
  private members: readonly Member[] | undefined;
  private readonly isEntered = memoized(
    (position: number) => (this.view.log.recordAt(position)?.enteredAt ?? '') <= (this.view.cut.asOf ?? '~'),
  );

  constructor(
    readonly context: QueryContext,
    readonly between: Times,
    readonly thresholds: Thresholds,
  ) {
    this.view = context.view;
  }

  covers(instant: Instant): boolean {
    return instant > (this.between.from ?? '') && instant <= (this.between.to ?? instant);
  }

  /** As of a time before its undo, a commit still stands. */
  stands({ position }: Pick<Stamps, 'position'>): boolean {
    const { undoneBy, undoes } = undoLinkOf(this.view, position);
    return undoes === undefined && (undoneBy === undefined || !this.isEntered(undoneBy));
  }

  /** An employee's entries, in key order. */
  entriesOf<T extends EventType>(employeeId: EmployeeId, types: readonly T[]): Entry<T>[] {
    return this.view.entries(employeeSubject(employeeId), types).filter((entry) => this.stands(entry));
  }

  /** Records of the whole log, or of a part of it, in the order recorded. See `trail`. */
  *recorded(wanted: Wanted, from?: Instant, to?: Instant): Iterable<LogRecord> {
    for (const record of trail(this.context, recordedBetween(this.view, from, to), wanted))
      if (this.view.sees(record.subject) && this.stands(record)) yield record;
  }

  /** Those that were entered in the times asked for. None was recorded before it was entered. */
  *entered(wanted: Wanted): Iterable<LogRecord> {
    for (const record of this.recorded(wanted, this.between.from)) if (this.covers(record.enteredAt)) yield record;
  }

  /** Whether anything like this was entered in the times asked for. */
  hasAny(wanted: Wanted): boolean {
    const [first] = this.entered(wanted);
    return first !== undefined;
  }

  /** Whether a subject has any entry late enough to matter. */
  wasActive(subject: Subject): boolean {
    const { from } = this.between;
    return this.view.sees(subject) && (from === undefined || this.view.hasEntriesAfter(subject, from));
  }

  /** The PARs in the books of some months, and any between them. Undone ones are among them. */
  paysBooked(subject: Subject, first: string, last: string): Paid[] {
    const months = this.view.partsOf(ucrs).filter((month) => month >= first && month <= last);
    return this.view.entriesWithin(
      subject,
      months.map((month) => [ucrs, month]),
      'EmployeePaid',
    );
  }

  get roster(): readonly Member[] {
    this.members ??= Array.from(people(this.context), ({ employeeId, employee }): Member => {
      const { ssn, address, address2, city, zip, separationDate } = employee.elements;
      const { bankAccount, formerEmployment } = employee;
      return { employeeId, ssn, address, address2, city, zip, separationDate, bankAccount, formerEmployment };
    });
    return this.members;
  }

  /**
   * What is the same for equal values among these secrets. Their digests serve if one key made them all. Otherwise
   * they are opened, which is refused without the key.
   */
  identities(secrets: readonly Sealed[]): (sealed: Sealed) => string {
    const areAlike = secrets.every(({ match, keyId }) => match !== undefined && keyId === secrets[0]?.keyId);
    return (sealed) => (areAlike || secrets.length < 2 ? (sealed.match ?? '') : this.context.identityOf(sealed));
  }
}

export const ownerOf = ({ subject }: { readonly subject: Subject }): EmployeeId | null => employeeIdIn(subject) ?? null;
