import * as E from 'fp-ts/lib/Either.js';
import type { Column, Columns } from './columns.js';
import { AS_TYPED } from './columns.js';

export const HIDDEN = '(hidden)';

const SSN = /(?<!\d)\d{3}[- .]\d{2}[- .]\d{4}(?!\d)/g;
/** Long enough for an SSN without its zeros, or an account, and neither an amount nor its decimals. */
const LONG_NUMBER = /(?<!\d[.,]?)(\d{7,}(?!\d|[.,]\d*[1-9]|[.,]00)|\d{3,4}([ -]\d{3,4}){2,}(?!\d))/g;
const SHORTEST_SECRET = 7;
const COMPACT_DATE = /^(19|20)\d\d[01]\d[0-3]\d$/;

/** A cell as a message may repeat it. A secret in the wrong column is still a secret. */
export function shownValue(cell: string, column?: Column): string {
  if (column?.secret) return HIDDEN;
  if (cell.length < SHORTEST_SECRET) return cell;
  if (column?.holds === 'date' && COMPACT_DATE.test(cell)) return cell;
  return cell.replace(SSN, HIDDEN).replace(LONG_NUMBER, HIDDEN).slice(0, 80);
}

/** The same for a cell of a known file. An account can be as short as four digits. */
export function shownIn(columns: Columns, name: string, cell: string, row?: ReadonlyMap<string, string>): string {
  // Nine digits under routing are a routing number, unless the row has one under account.
  const account = name === 'routing' && /^\d{9}$/.test(cell) ? row?.get('account') : undefined;
  if (account && columns.routing && E.isLeft(columns.routing.read(account, AS_TYPED))) return cell;
  if (name === 'employee_id' && /^\d{1,9}$/.test(cell)) return cell;
  return columns.routing && columns.account && /(\d\D*){4}/.test(cell) && columns[name]?.holds !== 'date'
    ? HIDDEN
    : shownValue(cell, columns[name]);
}
