import * as E from 'fp-ts/lib/Either.js';
import { type Instant, nextRecordedAt } from '../../domain/values/calendar/instants.js';
import { compareText } from '../../domain/values/collections.js';
import { text } from '../../domain/values/fields/columns.js';
import { Sheet } from '../../domain/values/fields/sheet.js';
import { type Fault, invariant, type Outcome, refuse } from '../../domain/values/refusal.js';
import { Commit } from './commit.js';
import { type Connection, headOf, projectionsAreCurrent } from './connection.js';
import {
  type Command,
  type CommandContext,
  type Decision,
  type NewEvent,
  type Result,
  readTime,
} from './declarations.js';
import { wholeResult } from './long-results.js';
import { decodeInput, type Input, optional, type Parameters, time, toggle, value } from './parameters.js';
import { permit } from './permission.js';
import { type Reader, type Vault, type Writer, withReader } from './ports.js';
import { bringUpToDate, currentReader } from './rebuild.js';
import { closingOf } from './records.js';
import { outOfOrder, refuseOutOfOrder, refuseStamp, stampComplaint } from './stamp-guard.js';
import { View } from './view.js';

/** What every command takes. */
export const WRITE_PARAMETERS = {
  dryRun: toggle('show what would happen and record nothing'),
  key: optional(value('KEY', 'an idempotency key: a retry with it gets the first result', text())),
  reason: optional(value('TEXT', 'why, for the audit trail', text(1000))),
  enteredAt: optional(time('the system entry stamp, if it is not now')),
};

type WriteOptions = Input<typeof WRITE_PARAMETERS>;

export interface Receipt<R> {
  /** `unchanged`: there was nothing to record. `repeated`: the key was used before, and this is that result. */
  readonly status: 'recorded' | 'unchanged' | 'repeated' | 'dry-run';
  /** Where the log ends after the command. As a known-at it shows the ledger as the command left it. */
  readonly position: number;
  readonly result: R & { readonly events: number };
}

/** A file counts by what it holds, not by its name. */
const digestOf = (vault: Vault, name: string, input: Readonly<Record<string, unknown>>): string =>
  vault.digest(
    JSON.stringify([
      name,
      Object.entries(input)
        .sort(([a], [b]) => compareText(a, b))
        .flatMap(([field, given]) => (given ? [[field, Sheet.is(given) ? given.cells : given]] : [])),
    ]),
  );

function firstResult<R>(reader: Reader, key: string | undefined, digest: string): Outcome<Receipt<R>> | undefined {
  const record = key === undefined ? undefined : reader.closingWithKey(key);
  if (!record) return undefined;
  const { data, position } = closingOf(record);
  if (data.digest === digest)
    return E.right({ status: 'repeated', position, result: wholeResult(reader, record) as Receipt<R>['result'] });
  return refuse(
    'key-reused',
    `the key ${JSON.stringify(key)} was used with other input, by ${data.command} at position ${position}`,
    'use a new key for new input',
  );
}

function stampOf({ enteredAt }: WriteOptions, recordedAt: Instant, zone: string): Outcome<Instant> {
  const stamp = enteredAt === undefined ? E.right(recordedAt) : readTime('--entered-at', enteredAt, zone);
  const complaint = E.isRight(stamp) ? stampComplaint(stamp.right, recordedAt, zone) : undefined;
  return complaint ? refuseStamp(complaint) : stamp;
}

/** Runs a decision to its end, passing each event through the stamp guard and on to the commit. */
function drain<R extends Result>(
  decision: Decision<R>,
  context: CommandContext,
  commit: Commit | undefined,
): Outcome<Receipt<R>['result']> {
  const refused = new Map<string, Fault>();
  let decided: Outcome<R> | undefined;
  // Unlike calls to `next`, a for-of closes the decision if the commit throws.
  const decidedEvents = function* (): Iterable<NewEvent> {
    decided = yield* decision;
  };
  let events = 0;
  for (const event of decidedEvents()) {
    const { subject, enteredAt = context.stamp, insert, row } = event;
    const fault =
      enteredAt < context.recordedAt
        ? outOfOrder(context.current.reader, subject, enteredAt, context.settings.timeZone, row)
        : undefined;
    if (fault && !insert && !refused.has(subject)) refused.set(subject, fault);
    if (refused.size === 0) commit?.add(event, enteredAt, fault !== undefined);
    events++;
  }
  if (refused.size > 0) return refuseOutOfOrder([...refused.values()]);
  invariant(decided, 'a decision ends with an outcome');
  return E.map((result: R) => ({ ...result, events }))(decided);
}

/** The one load-decide-commit loop. Without a writer it is a dry run. */
function decideAndCommit<P extends Parameters, R extends Result>(
  connection: Connection,
  vault: Vault,
  command: Command<P, R>,
  input: Input<P> & WriteOptions,
  reader: Reader,
  writer?: Writer,
): Outcome<Receipt<R>> {
  const { settings, sha256, sharePay, draft, progress } = connection;
  const current = new View(reader, connection.tableCache);
  const allowed = permit(connection.caller, command.requirementOf?.(input) ?? command, current);
  if (E.isLeft(allowed)) return allowed;
  const { key, reason } = input;
  const digest = digestOf(vault, command.name, { ...input, key: undefined, dryRun: undefined });
  const repeated = firstResult<R>(reader, key, digest);
  if (repeated) return repeated;
  const head = headOf(reader);
  const position = head?.position ?? 0;
  const recordedAt = nextRecordedAt(connection.now(), head?.recordedAt);
  const stamped = stampOf(input, recordedAt, settings.timeZone);
  if (E.isLeft(stamped)) return stamped;
  const stamp = stamped.right;
  const atStamp = current.asOfStamp(stamp, recordedAt);
  const context = {
    current,
    atStamp,
    position,
    stamp,
    recordedAt,
    settings,
    key,
    reason,
    vault,
    sha256,
    sharePay,
    draft,
    progress,
  };
  const commit = writer && new Commit(writer, connection, head, recordedAt);
  const decided = drain(command.decide(input, context), context, commit);
  if (E.isLeft(decided)) return decided;
  const recorded = Object.entries(decided.right).filter(([field]) => !command.unrecorded?.includes(field));
  const result = Object.fromEntries(recorded) as typeof decided.right;
  if (!commit) return E.right({ status: 'dry-run', position, result });
  const status = result.events > 0 ? 'recorded' : 'unchanged';
  // A key is kept even when nothing changed, or a retry after other commits could decide otherwise.
  if (status === 'unchanged' && key === undefined) return E.right({ status, position, result });
  const closed = commit.close({ command: command.name, key: key ?? null, digest, reason: reason ?? null, result });
  return E.right({ status, position: closed, result: decided.right });
}

const STALE = refuse('ledger-busy', 'another release is rebuilding the projections', 'use one release at a time');

export async function execute<P extends Parameters, R extends Result>(
  connection: Connection,
  command: Command<P, R>,
  given: Readonly<Record<string, unknown>>,
): Promise<Outcome<Receipt<R>>> {
  const decoded = decodeInput({ ...command.parameters, ...WRITE_PARAMETERS }, given);
  if (E.isLeft(decoded)) return decoded;
  if (E.isLeft(connection.vault)) return connection.vault;
  const input = decoded.right as Input<P> & WriteOptions;
  const vault = connection.vault.right;
  const decide = (reader: Reader, writer?: Writer): Outcome<Receipt<R>> =>
    projectionsAreCurrent(reader) ? decideAndCommit(connection, vault, command, input, reader, writer) : STALE;
  if (input.dryRun) return withReader(await currentReader(connection), decide);
  const record = (): Promise<Outcome<Receipt<R>>> =>
    connection.store.write((writer, before) => decide(before, writer), command.campusWide);
  const outcome = await record();
  if (outcome !== STALE) return outcome;
  const rebuilt = await bringUpToDate(connection);
  return E.isLeft(rebuilt) ? rebuilt : record();
}
