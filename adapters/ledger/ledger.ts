import { existsSync } from 'node:fs';
import { pipe } from 'fp-ts/lib/function.js';
import * as TE from 'fp-ts/lib/TaskEither.js';
import { COMMANDS, type Commands, QUERIES, type Queries } from '../../commands/catalog.js';
import { ask, type OpenAnswer, type READ_PARAMETERS } from '../../commands/core/ask.js';
import type { Connection } from '../../commands/core/connection.js';
import type { Command, Query, Result } from '../../commands/core/declarations.js';
import { execute } from '../../commands/core/execute.js';
import type { Given, ParameterSet } from '../../commands/core/parameters.js';
import type { Rebuilt } from '../../commands/core/rebuild.js';
import type { Receipt } from '../../commands/core/receipts.js';
import type { WRITE_PARAMETERS } from '../../commands/core/request.js';
import type { NotedHead } from '../../commands/integrity/signed-head.js';
import { rebuildAsked, type UPKEEP } from '../../commands/integrity/upkeep.js';
import { type Verification, verify } from '../../commands/integrity/verify.js';
import type { Proof } from '../../commands/proofs/check-proof.js';
import type { Settings } from '../../domain/records/log/events.js';
import { type Fault, orThrow } from '../../domain/values/refusal.js';
import { outputsOf, writeTabDelimited } from '../files/outputs.js';
import { withFilesRead } from '../files/sources.js';
import { type CHECKPOINT, checkpointsIn, makeCheckpoint } from './checkpoints.js';
import { type EXPORT, type Exported, exportFile } from './exports.js';
import { type EXTRACT, type Extracted, extractTo } from './extract.js';
import type { Plain } from './plain.js';
import { makeProof, type PROVE } from './proofs.js';
import { type PRINT_REPORT, type Printed, printReport, type SAVING, saveRows, type Take } from './reports.js';

export type WriteOptions = Given<typeof WRITE_PARAMETERS>;
export type ReadOptions = Given<typeof READ_PARAMETERS>;

export interface Answer<Row> {
  /** The closed commit that the answer was read at. As `knownAt` it gives the same answer for ever. */
  readonly position: number;
  readonly rows: Row[];
  /** Present if the rows leave something out. */
  readonly warnings?: readonly Fault[];
}

/** The input may be left out when nothing in it is required. */
type Call<Input, Output> = object extends Input ? (input?: Input) => Output : (input: Input) => Output;

type CommandMethods = {
  readonly [K in keyof Commands]: Commands[K] extends Command<infer P, infer R>
    ? Call<Given<P> & WriteOptions, Promise<Receipt<Plain<R>>>>
    : never;
};
type QueryMethods = {
  readonly [K in keyof Queries]: Queries[K] extends Query<infer P, infer Row>
    ? Call<Given<P> & ReadOptions, Promise<Answer<Plain<Row>>>>
    : never;
};
type StreamMethods = {
  readonly [K in keyof Queries]: Queries[K] extends Query<infer P, infer Row>
    ? Call<Given<P> & ReadOptions, AsyncIterable<Plain<Row>>>
    : never;
};

type SaveMethods = {
  readonly [K in keyof Queries]: Queries[K] extends Query<infer P, infer _>
    ? (input: Given<P> & ReadOptions & Given<typeof SAVING>) => Promise<Printed & { bytes: Uint8Array }>
    : never;
};

/** A refusal rejects with a RefusedError, and nothing is recorded. */
export interface Ledger extends CommandMethods, QueryMethods {
  readonly settings: Settings;
  /** The same queries a row at a time, for a whole campus. */
  readonly stream: StreamMethods;
  /** The same queries as a spreadsheet: written to `out`, or else given back in `bytes`. */
  readonly save: SaveMethods;
  export(input: Given<typeof EXPORT.parameters> & WriteOptions): Promise<Receipt<Plain<Exported>>>;
  /** A report as a file: written to `out`, or else given back in `bytes`. `report` gives its rows. */
  printReport(input?: Given<typeof PRINT_REPORT.parameters> & ReadOptions): Promise<Printed & { bytes: Uint8Array }>;
  extract(input: Given<typeof EXTRACT.parameters> & ReadOptions): Promise<Extracted>;
  verify(input?: Given<typeof UPKEEP.verify.parameters>): Promise<Verification>;
  checkpoint(input?: Given<typeof CHECKPOINT.parameters>): Promise<NotedHead>;
  /** `checkProof` checks it, with no ledger. */
  prove(input: Given<typeof PROVE.parameters>): Promise<Proof>;
  rebuild(input?: Given<typeof UPKEEP.rebuild.parameters>): Promise<Rebuilt>;
  close(): void;
}

type Untyped = Readonly<Record<string, unknown>>;

export async function runCommand<R extends Result>(
  connection: Connection,
  command: Command<ParameterSet, R>,
  given: Untyped = {},
): Promise<Receipt<R>> {
  const outputs = outputsOf(command.parameters, given);
  const withoutOutputs = { ...given, ...Object.fromEntries(outputs.map(([name]) => [name, undefined])) };
  const receipt = orThrow(
    await pipe(
      () => withFilesRead(command.parameters, withoutOutputs),
      TE.flatMap((input) => () => execute(connection, command, input)),
    )(),
  );
  // A second run has nothing to report, and must not replace the first one's file with an empty one.
  const wanted = outputs.filter(([, path]) => receipt.result.events > 0 || !existsSync(path));
  const warnings = wanted.flatMap(([name, path]) => {
    const records = command.fileOf?.(name, receipt.result);
    if (!records) return { cause: `this run makes no file, so ${path} is not written`, remedy: `leave out --${name}` };
    const cause = writeTabDelimited(path, records);
    return cause ? { cause, remedy: 'a retry with the same --key writes it again' } : [];
  });
  return { ...receipt, result: { ...receipt.result, warnings: [...receipt.result.warnings, ...warnings] } };
}

export const openAnswer = async <Row>(
  connection: Connection,
  query: Query<ParameterSet, Row>,
  given: Untyped = {},
): Promise<OpenAnswer<Row>> =>
  orThrow(await ask(connection, query, orThrow(await withFilesRead(query.parameters, given))));

async function answer(connection: Connection, query: Query, given?: Untyped): Promise<Answer<unknown>> {
  const { position, rows, warnings, close } = await openAnswer(connection, query, given);
  try {
    return { position, rows: [...rows], ...(warnings.length > 0 && { warnings }) };
  } finally {
    close();
  }
}

async function* stream(connection: Connection, query: Query, given?: Untyped): AsyncIterable<unknown> {
  const { rows, close } = await openAnswer(connection, query, given);
  try {
    yield* rows;
  } finally {
    close();
  }
}

async function withBytes(print: (take: Take) => Promise<Printed>): Promise<Printed & { bytes: Uint8Array }> {
  const pieces: Uint8Array[] = [];
  const printed = await print((piece) => pieces.push(Buffer.from(piece)));
  return { ...printed, bytes: Buffer.concat(pieces) };
}

const save = (connection: Connection, query: Query, given: Untyped = {}): Promise<Printed> =>
  withBytes((take) => saveRows(connection, query, given, take));

export function ledgerOn(connection: Connection): Ledger {
  const methods = <D>(
    declared: Readonly<Record<string, D>>,
    call: (connection: Connection, each: D, given?: Untyped) => unknown,
  ): unknown =>
    Object.fromEntries(
      Object.entries(declared).map(([name, each]) => [name, (given?: Untyped) => call(connection, each, given)]),
    );
  return {
    ...(methods<Command>(COMMANDS, runCommand) as CommandMethods),
    ...(methods<Query>(QUERIES, answer) as QueryMethods),
    stream: methods<Query>(QUERIES, stream) as StreamMethods,
    save: methods<Query>(QUERIES, save) as SaveMethods,
    settings: connection.settings,
    export: (given) => exportFile(connection, given),
    printReport: (given = {}) => withBytes((take) => printReport(connection, given, take)),
    extract: (given) => extractTo(connection, given),
    prove: (given) => makeProof(connection, given),
    checkpoint: (given = {}) => makeCheckpoint(connection, given),
    async verify(given = {}) {
      const scope = await checkpointsIn(given);
      await connection.store.catchUp?.();
      return verify(connection, scope);
    },
    rebuild: (given) => rebuildAsked(connection, given),
    close: () => connection.store.close(),
  };
}
