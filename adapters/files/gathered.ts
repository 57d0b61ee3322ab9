const CHUNK = 1 << 16;

/** Joins short pieces of text, since a write for each line would take longer than making it. */
export function* gathered<Bytes>(pieces: Iterable<string | Bytes>): Iterable<string | Bytes> {
  let pending = '';
  for (const piece of pieces) {
    if (typeof piece === 'string') pending += piece;
    if (typeof piece === 'string' && pending.length < CHUNK) continue;
    if (pending) yield pending;
    pending = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (pending) yield pending;
}
