import type { IsoDate } from '../calendar/dates.js';
import type { Sealed } from '../codecs.js';
import type { Patch } from '../fields/rows.js';
import type { LedgerEvent } from '../log/events.js';
import type { Balances, YearToDate } from '../pay/balances.js';
import type { Place } from '../refusal.js';
import type { Findings } from '../tables/findings.js';
import type { Tables } from '../tables/tables.js';
import type { Employee } from './record.js';

/** One requested change to one employee. */
export interface Change {
  readonly row: number;
  readonly values: Patch;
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
  readonly employeeId: string;
  readonly employee: Record;
  readonly balances: () => Balances;
  readonly yearToDate: (year: string) => YearToDate;
  readonly entryDate: IsoDate;
  readonly tables: Tables;
  readonly secrets: Secrets;
  readonly findings: Findings;
}

/** No events means that the change is already made, or that `findings` says why it cannot be. */
export type Maintain<Record = Employee> = (change: Change, standing: Standing<Record>) => LedgerEvent[];
