import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import { EmployeeId } from '../../domain/values/codecs.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';
import type { OpenAnswer } from './ask.js';
import { ask } from './ask.js';
import type { Connection } from './connection.js';
import type { Query } from './declarations.js';
import type { Input } from './parameters.js';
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

/** Where a page starts, and how long it is. */
interface Place {
  readonly size: number;
  readonly knownAt: string | undefined;
  readonly first: EmployeeId | undefined;
  readonly skip: number;
}

function placeOf({ limit, cursor }: Input<typeof PAGE_PARAMETERS>): Outcome<Place> {
  const size = Number(limit ?? USUAL_PAGE);
  if (size < 1 || size > LARGEST_PAGE) return refuse('bad-value', `limit ${size}`, `give 1 to ${LARGEST_PAGE}`);
  const parts = cursor === undefined ? [] : CURSOR.exec(cursor);
  if (!parts) return refuse('bad-value', 'the cursor is not one that a page gave', 'follow the link to the next page');
  const [, knownAt, first, skip = '0'] = parts;
  return E.right({ size, knownAt, first: EmployeeId.is(first) ? first : undefined, skip: Number(skip) });
}

function pageOf({ position, rows: all, close }: OpenAnswer<unknown>, query: Query, { size, first, skip }: Place): Page {
  try {
    const rows: unknown[] = [];
    let [employee, ofEmployee, seen] = ['', 0, 0];
    for (const row of all) {
      const own = query.inEmployeeOrder ? (row as { employeeId: EmployeeId }).employeeId : '';
      if (own !== employee) [employee, ofEmployee] = [own, 0];
      if (rows.length === size) return { position, rows, next: `${position}-${employee}-${ofEmployee}` };
      ofEmployee++;
      if (seen++ >= skip || (first !== undefined && own > first)) rows.push(row);
    }
    return { position, rows, next: undefined };
  } finally {
    close();
  }
}

/** Every page of an answer is read at the position of its first, so later commits neither add nor drop rows. */
export const askPage = (
  connection: Connection,
  query: Query,
  { limit, cursor, ...given }: Readonly<Record<string, unknown>>,
): Promise<Outcome<Page>> =>
  pipe(
    TE.fromEither(E.flatMap(decodeInput(PAGE_PARAMETERS, { limit, cursor }), placeOf)),
    TE.bindTo('place'),
    TE.bind(
      'answer',
      ({ place: { knownAt = given.knownAt, first } }) =>
        () =>
          ask(connection, query, { ...given, knownAt }, query.inEmployeeOrder ? first : undefined),
    ),
    TE.map(({ answer, place }) => pageOf(answer, query, place)),
  )();
