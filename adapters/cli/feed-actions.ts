import { fstatSync, ftruncateSync, writeFileSync } from 'node:fs';
import type { FeedName } from '../../commands/queries/feeds/catalog.js';
import { counted, orThrow, refuse } from '../../domain/values/refusal.js';
import { subscribe } from '../feeds/subscribe.js';
import { type Action, untilSignalled } from './actions.js';
import { printJson, printLines, tell } from './terminal.js';

const STDOUT = 1;
const SAFE_WAY =
  'append to a file and load that, or leave out --checkpoint and have the loader save each cursor with its row, for --cursor';

/** Node's own stream takes a short write to a file for a whole one. Half a line is taken back, or the next would join it. */
async function toFile(line: string): Promise<void> {
  const { size } = fstatSync(STDOUT);
  try {
    writeFileSync(STDOUT, line);
  } catch (error) {
    if (fstatSync(STDOUT).size > size) ftruncateSync(STDOUT, size);
    throw error;
  }
}

/** Resolves once the line has left this process, so that a checkpoint never gets ahead of the output. */
const toStream = (line: string): Promise<void> =>
  new Promise((resolve, reject) => process.stdout.write(line, (error) => (error ? reject(error) : resolve())));

export const subscribeAction: Action = async ({ folder, given: { projection, ...given }, options }) => {
  const stop = new AbortController();
  void untilSignalled().then(() => stop.abort());
  let last = '';
  const onTrouble = (cause: string): void => {
    if (cause !== last) tell(`warning: NATS: ${cause}.`);
    last = cause;
  };
  const output = fstatSync(STDOUT);
  if (given.checkpoint && (output.isFIFO() || output.isSocket()))
    tell(
      `warning: the checkpoint moves as lines enter the pipe, so a reader that dies loses those in it. Remedy: ${SAFE_WAY}.`,
    );
  // Each write reports its own failure.
  process.stdout.removeAllListeners('error').on('error', () => undefined);
  const print = output.isFile() ? toFile : toStream;
  const natsUrl = (given.natsUrl as string | undefined) ?? (process.env.NATS_URL || undefined);
  const asked = { ...given, natsUrl, ledger: folder, open: options, signal: stop.signal, onTrouble };
  for await (const change of subscribe(projection as FeedName, asked)) {
    const failure = await print(`${JSON.stringify(change)}\n`).catch((error: NodeJS.ErrnoException) => error);
    if (!failure) continue;
    // A reader such as `head` may stop listening.
    if (failure.code === 'EPIPE' && !given.checkpoint) return;
    const [cause, remedy] =
      failure.code === 'EPIPE'
        ? [
            'its reader has gone, and the checkpoint is past what it left unread',
            `set the checkpoint back; then ${SAFE_WAY}`,
          ]
        : [failure.message, 'check the space on its disk, and run this again'];
    orThrow(refuse('storage-failed', `standard output failed at position ${change.position}: ${cause}`, remedy));
  }
};

export const republishAction: Action = async ({ folder, given, options, json }) => {
  const done = await (await import('../feeds/republish.js')).republishFolder(folder, given, options);
  const lines = done.streams.map(({ name, deleted, published }) =>
    published === null
      ? `Dry run: ${name} would lose ${counted(deleted, 'message')}, and be filled through position ${done.position}.`
      : `${name}: ${counted(deleted, 'message')} deleted, ${published} published, through position ${done.position}.`,
  );
  await (json ? printJson(done) : printLines(lines));
  for (const { name, consumers } of done.streams)
    for (const consumer of consumers)
      tell(`warning: the durable consumer ${consumer} goes with ${name}. Remedy: make it again.`);
};
