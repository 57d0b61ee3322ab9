import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname } from 'node:path';
import type { ParameterSet } from '../../commands/core/parameters.js';
import { guarded } from '../../domain/values/fields/spreadsheet-text.js';
import { RefusedError, refusal } from '../../domain/values/refusal.js';

/** A padded field gives up a space for the quote mark, and so keeps its width. */
function asText(field: string): string {
  const text = guarded(field);
  return text === field ? field : text.replace(/ $/, '');
}

/** The first bytes of a file, with a character for each. Of one that cannot be read, none. */
export function startOf(path: string): string {
  const start = Buffer.alloc(100);
  try {
    const fd = openSync(path, 'r');
    const length = readSync(fd, start);
    closeSync(fd);
    return start.toString('latin1', 0, length);
  } catch {
    return '';
  }
}

/** The ledger's own files are never a place for output. */
export function checkWritable(path: string): void {
  try {
    accessSync(dirname(path), constants.W_OK);
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) throw new Error('it is not a file');
    if (/^ledger\.(key|db(-wal|-shm)?)$/.test(basename(path))) throw new Error("the name is that of a ledger's file");
    if (/^[\da-f]{64}(\r?\n|$)/.test(startOf(path))) throw new Error('it holds a key');
  } catch (error) {
    throw new RefusedError(
      refusal('bad-file', `${path} cannot be written: ${(error as Error).message}`, 'check the path'),
    );
  }
}

/** The paths that an input asks to have written, checked before anything is recorded. */
export function outputsOf(
  parameters: ParameterSet,
  given: Readonly<Record<string, unknown>>,
): [name: string, path: string][] {
  return Object.entries(parameters).flatMap(([name, { form }]): [string, string][] => {
    if (form !== 'output' || given[name] === undefined) return [];
    const path = String(given[name]);
    checkWritable(path);
    return [[name, path]];
  });
}

export const tabDelimited = (records: Iterable<readonly string[]>): string =>
  Array.from(records, (fields) => `${fields.map(asText).join('\t')}\n`).join('');

/** The file appears whole or not at all. Returns what went wrong, since the command is recorded by now. */
export function writeTabDelimited(path: string, records: Iterable<readonly string[]>): string | undefined {
  const draft = `${path}.${process.pid}.part`;
  try {
    writeFileSync(draft, tabDelimited(records));
    renameSync(draft, path);
    return undefined;
  } catch (error) {
    rmSync(draft, { force: true });
    return `${path} could not be written: ${(error as Error).message}`;
  }
}
