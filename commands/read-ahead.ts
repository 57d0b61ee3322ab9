import { type CellKey, type LiveCell, live } from '../projections/cells.js';
import type { Projection } from '../projections/projection.js';
import type { Reader } from './ports.js';

export type Wanted = readonly [projection: Projection<unknown>, part: string];

/**
 * The current cells of a run of neighbouring subjects, read with one query for each part wanted. A decision
 * reads from it, and hands it on with its events so that the commit need not read and parse the same cells again.
 */
export class ReadAhead {
  private readonly parts: readonly { projection: string; part: string; cells: ReadonlyMap<string, LiveCell> }[];

  /** `subjects` are in order. */
  constructor(
    private readonly reader: Reader,
    subjects: readonly string[],
    wanted: readonly Wanted[],
  ) {
    this.parts = wanted.map(([{ name: projection }, part]) => {
      const cells = new Map<string, LiveCell>();
      for (const cell of reader.cellsBetween(projection, part, subjects[0] ?? '', subjects.at(-1) ?? ''))
        cells.set(cell.subject, live(cell));
      return { projection, part, cells };
    });
  }

  /** For one of the subjects given. A part that was not wanted is read on its own. */
  cell(key: CellKey): LiveCell | undefined {
    for (const { projection, part, cells } of this.parts)
      if (projection === key.projection && part === key.part) return cells.get(key.subject);
    return liveCell(this.reader, key);
  }

  state<S>(projection: Projection<S>, subject: string, part: string): S {
    return (this.cell({ projection: projection.name, part, subject })?.state as S | undefined) ?? projection.initial;
  }
}

export function liveCell(reader: Reader, key: CellKey): LiveCell | undefined {
  const cell = reader.cell(key);
  return cell && live(cell);
}
