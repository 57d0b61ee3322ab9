import type { Instant } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import type { Changes } from '../core/changes.js';
import type { Result } from '../core/declarations.js';
import type { EntryReference } from '../core/entry-reference.js';

export interface ReviewedField {
  readonly field: string;
  readonly before: string | null;
  readonly after: string | null;
}

/** The before and after review of one insertion. */
export interface Review {
  readonly employeeId: EmployeeId;
  readonly enteredAt: Instant;
  readonly previousEntry: EntryReference | null;
  readonly nextEntry: EntryReference;
  readonly atStamp: readonly ReviewedField[];
  /** Empty when later entries override all of it. */
  readonly today: readonly ReviewedField[];
}

/** `changes` and `hires` are in every result, but are added after the decision. */
export interface Imported extends Result, Partial<Changes> {
  readonly kind: string;
  readonly rows: number;
  /** Rows that changed nothing are not among these. */
  readonly changed: number;
  /** Of a time file: the number by which its transactions can be withdrawn together. */
  readonly batch?: string;
  readonly review?: readonly Review[];
}
