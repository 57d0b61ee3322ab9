import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import { employeeIdIn } from '../../domain/records/log/subjects.js';
import type { IsoDate } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, localYear } from '../../domain/values/calendar/instants.js';
import type { EmployeeId } from '../../domain/values/codecs.js';
import { earlier, memoized } from '../../domain/values/collections.js';
import { type Fault, type Outcome, orThrow } from '../../domain/values/refusal.js';
import { type Connection, headOf, presentOf } from './connection.js';
import { type Query, type QueryContext, readTime, readTimeIfAny } from './declarations.js';
import { vaultInForce } from './keys.js';
import { maskWith } from './masking.js';
import { decodeInput, type Input, optional, type Parameter, type ParameterSet, time } from './parameters.js';
import { permit, sightOf } from './permission.js';
import type { Heading, LogReader, Reader, Reading } from './ports.js';
import { currentReader } from './rebuild.js';
import { rehearsalOf } from './rehearsal.js';
import type { Sight, View } from './view.js';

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
  readonly warnings: readonly Fault[];
  close(): void;
}

/** A commit is known whole or not at all, so a position inside one means its end. */
export function closingKnownAt({ log, commits }: View, given: string, zone: string): Outcome<Heading | undefined> {
  if (!/^\d+$/.test(given))
    return E.map((instant: Instant) => commits.lastClosingBy(instant))(readTime('--known-at', given, zone));
  const position = Math.min(Number(given), Number.MAX_SAFE_INTEGER);
  return E.right(position === 0 ? undefined : (commits.closingFrom(position) ?? headOf(log)));
}

/** The time that an answer is for. `closing` is the commit that it is read at. */
interface Moment {
  readonly asOf: Instant | undefined;
  readonly closing: Heading | undefined;
  readonly pinned: boolean;
}

const momentOf = ({ asOf, knownAt }: ReadOptions, now: View, zone: string): Outcome<Moment> =>
  pipe(
    readTimeIfAny('--as-of', asOf, zone),
    E.bindTo('asOf'),
    E.bind('closing', () => (knownAt === undefined ? E.right(headOf(now.log)) : closingKnownAt(now, knownAt, zone))),
    E.let('pinned', () => knownAt !== undefined),
  );

function contextOf(
  connection: Connection,
  reader: Reader,
  now: View,
  { asOf, closing, pinned }: Moment,
  sees: Sight | undefined,
): QueryContext & { position: number } {
  const { settings, progress } = connection;
  const position = closing?.position ?? 0;

  const dayOf = (instant: Instant): IsoDate => localDate(instant, settings.timeZone);
  // A known-at answer must not move with the wall clock.
  const moment = (): Instant => earlier(pinned && closing ? closing.recordedAt : connection.now(), asOf);
  const view = now.narrowed({ asOf, knownAt: pinned ? position : undefined }).on(() => dayOf(moment()));
  const vault = memoized((log: LogReader) => orThrow(vaultInForce(connection, log)));
  return {
    position,
    view: sees ? view.limitedTo(sees) : view,
    auditReader: reader,
    caller: connection.caller,
    settings,
    today: () => dayOf(moment()),
    thisYear: () => localYear(moment(), settings.timeZone),
    dayOf,
    hasKey: E.isRight(connection.vault),
    mask: maskWith(connection.vault),
    lastCheckpoint: connection.checkpointMemo?.read,
    // Rows are read lazily, where no Left can travel.
    identityOf: (sealed) => connection.sha256(vault(now.log).open(sealed) ?? sealed.sealed),
    sha256: connection.sha256,
    rehearsal: () => rehearsalOf(connection, now),
    shareReading: connection.shareReading,
    progress,
  };
}

const from = (employeeId: EmployeeId | undefined, sees: Sight | undefined): Sight | undefined =>
  employeeId === undefined
    ? sees
    : (subject) => (employeeIdIn(subject) ?? employeeId) >= employeeId && (sees?.(subject) ?? true);

/** An answer keeps its reader until it is closed. Without an answer nobody else would release it. */
function answering<T>(
  { reader, release }: Reading,
  work: (reader: Reader) => Outcome<T>,
): Outcome<T & { close(): void }> {
  let answer: Outcome<T> | undefined;
  try {
    answer = work(reader);
    return E.map((open: T) => ({ ...open, close: release }))(answer);
  } finally {
    if (!answer || E.isLeft(answer)) release();
  }
}

/** Employees before `firstEmployee` are left out. */
export function ask<P extends ParameterSet, Row>(
  connection: Connection,
  query: Query<P, Row>,
  given: Readonly<Record<string, unknown>>,
  firstEmployee?: EmployeeId,
): Promise<Outcome<OpenAnswer<Row>>> {
  const { caller, settings } = connection;
  const answer = (input: Input<P> & ReadOptions, reader: Reader, now: View): Outcome<Omit<OpenAnswer<Row>, 'close'>> =>
    pipe(
      permit(caller, query.requirementOf?.(input) ?? query, now),
      E.flatMap(() => momentOf(input, now, settings.timeZone)),
      E.map((moment) => contextOf(connection, reader, now, moment, from(firstEmployee, sightOf(caller, now)))),
      E.flatMap((context) =>
        E.map((rows: Iterable<Row>) => ({
          position: context.position,
          rows,
          warnings: query.warnings?.(input, context) ?? [],
        }))(query.ask(input, context)),
      ),
    );
  return pipe(
    TE.fromEither(decodeInput({ ...query.parameters, ...READ_PARAMETERS }, given) as Outcome<Input<P> & ReadOptions>),
    TE.bindTo('input'),
    TE.bind('reading', () => currentReader(connection)),
    TE.flatMapEither(({ input, reading }) =>
      answering(reading, (reader) => answer(input, reader, presentOf(connection, reader))),
    ),
  )();
}
