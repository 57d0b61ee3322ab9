import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { emptyFolder } from './ledger.js';

export const pathFor = (name = 'file') => join(emptyFolder(), name);

/** Issues a file, and gives its receipt with what was written, a character for each byte. */
export async function exported(ledger, name, options = {}) {
  const out = pathFor();
  const { status, result } = await ledger.export({ name, out, ...options });
  const text = readFileSync(out, 'latin1');
  return { ...result, status, out, text, lines: text.split('\n').slice(0, -1) };
}

/** Columns of a record, counted from 1 as layouts count them. */
export const columns = (line, from, to = from) => line.slice(from - 1, to);

export const reported = async (ledger, name, options = {}) => (await ledger.report({ name, ...options })).rows;

export const printed = async (ledger, name, options = {}) =>
  Buffer.from((await ledger.printReport({ name, ...options })).bytes);

/** Too little to be taxed, so that net pay can be worked out by hand. */
export const paying = (rate, more = {}) => ({ ...more, distributions: [{ rate }] });
