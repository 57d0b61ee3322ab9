import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { ParameterSet } from '../../commands/core/parameters.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Outcome, type Refusal, refusal, refuse } from '../../domain/values/refusal.js';
import { excessIn, LIMITS, linesIn, pastLimit } from './limits.js';
import { decodeText } from './text.js';

const Bytes = new t.Type<Uint8Array>(
  'bytes',
  (value): value is Uint8Array => value instanceof Uint8Array,
  (value, context) => (value instanceof Uint8Array ? t.success(value) : t.failure(value, context)),
  t.identity,
);
const Content = t.intersection([t.type({ content: t.union([t.string, Bytes]) }), t.partial({ name: t.string })]);
const Rows = t.array(t.record(t.string, t.union([t.string, t.undefined])));

const [ZIP, XLS] = ['504b0304', 'd0cf11e0'];

const WHY_NOT: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function cannotRead(path: string, error: unknown): Refusal {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return refusal('bad-file', `${path} cannot be read: ${WHY_NOT[code] ?? message}`, 'check the path');
}

type Named = { readonly name: string; readonly bytes: Uint8Array };

const withinSize = (name: string, bytes: Uint8Array): Outcome<Named> =>
  pastLimit(name, { bytes: bytes.length }) ?? E.right({ name, bytes });

async function bytesOf(source: unknown): Promise<Outcome<Named>> {
  if (Content.is(source)) return withinSize(source.name ?? 'the file', Buffer.from(source.content));
  if (typeof source !== 'string')
    return refuse(
      'usage',
      'the file is not given in a form that can be read',
      'give a path, { content }, or rows whose values are all strings',
    );
  try {
    const name = basename(source);
    const tooLarge = pastLimit(name, { bytes: (await stat(source)).size });
    // A pipe has no size, so the reading itself stops just past the limit.
    return tooLarge ?? withinSize(name, Buffer.concat(await createReadStream(source, { end: LIMITS.bytes }).toArray()));
  } catch (error) {
    return E.left(cannotRead(source, error));
  }
}

async function sheetOf(source: unknown): Promise<Outcome<Sheet>> {
  if (Rows.is(source)) {
    const header = [...new Set(source.flatMap((row) => Object.keys(row)))];
    return E.right({
      name: 'the rows',
      cells: [header, ...source.map((row) => header.map((column) => row[column] ?? ''))],
    });
  }
  const read = await bytesOf(source);
  if (E.isLeft(read)) return read;
  const { name, bytes } = read.right;
  const signature = Buffer.from(bytes.subarray(0, 4)).toString('hex');
  if (signature === ZIP || signature === XLS)
    return (await import('./workbook.js')).readWorkbook(name, bytes, signature === ZIP);
  const text = await decodeText(name, bytes);
  return E.isLeft(text) ? text : (await import('./delimited.js')).readDelimited(name, text.right);
}

export const readSheet = async (source: unknown): Promise<Outcome<Sheet>> =>
  E.flatMap(await sheetOf(source), (sheet) => excessIn(sheet) ?? E.right(sheet));

export async function readText(source: unknown): Promise<Outcome<string>> {
  const read = await bytesOf(source);
  if (E.isLeft(read)) return read;
  const { name, bytes } = read.right;
  return E.flatMap(await decodeText(name, bytes), (text) => pastLimit(name, { rows: linesIn(text) }) ?? E.right(text));
}

/** Replaces each file that an input names with what the file holds. */
export async function withFilesRead(
  parameters: ParameterSet,
  given: Readonly<Record<string, unknown>>,
): Promise<Outcome<Record<string, unknown>>> {
  const input = { ...given };
  for (const [name, { form }] of Object.entries(parameters)) {
    if (given[name] === undefined || (form !== 'sheet' && form !== 'text')) continue;
    const read: Outcome<unknown> = await (form === 'sheet' ? readSheet(given[name]) : readText(given[name]));
    if (E.isLeft(read)) return read;
    input[name] = read.right;
  }
  return E.right(input);
}
