import { gzipSync, inflateRawSync } from 'node:zlib';

export interface ZipEntry {
  readonly name: string;
  /** Unpacked, as the zip declares it. `read` throws rather than give more. */
  readonly size: number;
  read(): Buffer;
}

const END_OF_DIRECTORY = Buffer.from('PK\x05\x06', 'latin1');
const ZIP64_LOCATOR = 0x07064b50;
const IN_ZIP64 = 0xffffffff;

/** Node has no crc32 of its own before 20.15, but ends a gzip with one. */
function checksumOf(data: Buffer): number {
  const packed = gzipSync(data, { level: 0 });
  return packed.readUInt32LE(packed.length - 8);
}

/** Replaces each number that was too large for its field with the one in the entry's zip64 extension. */
function widened(numbers: readonly number[], extras: Buffer): number[] {
  let at = 0;
  while (at < extras.length - 4 && extras.readUInt16LE(at) !== 1) at += 4 + extras.readUInt16LE(at + 2);
  let next = 0;
  return numbers.map((number) => (number === IN_ZIP64 ? Number(extras.readBigUInt64LE(at + 4 + 8 * next++)) : number));
}

/** Goes by the directory at the end, the only place where a streamed zip has its sizes. Throws if it is damaged. */
export function zipEntries(zip: Buffer): ZipEntry[] {
  const end = zip.lastIndexOf(END_OF_DIRECTORY);
  let [count, at] = [zip.readUInt16LE(end + 10), zip.readUInt32LE(end + 16)];
  if (end < 0) throw new Error('the zip has no directory');
  if (end >= 20 && zip.readUInt32LE(end - 20) === ZIP64_LOCATOR) {
    const end64 = Number(zip.readBigUInt64LE(end - 12));
    [count, at] = [Number(zip.readBigUInt64LE(end64 + 32)), Number(zip.readBigUInt64LE(end64 + 48))];
  }
  const entries: ZipEntry[] = [];
  for (; count > 0; count--) {
    const [method, checksum] = [zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
    const extrasAt = at + 46 + zip.readUInt16LE(at + 28);
    const extras = zip.subarray(extrasAt, extrasAt + zip.readUInt16LE(at + 30));
    const fields = [24, 20, 42].map((field) => zip.readUInt32LE(at + field));
    const [size = 0, packedSize = 0, start = 0] = widened(fields, extras);
    const name = zip.toString('utf8', at + 46, extrasAt).replaceAll('\\', '/');
    const read = (): Buffer => {
      const from = start + 30 + zip.readUInt16LE(start + 26) + zip.readUInt16LE(start + 28);
      const packed = zip.subarray(from, from + packedSize);
      const data = method === 0 ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
      if (data.length !== size || checksumOf(data) !== checksum) throw new Error(`${name} is damaged`);
      return data;
    };
    entries.push({ name, size, read });
    at = extrasAt + extras.length + zip.readUInt16LE(at + 32);
  }
  return entries;
}
