import * as E from 'fp-ts/lib/Either.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, localYear } from '../../domain/values/calendar/instants.js';
import { earlier } from '../../domain/values/collections.js';
import { type Outcome, orThrow, RefusedError } from '../../domain/values/refusal.js';
import { type Connection, headOf } from './connection.js';
import { type Query, type QueryContext, readTime } from './declarations.js';
import { maskWith } from './masking.js';
import { decodeInput, type Input, optional, type Parameter, type Parameters, time } from './parameters.js';
import { permit, sightOf } from './permission.js';
import type { Heading, Reader } from './ports.js';
import { currentReader } from './rebuild.js';
import { type Sight, View } from './view.js';

const knownAt: Parameter<string, string | number> = {
  ...time('leave out what was recorded after this time or log position'),
  placeholder: 'T|POSITION',
};

/** What every query takes. */
export const READ_PARAMETERS = {
  asOf: optional(time('the record as it stood at this system entry time')),
  knownAt: optional(knownAt),
};

type ReadOptions = Input<typeof READ_PARAMETERS>;

/** Rows are read as they are asked for, all from one position. `close` must follow. */
export interface OpenAnswer<Row> {
  readonly position: number;
  readonly rows: Iterable<Row>;
  close(): void;
}

/** A commit is known whole or not at all, so a position inside one means its end. */
export function closingKnownAt(reader: Reader, given: string, zone: string): Heading | undefined {
  if (!/^\d+$/.test(given)) return reader.lastClosingBy(orThrow(readTime('--known-at', given, zone)));
  return Number(given) === 0
    ? undefined
    : (reader.closingFrom(Math.min(Number(given), Number.MAX_SAFE_INTEGER)) ?? headOf(reader));
}

function contextOf(
  connection: Connection,
  reader: Reader,
  options: ReadOptions,
  sees: Sight | undefined,
): QueryContext & { position: number } {
  const { settings, progress } = connection;
  const asOf: Instant | undefined =
    options.asOf === undefined ? undefined : orThrow(readTime('--as-of', options.asOf, settings.timeZone));
  const pinned = options.knownAt !== undefined;
  const closing =
    options.knownAt === undefined ? headOf(reader) : closingKnownAt(reader, options.knownAt, settings.timeZone);
  const position = closing?.position ?? 0;
  const dayOf = (instant: Instant): IsoDate => localDate(instant, settings.timeZone);
  // A known-at answer must not move with the wall clock.
  const moment = (): Instant => earlier(pinned && closing ? closing.recordedAt : connection.now(), asOf);
  return {
    position,
    view: new View(reader, connection.tableCache, { asOf, knownAt: pinned ? position : undefined }, sees),
    settings,
    today: () => dayOf(moment()),
    thisYear: () => localYear(moment(), settings.timeZone),
    dayOf,
    mask: maskWith(connection.vault),
    identityOf: (sealed) => connection.sha256(orThrow(connection.vault).open(sealed) ?? sealed.sealed),
    progress,
  };
}

const from = (employeeId: string | undefined, sees: Sight | undefined): Sight | undefined =>
  employeeId === undefined
    ? sees
    : (subject) => (employeeIdIn(subject) ?? employeeId) >= employeeId && (sees?.(subject) ?? true);

/** Employees before `firstEmployee` are left out. */
export async function ask<P extends Parameters, Row>(
  connection: Connection,
  query: Query<P, Row>,
  given: Readonly<Record<string, unknown>>,
  firstEmployee?: string,
): Promise<Outcome<OpenAnswer<Row>>> {
  const decoded = decodeInput({ ...query.parameters, ...READ_PARAMETERS }, given);
  if (E.isLeft(decoded)) return decoded;
  const input = decoded.right as Input<P> & ReadOptions;
  const { reader, release } = await currentReader(connection);
  try {
    const now = new View(reader, connection.tableCache);
    orThrow(permit(connection.caller, query, now));
    const context = contextOf(connection, reader, input, from(firstEmployee, sightOf(connection.caller, now)));
    return E.right({ position: context.position, rows: orThrow(query.ask(input, context)), close: release });
  } catch (error) {
    release();
    if (error instanceof RefusedError) return E.left(error.refusal);
    throw error;
  }
}
