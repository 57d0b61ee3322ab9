import type { Columns } from '../../../domain/values/fields/columns.js';
import { placesIn, type ReadRow, readRows } from '../../../domain/values/fields/rows.js';
import { type Sheet, textRowsOf } from '../../../domain/values/fields/sheet.js';
import type { Fault, Place } from '../../../domain/values/refusal.js';
import { type CommandContext, entryYearOf } from '../declarations.js';

export interface ReadTable<C extends Columns> {
  readonly rows: readonly ReadRow<C>[];
  /** The rows of the file, those without a readable key included. */
  readonly count: number;
  readonly placeOf: (row: number, column: string) => Place;
}

export function readTable<C extends Columns>(
  sheet: Sheet,
  columns: C,
  context: CommandContext,
  faults: Fault[],
  aliases?: ReadonlyMap<string, string>,
): ReadTable<C> {
  const textRows = textRowsOf(sheet, columns, faults, aliases);
  return {
    rows: readRows(textRows, columns, sheet, entryYearOf(context), faults),
    count: textRows.length,
    placeOf: placesIn(textRows, columns),
  };
}
