import type { Connection } from '../../commands/connection.js';
import type { Command, Query, Result } from '../../commands/declarations.js';
import type { Receipt } from '../../commands/execute.js';
import { rebuild } from '../../commands/rebuild.js';
import { counted, describeFault, orThrow } from '../../domain/refusal.js';
import { connectTo, initFolder, type OpenOptions, verifyFolder } from '../library/folder.js';
import { openAnswer, runCommand } from '../library/ledger.js';
import { verificationText } from './present-audit.js';
import type { Presenter } from './presenters.js';
import { printJson, printJsonRows, printLines, tell } from './terminal.js';

export const EXIT = { refused: 1, usage: 2, verificationFailed: 3 } as const;

export interface Invocation {
  readonly folder: string;
  readonly json: boolean;
  readonly options: OpenOptions;
  readonly given: Readonly<Record<string, unknown>>;
}

export type Action = (invocation: Invocation) => Promise<void>;

async function withConnection(
  { folder, options }: Invocation,
  work: (connection: Connection) => Promise<void>,
): Promise<void> {
  const connection = connectTo(folder, options);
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

/** The status goes to standard error, so a dry run, the real run and a retry print the same result. */
async function report<R extends Result>(
  receipt: Receipt<R>,
  json: boolean,
  lines: () => Iterable<string>,
): Promise<void> {
  await (json ? printJson(receipt.result) : printLines(lines()));
  for (const warning of receipt.result.warnings) tell(`warning: ${describeFault(warning)}`);
  tell(statusLine(receipt));
}

export const commandAction =
  (command: Command, present: Presenter<Result>): Action =>
  (invocation) =>
    withConnection(invocation, async (connection) => {
      const receipt = await runCommand(connection, command, invocation.given);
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

export const queryAction =
  (query: Query, present: Presenter<Iterable<unknown>>): Action =>
  (invocation) =>
    withConnection(invocation, async (connection) => {
      const { given, json } = invocation;
      const { rows, position } = await openAnswer(connection, query, given);
      await (json ? printJsonRows(rows) : printLines(orNothing(present(rows, connection.settings.timeZone, given))));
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
  const summary = await (await import('../demo/demo.js')).buildDemo(folder, given, options);
  await (json ? printJson(summary) : printLines((await import('./present-demo.js')).demoText(summary, folder)));
};

export const verifyAction: Action = async ({ folder, options, json }) => {
  const verification = verifyFolder(folder, options);
  if (json) await printJson(verification);
  if (verification.ok) {
    if (!json) await printLines(verificationText(verification));
    return;
  }
  for (const line of verificationText(verification)) tell(line);
  process.exitCode = EXIT.verificationFailed;
};

export const rebuildAction: Action = (invocation) =>
  withConnection(invocation, async (connection) => {
    const rebuilt = orThrow(await rebuild(connection));
    const line = `Rebuilt ${counted(rebuilt.projections.length, 'projection')} of ${counted(rebuilt.subjects, 'subject')}, through position ${rebuilt.position}.`;
    await (invocation.json ? printJson(rebuilt) : printLines([line]));
  });
