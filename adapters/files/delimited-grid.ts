import { parse } from 'csv-parse/sync';
import type { Grid } from '../../domain/values/fields/grid.js';
import { NumberList } from '../../domain/values/number-list.js';

const [LINE_FEED, RETURN] = [0x0a, 0x0d];

/** The cells of a line whose quotes are in order: each quoted cell is closed, and a delimiter follows at once. */
function plainCells(line: string, delimiter: string): string[] | undefined {
  const cells: string[] = [];
  for (let at = 0; at <= line.length; ) {
    let end: number;
    if (line[at] === '"') {
      end = line.indexOf('"', at + 1) + 1;
      if (end === 0 || (end < line.length && line[end] !== delimiter)) return undefined;
      cells.push(line.slice(at + 1, end - 1));
    } else {
      end = line.indexOf(delimiter, at);
      if (end < 0) end = line.length;
      const cell = delimiter === '\t' ? line.slice(at, end) : line.slice(at, end).trim();
      if (cell[0] === '"') return undefined;
      cells.push(cell);
    }
    at = end + 1;
  }
  return cells;
}

/** A grid on its way to another thread. Its bytes are not copied if they are in shared memory. */
export interface SharedGrid {
  readonly bytes: Uint8Array;
  readonly delimiter: string;
  readonly starts: Int32Array;
  readonly parsed: Map<number, string[]>;
}

/**
 * Delimited UTF-8 that stays as bytes, since its cells as strings would take many times the memory. A row is split each
 * time that it is asked for. Those with a doubled or stray quote, or a line break in a cell, go to csv-parse, once.
 */
export class DelimitedGrid implements Grid {
  constructor(
    private readonly bytes: Buffer,
    private readonly delimiter: string,
    /** Where each row begins, and then where the last one ends. */
    private readonly starts = NumberList.of(Int32Array.of(0)),
    private readonly parsed = new Map<number, string[]>(),
  ) {}

  static of({ bytes, delimiter, starts, parsed }: SharedGrid): DelimitedGrid {
    return new DelimitedGrid(
      Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
      delimiter,
      NumberList.of(starts),
      parsed,
    );
  }

  get shared(): SharedGrid {
    const { bytes, delimiter, starts, parsed } = this;
    return { bytes, delimiter, starts: starts.values, parsed };
  }

  get length(): number {
    return this.starts.length - 1;
  }

  /** Finds the rows, and gives each as it is found. It throws csv-parse's error at one that cannot be read. */
  *scan(): Iterable<readonly string[]> {
    for (let start = 0; start < this.bytes.length; ) {
      let end = this.endOfLine(start);
      // Whether a last line of spaces is a row is also for csv-parse to say.
      let cells = end < this.bytes.length ? plainCells(this.lineIn(start, end), this.delimiter) : undefined;
      if (!cells) {
        [cells, end] = this.parseRow(start);
        if (!cells) return;
        this.parsed.set(this.length, cells);
      }
      this.starts.push(end);
      start = end;
      yield cells;
    }
  }

  at(index: number): readonly string[] | undefined {
    const [start, end] = [this.starts.at(index), this.starts.at(index + 1)];
    if (start === undefined || end === undefined) return undefined;
    return this.parsed.get(index) ?? plainCells(this.lineIn(start, end), this.delimiter);
  }

  slice(from: number, to = this.length): (readonly string[])[] {
    return Array.from({ length: Math.min(to, this.length) - from }, (_, offset) => this.at(from + offset) ?? []);
  }

  *[Symbol.iterator](): Iterator<readonly string[]> {
    for (let index = 0; index < this.length; index++) yield this.at(index) ?? [];
  }

  /** Just past the line's break. */
  private endOfLine(start: number): number {
    const { bytes } = this;
    for (let at = start; at < bytes.length; at++) {
      if (bytes[at] === LINE_FEED) return at + 1;
      if (bytes[at] === RETURN) return bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
    }
    return bytes.length;
  }

  private lineIn(start: number, end: number): string {
    let last = end;
    while (last > start && (this.bytes[last - 1] === LINE_FEED || this.bytes[last - 1] === RETURN)) last--;
    return this.bytes.toString('utf8', start, last);
  }

  private parseRow(start: number): [cells: string[] | undefined, end: number] {
    const { delimiter } = this;
    let length = 0;
    const [cells] = parse(this.bytes.subarray(start), {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: delimiter !== '\t',
      to: 1,
      on_record(record, { bytes }) {
        length = bytes;
        return record;
      },
    });
    return [cells, length > 0 ? start + length : this.bytes.length];
  }
}
