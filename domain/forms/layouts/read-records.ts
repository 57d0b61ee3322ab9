import { type Fault, orThrow, refuseRows } from '../../values/refusal.js';
import { fieldsIn, isOfKind, type Layout, type ReadValues } from './layout.js';

export interface ReadRecord {
  readonly row: number;
  readonly layout: Layout;
  /** As it stands in the file, without its line end. */
  readonly text: string;
  readonly values: ReadValues;
  readonly segments?: readonly ReadValues[];
}

/** Longer than any record with its segments. */
const LOOK_AHEAD = 16_384;

function recordAt(
  layouts: readonly Layout[],
  file: string,
  at: number,
  row: number,
  faults: Fault[],
): ReadRecord | undefined {
  const layout = layouts.find((each) => isOfKind(each, file, at));
  if (!layout) {
    faults.push({ row, cause: 'the file has no such kind of record', remedy: 'check that it is this kind of file' });
    return undefined;
  }
  const values = fieldsIn(layout, file.slice(at, at + layout.length), row, faults);
  const each = layout.segments?.layout;
  const count = layout.segments ? Number(values[layout.segments.count]) : 0;
  const startOf = (index: number): number => at + layout.length + index * (each?.length ?? 0);
  const text = file.slice(at, startOf(count));
  if (text.length < startOf(count) - at || !/^(\r?\n|$)/.test(file.slice(startOf(count), startOf(count) + 2)))
    faults.splice(0, faults.length, {
      row,
      cause: `the ${layout.title} record is not ${startOf(count) - at} bytes long`,
      remedy: 'get the file again, without converting it',
    });
  if (!each || faults.length > 0) return { row, layout, text, values };
  const segments = Array.from({ length: count }, (_, index) =>
    fieldsIn(each, file.slice(startOf(index), startOf(index + 1)), row, faults),
  );
  return { row, layout, text, values, segments };
}

/**
 * Reads a file, given in pieces with a character for each byte, and refuses it at its first faulty record. Records are
 * found by their lengths, since a binary field may hold a line feed.
 */
export function* readRecords(name: string, layouts: readonly Layout[], pieces: Iterable<string>): Iterable<ReadRecord> {
  let [file, at, row] = ['', 0, 0];
  function* through(spare: number): Iterable<ReadRecord> {
    while (file.length - at > spare) {
      const faults: Fault[] = [];
      const record = recordAt(layouts, file, at, ++row, faults);
      if (!record || faults.length > 0) return orThrow(refuseRows(name, faults));
      at += record.text.length;
      at += file[at] === '\r' ? 2 : 1;
      yield record;
    }
  }
  for (const piece of pieces) {
    [file, at] = [file.slice(at) + piece, 0];
    yield* through(LOOK_AHEAD);
  }
  yield* through(0);
}
