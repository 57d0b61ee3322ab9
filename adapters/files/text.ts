import { isUtf8 } from 'node:buffer';

const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, index) => bytes[index] === byte);

function encodingOf(bytes: Uint8Array): string {
  if (startsWith(bytes, 0xff, 0xfe, 0, 0)) return 'utf-32le';
  if (startsWith(bytes, 0, 0, 0xfe, 0xff)) return 'utf-32be';
  // Without a mark, UTF-16 shows by the zero byte of its first, Latin, letter.
  if (startsWith(bytes, 0xff, 0xfe) || (bytes[0] !== 0 && bytes[1] === 0)) return 'utf-16le';
  if (startsWith(bytes, 0xfe, 0xff) || (bytes[0] === 0 && bytes[1] !== 0)) return 'utf-16be';
  return isUtf8(bytes) || startsWith(bytes, 0xef, 0xbb, 0xbf) ? 'utf-8' : 'windows-1252';
}

/** The one place where bytes become text. It drops a byte-order mark and a DOS end-of-file mark. */
export async function decodeText(bytes: Uint8Array): Promise<string> {
  const encoding = encodingOf(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const text = encoding === 'utf-8' ? buffer.toString() : (await import('iconv-lite')).default.decode(buffer, encoding);
  return text.slice(text.startsWith('\uFEFF') ? 1 : 0, text.endsWith('\x1A') ? -1 : undefined);
}
