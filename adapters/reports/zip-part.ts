import zlib from 'node:zlib';
import type { Zip, ZipInputFile } from 'fflate';

const DEFLATED = 8;
const ROOM = 1 << 18;
/** In UTF-8, for a unit of a string. */
const MOST_BYTES_FOR_A_UNIT = 3;

const CRC_OF_BYTE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});

/** For Node before 20.15, whose zlib does not offer its own. */
export function plainCrc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (const byte of bytes) crc = (CRC_OF_BYTE[(crc ^ byte) & 255] as number) ^ (crc >>> 8);
  return ~crc >>> 0;
}

const crc32: typeof plainCrc32 = zlib.crc32 ?? plainCrc32;

export type WritePart = (text: string, isLast?: boolean) => void;

/** Begins a file in a zip. It is compressed by Node's zlib, which is several times as fast as fflate's JavaScript. */
export function zipPart(zip: Zip, filename: string): WritePart {
  // A zip holds local time, so a local date is the same in every zone.
  const part: ZipInputFile = { filename, size: 0, crc: 0, compression: DEFLATED, mtime: new Date(1980, 0, 2) };
  zip.add(part);
  const room = Buffer.allocUnsafe(ROOM);
  let used = 0;
  function compress(bytes: Buffer, isLast: boolean): void {
    part.size += bytes.length;
    // Given no bytes, zlib starts the CRC afresh.
    if (bytes.length > 0) part.crc = crc32(bytes, part.crc);
    // A flushed piece ends on a whole byte and leaves the stream open, so pieces can be compressed apart and joined.
    const finishFlush = isLast ? zlib.constants.Z_FINISH : zlib.constants.Z_SYNC_FLUSH;
    part.ondata?.(null, zlib.deflateRawSync(bytes, { level: 1, finishFlush }), isLast);
  }
  // Text is gathered as bytes: one long string made of many takes several times as long to encode.
  return (text, isLast = false) => {
    const fits = used + MOST_BYTES_FOR_A_UNIT * text.length <= ROOM;
    if (fits && !isLast) used += room.write(text, used);
    else {
      compress(Buffer.concat([room.subarray(0, used), Buffer.from(text)]), isLast);
      used = 0;
    }
  };
}
