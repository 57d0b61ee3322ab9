import type { Connection } from '../../commands/core/connection.js';
import type { Command, Query, Result } from '../../commands/core/declarations.js';
import type { Receipt } from '../../commands/core/receipts.js';
import {
  areGrouped,
  counted,
  describeFaults,
  type Fault,
  orThrow,
  RefusedError,
  refuse,
} from '../../domain/values/refusal.js';
import { initFolder, type OpenOptions, openConnection } from '../ledger/folder.js';
import { openAnswer, runCommand } from '../ledger/ledger.js';
import { saveRows, type Take } from '../ledger/reports.js';
import { formatOf } from '../reports/formats.js';
import type { Presenter } from './presenters.js';
import { printBytes, printJson, printJsonRows, printLines, tell } from './terminal.js';

export const EXIT = { refused: 1, usage: 2, verificationFailed: 3 } as const;

export interface Invocation {
  readonly folder: string;
  readonly json: boolean;
  readonly options: OpenOptions;
  readonly given: Readonly<Record<string, unknown>>;
}

export type Action = (invocation: Invocation) => Promise<void>;

export async function withConnection(
  { folder, options }: Invocation,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const connection = await openConnection(folder, options);
  try {
    await work(connection);
  } finally {
    connection.store.close();
  }
}

function statusLine({ status, position, result }: Receipt<Result>): string {
  const events = counted(result.events, 'event');
  if (status === 'dry-run') return `Dry run: nothing was recorded; it would record ${events}.`;
  if (status === 'repeated') return `Already done with this key, at position ${position}; that result is shown.`;
  return status === 'recorded' ? `Recorded ${events}, through position ${position}.` : 'Nothing to record.';
}

function tellWarnings(warnings: readonly Fault[]): void {
  for (const line of describeFaults(warnings, 'warning')) tell(`warning: ${line}`);
}

/** The status goes to standard error, so a dry run, the real run and a retry print the same result. */
export async function report<R extends Result>(
  receipt: Receipt<R>,
  json: boolean,
  lines: () => Iterable<string>,
): Promise<void> {
  await (json ? printJson(receipt.result) : printLines(lines()));
  tellWarnings(receipt.result.warnings);
  tell(statusLine(receipt));
}

export const commandAction =
  (command: Command, present: Presenter<Result>): Action =>
  (invocation) =>
    withConnection(invocation, async (connection) => {
      const receipt = await runCommand(connection, command, invocation.given).catch(async (error: unknown) => {
        // The message groups the faults, so a program gets all of them here.
        if (invocation.json && error instanceof RefusedError && areGrouped(error.refusal.faults))
          await printJson(error.refusal);
        throw error;
      });
      await report(receipt, invocation.json, () =>
        present(receipt.result, connection.settings.timeZone, invocation.given),
      );
    });

function* orNothing(lines: Iterable<string>): Iterable<string> {
  let any = false;
  for (const line of lines) {
    any = true;
    yield line;
  }
  if (!any) yield 'Nothing to show.';
}

export const toStandardOutput: Take = (piece, format) => {
  if (formatOf(format).binary && process.stdout.isTTY)
    orThrow(refuse('usage', `${format} cannot be shown on a terminal`, 'give --out FILE'));
  return printBytes(piece);
};

export const queryAction =
  (query: Query, present: Presenter<Iterable<unknown>>): Action =>
  (invocation) =>
    withConnection(invocation, async (connection) => {
      const { given, json } = invocation;
      if (given.format !== undefined || given.out !== undefined) {
        if (json) orThrow(refuse('usage', '--json is a format of its own', 'leave out --format and --out'));
        const { position, warnings = [] } = await saveRows(connection, query, given, toStandardOutput);
        tellWarnings(warnings);
        return tell(`Known at position ${position}.`);
      }
      const { rows, position, warnings } = await openAnswer(connection, query, given);
      await (json ? printJsonRows(rows) : printLines(orNothing(present(rows, connection.settings.timeZone, given))));
      tellWarnings(warnings);
      if (given.knownAt !== undefined) tell(`Known at position ${position}.`);
    });

export const initAction: Action = async ({ folder, given, options, json }) => {
  const receipt = await initFolder(folder, given, options);
  const { campus, timeZone, formatVersion } = receipt.result;
  await report(receipt, json, () => [`Ledger ${folder}: campus ${campus}, ${timeZone}, format ${formatVersion}`]);
  if (receipt.status === 'recorded')
    tell('Keep a copy of the key file: without it nothing can be recorded and no SSN can be read.');
};

export const demoAction: Action = async ({ folder, given, options, json }) => {
  if (given.serve ? given.dryRun : given.port)
    orThrow(refuse('usage', '--port goes with --serve, and --dry-run does not', 'leave one out'));
  const summary = await (await import('../demo/demo.js')).buildDemo(folder, given, options);
  const serving = given.serve
    ? await (await import('../demo/serve-demo.js')).serveDemo(folder, given.port, options)
    : undefined;
  const signalled = serving && untilSignalled();
  const { demoText } = await import('./present-demo.js');
  await (json ? printJson({ ...summary, link: serving?.link }) : printLines(demoText(summary, folder, serving?.link)));
  await signalled;
  await serving?.close();
};

/** A second signal finds no handler, and ends the process at once. */
export function untilSignalled(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}

export const serveAction: Action = async ({ folder, given, options, json }) => {
  const { url, close } = await (await import('../serve/serve.js')).serveFolder(folder, given, options);
  const signalled = untilSignalled();
  await (json ? printJson({ url }) : printLines([`Serving ${folder} at ${url}`]));
  await signalled;
  await close();
};
