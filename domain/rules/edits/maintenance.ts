import type { EdbEvent } from '../../records/employee/events.js';
import type { Employee } from '../../records/employee/record.js';
import type { Balances, YearToDate } from '../../records/pay/balances.js';
import type { Findings } from '../../records/tables/findings.js';
import type { Tables } from '../../records/tables/tables.js';
import type { IsoDate } from '../../values/calendar/dates.js';
import type { EmployeeId, Sealed } from '../../values/codecs.js';
import type { Columns } from '../../values/fields/columns.js';
import type { PatchOf } from '../../values/fields/rows.js';
import type { Place } from '../../values/refusal.js';

/** One requested change to one employee. */
export interface Change<C extends Columns = Columns> {
  readonly row: number;
  readonly values: PatchOf<C>;
  readonly action: string | undefined;
  /** Where the file gives a column's value. */
  readonly at: (column: string) => Place;
}

/** Encryption needs a key and randomness, so it is handed in. */
export interface Secrets {
  readonly seal: (plain: string) => Sealed;
  readonly matches: (sealed: Sealed, plain: string) => boolean;
}

/** The ledger as it stood at the change's stamp. */
export interface Standing<Record = Employee> {
  readonly employeeId: EmployeeId;
  readonly employee: Record;
  readonly balances: () => Balances;
  readonly yearToDate: (year: string) => YearToDate;
  readonly entryDate: IsoDate;
  /** The end of the last period that was computed, or paid another way, on the record's schedule of the time. */
  readonly computedThrough: (employee: Employee) => IsoDate | undefined;
  readonly tables: Tables;
  readonly secrets: Secrets;
  readonly findings: Findings;
}

/** No events means that the change is already made, or that `findings` says why it cannot be. */
export type Maintain<Record = Employee, C extends Columns = Columns> = (
  change: Change<C>,
  standing: Standing<Record>,
) => EdbEvent[];
