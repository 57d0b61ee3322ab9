import * as E from 'fp-ts/lib/Either.js';
import type { Caller } from '../../domain/records/access/grants.js';
import type { ProposalData } from '../../domain/records/access/proposals.js';
import type { Entry, LedgerEvent, Settings } from '../../domain/records/log/events.js';
import type { Subject } from '../../domain/records/log/subjects.js';
import { type IsoDate, yearOf } from '../../domain/values/calendar/dates.js';
import { type Instant, localDate, readInstant } from '../../domain/values/calendar/instants.js';
import type { Sealed } from '../../domain/values/codecs.js';
import { type Fault, invariant, type Outcome, refuse } from '../../domain/values/refusal.js';
import type { Folded } from '../../projections/cells.js';
import type { KeyMaker } from './keys.js';
import type { Mask } from './masking.js';
import type { Input, ParameterSet } from './parameters.js';
import type { Requirement } from './permission.js';
import type { AuditReader, CheckpointMemo, Ports, Progress, Share, StartFile, Vault } from './ports.js';
import type { View } from './view.js';

/** What every way into the ledger serves from. */
export interface Declaration<P extends ParameterSet = ParameterSet> extends Requirement {
  /** As typed on the command line. */
  readonly name: string;
  readonly summary: string;
  readonly example: string;
  readonly parameters: P;
}

/** Serialized and folded ahead of the commit. It must be the commit's only event of its subject. */
export interface PreparedEvent {
  readonly subject: Subject;
  readonly type: 'EmployeePaid';
  readonly payload: string;
  readonly folded: Folded;
}

export type NewEvent = (LedgerEvent | PreparedEvent) & {
  readonly subject: Subject;
  /** By default the command's stamp. */
  readonly enteredAt?: Instant;
  /** It may go between two entries: the command has checked what that does. */
  readonly insert?: boolean;
  /** The row of the input file that it comes from. */
  readonly row?: number;
  /** Where the command has serialized or folded it already, the commit does not. */
  readonly payload?: string | undefined;
  readonly folded?: Folded | undefined;
};

export interface Result {
  readonly warnings: readonly Fault[];
}

/** Yields events as they are decided, so that a large commit is never held in memory. A Left at the end undoes them. */
export type Decision<R extends Result> = Generator<NewEvent, Outcome<R>, undefined>;

function* keepingOutcome<R extends Result>(decision: Decision<R>, kept: Outcome<R>[]): Iterable<NewEvent> {
  kept.push(yield* decision);
}

/** For a for-of, which unlike calls to `next` closes the decision if its body throws. The outcome comes after it. */
export function stepsOf<R extends Result>(
  decision: Decision<R>,
): { events: Iterable<NewEvent>; outcome(): Outcome<R> } {
  const kept: Outcome<R>[] = [];
  return {
    events: keepingOutcome(decision, kept),
    outcome() {
      invariant(kept[0], 'a decision ends with an outcome');
      return kept[0];
    },
  };
}

/** The same decision, with each event shown to `see` on its way. */
export function* watching<R extends Result>(decision: Decision<R>, see: (event: NewEvent) => void): Decision<R> {
  const { events, outcome } = stepsOf(decision);
  for (const event of events) {
    see(event);
    yield event;
  }
  return outcome();
}

/** Runs a small decision to its end, for a command that must see its events before it passes them on. */
export function decided<R extends Result>(decision: Decision<R>): { events: NewEvent[]; outcome: Outcome<R> } {
  const { events, outcome } = stepsOf(decision);
  return { events: [...events], outcome: outcome() };
}

export interface CommandContext {
  /** The ledger as it stands. It does not show the command's own events. */
  readonly current: View;
  /** The ledger as of the stamp, which is where control tables are read. */
  readonly atStamp: View;
  readonly position: number;
  readonly stamp: Instant;
  readonly recordedAt: Instant;
  readonly settings: Settings;
  readonly actor: string;
  /** Present when the request comes through the service. */
  readonly caller: Caller | undefined;
  readonly key: string | undefined;
  readonly reason: string | undefined;
  readonly vault: Vault;
  readonly nextKey: KeyMaker;
  readonly sha256: Ports['sha256'];
  readonly sharePay: Share;
  readonly shareLoad: Share;
  readonly draft: StartFile;
  readonly shipped: Ports['shipped'];
  readonly progress: Progress;
}

export const entryDateOf = ({ stamp, settings }: Pick<CommandContext, 'stamp' | 'settings'>): IsoDate =>
  localDate(stamp, settings.timeZone);
export const entryYearOf = (context: Pick<CommandContext, 'stamp' | 'settings'>): number =>
  yearOf(entryDateOf(context));

export type Proposal = ProposalData & { readonly proposal: number; readonly made: Entry<'ProposalMade'> };

export interface CarriedOut {
  readonly proposal: Proposal;
  readonly command: Command;
  readonly proposer: Caller;
}

export interface Command<P extends ParameterSet = ParameterSet, R extends Result = Result> extends Declaration<P> {
  /** It may take as long as the campus is large, so in a cluster other writers are asked to wait. */
  readonly campusWide?: true;
  /** Fields of the result that are kept out of the log, and so out of a dry run and a retry. */
  readonly unrecorded?: readonly string[];
  /** Whether a result is kept though nothing changed, because reports are printed from it. */
  isKept?(result: R): boolean;
  /** Whether the result gains `changes` and `hires`. They are derived from the events, also for a retry. */
  listsChanges?(input: Input<P>): boolean;
  /** Where the input decides which role and subsystem the work belongs to. The role is never a lower one. */
  requirementOf?(input: Input<P>): Requirement;
  /** It only works out what was entered before, so it never waits for a second person. */
  readonly neverProposed?: true;
  /** The proposal whose own command is to run in place of this one, if there is one. */
  carriesOut?(
    input: Input<P>,
    who: Pick<CommandContext, 'current' | 'caller' | 'actor'>,
  ): Outcome<CarriedOut | undefined>;
  decide(input: Input<P>, context: CommandContext): Decision<R>;
  /** The records of the tab-delimited file that an `output` parameter of this name asks for, if there is one. */
  fileOf?(parameter: string, result: R): Iterable<readonly string[]> | undefined;
}

/** The present ledger, on which commands can be run in memory. Nothing is recorded. */
export interface Rehearsal {
  /** Of the whole campus, whoever the caller is. */
  readonly view: View;
  /** For work that the campus would do, and the caller may not. Its results may name anyone. */
  asCampus(): Rehearsal;
  run<P extends ParameterSet, R extends Result>(
    command: Command<P, R>,
    input: Partial<Input<P>>,
  ): Outcome<{ readonly result: R & { readonly events: number }; readonly after: Rehearsal }>;
}

export interface QueryContext {
  readonly view: View;
  /** It knows no cut and no caller, so what it finds must be checked against the view. */
  readonly auditReader: AuditReader;
  readonly caller?: Caller | undefined;
  readonly settings: Settings;
  /** The day, in the ledger's zone, that the answer is for. */
  readonly today: () => IsoDate;
  readonly thisYear: () => string;
  readonly dayOf: (instant: Instant) => IsoDate;
  readonly mask: Mask;
  /** The same for two secrets with one value. It is for comparing, and is never shown. */
  readonly identityOf: (sealed: Sealed) => string;
  readonly lastCheckpoint?: CheckpointMemo['read'] | undefined;
  readonly sha256: Ports['sha256'];
  /** Without the key, `identityOf` refuses. */
  readonly hasKey: boolean;
  readonly rehearsal: () => Rehearsal;
  readonly shareReading: Share;
  readonly progress: Progress;
}

export interface Query<P extends ParameterSet = ParameterSet, Row = unknown> extends Declaration<P> {
  /** Its rows come in order of `employeeId`, so a page can start at an employee. */
  readonly inEmployeeOrder?: true;
  /** Its rows come in order of `position`, and it takes `start`, so a page can start at a position. */
  readonly inLogOrder?: true;
  /** Where its input decides the subsystem. */
  requirementOf?(input: Input<P>): Requirement;
  /** What the reader of the rows must be told, such as that some are left out. */
  warnings?(input: Input<P>, context: QueryContext): readonly Fault[];
  ask(input: Input<P>, context: QueryContext): Outcome<Iterable<Row>>;
}

export const command = <P extends ParameterSet, R extends Result>(declared: Command<P, R>): Command<P, R> => declared;
export const query = <P extends ParameterSet, Row>(declared: Query<P, Row>): Query<P, Row> => declared;

export function readTime(flag: string, text: string, zone: string): Outcome<Instant> {
  const read = readInstant(text, zone);
  return E.isRight(read)
    ? read
    : refuse('bad-value', `${flag} ${JSON.stringify(text)}: ${read.left.cause}`, read.left.remedy);
}

export const readTimeIfAny = (flag: string, text: string | undefined, zone: string): Outcome<Instant | undefined> =>
  text === undefined ? E.right(undefined) : readTime(flag, text, zone);

export const refuseUnknownEmployee = (employeeId: string): Outcome<never> =>
  refuse('not-found', `there is no employee ${employeeId}`, 'check the id; show employee lists everyone');

/** The result of a process whose report is a list. */
export interface Listing<Line> extends Result {
  readonly lines: readonly Line[];
}
