import type { AlteredCell } from '../../domain/records/log/integrity-events.js';
import { STORED_PROJECTIONS, type StoredName, storedName } from '../../projections/cells.js';
import { WHOLE } from '../../projections/projection.js';
import { alteredCell, type Mismatch } from './altered-cells.js';
import { projectionsAreCurrent } from './connection.js';
import type { Reader } from './ports.js';

const MOST_LISTED = 1000;

/** Notes how the cells that a rebuild replaces differ from the new ones. */
export class Survey {
  /** The cells of another version of a projection have another shape, and say nothing. */
  readonly comparable: readonly StoredName[];
  private readonly listed: AlteredCell[] = [];
  private altered = 0;
  private missing = 0;

  constructor(private readonly old: Reader) {
    const versions = old.projectionsVersion()?.split(' ') ?? [];
    const same = STORED_PROJECTIONS.filter(({ name, version }) => versions.includes(`${name}@${version}`));
    this.comparable = same.map(storedName);
  }

  /** Once every subject has been compared: all that differed, with the cells that the new projections do not have. */
  against(rebuilt: Reader): { altered: number; cells: AlteredCell[] } {
    const { old } = this;
    if (!projectionsAreCurrent(old)) this.noteStrays(rebuilt);
    else {
      const [strays, named] = [old.countCells() + this.missing - rebuilt.countCells(), this.altered];
      if (strays !== 0) this.noteStrays(rebuilt);
      // A stray snapshot is only counted.
      this.altered = Math.max(this.altered, named + strays);
    }
    return { altered: this.altered, cells: this.listed };
  }

  private noteStrays(rebuilt: Reader): void {
    for (const projection of this.comparable)
      for (const part of [WHOLE, ...this.old.partsOf(projection)]) {
        const known = new Set(rebuilt.subjectsWith(projection, part, true));
        for (const subject of this.old.subjectsWith(projection, part, true)) {
          const stored = known.has(subject) ? undefined : this.old.cell({ projection, part, subject });
          if (stored) this.note({ replayed: undefined, stored });
        }
      }
  }

  note(mismatch: Mismatch): void {
    if (!mismatch.stored) this.missing++;
    if (this.altered++ < MOST_LISTED) this.listed.push(alteredCell(mismatch));
  }
}
