import { createReadStream } from 'node:fs';
import { open, readFile, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import * as E from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Parameter, ParameterSet } from '../../commands/core/parameters.js';
import type { Sheet } from '../../domain/values/fields/sheet.js';
import { type Outcome, type Refusal, refusal, refuse } from '../../domain/values/refusal.js';
import { excessIn, LIMITS, linesIn, pastLimit } from './limits.js';
import { inUtf8 } from './text.js';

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

type Named = { readonly name: string; readonly bytes: Buffer };

const withinSize = (name: string, bytes: Buffer): Outcome<Named> =>
  pastLimit(name, { bytes: bytes.length }) ?? E.right({ name, bytes });

/** From this size a file may have rows enough for a second thread, which should not need a copy of it. */
const SHARED_FROM = 1 << 20;

async function readShared(path: string, size: number): Promise<Buffer> {
  const bytes = Buffer.from(new SharedArrayBuffer(size));
  const file = await open(path);
  try {
    let [filled, bytesRead] = [0, 0];
    do {
      ({ bytesRead } = await file.read(bytes, filled, size - filled));
      filled += bytesRead;
    } while (bytesRead > 0 && filled < size);
    return bytes.subarray(0, filled);
  } finally {
    await file.close();
  }
}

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
    const found = await stat(source);
    // A pipe has no size, so the reading itself stops just past the limit.
    const read = async (): Promise<Buffer> =>
      found.isFile()
        ? found.size < SHARED_FROM
          ? readFile(source)
          : readShared(source, found.size)
        : Buffer.concat(await createReadStream(source, { end: LIMITS.bytes }).toArray());
    return pastLimit(name, { bytes: found.size }) ?? withinSize(name, await read());
  } catch (error) {
    return E.left(cannotRead(source, error));
  }
}

const withinLimits = (sheet: Sheet): Outcome<Sheet> => excessIn(sheet) ?? E.right(sheet);

export async function readSheet(source: unknown, isFixedWidth?: Parameter['isFixedWidth']): Promise<Outcome<Sheet>> {
  if (Rows.is(source)) {
    const header = [...new Set(source.flatMap((row) => Object.keys(row)))];
    return withinLimits({
      name: 'the rows',
      cells: [header, ...source.map((row) => header.map((column) => row[column] ?? ''))],
    });
  }
  const read = await bytesOf(source);
  if (E.isLeft(read)) return read;
  const { name, bytes } = read.right;
  if (isFixedWidth?.(bytes.toString('latin1', 0, 100)))
    return E.right({ name, cells: [], records: bytes.toString('latin1') });
  const signature = bytes.toString('hex', 0, 4);
  if (signature === ZIP || signature === XLS)
    return E.flatMap(
      await (await import('./workbook.js')).readWorkbook(name, Buffer.from(bytes), signature === ZIP),
      withinLimits,
    );
  const text = await inUtf8(name, bytes);
  return E.isLeft(text) ? text : (await import('./delimited.js')).readDelimited(name, text.right);
}

export async function readText(source: unknown): Promise<Outcome<string>> {
  const read = await bytesOf(source);
  if (E.isLeft(read)) return read;
  const { name, bytes } = read.right;
  return E.flatMap(
    await inUtf8(name, bytes),
    (text) => pastLimit(name, { rows: linesIn(text) }) ?? E.right(text.toString()),
  );
}

/** Replaces each file that an input names with what the file holds. */
export async function withFilesRead(
  parameters: ParameterSet,
  given: Readonly<Record<string, unknown>>,
): Promise<Outcome<Record<string, unknown>>> {
  const input = { ...given };
  for (const [name, { form, isFixedWidth }] of Object.entries(parameters)) {
    if (given[name] === undefined || (form !== 'sheet' && form !== 'text')) continue;
    const read: Outcome<unknown> = await (form === 'sheet'
      ? readSheet(given[name], isFixedWidth)
      : readText(given[name]));
    if (E.isLeft(read)) return read;
    input[name] = read.right;
  }
  return E.right(input);
}
