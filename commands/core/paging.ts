import * as E from 'fp-ts/lib/Either.js';
import { EmployeeId } from '../../domain/values/codecs.js';
import { text } from '../../domain/values/fields/columns.js';
import { type Fault, type Outcome, refuse } from '../../domain/values/refusal.js';
import { ask } from './ask.js';
import type { Connection } from './connection.js';
import type { Query } from './declarations.js';
import type { Input } from './parameters.js';
import { decodeInput, number, optional, value } from './parameters.js';
import { permit } from './permission.js';
import { withReader } from './ports.js';
import { currentReader } from './rebuild.js';
import { View } from './view.js';

const [USUAL_PAGE, LARGEST_PAGE] = [1000, 10_000];

export const PAGE_PARAMETERS = {
  limit: optional(number(`the rows on a page (default ${USUAL_PAGE}, at most ${LARGEST_PAGE})`)),
  cursor: optional(value('CURSOR', 'where the last page ended', text(60))),
};

export interface Page {
  readonly position: number;
  /** Each as JSON. */
  readonly rows: readonly string[];
  readonly next: string | undefined;
  readonly warnings: readonly Fault[];
}

/** What is left of an answer after a page. */
export interface Rest {
  readonly position: number;
  readonly rows: Iterator<unknown>;
  /** The row that showed there to be more. */
  readonly first: unknown;
  readonly warnings: readonly Fault[];
  close(): void;
}

/** Keeps answers open between pages, and may close any of them. */
export interface Shelf {
  take(name: string): Rest | undefined;
  put(name: string, rest: Rest): void;
}

export interface Paging {
  readonly shelf: Shelf;
  /** A page that would take more ends early, though never before its first row. */
  readonly room?: { readonly bytes: number; sizeOf(json: string): number } | undefined;
}

/** The position of the first page, the employee or position to go on from if the order allows, and the rows to pass over. */
const CURSOR = /^(\d{1,15})-(\d{1,15})?-(\d{1,15})$/;

/** Where a page starts, and how long it is. */
interface Place {
  readonly size: number;
  readonly knownAt: string | undefined;
  readonly first: string | undefined;
  readonly skip: number;
}

function placeOf({ limit, cursor }: Input<typeof PAGE_PARAMETERS>): Outcome<Place> {
  const size = Number(limit ?? USUAL_PAGE);
  if (size < 1 || size > LARGEST_PAGE) return refuse('bad-value', `limit ${size}`, `give 1 to ${LARGEST_PAGE}`);
  const parts = cursor === undefined ? [] : CURSOR.exec(cursor);
  if (!parts) return refuse('bad-value', 'the cursor is not one that a page gave', 'follow the link to the next page');
  const [, knownAt, first, skip = '0'] = parts;
  return E.right({ size, knownAt, first, skip: Number(skip) });
}

type Given = Readonly<Record<string, unknown>>;

/** What the rows are in order of, if a page can start there. */
function keyOf(query: Query, row: unknown): string {
  const { employeeId, position } = row as { employeeId: EmployeeId; position: number };
  return query.inEmployeeOrder ? employeeId : query.inLogOrder ? String(position) : '';
}

function nextOf(rows: Iterator<unknown>): unknown {
  const { done, value: row } = rows.next();
  return done ? undefined : row;
}

/** The answer from a cursor on, asked afresh. */
async function askAgain(connection: Connection, query: Query, given: Given, place: Place): Promise<Outcome<Rest>> {
  const { knownAt = given.knownAt, first, skip } = place;
  const start = query.inLogOrder && first !== undefined && { start: first };
  const firstEmployee = query.inEmployeeOrder && EmployeeId.is(first) ? first : undefined;
  const opened = await ask(connection, query, { ...given, knownAt, ...start }, firstEmployee);
  if (E.isLeft(opened)) return opened;
  const { position, warnings, close } = opened.right;
  try {
    const rows = opened.right.rows[Symbol.iterator]();
    let row = nextOf(rows);
    for (let passed = 0; passed < skip && row !== undefined && keyOf(query, row) === (first ?? ''); passed++)
      row = nextOf(rows);
    return E.right({ position, rows, first: row, warnings, close });
  } catch (error) {
    close();
    throw error;
  }
}

function pageOf(rest: Rest, query: Query, place: Place, { room }: Paging): Page & { readonly left?: Rest } {
  const { position, warnings } = rest;
  const rows: string[] = [];
  let [key, passed, bytes]: [string, number, number] = [place.first ?? '', place.skip, '['.length];
  for (let row = rest.first; row !== undefined; row = nextOf(rest.rows)) {
    const [own, json] = [keyOf(query, row), JSON.stringify(row)];
    if (own !== key) [key, passed] = [own, 0];
    bytes += (room?.sizeOf(json) ?? 0) + ','.length;
    if (rows.length === place.size || (room && bytes > room.bytes && rows.length > 0))
      return { position, rows, warnings, next: `${position}-${key}-${passed}`, left: { ...rest, first: row } };
    rows.push(json);
    passed++;
  }
  return { position, rows, warnings, next: undefined };
}

/** What a kept answer is known by. Whom a limited caller sees can change with any commit. */
async function namer(
  connection: Connection,
  query: Query,
  given: Given,
): Promise<Outcome<(cursor: unknown) => string>> {
  const { caller, tableCache } = connection;
  const options = Object.keys(given)
    .sort()
    .map((name) => [name, given[name]]);
  return E.flatMap(await currentReader(connection)(), (reading) =>
    withReader(reading, (reader) => {
      const head = caller?.departments && reader.lastRecord()?.position;
      const nameOf = (cursor: unknown): string => JSON.stringify([query.name, options, caller, head, cursor]);
      return E.map(() => nameOf)(permit(caller, query, new View(reader, tableCache)));
    }),
  );
}

/**
 * Every page of an answer is read at the position of its first, so later commits neither add nor drop rows. An answer
 * in order of employee or of position resumes at one. Any other is kept open, and is worked through again only if it has been closed.
 */
export async function askPage(
  connection: Connection,
  query: Query,
  { limit, cursor, ...given }: Given,
  paging: Paging,
): Promise<Outcome<Page>> {
  const place = E.flatMap(decodeInput(PAGE_PARAMETERS, { limit, cursor }), placeOf);
  if (E.isLeft(place)) return place;
  const naming = query.inEmployeeOrder || query.inLogOrder ? undefined : await namer(connection, query, given);
  if (naming && E.isLeft(naming)) return naming;
  const kept = naming && paging.shelf.take(naming.right(cursor));
  const rest = kept ? E.right(kept) : await askAgain(connection, query, given, place.right);
  if (E.isLeft(rest)) return rest;
  let isKept = false;
  try {
    const { left, ...page } = pageOf(rest.right, query, place.right, paging);
    if (left && naming) paging.shelf.put(naming.right(page.next), left);
    isKept = Boolean(left && naming);
    return E.right(page);
  } finally {
    if (!isKept) rest.right.close();
  }
}
