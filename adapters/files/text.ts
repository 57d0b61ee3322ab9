import { isUtf8 } from 'node:buffer';
import * as E from 'fp-ts/lib/Either.js';
import { type Outcome, refuse } from '../../domain/values/refusal.js';

const WESTERN = 'windows-1252';
/** Western text has no long runs of accented letters, nor the pairs that UTF-8 or Japanese kana turn into. */
const NOT_WESTERN = /[\u00A1-\u024F\u2020-\u2022\u2030]{4}|[\u0192\u201A].[\u0192\u201A]|[\u00C2\u00C3][\u00A0-\u00BF]/;

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, index) => bytes[index] === byte);

function encodingOf(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return 'utf-32le';
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return 'utf-32be';
  // Without a mark, UTF-16 shows by the zero byte of its first, Latin, letter.
  if (startsWith(bytes, 0xff, 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return isUtf8(bytes) || startsWith(bytes, 0xef, 0xbb, 0xbf) ? 'utf-8' : WESTERN;
}

const refuseBinary = (name: string): Outcome<never> =>
  refuse('bad-file', `${name} is neither text nor a workbook`, 'save it as CSV or xlsx');

async function recoded(name: string, bytes: Buffer, encoding: string): Promise<Outcome<Buffer>> {
  const text = (await import('iconv-lite')).default.decode(bytes, encoding);
  if (text.includes('\0')) return refuseBinary(name);
  const doubtful = encoding === WESTERN ? text.search(NOT_WESTERN) : -1;
  if (doubtful < 0) return E.right(Buffer.from(text));
  return refuse(
    'bad-file',
    `line ${text.slice(0, doubtful).split('\n').length} of ${name} is not in UTF-8, UTF-16 or Windows-1252`,
    'save it as UTF-8',
  );
}

/** The one place where a file's encoding is settled. It drops a byte-order mark and a DOS end-of-file mark. */
export async function inUtf8(name: string, bytes: Buffer): Promise<Outcome<Buffer>> {
  const encoding = encodingOf(bytes);
  return E.flatMap(encoding === 'utf-8' ? E.right(bytes) : await recoded(name, bytes, encoding), (utf8) =>
    utf8.includes(0)
      ? refuseBinary(name)
      : E.right(utf8.subarray(startsWith(utf8, 0xef, 0xbb, 0xbf) ? 3 : 0, utf8.at(-1) === 0x1a ? -1 : undefined)),
  );
}
