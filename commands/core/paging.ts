import * as E from 'fp-ts/lib/Either.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import { ask } from './ask.js';
import type { Connection } from './connection.js';
import type { Query } from './declarations.js';
import { decodeInput, number, optional, value } from './parameters.js';

const [USUAL_PAGE, LARGEST_PAGE] = [1000, 10_000];

export const PAGE_PARAMETERS = {
  limit: optional(number(`the rows on a page (default ${USUAL_PAGE}, at most ${LARGEST_PAGE})`)),
  cursor: optional(value('CURSOR', 'where the last page ended', text(60))),
};

export interface Page {
  readonly position: number;
  readonly rows: readonly unknown[];
  readonly next: string | undefined;
}

/** The position of the first page, the employee to go on from if the order allows, and the rows to pass over. */
const CURSOR = /^(\d{1,15})-(\d{9})?-(\d{1,15})$/;

/** Every page of an answer is read at the position of its first, so later commits neither add nor drop rows. */
export async function askPage(
  connection: Connection,
  query: Query,
  { limit, cursor, ...given }: Readonly<Record<string, unknown>>,
): Promise<Outcome<Page>> {
  const paging = decodeInput(PAGE_PARAMETERS, { limit, cursor });
  if (E.isLeft(paging)) return paging;
  const size = Number(paging.right.limit ?? USUAL_PAGE);
  if (size < 1 || size > LARGEST_PAGE) return refuse('bad-value', `limit ${size}`, `give 1 to ${LARGEST_PAGE}`);
  const place = paging.right.cursor === undefined ? [] : CURSOR.exec(paging.right.cursor);
  if (!place) return refuse('bad-value', 'the cursor is not one that a page gave', 'follow the link to the next page');
  const [, knownAt = given.knownAt, first, skip = '0'] = place;
  const opened = await ask(connection, query, { ...given, knownAt }, query.inEmployeeOrder ? first : undefined);
  if (E.isLeft(opened)) return opened;
  const { position, close } = opened.right;
  try {
    const rows: unknown[] = [];
    let [employee, ofEmployee, seen] = ['', 0, 0];
    for (const row of opened.right.rows) {
      const own = query.inEmployeeOrder ? (row as { employeeId: string }).employeeId : '';
      if (own !== employee) [employee, ofEmployee] = [own, 0];
      if (rows.length === size) return E.right({ position, rows, next: `${position}-${employee}-${ofEmployee}` });
      ofEmployee++;
      if (seen++ >= Number(skip) || (first !== undefined && own > first)) rows.push(row);
    }
    return E.right({ position, rows, next: undefined });
  } finally {
    close();
  }
}
