import * as E from 'fp-ts/lib/Either.js';
import type { TableRow, Tables } from '../../records/tables/tables.js';
import { rowsOf } from '../../records/tables/tables.js';
import type { Outcome } from '../../values/refusal.js';
import { refuse } from '../../values/refusal.js';

export type Thresholds = Pick<TableRow<'filing-thresholds'>, 'nextDayDeposit' | 'uiWageBase'>;

/** For a ledger that was made before the table was shipped. */
const WITHOUT_A_ROW: Thresholds = { nextDayDeposit: '100000.00', uiWageBase: '7000.00' };

export const thresholdsFor = (tables: Tables, year: string): Thresholds =>
  rowsOf(tables, 'filing-thresholds').findLast(({ fromYear }) => fromYear <= year) ?? WITHOUT_A_ROW;

export function ficaRatesFor(tables: Tables, year: string): Outcome<TableRow<'fica'>> {
  const row = tables('fica').get(year);
  return row
    ? E.right(row)
    : refuse('missing-table', `the fica table has no row for ${year}`, 'run tables update, or import fica');
}

export function employerIn(tables: Tables): Outcome<TableRow<'employer'>> {
  const [row] = rowsOf(tables, 'employer');
  return row
    ? E.right(row)
    : refuse(
        'missing-table',
        'the employer table is empty',
        'import employer, with name, ein, address, city, state and zip',
      );
}
