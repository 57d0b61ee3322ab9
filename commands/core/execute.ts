import * as E from 'fp-ts/lib/Either.js';
import { pipe } from 'fp-ts/lib/function.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import { type Instant, nextRecordedAt } from '../../domain/values/calendar/instants.js';
import type { Refusal } from '../../domain/values/refusal.js';
import { type Fault, invariant, type Outcome, refusal } from '../../domain/values/refusal.js';
import { Listed } from './changes.js';
import { guardingClosedYears } from './closed-years.js';
import { Commit } from './commit.js';
import { type Connection, headOf, presentOf, projectionsAreCurrent } from './connection.js';
import {
  type Command,
  type CommandContext,
  type Decision,
  type Result,
  readTimeIfAny,
  stepsOf,
} from './declarations.js';
import { digestOf } from './input-digest.js';
import { keyMaker, vaultInForce } from './keys.js';
import { lostTailByMark, refuseLostTail } from './lost-tail.js';
import { type Mask, maskWith } from './masking.js';
import { keepingToOwnPeople, viewFor } from './own-people.js';
import { decodeInput, type Input, type ParameterSet } from './parameters.js';
import { actorOf, permit } from './permission.js';
import { placingHolds } from './placing-holds.js';
import { type Source, type Vault, type Writer, withReader } from './ports.js';
import { bringUpToDate, currentReader } from './rebuild.js';
import type { Receipt } from './receipts.js';
import { firstResult, proposalReceipt, receiptOf } from './receipts.js';
import type { Request, WriteOptions } from './request.js';
import { asCarriedOut, WRITE_PARAMETERS } from './request.js';
import type { Verdict } from './second-person.js';
import { hasHadRules, SecondPerson } from './second-person.js';
import { withdrawingStaleRetro } from './stale-retro.js';
import { outOfOrder, refuseOutOfOrder, refuseStamp, stampComplaint } from './stamp-guard.js';
import type { View } from './view.js';

const stampOf = ({ enteredAt }: WriteOptions, recordedAt: Instant, zone: string): Outcome<Instant> =>
  E.flatMap(readTimeIfAny('--entered-at', enteredAt, zone), (stamp = recordedAt) => {
    const complaint = stampComplaint(stamp, recordedAt, zone);
    return complaint ? refuseStamp(complaint) : E.right(stamp);
  });

/** Runs a decision to its end, passing each event through the stamp guard and on to the commit. */
function drain<R extends Result>(
  decision: Decision<R>,
  context: CommandContext,
  commit: Pick<Commit, 'add'> | undefined,
  listed: Listed | undefined,
): Outcome<Receipt<R>['result']> {
  const refused = new Map<string, Fault>();
  const steps = stepsOf(decision);
  let events = 0;
  for (const event of steps.events) {
    const { subject, enteredAt = context.stamp, insert, row } = event;
    const fault =
      enteredAt < context.recordedAt
        ? outOfOrder(context.current.log, subject, enteredAt, context.settings.timeZone, row)
        : undefined;
    if (fault && !insert && !refused.has(subject)) refused.set(subject, fault);
    if (refused.size === 0) commit?.add(event, enteredAt, fault !== undefined);
    events++;
    listed?.add(event, enteredAt, context.position + events, context.recordedAt);
  }
  if (refused.size > 0) return refuseOutOfOrder([...refused.values()]);
  return E.map((result: R) => ({ ...result, events }))(steps.outcome());
}

/** How to mask the changes, if the command lists them. */
const listingOf = <P extends ParameterSet, R extends Result>({
  command,
  input,
  vault,
}: Request<P, R>): Mask | undefined => (command.listsChanges?.(input) ? maskWith(E.right(vault)) : undefined);

/** Each sees a command's events as they pass, and may add its own, warn or refuse. */
const FOLLOW_UPS = [keepingToOwnPeople, guardingClosedYears, withdrawingStaleRetro, placingHolds];

/** The one load-decide-commit loop. Without a writer it is a dry run. */
function decideAndCommit<P extends ParameterSet, R extends Result>(
  request: Request<P, R>,
  digest: string,
  current: View,
  writer: Writer | undefined,
): Outcome<Receipt<R>> {
  const { connection, vault, command, input, approval } = request;
  const { settings, sha256, sharePay, shareLoad, shipped, progress } = connection;
  const head = headOf(current.log);
  const lostTail = lostTailByMark(current.log, current.stored);
  if (lostTail) return refuseLostTail(lostTail);
  const position = head?.position ?? 0;
  const recordedAt = nextRecordedAt(connection.now(), head?.recordedAt);
  const [actor, { caller }] = [actorOf(connection, current), connection];
  const commit = writer && new Commit(writer, { ...connection, actor }, head, recordedAt);
  const nextKey = keyMaker(connection, writer !== undefined);
  const review =
    approval || (caller && !command.neverProposed && !request.isRehearsed && hasHadRules(current))
      ? new SecondPerson({ command: { ...command, ...command.requirementOf?.(input) }, input, digest, approval })
      : undefined;
  const draft = review?.watching(connection.draft) ?? connection.draft;
  const ports = { actor, caller, settings, vault, nextKey, sha256, sharePay, shareLoad, draft, shipped, progress };
  const listing = approval ? undefined : listingOf(request);
  const listed = new Listed(!writer);
  return pipe(
    stampOf(input, recordedAt, settings.timeZone),
    E.map((stamp): CommandContext => {
      const shown = viewFor(caller, current);
      const atStamp = shown.asOfStamp(stamp, recordedAt);
      return { ...ports, current: shown, atStamp, position, stamp, recordedAt, key: input.key, reason: input.reason };
    }),
    E.flatMap((context) => {
      const decision = FOLLOW_UPS.reduce((inner, followUp) => followUp(inner, context), command.decide(input, context));
      return E.flatMap(
        drain(decision, context, review ?? commit, listing && listed),
        (result): Outcome<Verdict<Receipt<R>['result']>> =>
          review?.conclude(result, context, commit) ?? E.right({ result }),
      );
    }),
    E.map((verdict) => {
      if ('proposed' in verdict) {
        invariant(commit, 'a dry run proposes nothing');
        return proposalReceipt<R>(input, digest, position, commit, verdict);
      }
      const changes = listing && listed.changes(current, listing);
      const receipt = receiptOf(request, digest, position, commit, verdict.result);
      return changes ? { ...receipt, result: { ...receipt.result, ...changes } } : receipt;
    }),
  );
}

const REBUILDING = refusal('ledger-busy', 'another release is rebuilding the projections', 'use one release at a time');

function attempt<P extends ParameterSet, R extends Result>(
  given: Request<P, R>,
  reader: Source,
  writer?: Writer,
): Outcome<Receipt<R>> {
  if (!projectionsAreCurrent(reader)) return E.left(REBUILDING);
  const inForce = vaultInForce(given.connection, reader);
  if (E.isLeft(inForce)) return inForce;
  const request = { ...given, vault: inForce.right };
  const { connection, vault, command, input } = request;
  const current = presentOf(connection, reader);
  return pipe(
    permit(connection.caller, command.requirementOf?.(input) ?? command, current),
    // A department's retry must not get the result of a request that saw the whole campus.
    E.map(() => ({ ...input, key: undefined, dryRun: undefined, departments: connection.caller?.departments })),
    E.flatMap((asked) => {
      const digestUnder = (keyId: string): string => digestOf(vault, command.name, asked, keyId);
      return (
        firstResult<R>(
          current,
          input.key,
          () => vault.keyIds.map(digestUnder),
          listingOf(request),
          connection.caller && maskWith(E.right(vault)),
        ) ??
        E.flatMap(asCarriedOut(request, current), (own) =>
          decideAndCommit(own, digestUnder(vault.keyId), current, writer),
        )
      );
    }),
  );
}

/** The same decision, for a writer that keeps nothing. */
export const rehearseOn = <P extends ParameterSet, R extends Result>(
  connection: Connection,
  command: Command<P, R>,
  input: Partial<Input<P>>,
  reader: Source,
  writer: Writer,
): Outcome<Receipt<R>> =>
  E.flatMap(connection.vault, (vault) =>
    attempt({ isRehearsed: true, connection, vault, command, input: input as Input<P> & WriteOptions }, reader, writer),
  );

function carryOut<P extends ParameterSet, R extends Result>(
  request: Request<P, R>,
): TE.TaskEither<Refusal, Receipt<R>> {
  const { connection, command, input } = request;
  if (input.dryRun)
    return TE.flatMapEither(currentReader(connection), (reading) =>
      withReader(reading, (reader) => attempt(request, reader)),
    );
  const record: TE.TaskEither<Refusal, Receipt<R>> = () =>
    connection.store.write((writer, before) => attempt(request, before, writer), command.campusWide);
  const afterRebuild = TE.flatMap(
    () => bringUpToDate(connection),
    () => record,
  );
  return pipe(
    record,
    TE.orElse((refused) => (refused === REBUILDING ? afterRebuild : TE.left(refused))),
  );
}

export const execute = <P extends ParameterSet, R extends Result>(
  connection: Connection,
  command: Command<P, R>,
  given: Readonly<Record<string, unknown>>,
): Promise<Outcome<Receipt<R>>> =>
  pipe(
    decodeInput({ ...command.parameters, ...WRITE_PARAMETERS }, given) as Outcome<Input<P> & WriteOptions>,
    E.flatMap((input) => E.map((vault: Vault) => ({ connection, vault, command, input }))(connection.vault)),
    TE.fromEither,
    TE.flatMap(carryOut<P, R>),
  )();
