import type { Issue } from '../../domain/records/log/file-events.js';
import type { IsoDate, Month } from '../../domain/values/calendar/dates.js';
import type { Instant } from '../../domain/values/calendar/instants.js';
import type { DecimalText, EmployeeId, Sealed } from '../../domain/values/codecs.js';
import type { Fault } from '../../domain/values/refusal.js';
import type { QueryContext } from '../core/declarations.js';
import type { View } from '../core/view.js';
import type { Edition } from './editions.js';

export type Terms = Pick<Issue, 'name' | 'period' | 'asOf' | 'position' | 'createdAt' | 'edition'>;
/** What a bank file leaves for the one after it. */
export type ForNextIssue = 'nextCheck' | 'prenotesEffective' | 'nextTrace' | 'carried' | 'heldBack';

/** A file is a function of this alone, which is why it can be made again. */
export interface Making extends Pick<QueryContext, 'view' | 'settings' | 'progress'> {
  /** Empty for a file that takes none. */
  readonly period: string;
  /** The month of the period, or else of `today`. */
  readonly month: Month;
  readonly createdAt: Instant;
  /** The day of creation, or of the as-of if that is earlier. */
  readonly today: IsoDate;
  readonly open: (sealed: Sealed | undefined) => string | undefined;
  /** The ledger as an earlier issue saw it. */
  readonly viewOf: (issue: Terms, base?: View) => View;
  readonly edition: Edition;
  readonly terms: Terms;
}

/** What a file has to say of itself. */
export interface Summary extends Pick<Issue, ForNextIssue> {
  readonly totals?: readonly { readonly total: string; readonly count: number; readonly amount: DecimalText }[];
  readonly checks?: readonly PaperCheck[];
  readonly warnings?: readonly Fault[];
}

export interface PaperCheck {
  readonly checkNumber: string;
  readonly employeeId: EmployeeId;
  readonly par: number;
  readonly net: DecimalText;
}

/** Yields records with their line ends. */
export type Records = Generator<string, Summary | undefined, undefined>;

export interface Export {
  readonly summary: string;
  /** What it can be asked for by. With `optional month` and none given, it covers all time. */
  readonly period: 'month' | 'month or check date' | 'check date' | 'half month' | 'year' | 'optional month' | 'none';
  /** It holds SSNs or account numbers. */
  readonly secrets: boolean;
  /** It is CSV in UTF-8, where the others have a byte for each character. */
  readonly csv?: true;
  /** An earlier issue that already has everything that a new one would, though it was not the last thing recorded. */
  alreadyIn?(making: Making): Issue | undefined;
  /** Each issue holds what has changed since the last, so asking again is never a repeat. */
  readonly incremental?: true;
  records(making: Making): Records;
}

/** A receiver that keys its records by SSN will reject these, or take them all for one person. */
export const sentWithoutSsn = (employeeIds: ReadonlySet<EmployeeId>): Summary => ({
  warnings: Array.from(employeeIds, (employeeId) => ({
    employeeId,
    cause: "the employee's records went out with a blank SSN",
    remedy: 'import the SSN, and issue the file again',
  })),
});
