import { once } from 'node:events';
import type { Progress } from '../../commands/core/ports.js';
import { gathered } from '../files/gathered.js';
import { asJsonArray } from '../reports/formats.js';

const REDRAW_MS = 100;
const QUIET_MS = 400;
const CLEAR_LINE = '\r\x1b[K';

/** Users' text must not steer the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '\uFFFD');

let progressShown = false;

function clearProgress(): void {
  if (progressShown) process.stderr.write(CLEAR_LINE);
  progressShown = false;
}

/** Only on a terminal, and only for work that takes long enough to wonder about. */
export function terminalProgress(): Progress | undefined {
  if (!process.stderr.isTTY) return undefined;
  let due = performance.now() + QUIET_MS;
  return (task, done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + REDRAW_MS;
    progressShown = true;
    process.stderr.write(`${CLEAR_LINE}${task}: ${Math.floor((100 * done) / total)}% (${done} of ${total})`);
  };
}

export function tell(line: string): void {
  clearProgress();
  process.stderr.write(`${printable(line)}\n`);
}

/** Waits for a slow reader, so that a long answer is never all in memory. */
export async function printBytes(piece: string | Uint8Array): Promise<void> {
  clearProgress();
  if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
}

async function write(pieces: Iterable<string>): Promise<void> {
  for (const piece of gathered<never>(pieces)) await printBytes(piece);
}

function* asLines(lines: Iterable<string>): Iterable<string> {
  for (const line of lines) yield `${printable(line)}\n`;
}

export const printLines = (lines: Iterable<string>): Promise<void> => write(asLines(lines));
export const printJsonRows = (rows: Iterable<unknown>): Promise<void> => write(asJsonArray(rows));
export const printJson = (value: unknown): Promise<void> => write([`${JSON.stringify(value, null, 2)}\n`]);
