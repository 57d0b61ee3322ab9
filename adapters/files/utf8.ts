const MOST_BYTES_IN_A_UNIT = 3;

/** `Buffer.from` first counts the bytes, which for long text takes five times as long as writing them. */
export function utf8Of(text: string): Buffer {
  const room = Buffer.allocUnsafe(MOST_BYTES_IN_A_UNIT * text.length);
  return room.subarray(0, room.write(text));
}
